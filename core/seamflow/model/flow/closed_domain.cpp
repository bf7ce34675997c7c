#include "seamflow/model/flow/closed_domain.hpp"

#include <algorithm>
#include <numbers>
#include <numeric>
#include <utility>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/model/flow/connectivity.hpp"

namespace seamflow {
namespace {

/// The midpoint rule misses a parabolic profile on eight faces by 0.8 %.
constexpr double largest_imbalance = 0.01;

/// Below this share of the throughput an imbalance may be round-off, or a gas's compression in an iterate.
constexpr double negligible_imbalance = 1e-6;

/// Of the flow through the interface: what is worth a warning.
constexpr double noticeable_exchange = 0.01;

/// As the mass relaxes by 1 %, its rate of change times the time peaks at 1/e of that.
constexpr double noticeable_mass_change = 0.01 / std::numbers::e;

constexpr double anchored = -1;

std::string boundary_place(const Case& setup) {
    return (setup.free_flow ? setup.free_flow->place : setup.porous.value().place) + ".boundary";
}

/// kg/s: the flow that the given boundary velocities, tangential ones too, would carry if they were all
/// normal.
double wall_driven_flow(const Discretization& parts, const FlowReadings& flow, double time) {
    double sum = 0;
    for (const Piece& piece : parts.domain.pieces()) {
        sum +=
            piece.is_owned && !piece.is_porous() ? piece.area() * norm(flow.given_velocity(piece, time)) : 0;
    }
    return parts.setup.fluid->at(0).density * parts.domain.communicator().sum(sum);
}

/// A given pressure does, and so does a flow through the boundary that depends on the pressure.
bool sets_level(const Case& setup, const Piece& piece) {
    const auto uses_pressure = [](const Law& law) { return law.uses(StateVariable::pressure); };
    return piece.is_open ||
           (piece.patch != none &&
            (piece.is_porous() ? uses_pressure(setup.porous->boundary.values[piece.patch].value)
                               : std::ranges::any_of(setup.free_flow->boundary.values[piece.patch].velocity,
                                                     uses_pressure)));
}

std::vector<double> labels_of(const Discretization& parts, const Layout& layout) {
    const Domain& domain = parts.domain;
    std::vector<double> labels(layout.owned());
    std::iota(labels.begin(), labels.end(), static_cast<double>(layout.first()));
    for (const Piece& piece : domain.pieces()) {
        if (piece.is_owned && sets_level(parts.setup, piece)) {
            labels[parts.pressures[piece.cell]] = anchored;
        }
    }
    for (const Index cell : domain.owned_cells()) {
        const Law& source = domain.is_porous(cell) ? *domain.medium()->mass_sources[domain.porous_cell(cell)]
                                                   : parts.setup.free_flow->mass_source;
        labels[parts.pressures[cell]] =
            source.uses(StateVariable::pressure) ? anchored : labels[parts.pressures[cell]];
    }
    return labels;
}

}  // namespace

std::unique_ptr<ClosedDomain> ClosedDomain::detect(const Discretization& parts, const Assembly& assembly,
                                                   Log& log) {
    const Case& setup = parts.setup;
    if (setup.time && parts.fluid.is_compressible()) {
        return nullptr;
    }
    const Layout& layout = *assembly.layout;
    std::vector<double> labels =
        spread_lowest(labels_of(parts, layout), *assembly.jacobian, assembly.numbering);
    labels.resize(parts.unknowns);
    // A velocity may be coupled to no pressure, as along a plane of symmetry.
    const auto is_pressure = [&](Index unknown) {
        const UnknownKind kind = assembly.numbering.kind(unknown);
        return kind == UnknownKind::free_flow_pressure || kind == UnknownKind::porous_pressure;
    };
    double first = infinity;
    for (Index unknown = 0; unknown < parts.unknowns; ++unknown) {
        first = is_pressure(unknown) ? std::min(first, labels[unknown]) : first;
    }
    first = layout.communicator().min(first);
    const auto refuse_if_apart = [&](Index unknown, const Vec3& position, double /*volume*/) {
        if (is_pressure(unknown) && labels[unknown] != first) {
            throw InputError(boundary_place(setup),
                             "the region at " + to_string(position, setup.dimension) +
                                 " is disconnected from the rest, and nothing sets its pressure",
                             "Give each separate region a pressure boundary, or connect it, or remove it.");
        }
    };
    if (std::ranges::count(labels, first) < count(labels)) {
        parts.for_each_unknown(refuse_if_apart);
    }
    return first == anchored ? nullptr : std::make_unique<ClosedDomain>(parts, assembly.numbering, log);
}

ClosedDomain::ClosedDomain(const Discretization& parts, const Numbering& numbering, Log& log)
    : parts_(parts), log_(log), volume_shares_(parts.unknowns, 0) {
    const Communicator& communicator = parts.domain.communicator();
    std::vector<double> sums{0, 0, 0};
    parts.for_each_unknown([&](Index unknown, const Vec3& position, double volume) {
        if (!is_velocity(numbering.kind(unknown))) {
            pressures_.push_back(unknown);
            volume_shares_[unknown] = volume;
            sums = {sums[0] + volume, sums[1] + volume * parts.fluid.resting_pressure(position),
                    sums[2] + (unknown < parts.free_flow_unknowns ? volume : 0)};
            pinned_ = pinned_ == none || unknown < parts.free_flow_unknowns ? unknown : pinned_;
        }
    });
    communicator.sum_each(sums);
    volume_ = sums[0];
    free_flow_volume_ = sums[2];
    for (double& share : volume_shares_) {
        share /= volume_;
    }
    mean_resting_pressure_ = sums[1] / volume_;
    // A pressure of the free flow, if there is one: behind a tight medium a pin would hold too weakly.
    const double claim =
        pinned_ == none ? -1 : communicator.rank() + (parts.free_flow_unknowns > 0 ? communicator.size() : 0);
    pinned_ = claim == communicator.max(claim) ? pinned_ : none;
}

void ClosedDomain::centre_pressure(std::vector<double>& state) const {
    const double own = std::inner_product(volume_shares_.begin(), volume_shares_.end(), state.begin(), 0.0);
    const double mean = parts_.domain.communicator().sum(own) + mean_resting_pressure_;
    for (const Index unknown : pressures_) {
        state[unknown] -= mean;
    }
}

void ClosedDomain::refuse(const Budget& budget, double time) const {
    const Case& setup = parts_.setup;
    const double enters = budget.inflow + budget.sources;
    const double leaves = budget.outflow + budget.sinks;
    const std::string flows = fmt::format("{:.4g} kg/s enter and {:.4g} kg/s leave{}", enters, leaves,
                                          time > 0 ? fmt::format(" at t = {:g}", time) : "");
    if (std::ranges::count(setup.warp.periods().axes, true) == 0) {
        throw InputError(boundary_place(setup),
                         flows + ", and no pressure boundary can take up the difference",
                         "Give the outlet a pressure, or make the prescribed flows and sources balance.");
    }
    throw InputError(boundary_place(setup),
                     flows +
                         ", but a periodic flow carries as much out of one end as into the other, and no "
                         "pressure boundary can take up the difference",
                     fmt::format("For a stream that {} along its way, add {:.7g} kg/(m³ s) to "
                                 "free_flow.mass_source. Or make the prescribed flows and sources balance.",
                                 enters > leaves ? "gains" : "loses", (leaves - enters) / free_flow_volume_));
}

// An imbalance is at most 1 % of the throughput, so it matters only to a much weaker flow through the
// interface. A first guess has none.
void ClosedDomain::warn_of_effects(const Budget& budget, double imbalance, double time) {
    const Case& setup = parts_.setup;
    const double rest = std::abs(budget.surplus() + budget.storage_rate);
    const double exchange = std::max(budget.into_porous, budget.out_of_porous);
    if (imbalance > negligible_imbalance && exchange > 0 && rest > noticeable_exchange * exchange &&
        !std::exchange(has_warned_, true)) {
        log_.warn("closed_domain_imbalance",
                  fmt::format("on this grid the prescribed flows balance only to {:.2g} kg/s, which is "
                              "spread over the domain, while about {:.2g} kg/s cross the interface; give a "
                              "boundary a pressure, or give flow_rate in place of a velocity's profile",
                              rest, exchange));
    }
    if (setup.fluid_laws.has_local_density &&
        std::abs(budget.storage_rate) * time >
            noticeable_mass_change * setup.fluid->at(0).density * volume_) {
        log_.warn("closed_domain_density",
                  setup.fluid_laws.density.place() +
                      ": the mean density changes by 1 % or so, which a fluid that does not yield to "
                      "pressure cannot do in a closed domain, so mass is added or taken evenly; give "
                      "boussinesq_density, or an open boundary");
    }
}

void ClosedDomain::balance(std::vector<double>& residuals, const FlowReadings& flow, double time) {
    const Budget budget = budget_of(flow, parts_.domain);
    // An expression such as sin(pi*x) leaves round-off where it means zero, so moving walls give a scale too.
    const double imbalance = std::abs(budget.surplus() + budget.storage_rate) /
                             std::max(budget.throughput(), 1e-6 * wall_driven_flow(parts_, flow, time));
    if (imbalance > largest_imbalance) {
        refuse(budget, time);
    }
    warn_of_effects(budget, imbalance, time);
    balancing_source_ = -budget.surplus();
    for (std::size_t row = 0; row < volume_shares_.size(); ++row) {
        residuals[row] -= volume_shares_[row] * balancing_source_;
    }
}

void ClosedDomain::add_balancing_derivative(const double* x, double* y,
                                            const std::vector<double>& scales) const {
    double surplus = pinned_ == none ? 0 : -scales[pinned_] * x[pinned_];
    for (const Index row : pressures_) {
        surplus += y[row];
    }
    surplus = parts_.domain.communicator().sum(surplus);
    for (std::size_t row = 0; row < volume_shares_.size(); ++row) {
        y[row] -= volume_shares_[row] * surplus;
    }
}

void ClosedDomain::pin(SparseRows& jacobian, const std::vector<double>& scales) const {
    if (pinned_ != none) {
        *jacobian.find(pinned_, pinned_) += scales[pinned_];
    }
}

}  // namespace seamflow
