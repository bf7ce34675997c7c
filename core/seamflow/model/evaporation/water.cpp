#include "seamflow/model/evaporation/water.hpp"

#include <algorithm>

namespace seamflow {
namespace {

constexpr double pressure_unit = 1e3;

double pressure_of(double unknown) {
    return pressure_unit * std::sinh(unknown);
}

double unknown_of(double capillary_pressure) {
    return std::asinh(std::min(capillary_pressure, Retention::driest) / pressure_unit);
}

/// Whether any temperature that the medium's boundary is given at first would nearly boil water at this
/// point.
bool is_near_boiling(const Case& setup, const Vec3& point) {
    const auto& conditions =
        setup.species[setup.evaporation->species(Moist::temperature)].porous_boundary.values;
    return std::ranges::any_of(conditions, [&](const SpeciesCondition& condition) {
        return condition.kind == SpeciesCondition::Kind::value &&
               saturation_pressure(condition.value.given()(point)).value > setup.evaporation->pressure / 2;
    });
}

}  // namespace

Water::Water(Assembly& assembly, const Network& network, Moisture& moisture,
             const std::shared_ptr<const SpeciesBoundary>& boundary)
    : SiteBalance(assembly, network.domain(), [boundary](Index site) { return boundary->has_unknown(site); }),
      network_(network),
      moisture_(moisture),
      liquid_(network, *boundary, moisture, assembly.laws),
      liquid_storage_(cell_rows()) {}

// A dry layer settles far more slowly than anything diffuses.
void Water::describe(Traits& traits) const {
    const Box bounds = domain().medium()->part.bounds;
    traits.approach = Traits::Approach::relaxation;
    traits.has_feedback = traits.needs_first_guess = traits.takes_full_steps = true;
    traits.longest_time = std::max(traits.longest_time, std::pow(bounds.diagonal(), 2) / 1e-9);
}

// What is smooth is Kirchhoff's potential, whose gradient is the flux of liquid and vapour together.
void Water::describe(LinearSystem& system) const {
    system.smooth_scales = [this](std::vector<double>& scales) {
        for (Index site = 0; site < domain().sites(); ++site) {
            if (unknown(site) != none) {
                scales[unknown(site)] = 1 / flux_per_change(site);
            }
        }
    };
}

// Over the permeability, and so that it is about 1 at saturation.
double Water::flux_per_change(Index site) const {
    const Moisture::Site& own = moisture_[site];
    const Index cell = domain().porous_cell(domain().is_cell(site) ? site : domain().piece(site).cell);
    const double diffusivity =
        moisture_.setup().species[moisture_.given().species(Moist::vapour)].diffusivity *
        std::pow(moisture_.material(site).porosity, 4.0 / 3) * std::pow(own.opening.share.value, 10.0 / 3);
    const double by_vapour =
        diffusivity * own.moisture.value / (liquid_density * vapour_constant * own.temperature.value);
    const double mobility = own.mobility.value + by_vapour / domain().medium()->permeability[cell][0][0];
    return 1e-6 * mobility * std::hypot(1, own.capillary_pressure.value / pressure_unit) + 1e-30;
}

// A steady solve starts from rest over the boundary's water. An exposed facet that may be hot starts dry,
// since wet it would flood its cell with steam.
void Water::write_initial(State& state) const {
    constexpr double air_dry = 3e8;  // Pa, at a humidity of a tenth
    const EvaporationCase& given = moisture_.given();
    const Vec3& gravity = moisture_.setup().gravity;
    std::optional<double> potential = moisture_.setup().time ? std::nullopt : liquid_.given_potential();
    if (!potential && given.water_table) {
        potential = liquid_density * norm(gravity) * *given.water_table;
    }
    for (const Index site : row_sites()) {
        const Vec3 point = liquid_.position(site);
        if (liquid_.is_exposed(site) && is_near_boiling(moisture_.setup(), point)) {
            state[unknown(site)] = unknown_of(air_dry);
            continue;
        }
        state[unknown(site)] = unknown_of(
            potential ? -*potential - liquid_density * dot(gravity, point)
                      : moisture_.material(site).retention.capillary_pressure(given.saturation(point)));
    }
}

void Water::take(const State& state, const Instant& /*instant*/) {
    for (Index site = 0; site < domain().sites(); ++site) {
        if (const Index own = unknown(site); own != none) {
            moisture_.set_capillary_pressure(
                site,
                laws().define(Property{pressure_of(state[own]), pressure_unit * std::cosh(state[own]), own}));
        }
    }
}

void Water::derive(const Instant& instant) {
    liquid_.take_boundary(instant.time);
    moisture_.derive();
    liquid_.update();
}

void Water::update(const Instant& instant) {
    Moisture::Transfers& transfers = moisture_.transfers();
    for (Index row = 0; row < rows(); ++row) {
        const Index site = row_sites()[row];
        if (is_outer(site)) {  // the vapour has worked out what evaporates there
            continue;
        }
        const bool stores = row < cell_rows() && !instant.is_steady();
        transfers.evaporation[site] = laws().define_sum([&](Dependents& sum) {
            if (stores) {
                sum.add(instant.rate_of_change(transfers.vapour_mass[site], first_vapour_ + row));
            }
            for (const Index end : network_.ends_at(site)) {
                sum.add(Network::sign(end) * transfers.vapour[end / 2]);
            }
        });
        if (row < cell_rows()) {
            transfers.vapour_storage[site] =
                stores ? instant.rate_of_change(transfers.vapour_mass[site].value, first_vapour_ + row) : 0;
            liquid_storage_[row] =
                stores ? instant.rate_of_change(liquid_mass(site).value, first_row() + row) : 0;
        }
    }
}

// While the flow is given its first guess, the water stays as it is.
void Water::assemble(const Instant& instant, Equations& equations) const {
    const Moisture::Transfers& transfers = moisture_.transfers();
    for (Index row = 0; row < rows(); equations.end_row(), ++row) {
        const Index site = row_sites()[row];
        if (instant.inertia == 0) {
            equations.add(Unary<Variable>{0, 1, {1, unknown(site)}});
            continue;
        }
        if (row < cell_rows() && !instant.is_steady()) {
            equations.add(instant.rate_of_change(liquid_mass(site), first_row() + row));
        }
        for (const Index end : network_.ends_at(site)) {
            equations.add(Network::sign(end) * transfers.liquid[end / 2]);
        }
        if (is_outer(site)) {
            equations.add(transfers.discharge[site]);
            equations.add(-1.0 * transfers.liquid[network_.passage_to(domain().piece(site))]);
        }
        equations.add(transfers.evaporation[site]);
        equations.add(transfers.seepage[site]);
    }
}

// The liquid in the rows, and the vapour beyond them.
void Water::store(std::vector<double>& stored) const {
    stored.resize(first_vapour_ + cell_rows());
    for (Index row = 0; row < cell_rows(); ++row) {
        stored[first_row() + row] = liquid_mass(row_sites()[row]).value;
        stored[first_vapour_ + row] = moisture_.transfers().vapour_mass[row_sites()[row]].value;
    }
}

// In kg/s, since the derivatives of wet and dry rows differ by many orders.
void Water::weigh(double tolerance, Floor /*floor*/, std::vector<double>& weights) const {
    constexpr double round_off = 16 * std::numeric_limits<double>::epsilon();
    const Residuals& residuals = assembly().residuals;
    std::vector<double> sums{0, static_cast<double>(rows())};
    for (Index row = first_row(); row < first_row() + rows(); ++row) {
        sums[0] += std::pow(residuals.term_sizes[row], 2);
    }
    domain().communicator().sum_each(sums);
    const double allowed = std::max(tolerance * std::sqrt(sums[0] / sums[1]), 1e-100);
    for (Index row = first_row(); row < first_row() + rows(); ++row) {
        weights[row] = 1 / (std::sqrt(sums[1]) * (allowed + round_off * residuals.operand_sizes[row]));
    }
}

double Water::relative_change(const std::vector<double>& step, const State& /*state*/) const {
    double largest = 0;
    for (Index row = first_row(); row < first_row() + rows(); ++row) {
        largest = std::max(largest, std::min(std::abs(step[row]), 1.0));
    }
    return domain().communicator().max(largest);
}

double Water::saturation_at(Index site, double unknown) const {
    return moisture_.material(site).retention.at(pressure_of(unknown)).saturation.value;
}

void Water::gauge(State& state) const {
    for (const Index cell : row_sites().first(cell_rows())) {
        state[unknown(cell)] = saturation_at(cell, state[unknown(cell)]);
    }
}

// The fluxes are linear in p_c, so drying follows the tangent in that. Wetting would overshoot it.
double Water::restrained(Index site, double start, double trial) const {
    constexpr double most_saturation = 0.2;
    constexpr double most_wetting = 2;  // in ln p_c
    const double along_tangent =
        unknown_of(pressure_of(start) + pressure_unit * std::cosh(start) * (trial - start));
    double result = trial > start || start < 0 ? along_tangent : std::max(trial, start - most_wetting);
    const double before = saturation_at(site, start);
    while (std::abs(saturation_at(site, result) - before) > most_saturation) {
        result = (start + result) / 2;
    }
    return result;
}

void Water::restrain(const State& start, State& trial) const {
    for (const Index site : row_sites()) {
        trial[unknown(site)] = restrained(site, start[unknown(site)], trial[unknown(site)]);
    }
}

double Water::flux(const Crossing& crossing) const {
    const Index facet = outer_facet_at(domain(), crossing);
    double sum = facet == none ? 0 : -moisture_.transfers().seepage[facet].value;  // which counts as a sink
    for (const auto& [passage, sign] : network_.passages_of(crossing)) {
        sum += sign *
               (moisture_.transfers().liquid[passage].value + moisture_.transfers().vapour[passage].value);
    }
    return sum;
}

void Water::add_cells(Budget& budget) const {
    const Moisture::Transfers& transfers = moisture_.transfers();
    for (const Index cell : domain().owned_cells()) {
        budget.storage_rate += transfers.vapour_storage[cell];
        (domain().is_porous(cell) ? budget.porous_amount : budget.free_flow_amount) +=
            transfers.vapour_mass[cell].value;
    }
    for (Index row = 0; row < rows(); ++row) {
        budget.storage_rate += row < cell_rows() ? liquid_storage_[row] : 0;
        budget.porous_amount += row < cell_rows() ? liquid_mass(row_sites()[row]).value : 0;
        budget.sinks += transfers.seepage[row_sites()[row]].value;
    }
}

// What moves within a closed domain, or else the round-off of the terms.
double Water::turnover() const {
    double sum = 0;
    for (Index row = 0; row < cell_rows(); ++row) {
        sum +=
            std::abs(liquid_storage_[row]) / 2 + 1e-7 * assembly().residuals.operand_sizes[first_row() + row];
    }
    return domain().communicator().sum(sum);
}

}  // namespace seamflow
