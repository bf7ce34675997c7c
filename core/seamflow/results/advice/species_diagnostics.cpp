#include "seamflow/results/advice/species_diagnostics.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"

namespace seamflow {
namespace {

/// Shares of the range of the species and its data.
constexpr double notable_overshoot = 2e-3;
constexpr double ruinous_overshoot = 0.5;

/// A species that is still zero everywhere holds the solver's noise, which is far below this.
constexpr double least_concentration = 1e-60;

/// Numerical diffusion of this share of the real one widens a front or a layer by a tenth.
constexpr double notable_mixing = 0.2;

/// A subdomain that does less than this share of all the mixing has no gradients to speak of.
constexpr double least_share_of_mixing = 0.05;

void add_rates(const Mixing::Rates& rates, double duration, Mixing::Rates& sums) {
    sums = {sums.diffusion + duration * rates.diffusion, sums.convection + duration * rates.convection,
            sums.time_steps + duration * rates.time_steps};
}

Mixing::Rates sum_over_ranks(const Mixing::Rates& own, const Communicator& communicator) {
    std::vector sums{own.diffusion, own.convection, own.time_steps};
    communicator.sum_each(sums);
    return {sums[0], sums[1], sums[2]};
}

}  // namespace

std::vector<double> SpeciesDiagnostics::totals() const {
    std::vector all{data_.lowest, data_.highest, reached_.lowest, reached_.highest,
                    data_.overdrawn_by.empty() ? 0.0 : 1.0};
    for (const Mixing::Rates& own : {mixing_.free_flow, mixing_.porous}) {
        const Mixing::Rates sums = sum_over_ranks(own, solution_.communicator());
        all.insert(all.end(), {sums.diffusion, sums.convection, sums.time_steps});
    }
    return all;
}

void SpeciesDiagnostics::resume(double time, std::span<const double> totals) {
    last_time_ = time;
    if (totals.size() != totals_size) {
        data_ = {-infinity, infinity};
        return;
    }
    data_ = {totals[0], totals[1], totals[4] > 0 ? scalar_.species().place + ", a sink or a flux" : ""};
    reached_ = {totals[2], totals[3]};
    if (solution_.communicator().is_root()) {
        mixing_ = {{totals[5], totals[6], totals[7]}, {totals[8], totals[9], totals[10]}};
    }
}

void SpeciesDiagnostics::on_state(double time) {
    track_range(time);
    if (is_far_out_of_bounds()) {
        refuse(time);
    }
    const Case& setup = solution_.setup;
    if (setup.time && (!scalar_.species().uses_van_leer || setup.time->scheme == TimeScheme::euler)) {
        add_mixing(time - last_time_.value_or(0));
    }
    last_time_ = time;
}

void SpeciesDiagnostics::add_mixing(double duration) {
    const Mixing rates = scalar_.mixing_rates();
    add_rates(rates.free_flow, duration, mixing_.free_flow);
    add_rates(rates.porous, duration, mixing_.porous);
}

void SpeciesDiagnostics::on_result() const {
    judge_bounds();
    judge_mixing();
}

void SpeciesDiagnostics::track_range(double time) {
    const Communicator& communicator = solution_.communicator();
    const DataRange given = scalar_.range_of_data(time, !last_time_);
    data_.lowest = std::min(data_.lowest, communicator.min(given.lowest));
    data_.highest = std::max(data_.highest, communicator.max(given.highest));
    const auto [lowest, highest] = range_of(scalar_, solution_.domain);
    if (data_.overdrawn_by.empty() && communicator.any(!given.overdrawn_by.empty())) {
        data_.overdrawn_by = communicator.first_text(given.overdrawn_by);
    }
    reached_.include(lowest);
    reached_.include(highest);
}

SpeciesDiagnostics::Overshoot SpeciesDiagnostics::overshoot() const {
    const Overshoot below{data_.lowest - reached_.lowest, reached_.lowest, data_.lowest};
    const Overshoot above{reached_.highest - data_.highest, reached_.highest, data_.highest};
    if (data_.lowest > data_.highest || data_.lowest == infinity || data_.highest == -infinity) {
        return {0, 0, 0};
    }
    return below.size > above.size && data_.overdrawn_by.empty() ? below : above;
}

std::string SpeciesDiagnostics::describe(const Overshoot& overshoot) const {
    const int digits =
        3 + static_cast<int>(std::max(0.0, std::log10(std::abs(overshoot.bound / overshoot.size))));
    return fmt::format("the concentration reaches {:.{}g}, outside the bound of {:.{}g} that its data set",
                       overshoot.reached, digits, overshoot.bound, digits);
}

std::string SpeciesDiagnostics::remedies_for_overshoot() const {
    const Case& setup = solution_.setup;
    const bool has_second_order_steps = setup.time && setup.time->scheme != TimeScheme::euler;
    return fmt::format(
        "{}{}refine the grid{}",
        has_second_order_steps
            ? (setup.time->adaptive ? "lower time.tolerance, or " : "shorten time.step, or ")
            : "",
        setup.porous && setup.porous->scheme_name == "mpfa" ? "take --porous-scheme=nltpfa, or " : "",
        scalar_.species().uses_van_leer ? ", or use upwind convection" : "");
}

// Where the data set only one bound, the solution's own extreme stands for the other. A ten-thousandth of the
// bound itself leaves room for the solver's error where all data are alike.
bool SpeciesDiagnostics::is_far_out_of_bounds() const {
    const Overshoot found = overshoot();
    const double span =
        (std::isfinite(data_.highest) ? data_.highest : reached_.highest) -
        (std::isfinite(data_.lowest) && data_.overdrawn_by.empty() ? data_.lowest : reached_.lowest);
    return span > least_concentration && found.size > ruinous_overshoot * span + 1e-4 * std::abs(found.bound);
}

void SpeciesDiagnostics::refuse(double time) const {
    const std::string when = solution_.setup.time ? fmt::format("at t = {:g} s ", time) : "";
    throw ConvergenceError(
        scalar_.species().place, when + describe(overshoot()) + ", so the solution is wrong",
        "The scheme is unstable on these cells or steps: " + remedies_for_overshoot() + ".");
}

void SpeciesDiagnostics::judge_bounds() const {
    const double slack = least_concentration + notable_overshoot * (reached_.highest - reached_.lowest) +
                         1e-8 * std::max(std::abs(reached_.lowest), std::abs(reached_.highest));
    if (!data_.overdrawn_by.empty() && data_.lowest >= 0 && reached_.lowest < -slack) {
        log_.warn(
            "negative_concentration",
            fmt::format(
                "{}: this takes more than reaches it, and the concentration falls to {:.3g}; no grid or "
                "scheme changes that, so lower this flux or sink, or let it vanish with {}",
                data_.overdrawn_by, reached_.lowest, scalar_.species().name));
    }
    if (const Overshoot found = overshoot(); found.size > slack) {
        log_.warn("out_of_bounds",
                  scalar_.species().place + ": " + describe(found) + "; " + remedies_for_overshoot());
    }
}

// Van Leer's scheme is named only in a meshed free flow, where the faces lie askew to the flow, so that its
// own diffusion acts across the flow too.
void SpeciesDiagnostics::judge_mixing() const {
    const Case& setup = solution_.setup;
    const SpeciesCase& species = scalar_.species();
    const bool is_summed = mixing_.free_flow.total() + mixing_.porous.total() > 0;
    const Mixing own = solution_.communicator().any(is_summed) ? mixing_ : scalar_.mixing_rates();
    const Mixing all{sum_over_ranks(own.free_flow, solution_.communicator()),
                     sum_over_ranks(own.porous, solution_.communicator())};
    const auto [lowest, highest] = range_of(scalar_, solution_.domain);
    const double span = reached_.highest - reached_.lowest;
    if (span <= least_concentration + 1e-8 * std::abs(highest) ||
        (!solution_.communicator().any(is_summed) && highest - lowest <= 1e-3 * span)) {
        return;
    }
    for (const bool in_medium : {false, true}) {
        const Mixing::Rates& rates = in_medium ? all.porous : all.free_flow;
        const auto judge = [&](double numerical, const std::string& name, const char* cause,
                               const char* remedy) {
            if (numerical > notable_mixing * rates.diffusion &&
                numerical > least_share_of_mixing * (all.free_flow.total() + all.porous.total())) {
                log_.warn(
                    name,
                    fmt::format("{}: in the {}, {} {} times as much as diffusion does, which smears fronts "
                                "and layers; {}",
                                species.place, in_medium ? "medium" : "free flow", cause,
                                numerical < 1e3 * rates.diffusion
                                    ? fmt::format("{:.2g}", numerical / rates.diffusion)
                                    : "over 1000",
                                remedy));
            }
        };
        if (!species.uses_van_leer) {
            judge(rates.convection, "numerical_diffusion", "upwind convection mixes",
                  species.role > SpeciesCase::Role::dissolved
                      ? "set evaporation.convection = \"van_leer\", or refine the grid"
                      : "set its convection = \"van_leer\", or refine the grid");
        } else if (!in_medium && setup.free_flow && setup.free_flow->is_meshed) {
            judge(rates.convection, "numerical_diffusion", "numerical diffusion mixes",
                  "fluxes to walls may be far too high, so refine the mesh, with layers of cells that follow "
                  "the flow");
        }
        judge(rates.time_steps, "euler_diffusion", "implicit Euler's steps mix",
              "set time.scheme = \"bdf2\", or take shorter steps");
    }
}

}  // namespace seamflow
