#include "seamflow/model/flow/flow_norm.hpp"

#include <algorithm>
#include <array>
#include <limits>

#include "seamflow/base/row_columns.hpp"

namespace seamflow {
namespace {

constexpr double least_round_off = 16 * std::numeric_limits<double>::epsilon();

enum Rows { momentum, free_flow_mass, porous_mass, balances };

Rows rows_of(UnknownKind kind) {
    if (is_velocity(kind)) {
        return momentum;
    }
    return kind == UnknownKind::free_flow_pressure ? free_flow_mass : porous_mass;
}

/// Root mean squares over the rows of one balance.
struct Sizes {
    double rows = 0;
    double terms = 0;           ///< in Pa
    double operands = 0;        ///< in Pa
    double unscaled_terms = 0;  ///< in N or kg/s
};

std::array<Sizes, balances> measure(const Assembly& assembly, const std::vector<double>& scales) {
    const Residuals& residuals = assembly.residuals;
    std::vector<double> sums(4 * std::size_t{balances}, 0);
    for (Index row = 0; row < count(scales); ++row) {
        double* sum = &sums[4 * std::size_t{rows_of(assembly.numbering.kind(row))}];
        const double per_pascal = 1 / scales[row];
        sum[0] += 1;
        sum[1] += std::pow(residuals.term_sizes[row] * per_pascal, 2);
        sum[2] += std::pow(residuals.operand_sizes[row] * per_pascal, 2);
        sum[3] += std::pow(residuals.term_sizes[row], 2);
    }
    assembly.layout->communicator().sum_each(sums);
    std::array<Sizes, balances> sizes;
    for (std::size_t balance = 0; balance < balances; ++balance) {
        const double* sum = &sums[4 * balance];
        const double rows = std::max(sum[0], 1.0);
        sizes[balance] = {rows, std::sqrt(sum[1] / rows), std::sqrt(sum[2] / rows), std::sqrt(sum[3] / rows)};
    }
    return sizes;
}

/// The residual, in Pa, that each balance may keep.
std::array<double, balances> allowances(const std::array<Sizes, balances>& sizes, double tolerance,
                                        double round_off) {
    const double largest_terms = std::ranges::max(sizes, {}, &Sizes::terms).terms;
    const double largest_operands = std::ranges::max(sizes, {}, &Sizes::operands).operands;
    std::array<double, balances> allowed{};
    for (std::size_t balance = 0; balance < balances; ++balance) {
        // At rest a balance has no terms yet, and borrows the others' scale. If it stays at rest, its terms
        // are the others' round-off, and there is no use in resolving that.
        const double terms = sizes[balance].terms > 0 ? sizes[balance].terms : largest_terms;
        allowed[balance] = std::max({tolerance * terms, 1e-2 * round_off * sizes[balance].operands,
                                     1e-8 * least_round_off * largest_operands, 1e-150});
    }
    allowed[porous_mass] = std::max(allowed[porous_mass], 1e-4 * tolerance * sizes[momentum].terms);
    return allowed;
}

}  // namespace

// A pascal pushes on a momentum row with the face's area. Returns the velocity that it drives there.
std::vector<double> FlowNorm::measure_momentum_scales() {
    const SparseRows& matrix = assembly_.jacobian->entries();
    std::vector<double> velocity_per_pascal(assembly_.layout->size(), 0);
    std::vector<Index> on_interface;
    for (Index row = 0; row < parts_.free_flow_unknowns; ++row) {
        if (!is_velocity(kind(row))) {
            continue;
        }
        double area = 0;
        double drag = 0;
        bool feels_medium = false;
        for (std::size_t entry = matrix.begin(row); entry < matrix.end(row); ++entry) {
            const UnknownKind other = kind(matrix.columns[entry]);
            const double size = std::abs(matrix.values[entry]);
            area = std::max(area, other == UnknownKind::free_flow_pressure ? size : 0);
            drag = matrix.columns[entry] == row ? size : drag;
            feels_medium |= is_porous(other);
        }
        scales_[row] = area;
        velocity_per_pascal[row] = area / drag;
        if (feels_medium && area > 0) {
            on_interface.push_back(row);
        }
    }
    assembly_.layout->update_ghosts(velocity_per_pascal);
    // On the interface the medium may take up nearly all of a pascal. What counts is the share that is left
    // to move the fluid, which the velocities around the face show.
    for (const Index row : on_interface) {
        const Index freest = std::ranges::max(columns_of(matrix, row), {},
                                              [&](Index column) { return velocity_per_pascal[column]; });
        scales_[row] *= velocity_per_pascal[freest] / velocity_per_pascal[row];
    }
    return velocity_per_pascal;
}

// On a mass row a pascal acts directly, and through the velocities that it drives: that is the diagonal of
// the Schur complement C - B diag(A)^-1 G.
void FlowNorm::measure_scales() {
    const SparseRows& matrix = assembly_.jacobian->entries();
    scales_.assign(parts_.unknowns, 0);
    const std::vector<double> velocity_per_pascal = measure_momentum_scales();
    for (Index row = 0; row < parts_.unknowns; ++row) {
        for (std::size_t entry = matrix.begin(row); !is_velocity(kind(row)) && entry < matrix.end(row);
             ++entry) {
            scales_[row] += std::abs(matrix.values[entry]) *
                            (matrix.columns[entry] == row ? 1 : velocity_per_pascal[matrix.columns[entry]]);
        }
        // A velocity along the boundary feels no pressure, and takes its cell's scale. Nor does a lone cell,
        // or the face between a periodic cell and itself.
        const bool borrows = scales_[row] == 0 && is_velocity(kind(row));
        for (const Index column :
             columns_of(matrix, row).first(borrows ? columns_of(matrix, row).size() : 0)) {
            const bool lends = column < parts_.free_flow_unknowns && velocity_per_pascal[column] > 0;
            scales_[row] = std::max(scales_[row], lends ? scales_[column] : 0);
        }
        if (scales_[row] == 0) {
            scales_[row] = borrows ? norm(parts_.domain.free_flow()->face(0).area_vector) : 1;
        }
    }
    if (parts_.darcy) {
        parts_.darcy->share_scales(scales_);
    }
}

bool FlowNorm::is_motionless(std::span<const double> state) const {
    bool moves = false;
    for (Index unknown = 0; unknown < parts_.free_flow_unknowns && !moves; ++unknown) {
        moves = is_velocity(kind(unknown)) && state[unknown] != 0;
    }
    return !parts_.domain.communicator().any(moves);
}

// On a mesh a uniform force leaves round-off in the mass fluxes of a fluid that has not yet moved.
void FlowNorm::weigh(double tolerance, Floor floor, std::span<const double> state,
                     std::vector<double>& weights) const {
    std::array<Sizes, balances> sizes = measure(assembly_, scales_);
    if (sizes[free_flow_mass].terms < 1e-9 * sizes[momentum].terms && is_motionless(state)) {
        sizes[free_flow_mass].terms = 0;
    }
    const double round_off = floor == Floor::zero ? 0 : least_round_off;
    std::array<double, balances> allowed = allowances(sizes, tolerance, round_off);
    if (parts_.setup.fluid_laws
            .has_local_weight) {  // its round-off stirs a layered fluid anew at each iteration
        const double stirring =
            std::max(1e-4 * tolerance * sizes[momentum].terms, 1e-2 * round_off * sizes[momentum].operands);
        allowed[free_flow_mass] = std::max(allowed[free_flow_mass], stirring);
    }
    // In a very permeable lens a small error in pressure is a large one in flux, so those rows are judged in
    // kg/s.
    const Sizes& medium = sizes[porous_mass];
    const double largest_porous_scale = medium.terms > 0 ? medium.unscaled_terms / medium.terms : infinity;
    for (Index row = 0; row < parts_.unknowns; ++row) {
        const Rows rows = rows_of(kind(row));
        const double scale =
            rows == porous_mass ? std::min(scales_[row], largest_porous_scale) : scales_[row];
        weights[row] = 1 / (std::sqrt(sizes[rows].rows) *
                            (allowed[rows] * scale + round_off * assembly_.residuals.operand_sizes[row]));
    }
}

// Given pressures have the round-off of the pressure at rest.
bool FlowNorm::is_at_rest() const {
    const std::array<Sizes, balances> sizes = measure(assembly_, scales_);
    const Case& setup = parts_.setup;
    const Box bounds = parts_.domain.bounds();
    const double resting = std::abs(parts_.fluid.resting_pressure(bounds.min)) +
                           setup.fluid->at(0).density * norm(setup.gravity) * bounds.diagonal();
    const double pressure = std::max(std::ranges::max(sizes, {}, &Sizes::operands).operands, resting);
    return std::max(sizes[free_flow_mass].terms, sizes[porous_mass].terms) <=
           1e4 * setup.solver.tolerance * sizes[momentum].terms + least_round_off * pressure;
}

}  // namespace seamflow
