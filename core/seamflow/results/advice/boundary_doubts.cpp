#include "seamflow/results/advice/boundary_doubts.hpp"

#include <fmt/core.h>

namespace seamflow {
namespace {

/// The line through a patch's excess pressures over the potential g.x, by least squares.
class PressureTrend {
public:
    void add(double potential, double excess) {
        for (std::size_t slot = 0; const double term : {1.0, potential, excess, potential * potential,
                                                        potential * excess, excess * excess}) {
            sums_[slot++] += term;
        }
    }
    void gather(const Communicator& communicator) { communicator.sum_each(sums_); }

    double mean() const { return sums_[2] / sums_[0]; }
    double mean_potential() const { return sums_[1] / sums_[0]; }
    double spread() const { return std::sqrt(12 * covariance(2, 2, 5)); }
    double surplus_density() const { return covariance(1, 2, 4) / covariance(1, 1, 3); }
    bool is_linear() const {
        return covariance(1, 1, 3) > 1e-12 * sums_[3] / sums_[0] &&
               surplus_density() * covariance(1, 2, 4) > 0.98 * covariance(2, 2, 5);
    }

private:
    double covariance(int a, int b, int product) const {
        return (sums_[product] - sums_[a] * sums_[b] / sums_[0]) / sums_[0];
    }

