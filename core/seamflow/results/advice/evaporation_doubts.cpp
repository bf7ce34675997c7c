#include "seamflow/results/advice/evaporation_doubts.hpp"

#include <map>
#include <utility>

#include <fmt/core.h>

#include "seamflow/physics/retention.hpp"
#include "seamflow/results/advice/held_air.hpp"

namespace seamflow {
namespace {

/// The share of a flux of water that is worth a warning.
constexpr double notable_water = 0.01;

/// Rock salt's density in a species's unit; none if that is not known.
std::optional<double> rock_salt_in(const std::string& unit) {
    constexpr double by_mass = 2165;                 // kg/m^3
    constexpr double by_amount = by_mass / 0.05844;  // mol/m^3
    const std::map<std::string, double> densities{
        {"kg/m³", by_mass},    {"kg/m3", by_mass},    {"g/L", by_mass},      {"mg/L", 1e3 * by_mass},
        {"mol/m³", by_amount}, {"mol/m3", by_amount}, {"mmol/L", by_amount}, {"mol/L", 1e-3 * by_amount}};
    return densities.contains(unit) ? std::optional(densities.at(unit)) : std::nullopt;
}

}  // namespace

EvaporationDoubts::EvaporationDoubts(const Solution& solution, Log& log) : solution_(solution), log_(log) {
    if (!solution.setup.evaporation) {
        return;
    }
    const auto patches_of = [&](Moist which) {
        return solution.domain.medium()->select_facets(moist(which).species().porous_boundary.selections,
                                                       solution.communicator(), nullptr);
    };
    water_patches_ = patches_of(Moist::water);
    humidity_patches_ = patches_of(Moist::vapour);
}

/// `text` is empty on the ranks that have found nothing.
void EvaporationDoubts::warn(const std::string& name, const std::string& text) {
    if (const std::string first = solution_.communicator().first_text(text);
        !first.empty() && said_.insert(name).second) {
        log_.warn(name, first);
    }
}

const Selection* EvaporationDoubts::flux_patch(const Piece& piece) const {
    const auto& [selections, values] = moist(Moist::water).species().porous_boundary;
    const Index patch = piece.is_owned && piece.is_porous() ? water_patches_[piece.crossing.index] : none;
    return patch != none && values[patch].kind == SpeciesCondition::Kind::flux ? &selections[patch] : nullptr;
}

double EvaporationDoubts::liquid_flux(const Piece& facet) const {
    return moist(Moist::water).flux(facet.crossing) - moist(Moist::vapour).flux(facet.crossing);
}

void EvaporationDoubts::judge(double time) {
    judge_temperature();
    judge_rain();
    judge_runoff(time);
    for (const ScalarReadings* scalar : solution_.scalars) {
        if (scalar->species().role == SpeciesCase::Role::dissolved) {
            judge_crust(*scalar);
        }
    }
    if (solution_.setup.evaporation->holds_flow) {
        for (const auto& [name, text] : omissions_of_held_air(solution_, time)) {
            warn(name, solution_.setup.evaporation->place + ": " + text);
        }
    }
}

// Beyond the wilting point next to no liquid flows.
void EvaporationDoubts::after_failure() {
    if (!solution_.setup.evaporation) {
        return;
    }
    std::string text;
    double driest = Retention::wilting_point;
    for (const Piece& piece : solution_.domain.pieces()) {
        const Selection* patch = flux_patch(piece);
        if (patch == nullptr || !(liquid_flux(piece) > 0)) {
            continue;
        }
        if (const double suction = moist(Moist::capillary_pressure).at(solution_.domain.spot_on(piece));
            suction > driest) {
            driest = suction;
            text = fmt::format(
                "{}: the medium cannot supply the water_flux of {:.3g} kg/(m² s), and the cell at {} has run "
                "dry; let the flux fall as the face dries, as in \"{:.3g}*humidity\", or give the patch a "
                "humidity in its place",
                patch->place, liquid_flux(piece) / piece.area(),
                to_string(solution_.domain.position(piece.cell), solution_.setup.dimension),
                liquid_flux(piece) / piece.area());
        }
    }
    warn("unsupplied_flux", text);
}

void EvaporationDoubts::judge_temperature() {
    const EvaporationCase& given = *solution_.setup.evaporation;
    double coldest = infinity;
    double most_vapour = 0;  // Pa
    for (const Index cell : solution_.domain.owned_cells()) {
        const Spot centre = solution_.domain.centre_of(cell);
        const double temperature = moist(Moist::temperature).at(centre);
        coldest = std::min(coldest, temperature);
        most_vapour = std::max(most_vapour, moist(Moist::vapour).at(centre) * vapour_constant * temperature);
    }
    warn("freezing", coldest < freezing_point - 0.01
                         ? given.place +
                               ": the temperature falls below 273.15 K, where water would freeze; here it "
                               "stays liquid. Take warmer or moister air, or less radiative cooling"
                         : "");
    warn("boiling",
         most_vapour > 0.4 * given.pressure
             ? given.place +
                   ": vapour makes up over 40 % of the gas, which is near boiling; its share of "
                   "the momentum and of Darcy's drag is left out, so the rate may be off by 10 % or more. "
                   "Lower the temperature"
             : "");
}

// Rain is pressed in if the liquid's pressure on the face exceeds the air's by a few centimetres of water.
// The cell's pressure less the weight of its upper half is a lower bound for that.
void EvaporationDoubts::judge_rain() {
    constexpr double pond = 300;  // Pa
    const Domain& domain = solution_.domain;
    const Vec3& gravity = solution_.setup.gravity;
    std::string pressed;
    std::string lost;
    for (const Piece& piece : domain.pieces()) {
        const Selection* patch = flux_patch(piece);
        if (patch == nullptr || liquid_flux(piece) >= 0) {
            continue;
        }
        const double weight = liquid_density * dot(gravity, domain.position(piece.cell) - piece.centre);
        if (dot(piece.area_vector, gravity) < 0 &&
            -moist(Moist::capillary_pressure).at(domain.centre_of(piece.cell)) - weight > pond) {
            pressed =
                patch->place +
                ": the water_flux is more than the medium takes in, and is pressed into it where real rain "
                "would run off; for a pond give a water_pressure" +
                (solution_.setup.evaporation->holds_flow
                     ? ""
                     : ". If air is trapped below the wet layer, give it a way out");
        }
        if (const double share = -moist(Moist::vapour).flux(piece.crossing) / liquid_flux(piece);
            humidity_patches_[piece.crossing.index] != none && share > notable_water) {
            lost = fmt::format(
                "{}: {:.0f} % of the water_flux evaporates as it lands, since the humidity holds on the face "
                "itself; let the humidity be 1 while it rains",
                patch->place, 100 * std::min(share, 1.0));
        }
    }
    warn("ponding", pressed);
    warn("rain_evaporates", lost);
}

// By the whole run, since the dew of a moment changes nothing.
void EvaporationDoubts::judge_runoff(double time) {
    const std::optional<TimeSettings>& settings = solution_.setup.time;
    const double span = !settings ? 1 : last_time_ ? time - *last_time_ : std::min(time, settings->step);
    last_time_ = time;
    const Budget water = budget_of(moist(Moist::water), solution_.domain);
    runoff_ += span * water.sinks;
    exchanged_ += span * std::max(water.sinks + water.out_of_porous,
                                  solution_.setup.free_flow ? water.into_porous : water.throughput());
    if ((!settings || time >= settings->end) && runoff_ > notable_water * exchanged_) {
        warn("runoff",
             fmt::format(
                 "{}: {:.0f} % of the water that reaches the surface gathers there, from below or from "
                 "above, and is taken to run off, leaving any salt behind; the balances count it as a "
                 "sink. If it would stand as a pond, that is not modelled",
                 solution_.setup.evaporation->place, 100 * runoff_ / exchanged_));
    }
}

// The case does not say how dense the solid is. Most salts are within a third of rock salt.
void EvaporationDoubts::judge_crust(const ScalarReadings& salt) {
    constexpr double rock_salt_over_brine = 2165.0 / 317;
    const SpeciesCase& species = salt.species();
    const std::optional<double> known = rock_salt_in(species.unit);
    if (!known && !species.solubility) {
        return;
    }
    const Domain& domain = solution_.domain;
    const double density = known ? *known : rock_salt_over_brine * *species.solubility;
    std::string place;
    for (const Index cell : domain.owned_cells()) {
        if (!domain.is_porous(cell) || !place.empty()) {
            continue;
        }
        const Spot centre = domain.centre_of(cell);
        const double packed = species.solubility ? solution_.scalars[species.precipitate]->at(centre) /
                                                       domain.medium()->porosity[domain.porous_cell(cell)]
                                                 : salt.at(centre);
        place = packed > density ? to_string(centre.point, solution_.setup.dimension) : "";
    }
    const char* finding =
        species.solubility
            ? "the precipitate, if it is as dense as rock salt, overfills the pores at {}; it takes no room "
              "here, while a real crust would clog them or grow out of the surface. Let "
              "porous.permeability_factor fall to nearly zero as they fill"
            : "the liquid at {} holds more of it than solid rock salt would; give it a solubility";
    warn("overfilled_pores",
         place.empty() ? "" : species.place + ": " + fmt::format(fmt::runtime(finding), place));
}

}  // namespace seamflow
