#include "seamflow/model/closed_domain.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/model/connectivity.hpp"
#include "seamflow/model/mass_budget.hpp"

namespace seamflow {
namespace {

/// The midpoint rule misses a parabolic profile on eight faces by 0.8 %.
constexpr double largest_imbalance = 0.01;

constexpr double anchored = -1;

std::string boundary_place(const Case& setup) {
    return (setup.free_flow ? setup.free_flow->place : setup.porous.value().place) + ".boundary";
}

/// kg/s: the flow that the given boundary velocities, tangential ones too, would carry if they were all
/// normal.
double wall_driven_flow(const Discretization& parts, double time) {
    double flow = 0;
    for (std::size_t index = 0; parts.boundary && index < parts.boundary->owned_faces.size(); ++index) {
        if (const auto& [face, kind, entry] = parts.boundary->owned_faces[index];
            kind == BoundaryKind::velocity) {
            const Vec3 centre = parts.grid->grid().centre(face);
            for (const Field& component : parts.boundary->conditions[entry].velocity) {
                flow += parts.fluid.state({}, centre).density.value * parts.grid->grid().area(face) *
                        std::abs(component(centre, time));
            }
        }
    }
    return parts.layout->communicator().sum(flow);
}

}  // namespace

std::unique_ptr<ClosedDomain> ClosedDomain::detect(Discretization& parts, const Matrix& jacobian,
                                                   const Case& setup, Log& log) {
    if (setup.time && parts.fluid.is_compressible()) {
        return nullptr;
    }
    const Layout& layout = *parts.layout;
    std::vector<double> labels(layout.owned());
    std::iota(labels.begin(), labels.end(), static_cast<double>(layout.first()));
    parts.for_each_pressure_boundary(
        [&](Index unknown, const Vec3& /*point*/, const Field& /*pressure*/) { labels[unknown] = anchored; });
    labels = spread_lowest(std::move(labels), jacobian, parts.numbering);
    labels.resize(layout.owned());
    if (!layout.communicator().any(std::ranges::any_of(labels, [](double label) { return label != 0; }))) {
        return std::make_unique<ClosedDomain>(parts, boundary_place(setup), log);
    }
    const bool has_anchor = layout.communicator().any(std::ranges::find(labels, anchored) != labels.end());
    parts.for_each_unknown([&](Index unknown, const Vec3& position, double /*volume*/) {
        if (labels[unknown] != (has_anchor ? anchored : 0)) {
            throw InputError(boundary_place(setup),
                             "the region at " + to_string(position, setup.dimension) +
                                 " is disconnected from the rest, and nothing sets its pressure",
                             "Give each separate region a pressure boundary, or connect it, or remove it.");
        }
    });
    return nullptr;
}

ClosedDomain::ClosedDomain(const Discretization& parts, std::string place, Log& log)
    : parts_(parts), place_(std::move(place)), log_(log), volume_shares_(parts.layout->owned(), 0) {
    const Communicator& communicator = parts.layout->communicator();
    std::vector<double> sums{0, 0};
    parts.for_each_unknown([&](Index unknown, const Vec3& position, double volume) {
        if (!is_velocity(parts.numbering.kind(unknown))) {
            volume_shares_[unknown] = volume;
            sums = {sums[0] + volume, sums[1] + volume * parts.fluid.resting_pressure(position)};
            pinned_ = pinned_ == none || unknown < parts.free_flow_unknowns ? unknown : pinned_;
        }
    });
    communicator.sum_each(sums);
    for (double& share : volume_shares_) {
        share /= sums[0];
    }
    mean_resting_pressure_ = sums[1] / sums[0];
    // A pressure of the free flow, if there is one: behind a tight medium a pin would hold too weakly.
    const double claim =
        pinned_ == none ? -1 : communicator.rank() + (parts.free_flow_unknowns > 0 ? communicator.size() : 0);
    pinned_ = claim == communicator.max(claim) ? pinned_ : none;
}

void ClosedDomain::centre_pressure(std::vector<double>& state) const {
    const double own = std::inner_product(volume_shares_.begin(), volume_shares_.end(), state.begin(), 0.0);
    const double mean = parts_.layout->communicator().sum(own) + mean_resting_pressure_;
    for (std::size_t unknown = 0; unknown < volume_shares_.size(); ++unknown) {
        state[unknown] -= volume_shares_[unknown] > 0 ? mean : 0;
    }
}

void ClosedDomain::balance(std::vector<double>& residuals, double time) {
    const MassBudget budget = mass_budget(parts_);
    // An expression such as sin(pi*x) leaves round-off where it means zero, so moving walls give a scale too.
    const double imbalance =
        std::abs(budget.surplus()) / std::max(budget.throughput(), 1e-6 * wall_driven_flow(parts_, time));
    if (imbalance > largest_imbalance) {
        throw InputError(place_,
                         fmt::format("{:.4g} kg/s enter and {:.4g} kg/s leave{}, and no pressure boundary "
                                     "can take up the difference",
                                     budget.inflow + budget.sources, budget.outflow + budget.sinks,
                                     time > 0 ? fmt::format(" at t = {:g}", time) : ""),
                         "Give the outlet a pressure, or make the prescribed flows and sources balance.");
    }
    if (imbalance > 1e-6 && !std::exchange(has_warned_, true)) {
        log_.warn(
            fmt::format("the prescribed flows balance only to {:.1e} of the throughput on this grid; the "
                        "rest is spread over the domain",
                        imbalance));
    }
    balancing_source_ = -budget.surplus();
    for (std::size_t row = 0; row < residuals.size(); ++row) {
        residuals[row] -= volume_shares_[row] * balancing_source_;
    }
}

void ClosedDomain::pin(SparseRows& jacobian, const std::vector<double>& scales) const {
    if (pinned_ != none) {
        *jacobian.find(pinned_, pinned_) += scales[pinned_];
    }
}

}  // namespace seamflow