    std::vector<double> sums_ = std::vector<double>(6, 0);
};

std::map<std::string, PressureTrend> pressure_trends(const Solution& solution) {
    const Case& setup = solution.setup;
    std::map<std::string, PressureTrend> trends;
    const auto add_patch = [&](bool in_medium, Index patch, const std::string& place, const Law& pressure) {
        for (PressureTrend& trend = trends[place]; const Piece& piece : solution.domain.pieces()) {
            if (piece.is_owned && piece.is_porous() == in_medium && piece.patch == patch) {
                trend.add(dot(setup.balanced_gravity(), piece.centre),
                          pressure.given()(piece.centre) - solution.flow.resting_pressure(piece.centre));
            }
        }
    };
    for (Index patch = 0; setup.free_flow && patch < count(setup.free_flow->boundary.values); ++patch) {
        if (const FreeFlowPatch& given = setup.free_flow->boundary.values[patch];
            given.kind == BoundaryKind::pressure && !given.pressure.follows_state()) {
            add_patch(false, patch, setup.free_flow->boundary.selections[patch].place, given.pressure);
        }
    }
    for (Index patch = 0; setup.porous && patch < count(setup.porous->boundary.values); ++patch) {
        if (const PorousPatch& given = setup.porous->boundary.values[patch];
            given.is_pressure && !given.value.follows_state()) {
            add_patch(true, patch, setup.porous->boundary.selections[patch].place, given.value);
        }
    }
    for (auto& [place, trend] : trends) {
        trend.gather(solution.communicator());
    }
    return trends;
}

/// Openings at different heights with one pressure let the fluid fall through, far faster than buoyancy moves
/// it.
void warn_of_free_fall(const std::map<std::string, PressureTrend>& trends, double density, Log& log) {
    for (const auto& [place, lower] : trends) {
        for (const auto& other : trends) {
            const double weight = density * (lower.mean_potential() - other.second.mean_potential());
            if (weight > 0 && std::abs(lower.mean() - other.second.mean() + weight) < 1e-2 * weight) {
                log.warn(
                    "hydrostatic_pressure",
                    fmt::format("{}: this pressure fights gravity: it lacks the {:.3g} Pa of the fluid above "
                                "it, which therefore "
                                "falls through; for open ends give each pressure the same point in at",
                                place, weight));
            }
        }
    }
}

}  // namespace

void warn_of_backflow(const Solution& solution, Log& log) {
    const FreeFlowCase& setup = *solution.setup.free_flow;
    std::vector<double> flows(2 * setup.boundary.values.size(), 0);  // out, then in, for each condition
    for (const Piece& wall : solution.domain.pieces()) {
        if (wall.is_owned && wall.is_open && !wall.is_porous()) {
            const double outflow = solution.flow.flux(wall.crossing);
            flows[2 * wall.patch + (outflow > 0 ? 0 : 1)] += std::abs(outflow);
        }
    }
    solution.communicator().sum_each(flows);
    for (std::size_t condition = 0; condition < setup.boundary.values.size(); ++condition) {
        const double out = flows[2 * condition];
        const double in = flows[2 * condition + 1];
        if (in > 0.01 * out && in < 0.9 * out) {
            log.warn(
                "backflow",
                fmt::format("{}: backflow of {:.0f} % of the outflow; a vortex may cross this outlet, so "
                            "move it downstream",
                            setup.boundary.selections[condition].place, 100 * in / out));
        }
    }
}

bool warn_of_sides_against_gravity(const Solution& solution, double speed, Log& log) {
    const Case& setup = solution.setup;
    if (norm(setup.balanced_gravity()) == 0) {
        return false;
    }
    bool has_warned = false;
    const std::map<std::string, PressureTrend> trends = pressure_trends(solution);
    if (setup.free_flow && setup.fluid_laws.has_local_weight) {
        warn_of_free_fall(trends, setup.fluid->at(0).density, log);
    }
    for (const auto& [place, trend] : trends) {
        const FluidProperties fluid = setup.fluid->at(solution.flow.resting_pressure({}) + trend.mean());
        const double implied = setup.fluid->at(0).density + trend.surplus_density();
        const double height = trend.spread() / std::abs(trend.surplus_density() * norm(setup.gravity));
        double rival = fluid.density * speed * speed + 12 * fluid.viscosity * speed / height;
        for (const auto& other : trends) {
            rival = std::max(rival, std::abs(other.second.mean() - trend.mean()));
        }
        const double mismatch = std::abs(implied / fluid.density - 1);
        const bool is_meant_at_rest = std::abs(implied) < 1e-3 * fluid.density ||
                                      (mismatch < 0.05 && !setup.fluid_laws.has_local_weight);
        const double resolvable =
            setup.fluid->is_compressible() ? 1e-4 * height * norm(setup.gravity) : 1e-11;
        if (trend.is_linear() && is_meant_at_rest && mismatch > resolvable && trend.spread() > 0.1 * rival) {
            has_warned = true;
            log.warn(
                "hydrostatic_pressure",
                fmt::format("{}: this pressure fights gravity: over its height it differs by {:.3g} Pa from "
                            "that of the fluid at "
                            "rest ({:.9g} kg/m³), which drives a flow of its own; for an open side give "
                            "pressure and at, the "
                            "point where it holds",
                            place, trend.spread(), fluid.density));
        }
    }
    return has_warned;
}

// A faster inflow lowers the pressure before the face by rho v per m/s. The medium's first cell and the
// viscous stress must resist more than that.
bool warn_of_unsafe_interface(const Solution& solution, std::optional<double> speed, Log& log) {
    if (!solution.setup.porous || solution.setup.interface.normal_stress != NormalStress::momentum_flux) {
        return false;
    }
    const FluidProperties fluid = solution.setup.fluid->at(0);
    const PorousDomain& medium = *solution.domain.medium();
    double largest = 0;
    for (Index index = 0; index < count(medium.interface.overlaps); ++index) {
        const Overlap& overlap = medium.interface.overlaps[index];
        const Vec3 offset = solution.domain.free_flow()->offset(
            solution.domain.free_flow()->interface_walls()[overlap.face].face);
        const double width = 2 * norm(offset);
        const double permeability =
            dot(offset, medium.permeability[medium.cell_of(overlap.facet)] * offset) / dot(offset, offset);
        const double inflow = speed ? fluid.density * *speed
                                    : solution.flow.flux({Crossing::Kind::overlap, index}) / overlap.area;
        largest = std::max(largest, inflow / (fluid.viscosity * (width / permeability + 2 / width)));
    }
    const bool is_unsafe = solution.communicator().max(largest) > 0.3;
    if (is_unsafe) {
        log.warn("momentum_flux",
                 "fluid may enter the medium so fast that interface.normal_stress = \"momentum_flux\" makes "
                 "energy, "
                 "and with it false jets and pressures; use \"total_pressure\"");
    }
    return is_unsafe;
}

}  // namespace seamflow
