#include "seamflow/model/evaporation/vapour.hpp"

namespace seamflow {
namespace {

/// m. A surface evaporates from its pores only, so it resists like a layer of still air about as thick as
/// they are far apart. Without any resistance, saturated air would water a soil as a pond does.
constexpr double surface_layer = 1e-5;

}  // namespace

void Vapour::take(const State& state, const Instant& instant) {
    MoistSpecies::take(state, instant);
    for (Index site = 0; site < domain().sites(); ++site) {
        if (!is_in_medium(site) && (domain().is_cell(site) ? unknown(site) != none : has_value(site))) {
            moisture().set_moisture(site, variable(site));
        }
    }
}

void Vapour::update(const Instant& instant) {
    for (Index site = 0; site < domain().sites(); ++site) {
        if (is_in_medium(site) && (domain().is_cell(site) || domain().piece(site).is_interface ||
                                   has_own_state(condition_on(site).surface))) {
            set_variable(site, moisture()[site].moisture);
        }
    }
    MoistSpecies::update(instant);
    Moisture::Transfers& transfers = moisture().transfers();
    transfers.vapour.resize(network().passages().size());
    for (Index passage = 0; passage < count(transfers.vapour); ++passage) {
        transfers.vapour[passage] = flux_along(passage);
    }
    for (const Piece& piece : domain().pieces()) {
        if (piece.is_owned && has_own_state(condition_on(piece.site).surface)) {
            transfers.evaporation[piece.site] = evaporation_on(piece, instant.time);
        }
    }
    for (Index row = 0; row < cell_rows(); ++row) {
        transfers.vapour_mass[row_sites()[row]] = {capacity(row).value * variable(row_sites()[row]).value};
        transfers.vapour_storage[row_sites()[row]] = storage_rate(row, 0);
    }
    for (const Index cell : domain().owned_cells()) {
        if (const Moisture::Site& own = moisture()[cell]; domain().is_porous(cell)) {
            transfers.vapour_mass[cell] = laws().define(moisture().pore_volume(cell) * own.opening.share *
                                                        own.air_density * own.moisture);
        }
    }
}

// What leaves an outer facet as vapour, less what reaches it through the pores.
Variable Vapour::evaporation_on(const Piece& facet, double time) const {
    const Index passage = network().passage_to(facet);
    const Variable own = variable(facet.site);
    const Variable outside{outside_value(facet, time)};
    const double conductance = condition_on(facet.site).surface == Surface::exposed
                                   ? facet.area() * species().diffusivity / surface_layer
                                   : 0;
    const double is_leaving = flow(passage).value > 0 ? 1 : 0;
    return laws().define(conductance * (moisture()[facet.site].air_density * (own - outside)) +
                         flow(passage) * (outside + is_leaving * (own - outside)) -
                         moisture().transfers().vapour[passage]);
}

double Vapour::flux(const Crossing& crossing) const {
    const Index facet = outer_facet_at(domain(), crossing);
    return MoistSpecies::flux(crossing) +
           (facet == none ? 0 : moisture().transfers().evaporation[facet].value);
}

// Air that stores next to nothing of what evaporates has no memory, and follows the medium at any step.
void Vapour::mark_fields(int first, std::vector<int>& fields) const {
    const Moisture::Transfers& transfers = moisture().transfers();
    double surplus = 0;
    for (Index site = 0; site < domain().sites(); ++site) {
        surplus += is_in_medium(site) ? -0.01 * std::abs(transfers.evaporation[site].value)
                                      : std::abs(transfers.vapour_storage[site]);
    }
    if (domain().communicator().sum(surplus) > 0) {
        MoistSpecies::mark_fields(first, fields);
    }
}

// The air's density is a factor on the eddies' diffusivity too.
Variable Vapour::mixed(const Passage& passage, const Variable& dry) const {
    return laws().define(0.5 * (moisture()[passage.from].air_density + moisture()[passage.to].air_density) *
                         MoistSpecies::mixed(passage, dry));
}

Variable Vapour::diffusion_factor(Index site) const {
    const Variable in_pores = MoistSpecies::diffusion_factor(site);
    const EvaporationCase& given = moisture().given();
    if (given.has_given_diffusivity || given.is_isothermal) {
        return in_pores;
    }
    const Variable& temperature = moisture()[site].temperature;
    const double warmed = std::pow(temperature.value / given.temperature, diffusivity_exponent);
    return laws().define(
        in_pores * Unary<Variable>{warmed, diffusivity_exponent * warmed / temperature.value, temperature});
}

std::vector<Tensor> Vapour::porous_tensors() const {
    return isotropic(
        [&](const Wettable& cell) { return std::pow(cell.porosity, 4.0 / 3) * species().diffusivity; });
}

}  // namespace seamflow
