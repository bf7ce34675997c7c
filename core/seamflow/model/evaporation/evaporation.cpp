#include "seamflow/model/evaporation/evaporation.hpp"

#include "seamflow/model/evaporation/heat.hpp"
#include "seamflow/model/evaporation/solute.hpp"
#include "seamflow/model/evaporation/vapour.hpp"
#include "seamflow/model/evaporation/water.hpp"

namespace seamflow {

// The given species go by their names, as a checkpoint does.
Evaporation::Evaporation(BalanceSystem& system, const Case& setup, const Network& network,
                         const Carrier& flow, Log& log)
    : domain_(network.domain()),
      moisture_(setup, domain_, system.laws(), log),
      scalars_(setup.species.size()) {
    const EvaporationCase& given = *setup.evaporation;
    const auto add = [&]<class Kind>(Index index) -> Kind& {
        Kind& balance = system.add<Kind>(index, network, flow, moisture_, log);
        scalars_[index] = species_.emplace_back(&balance);
        return balance;
    };
    for (const Index index : setup.species_by_name()) {
        const SpeciesCase& species = setup.species[index];
        if (species.role == SpeciesCase::Role::dissolved) {
            add_precipitate(add.operator()<Solute>(index));
        } else if (species.role == SpeciesCase::Role::carried && species.is_mobile) {
            add.operator()<MoistSpecies>(index);
        } else if (species.role == SpeciesCase::Role::carried) {
            scalars_[index] = species_.emplace_back(
                &system.add<Species>(setup, index, network, flow, !given.holds_flow, log));
        }
    }
    const Vapour& vapour = add.operator()<Vapour>(given.species(Moist::vapour));
    const Water& water = system.add<Water>(
        network, moisture_,
        std::make_shared<SpeciesBoundary>(setup, given.species(Moist::water), domain_, log));
    if (given.is_isothermal) {
        add_readings(given.species(Moist::temperature),
                     {[&given](const Spot& /*spot*/) { return given.temperature; }});
    } else {
        add.operator()<Heat>(given.species(Moist::temperature));
    }
    add_moist_readings(vapour, water);
}

void Evaporation::add_readings(Index species, DerivedScalar::Parts parts) {
    scalars_[species] = &derived_.emplace_back(moisture_.setup().species[species], domain_, std::move(parts));
}

Index Evaporation::porous_site_at(const Spot& spot) const {
    if (spot.face != none && domain_.piece(spot.face).is_porous()) {
        return spot.face;
    }
    return domain_.is_porous(spot.cell) ? spot.cell : none;
}

double Evaporation::temperature_at(const Spot& spot) const {
    return scalars_[moisture_.given().species(Moist::temperature)]->at(spot);
}

void Evaporation::add_precipitate(const Solute& solute) {
    if (solute.species().solubility) {
        add_readings(
            solute.species().precipitate,
            {.value =
                 [this, &solute](const Spot& spot) {
                     return solute.solid_in(spot.face == none ? spot.cell : domain_.piece(spot.face).cell);
                 },
             .add_cells = [&solute](Budget& budget) { solute.add_solid(budget); }});
    }
}

void Evaporation::add_moist_readings(const Species& vapour, const Water& water) {
    const EvaporationCase& given = moisture_.given();
    const auto density = [this, &vapour](const Spot& spot) {
        const Index site = porous_site_at(spot);
        const Moisture::Site& own = moisture_[site == none ? spot.cell : site];
        return site == none
                   ? moisture_.vapour_density(vapour.at(spot), temperature_at(spot), own.pressure.value)
                   : own.moisture.value * own.air_density.value;
    };
    const auto humidity = [this, density](const Spot& spot) {
        const Index site = porous_site_at(spot);
        const double temperature = site == none ? temperature_at(spot) : moisture_[site].temperature.value;
        return density(spot) * vapour_constant * temperature / saturation_pressure(temperature).value;
    };
    const auto in_medium = [this](Variable Moisture::Site::*member) {
        return [this, member](const Spot& spot) {
            return porous_site_at(spot) == none ? 0 : (moisture_[porous_site_at(spot)].*member).value;
        };
    };
    const auto content = [this, density](const Spot& spot) {
        const Index site = porous_site_at(spot);
        return site == none ? density(spot)
                            : moisture_.material(site).porosity *
                                  std::lerp(density(spot), liquid_density, moisture_[site].saturation.value);
    };
    add_readings(given.species(Moist::vapour),
                 {.value = density,
                  .flux = [&vapour](const Crossing& crossing) { return vapour.flux(crossing); },
                  .mixing_rates = [&vapour] { return vapour.mixing_rates(); }});
    add_readings(given.species(Moist::humidity), {humidity});
    add_readings(given.species(Moist::saturation), {in_medium(&Moisture::Site::saturation)});
    add_readings(given.species(Moist::capillary_pressure), {in_medium(&Moisture::Site::capillary_pressure)});
    add_readings(
        given.species(Moist::water),
        {content, [&water](const Crossing& crossing) { return water.flux(crossing); },
         [&water](Budget& budget) { water.add_cells(budget); }, [&water] { return water.turnover(); }});
}

}  // namespace seamflow
