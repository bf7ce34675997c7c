#include "seamflow/results/advice/evaporation_doubts.hpp"

#include <utility>

#include <fmt/core.h>

#include "seamflow/physics/moist_air.hpp"
#include "seamflow/results/advice/flow_scales.hpp"

namespace seamflow {

void EvaporationDoubts::warn(const std::string& name, const std::string& text) {
    log_.warn(name, solution_.setup.evaporation->place + ": " + text);
}

void EvaporationDoubts::judge(double time) {
    judge_temperature();
    judge_ponding();
    if (const Budget water = budget_of(moist(Moist::water), solution_.domain);
        water.sinks > 1e-2 * water.out_of_porous) {
        warn("runoff",
             "liquid gathers on the surface, from below or as dew, and is taken to run off, leaving any "
             "salt behind; the balances count it as a sink");
    }
    if (solution_.setup.evaporation->holds_flow && solution_.setup.free_flow) {
        judge_buoyancy(time);
        judge_ventilation();
    }
}

void EvaporationDoubts::judge_temperature() {
    std::vector<double> least(2, infinity);  // of the temperature, and of the vapour pressure's negative
    for (const Index cell : solution_.domain.owned_cells()) {
        const Spot centre = solution_.domain.centre_of(cell);
        const double temperature = moist(Moist::temperature).at(centre);
        least = {std::min(least[0], temperature),
                 std::min(least[1], -moist(Moist::vapour).at(centre) * vapour_constant * temperature)};
    }
    solution_.communicator().min_each(least);
    if (least[0] < freezing_point - 0.01) {
        warn("freezing",
             "the temperature falls below 273.15 K, where water would freeze; here it stays liquid. "
             "Take warmer or moister air, or less radiative cooling");
    }
    if (-least[1] > 0.4 * solution_.setup.evaporation->pressure) {
        warn("boiling",
             "vapour makes up over 40 % of the gas, which is near boiling; its share of the momentum and "
             "of Darcy's drag is left out, so the rate may be off by 10 % or more. Lower the temperature");
    }
}

// Beside a given inflow, the liquid's pressure exceeds the air's by more than a few centimetres of water.
void EvaporationDoubts::judge_ponding() {
    const ScalarReadings& water = moist(Moist::water);
    const bool has_rain = std::ranges::count(water.species().porous_boundary.values,
                                             SpeciesCondition::Kind::flux, &SpeciesCondition::kind) > 0;
    bool is_pressed = false;
    for (const Piece& piece : solution_.domain.pieces()) {
        if (has_rain && piece.is_owned && piece.is_porous() && !piece.is_interface &&
            water.flux(piece.crossing) < 0) {
            is_pressed = is_pressed ||
                         (dot(piece.area_vector, solution_.setup.gravity) < 0 &&
                          moist(Moist::capillary_pressure).at(solution_.domain.centre_of(piece.cell)) < -300);
        }
    }
    if (solution_.communicator().any(is_pressed)) {
        warn("ponding",
             "the water_flux is more than the medium takes in, and is pressed into it where real rain would "
             "run off; for a pond give a water_pressure");
    }
}

// By the Richardson and Rayleigh numbers of the free flow.
void EvaporationDoubts::judge_buoyancy(double time) {
    const Case& setup = solution_.setup;
    std::vector<double> least(2, infinity);  // of the density, and of its negative
    for (Index cell = 0; cell < solution_.domain.free_flow()->owned_cells(); ++cell) {
        std::vector<double> state = solution_.state_at(solution_.domain.centre_of(cell), time);
        state[StateVariable::pressure] = 0;
        const double density = setup.fluid_laws.weight().value(state);
        least = {std::min(least[0], density), std::min(least[1], -density)};
    }
    solution_.communicator().min_each(least);
    const Box bounds = solution_.domain.free_flow()->bounds();
    const double gap = std::min({bounds.extent(0), bounds.extent(1), bounds.extent(setup.dimension - 1)});
    const double squared_speed = norm(setup.gravity) * gap * (-least[1] / least[0] - 1);
    if (squared_speed > 0.25 * std::pow(present_flow(solution_).speed, 2) &&
        squared_speed * gap * gap > 1e3 * 3e-10) {
        warn("held_flow_buoyancy",
             "buoyancy would move the air about as much as its flow does, but time.steady_flow holds "
             "that as it was at first; leave it out");
    }
}

// The Peclet number of the air that the pressures along the interface would drive through dry pores.
void EvaporationDoubts::judge_ventilation() {
    const Domain& domain = solution_.domain;
    std::vector<double> least(3,
                              infinity);  // of the pressure, and the negatives of that and of what has opened
    for (const Piece& piece : domain.pieces()) {
        if (piece.is_owned && piece.is_interface && piece.is_porous()) {
            const Spot centre = domain.centre_of(piece.cell);
            const Vec3 normal = piece.area_vector / piece.area();
            const double open = std::pow(1 - moist(Moist::saturation).at(centre), 3) /
                                    solution_.setup.fluid->at(0).viscosity -
                                1 / solution_.flow.viscosity(piece.cell);
            const double pressure = solution_.flow.at(centre).excess_pressure;
            least = {
                std::min(least[0], pressure), std::min(least[1], -pressure),
                std::min(least[2],
                         -open * dot(normal, domain.medium()->permeability[domain.porous_cell(piece.cell)] *
                                                 normal))};
        }
    }
    solution_.communicator().min_each(least);
    if ((least[0] + least[1]) * least[2] > moist(Moist::vapour).species().diffusivity) {
        warn("held_flow_ventilation",
             "air would blow through the dried pores and speed up the drying, but time.steady_flow "
             "holds its flow as it was through the wet ones; leave it out");
    }
}

}  // namespace seamflow
