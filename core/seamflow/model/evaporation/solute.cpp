#include "seamflow/model/evaporation/solute.hpp"

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"

namespace seamflow {

void Solute::attach() {
    MoistSpecies::attach();
    first_solid_ = add_stores();
}

void Solute::write_initial(State& state) const {
    MoistSpecies::write_initial(state);
    if (!species().solubility) {
        return;
    }
    const SpeciesCase& solid = moisture().setup().species[species().precipitate];
    for (const Index cell : row_sites().first(cell_rows())) {
        double& own = state[unknown(cell)];
        const double amount = solid.porous_initial(domain().position(cell));
        if (own > *species().solubility || (amount > 0 && own < *species().solubility)) {
            throw InputError(
                species().place,
                fmt::format("it starts at {:g} with {:g} of precipitate, and its solubility is {:g}", own,
                            amount, *species().solubility),
                "Start at the solubility where there is a precipitate, and nowhere above it.");
        }
        own += amount / moisture().material(cell).porosity;
    }
}

Variable Solute::value_for(Index site, const Variable& unknown) {
    if (!species().solubility || !domain().is_cell(site)) {
        return unknown;
    }
    const double excess = unknown.value - *species().solubility;
    const double porosity = excess > 0 ? moisture().material(site).porosity : 0;
    solids_[site] = laws().define(Unary<Variable>{porosity * std::max(excess, 0.0), porosity, unknown});
    return laws().define(
        Unary<Variable>{std::min(unknown.value, *species().solubility), excess > 0 ? 0.0 : 1.0, unknown});
}

void Solute::take(const State& state, const Instant& instant) {
    MoistSpecies::take(state, instant);
    std::vector<Variable>* column =
        species().solubility ? laws().column(StateVariable::species + species().precipitate) : nullptr;
    for (Index site = 0; column != nullptr && site < domain().sites(); ++site) {
        (*column)[site] = solids_[domain().is_cell(site) ? site : domain().piece(site).cell];
    }
}

// The solid's share, by a retardation, stays as the medium dries.
Variable Solute::held(Index cell, const Variable& dry) const {
    return laws().define(moisture().pore_volume(cell) * moisture()[cell].saturation +
                         (dry.value - moisture().pore_volume(cell)));
}

// Liquid that evaporates on a facet, or runs off there, leaves it behind.
Variable Solute::moved(Index passage, const Variable& /*dry*/) const {
    const Passage& way = network().passages()[passage];
    if (!way.carries_fluid() || !domain().is_porous(way.from)) {
        return {};
    }
    const Moisture::Transfers& transfers = moisture().transfers();
    return laws().define((reference_density() / liquid_density) * (way.kind == Passage::Kind::outer
                                                                       ? transfers.discharge[way.to]
                                                                       : transfers.liquid[passage]));
}

// A porous diffusivity is taken as it is given.
Variable Solute::diffusion_factor(Index site) const {
    return species().porous_diffusivity || !is_in_medium(site)
               ? Variable{1}
               : laws().define(tortuous(moisture()[site].saturation));
}

std::vector<Tensor> Solute::porous_tensors() const {
    return species().porous_diffusivity ? MoistSpecies::porous_tensors()
                                        : isotropic([&](const Wettable& cell) {
                                              return std::pow(cell.porosity, 4.0 / 3) * species().diffusivity;
                                          });
}

Variable Solute::source_in(Index row, const Instant& instant) {
    const Variable given = MoistSpecies::source_in(row, instant);
    if (!species().solubility || instant.is_steady() || row >= cell_rows()) {
        return given;
    }
    const Index cell = row_sites()[row];
    const auto rate = instant.rate_of_change(domain().volume(cell) * solids_[cell], first_solid_ + row);
    precipitation_[row] = rate.value;
    return laws().define(given - rate);
}

void Solute::store(std::vector<double>& stored) const {
    MoistSpecies::store(stored);
    stored.resize(first_solid_ + cell_rows());
    for (Index row = 0; row < cell_rows(); ++row) {
        stored[first_solid_ + row] = domain().volume(row_sites()[row]) * solid_in(row_sites()[row]);
    }
}

// A step stops just beyond the solubility, where the slopes change.
void Solute::restrain(const State& start, State& trial) const {
    MoistSpecies::restrain(start, trial);
    for (const Index cell : row_sites().first(species().solubility ? cell_rows() : 0)) {
        const double limit = *species().solubility;
        if (double& own = trial[unknown(cell)]; (start[unknown(cell)] > limit) != (own > limit)) {
            own = std::clamp(own, 0.999 * limit, 1.001 * limit);
        }
    }
}

void Solute::add_solid(Budget& budget) const {
    for (Index row = 0; row < cell_rows(); ++row) {
        budget.porous_amount += domain().volume(row_sites()[row]) * solid_in(row_sites()[row]);
        budget.storage_rate += precipitation_[row];
        split_by_sign(precipitation_[row], budget.sources, budget.sinks);
    }
}

}  // namespace seamflow
