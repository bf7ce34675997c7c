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

/// A uniform species varies by less than this share of its value.
constexpr double relative_noise = 1e-6;

/// Numerical diffusion of this share of the real one widens a front or a layer by a tenth.
constexpr double notable_mixing = 0.2;

/// A subdomain that does less than this share of all the mixing has no gradients to speak of.
constexpr double least_share_of_mixing = 0.05;

double total_of(const Mixing& mixing) {
    return mixing.free_flow.total() + mixing.porous.total();
}

void add_rates(const Mixing::Rates& rates, double weight, Mixing::Rates& sums) {
    sums = {sums.diffusion + weight * rates.diffusion, sums.convection + weight * rates.convection,
            sums.time_steps + weight * rates.time_steps};
}

std::string remedy_for_upwinding(const SpeciesCase& species) {
    if (species.solubility) {
        return "grade the grid toward the surface, where it gathers";
    }
    return fmt::format("set {}convection = \"van_leer\", or refine the grid",
                       species.role > SpeciesCase::Role::dissolved ? "evaporation." : "its ");
}

}  // namespace

std::vector<double> SpeciesDiagnostics::totals() const {
    std::vector all{data_.lowest, data_.highest, reached_.lowest, reached_.highest,
                    data_.overdrawn_by.empty() ? 0.0 : 1.0};
    for (const Mixing::Rates& sums : {mixing_.free_flow, mixing_.porous}) {
        all.insert(all.end(), {sums.diffusion, sums.convection, sums.time_steps});
    }
    all.push_back(strongest_mixing_);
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
    mixing_ = {{totals[5], totals[6], totals[7]}, {totals[8], totals[9], totals[10]}};
    strongest_mixing_ = totals[11];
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

Mixing SpeciesDiagnostics::present_mixing() const {
    const auto [free_flow, porous] = scalar_.mixing_rates();
    std::vector sums{free_flow.diffusion, free_flow.convection, free_flow.time_steps,
                     porous.diffusion,    porous.convection,    porous.time_steps};
    solution_.communicator().sum_each(sums);
    return {{sums[0], sums[1], sums[2]}, {sums[3], sums[4], sums[5]}};
}

// The square of a front's width grows by each diffusivity times the time, so every second counts alike,
// however flat the front has become; until next to nothing is left to mix.
void SpeciesDiagnostics::add_mixing(double duration) {
    constexpr double faded = 1e-4;
    const Mixing rates = present_mixing();
    strongest_mixing_ = std::max(strongest_mixing_, total_of(rates));
    if (total_of(rates) > 0) {
        const double weight = duration / (total_of(rates) + faded * strongest_mixing_);
        add_rates(rates.free_flow, weight, mixing_.free_flow);
        add_rates(rates.porous, weight, mixing_.porous);
    }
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
                         relative_noise * std::max(std::abs(reached_.lowest), std::abs(reached_.highest));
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

void SpeciesDiagnostics::judge_mixing() const {
    const bool is_summed = total_of(mixing_) > 0;
    const auto [lowest, highest] = range_of(scalar_, solution_.domain);
    const double span = reached_.highest - reached_.lowest;
    if (span <= least_concentration + relative_noise * std::abs(highest) ||
        (!is_summed && highest - lowest <= 1e-3 * span)) {
        return;
    }
    const Mixing mixing = is_summed ? mixing_ : present_mixing();
    judge_mixing_in(false, mixing);
    if (scalar_.species().role <=
        SpeciesCase::Role::dissolved) {  // in the pores, vapour and heat follow the liquid
        judge_mixing_in(true, mixing);
    }
}

// Van Leer's scheme is named only in a meshed free flow, where the faces lie askew to the flow, so that its
// own diffusion acts across the flow too.
void SpeciesDiagnostics::judge_mixing_in(bool in_medium, const Mixing& mixing) const {
    const SpeciesCase& species = scalar_.species();
    const Mixing::Rates& rates = in_medium ? mixing.porous : mixing.free_flow;
    const auto is_notable = [&](double numerical) {
        return numerical > notable_mixing * rates.diffusion &&
               numerical > least_share_of_mixing * total_of(mixing);
    };
    const auto text = [&](const char* cause, double numerical, const std::string& remedy) {
        const double ratio = numerical / rates.diffusion;
        return fmt::format(
            "{}: in the {}, {} {} times as much as diffusion does, which smears fronts and layers; {}",
            species.place, in_medium ? "medium" : "free flow", cause,
            ratio > 1000 ? "over 1000" : fmt::format(fmt::runtime(ratio < 10 ? "{:.2g}" : "{:.0f}"), ratio),
            remedy);
    };
    if (is_notable(rates.convection) && !species.uses_van_leer) {
        log_.warn("numerical_diffusion",
                  text("upwind convection mixes", rates.convection, remedy_for_upwinding(species)));
    } else if (is_notable(rates.convection) && !in_medium && solution_.setup.free_flow->is_meshed) {
        log_.warn("numerical_diffusion", text("numerical diffusion mixes", rates.convection,
                                              "fluxes to walls may be far too high, so refine the mesh, with "
                                              "layers of cells that follow the flow"));
    }
    if (is_notable(rates.time_steps)) {
        log_.warn("euler_diffusion", text("implicit Euler's steps mix", rates.time_steps,
                                          "set time.scheme = \"bdf2\", or take shorter steps"));
    }
}

}  // namespace seamflow
