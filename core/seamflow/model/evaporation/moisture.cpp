#include "seamflow/model/evaporation/moisture.hpp"

#include <fmt/core.h>

namespace seamflow {
namespace {

constexpr double greatest_overpressure = 2e7;  // Pa, of the liquid

/// K. A trial state may stray this far.
constexpr double coldest = 240;
constexpr double hottest = 640;

template <Differentiable Argument>
Unary<Argument> applied(const Sloped& function, const Argument& argument) {
    return {function.value, function.slope, argument};
}

}  // namespace

Moisture::Moisture(const Case& setup, const Domain& domain, LawEvaluator& laws, Log& log)
    : setup_(setup),
      domain_(domain),
      laws_(laws),
      reference_density_(setup.fluid->at(0).density),
      materials_(wettable_cells(setup, domain, log)),
      sites_(domain.sites()),
      has_state_(domain.sites(), false),
      is_exposed_(domain.sites(), false) {
    for (auto* by_site :
         {&transfers_.evaporation, &transfers_.seepage, &transfers_.discharge, &transfers_.vapour_mass}) {
        by_site->resize(domain.sites());
    }
    transfers_.vapour_storage.resize(domain.sites());
}

void Moisture::set_moisture(Index site, const Variable& moisture) {
    sites_[site].moisture = moisture;
    has_state_[site] = true;
}

void Moisture::set_capillary_pressure(Index site, const Variable& pressure) {
    sites_[site].capillary_pressure = pressure;
    has_state_[site] = true;
}

// Cells come before their pieces.
void Moisture::derive() {
    for (Index site = 0; site < domain_.sites(); ++site) {
        if (!has_state_[cell_of(site)]) {
            continue;
        }
        sites_[site] = has_state_[site] ? sites_[site] : sites_[cell_of(site)];
        take_surroundings(site);
        if (has_state_[site] && domain_.is_porous(cell_of(site))) {
            wet(site);
        }
        publish(Moist::capillary_pressure, site, sites_[site].capillary_pressure);
        publish(Moist::saturation, site, sites_[site].saturation);
        if (has_state_[site] && domain_.is_porous(cell_of(site))) {
            equilibrate(site);
        }
        weigh_air(site);
        publish_gas(site);
    }
}

void Moisture::take_surroundings(Index site) {
    Site& own = sites_[site];
    if (given().is_isothermal) {
        publish(Moist::temperature, site, {given().temperature});
    }
    own.pressure = laws_.read(StateVariable::pressure, site);
    own.temperature = laws_.read(given().variable(Moist::temperature), site);
    if (!(own.temperature.value > coldest && own.temperature.value < hottest)) {
        laws_.note(site, {given().place,
                          fmt::format("the temperature is {:.4g} K at {}", own.temperature.value,
                                      to_string(domain_.position(site), setup_.dimension)),
                          "Freezing and boiling are not modelled. Check the radiation and the heat fluxes."});
        own.temperature.value = given().temperature;
    }
}

void Moisture::wet(Index site) {
    Site& own = sites_[site];
    if (own.capillary_pressure.value < -greatest_overpressure) {
        laws_.note(site, {given().place,
                          "the medium is full at " + to_string(domain_.position(site), setup_.dimension) +
                              ", and more liquid is pressed in",
                          "Give it an outlet, by water_pressure or free_drainage."});
    }
    const Wetness wetness = material(site).retention.at(own.capillary_pressure.value);
    const auto of_suction = [&](const Sloped& function) { return applied(function, own.capillary_pressure); };
    own.saturation = laws_.define(of_suction(wetness.saturation));
    own.mobility = mobility(site, wetness.liquid_permeability);
    own.opening = {laws_.define(Variable{1} - (1 - least_opening) * own.saturation),
                   laws_.define((1 - least_opening) * of_suction(wetness.gas_permeability) + least_opening)};
}

Variable Moisture::mobility(Index site, const Sloped& permeability) const {
    const Site& own = sites_[site];
    return laws_.define(liquid_density * applied(permeability, own.capillary_pressure) /
                        applied(liquid_viscosity(own.temperature.value), own.temperature));
}

// Kelvin: p_v = a p_sat(T) exp(-p_c / (rho_w R_v T)). A hot, exposed facet may start wet, so for it the
// moisture goes on along its tangent where the water would boil.
void Moisture::equilibrate(Index site) {
    Site& own = sites_[site];
    const double temperature = own.temperature.value;
    const double pressure = given().pressure + own.pressure.value;
    const Sloped saturated = saturation_pressure(temperature);
    const Variable activity = laws_.evaluate(given().activity, site);
    const double per_pascal = 1 / (liquid_density * vapour_constant * temperature);
    const double exponent = own.capillary_pressure.value * per_pascal;
    double partial = activity.value * saturated.value * std::exp(-exponent);
    if (!(partial < boiling_share * pressure) && !is_exposed_[site]) {
        laws_.note(site,
                   {given().place,
                    fmt::format("the water boils at {}, at {:.4g} K",
                                to_string(domain_.position(site), setup_.dimension), temperature),
                    "Boiling is not modelled. Lower the temperatures, the radiation or the heat fluxes."});
        partial = 0;
    }
    const double capped = std::min(partial, boiling_share * pressure);
    const double excess = partial > capped ? partial / capped : 1;
    const double at_cap = reference_density_ * humidity_ratio(capped, pressure);
    const double by_logarithm = excess * at_cap * pressure / (pressure - capped);
    const double moisture = at_cap + by_logarithm * (1 - 1 / excess);
    own.moisture = laws_.define(
        Linearized<4>{moisture,
                      {{{own.capillary_pressure.unknown, -by_logarithm * per_pascal},
                        {own.temperature.unknown,
                         by_logarithm * (saturated.slope / saturated.value + exponent / temperature)},
                        {own.pressure.unknown, -by_logarithm / pressure},
                        {activity.unknown, by_logarithm / activity.value}}}});
}

// rho_a = P / ((R_a + w R_v) T).
void Moisture::weigh_air(Index site) {
    Site& own = sites_[site];
    own.air_density = laws_.define(
        (own.pressure + given().pressure) /
        ((vapour_constant * own.moisture + air_constant * reference_density_) * own.temperature));
}

void Moisture::publish_gas(Index site) {
    const Site& own = sites_[site];
    const auto is_read = [&](Moist which) { return laws_.column(given().variable(which)) != nullptr; };
    const auto vapour = own.moisture * own.air_density;
    if (is_read(Moist::vapour)) {
        publish(Moist::vapour, site, laws_.define(vapour));
    }
    if (is_read(Moist::humidity)) {
        publish(Moist::humidity, site,
                laws_.define(vapour_constant * vapour * own.temperature /
                             applied(saturation_pressure(own.temperature.value), own.temperature)));
    }
    if (is_read(Moist::water)) {
        publish(Moist::water, site,
                domain_.is_porous(cell_of(site))
                    ? laws_.define(material(site).porosity *
                                   (liquid_density * own.saturation + own.opening.share * vapour))
                    : laws_.define(vapour));
    }
}

void Moisture::publish(Moist which, Index site, const Variable& value) {
    if (std::vector<Variable>* column = laws_.column(given().variable(which))) {
        (*column)[site] = value;
    }
}

PoreSpace::Opening Moisture::opening(Index cell) const {
    const Opening& own = sites_[cell].opening;
    return given().holds_flow ? Opening{{own.share.value}, {own.permeability.value}} : own;
}

double Moisture::vapour_density(double moisture, double temperature, double pressure) const {
    return vapour_pressure_at(moisture / reference_density_, given().pressure + pressure) /
           (vapour_constant * temperature);
}

}  // namespace seamflow
