#include "seamflow/model/evaporation/heat.hpp"

namespace seamflow {

// A step's error counts against the few tens of kelvin that matter, not against the absolute temperature.
void Heat::gauge(State& state) const {
    for (const Index site : row_sites()) {
        state[unknown(site)] -= 250;
    }
}

// A flow that is held keeps its air in the pores.
Variable Heat::held(Index cell, const Variable& dry) const {
    const double per_joule = 1 / species().capacity;
    const Moisture::Site& own = moisture()[cell];
    if (!domain().is_porous(cell)) {
        return laws().define(dry * ((vapour_specific_heat * per_joule) * own.moisture + 1));
    }
    return laws().define(
        dry * (moisture().given().holds_flow ? Variable{1} : own.opening.share) +
        per_joule * (vapour_specific_heat * moisture().transfers().vapour_mass[cell] +
                     (liquid_specific_heat * liquid_density * moisture().pore_volume(cell)) * own.saturation +
                     moisture().material(cell).grain_capacity * domain().volume(cell)));
}

Variable Heat::moved(Index passage, const Variable& dry) const {
    const Moisture::Transfers& transfers = moisture().transfers();
    return laws().define(dry + (vapour_specific_heat / air_specific_heat) * transfers.vapour[passage] +
                         (liquid_specific_heat / air_specific_heat) * transfers.liquid[passage]);
}

// Somerton's lambda_dry + sqrt(S) (lambda_wet - lambda_dry), over lambda_wet.
Variable Heat::diffusion_factor(Index site) const {
    const Moisture::Site& own = moisture()[site];
    if (!is_in_medium(site)) {
        const double warmed =
            std::pow(own.temperature.value / moisture().given().temperature, conductivity_exponent);
        return laws().define(
            Unary<Variable>{warmed, conductivity_exponent * warmed / own.temperature.value, own.temperature});
    }
    const double dry =
        moisture().material(site).dry_conductivity / moisture().material(site).wet_conductivity;
    const double root = std::sqrt(own.saturation.value + 1e-12);
    return laws().define(Unary<Variable>{std::lerp(dry, 1.0, root), (1 - dry) / (2 * root), own.saturation});
}

// Two porous cells conduct in series.
Variable Heat::mixed(const Passage& passage, const Variable& dry) const {
    if (passage.kind != Passage::Kind::inner || !domain().is_porous(passage.from)) {
        return MoistSpecies::mixed(passage, dry);
    }
    const auto [near, far] = factors_of(passage);
    return laws().define(2.0 * near * far / (near + far));
}

// What flows to an outer facet takes on its temperature. Under a given heat flux it enters with that.
Variable Heat::carried_to(const Piece& facet, double time) const {
    const auto positive = [](const auto& flow) { return (flow.value > 0 ? 1.0 : 0.0) * flow; };
    const Variable own = variable(facet.site);
    const Variable air = fluid().mass_flux(facet.crossing, !moisture().given().holds_flow);
    const auto entering =
        positive(-1.0 * air) + (liquid_specific_heat / air_specific_heat) *
                                   positive(-1.0 * moisture().transfers().discharge[facet.site]);
    const bool is_open = condition_on(facet.site).kind == SpeciesCondition::Kind::open;
    return laws().define(positive(flow(network().passage_to(facet))) * (variable(facet.cell) - own) -
                         (is_open ? 1 / reference_density() : 0) *
                             (entering * (own - (is_open ? outside_value(facet, time) : 0))));
}

Variable Heat::source_in(Index row, const Instant& instant) {
    const Index site = row_sites()[row];
    const bool is_outer = row >= cell_rows() && !domain().piece(site).is_interface;
    if (!is_in_medium(site) || (is_outer && !has_own_state(condition_on(site).surface))) {
        return {};
    }
    const Variable temperature = variable(site);
    const Sloped latent = latent_heat(temperature.value);
    const auto absorbed =
        row < cell_rows() || is_outer
            ? 0.0 * Variable()
            : domain().piece(site).area() * laws().evaluate(moisture().given().radiation, site);
    radiation_[row] = absorbed.value;
    const Variable carried = is_outer ? carried_to(domain().piece(site), instant.time) : Variable();
    return laws().define(carried + (1 / species().capacity) *
                                       (absorbed - Unary<Variable>{latent.value, latent.slope, temperature} *
                                                       moisture().transfers().evaporation[site]));
}

std::vector<Tensor> Heat::porous_tensors() const {
    return isotropic([&](const Wettable& cell) { return cell.wet_conductivity / species().capacity; });
}

double Heat::runoff_enthalpy(Index facet) const {
    return liquid_specific_heat * moisture().transfers().seepage[facet].value *
           (variable(facet).value - moisture().given().temperature);
}

double Heat::flux(const Crossing& crossing) const {
    const double datum = moisture().given().temperature;
    double sum = MoistSpecies::flux(crossing);
    for (const auto& [passage, sign] : network().passages_of(crossing)) {
        sum += sign * (latent_heat(datum).value * moisture().transfers().vapour[passage].value -
                       species().capacity * datum * flow(passage).value);
    }
    if (const Index facet = outer_facet_at(domain(), crossing); facet != none) {
        sum -= runoff_enthalpy(facet);
    }
    return sum;
}

// Air from a mass source has the local temperature.
void Heat::add_cells(Budget& budget) const {
    const double datum = moisture().given().temperature;
    const double latent = latent_heat(datum).value;
    const Moisture::Transfers& transfers = moisture().transfers();
    for (Index row = 0; row < rows(); ++row) {
        const Index site = row_sites()[row];
        const double warmth = variable(site).value - datum;
        const double air = row < cell_rows() ? fluid().mass_source(site, false).value : 0;
        split_by_sign(radiation_[row] + warmth * air_specific_heat * air, budget.sources, budget.sinks);
        if (row < cell_rows()) {
            budget.storage_rate +=
                species().capacity * storage_rate(row, datum) + latent * transfers.vapour_storage[site];
            (domain().is_porous(site) ? budget.porous_amount : budget.free_flow_amount) +=
                species().capacity * capacity(row).value * warmth +
                latent * transfers.vapour_mass[site].value;
        }
    }
    for (const Piece& piece : domain().pieces()) {
        split_by_sign(runoff_enthalpy(piece.site), budget.sinks, budget.sources);
    }
}

}  // namespace seamflow
