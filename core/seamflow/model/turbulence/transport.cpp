#include "seamflow/model/turbulence/transport.hpp"

namespace seamflow {
namespace {

template <Differentiable Term>
Unary<Term> fed_back(const Term& term, const Instant& instant) {
    return {term.value, instant.feedback, term};
}

}  // namespace

TurbulenceTransport::TurbulenceTransport(Assembly& assembly, const Domain& domain, const Carrier& flow,
                                         Turbulence& turbulence, std::vector<Variable>& values,
                                         sst::Blended sigma)
    : CellBalance(assembly, domain),
      turbulence_(turbulence),
      flow_(flow),
      values_(values),
      sigma_(sigma),
      brought_(domain.free_flow()->walls().size()) {}

void TurbulenceTransport::write_initial(State& state) const {
    for (Index cell = 0; cell < owned_cells(); ++cell) {
        state[unknown(cell)] = seed(turbulence_.wall_distance(cell));
    }
}

void TurbulenceTransport::take(const State& state, const Instant& /*instant*/) {
    for (Index cell = 0; cell < count(values_); ++cell) {
        values_[cell] = unknown(cell) == none ? Variable() : Variable{state[unknown(cell)], unknown(cell)};
    }
}

// k = 3/2 (intensity |v|)^2. What seeps out of a wall is calm.
Variable TurbulenceTransport::brought_through(const Piece& piece) const {
    const double least = turbulence_.seed().least_k();
    if (piece.has_wall_law) {
        return {least};
    }
    const auto& [x, y, z] = turbulence_.velocity(piece.site);
    const InflowTurbulence& inflow = turbulence_.inflow(piece.patch);
    return entering(
        laws().define((1.5 * inflow.intensity * inflow.intensity) * (x * x + y * y + z * z) + least),
        *inflow.length);
}

void TurbulenceTransport::update(const Instant& /*instant*/) {
    outflows_.clear();
    for (Index cell = 0; cell < owned_cells(); ++cell) {
        for (const Link& link : turbulence_.links()[cell]) {
            const bool is_shut = !domain().is_cell(link.site) && domain().piece(link.site).is_shut;
            outflows_.push_back(is_shut ? Variable()
                                        : flow_.mass_flux({Crossing::Kind::free_face, link.face}, true));
            if (!is_shut && !domain().is_cell(link.site)) {
                brought_[link.site - domain().pieces().front().site] =
                    brought_through(domain().piece(link.site));
            }
        }
    }
}

// The mass balance times the cell's value is taken off, which leaves only the fluid that enters.
void TurbulenceTransport::add_link(Index cell, const Link& link, std::size_t index, const Instant& instant,
                                   Equations& equation) const {
    const Variable& outflow = outflows_[index];
    const auto inflow = (outflow.value < 0 ? -1.0 : 0.0) * fed_back(outflow, instant);
    if (!domain().is_cell(link.site)) {
        equation.add(inflow * (values_[cell] -
                               fed_back(brought_[link.site - domain().pieces().front().site], instant)));
        return;
    }
    const ProfileFactors factors = diffusion_factors(index);
    const auto diffusivity = [&](Index site) {
        return ((sigma_.inner - sigma_.outer) * turbulence_.blending(site) + sigma_.outer) *
                   (factors.turbulent * turbulence_.eddy_viscosity(site)) +
               factors.molecular * turbulence_.kinematic_viscosity(site);
    };
    const double density = (flow_.readings().density(cell) + flow_.readings().density(link.site)) / 2;
    const auto conductance = (density * link.conductance) *
                             ((1 - link.share) * diffusivity(cell) + link.share * diffusivity(link.site));
    equation.add((inflow + conductance) * (values_[cell] - values_[link.site]));
}

// Where a value falls fast, BDF2's history would be negative, and leave no positive solution.
void TurbulenceTransport::assemble(const Instant& instant, Equations& equations) const {
    for (Index cell = 0; cell < owned_cells(); equations.end_row(), ++cell) {
        const Variable& value = values_[cell];
        if (instant.inertia == 0) {
            equations.add(Unary<Variable>{0, 1, value});
            continue;
        }
        const double own_mass = mass(cell);
        if (!add_sources(cell, own_mass, instant, equations)) {
            continue;
        }
        if (!instant.is_steady()) {
            equations.add(own_mass *
                          (instant.storage_weight * value - std::max(instant.history[value.unknown], 0.0)));
        }
        // Without feedback the step is held back as by a time step of the eddies' lifetime, 1 / (beta*
        // omega).
        equations.add(Unary<Variable>{
            0, (1 - instant.feedback) * own_mass * sst::beta_star * turbulence_.omega()[cell].value, value});
        for (std::size_t index = turbulence_.links().first(cell);
             const Link& link : turbulence_.links()[cell]) {
            add_link(cell, link, index++, instant, equations);
        }
    }
}

void TurbulenceTransport::store(std::vector<double>& stored) const {
    for (Index cell = 0; cell < owned_cells(); ++cell) {
        stored[unknown(cell)] = values_[cell].value;
    }
}

void TurbulenceTransport::restrain(const State& start, State& trial) const {
    for (Index cell = 0; cell < owned_cells(); ++cell) {
        const Index own = unknown(cell);
        trial[own] =
            std::clamp(trial[own], std::max(start[own] / 5, 1e-100), start[own] + 10 * size(cell, start));
    }
}

// The root mean square: a few cells at a front change by any factor, and are restrained one by one.
double TurbulenceTransport::relative_change(const std::vector<double>& step, const State& state) const {
    double sum = 0;
    for (Index cell = 0; cell < owned_cells(); ++cell) {
        sum += std::min(std::pow(step[unknown(cell)] / size(cell, state), 2), 100.0);
    }
    return std::sqrt(domain().communicator().sum(sum) / all_cells());
}

void TurbulentEnergy::mark_fields(int first, std::vector<int>& fields) const {
    for (Index cell = 0; cell < owned_cells(); ++cell) {
        fields[unknown(cell)] = first;
    }
}

double TurbulentEnergy::negligible(Index cell) const {
    return 0.01 * turbulence_.kinematic_viscosity(cell) * turbulence_.omega()[cell].value;
}

double TurbulentEnergy::least_terms(Index cell) const {
    return mass(cell) * sst::beta_star * turbulence_.omega()[cell].value * negligible(cell);
}

bool TurbulentEnergy::add_sources(Index cell, double mass, const Instant& instant,
                                  Equations& equation) const {
    equation.add(-mass * fed_back(turbulence_.sources(cell).production, instant));
    equation.add((mass * sst::beta_star) * (fed_back(turbulence_.omega()[cell], instant) *
                                            (turbulence_.k()[cell] - turbulence_.seed().least_k())));
    return true;
}

Variable SpecificDissipation::entering(const Variable& k, double length) const {
    const double omega = std::sqrt(k.value) * sst::omega_of_length(length);
    return laws().define(Unary<Variable>{omega, omega / (2 * k.value), k});
}

// The condition at a wall is scaled as the balance beside it is. Cross diffusion that takes away is a sink.
bool SpecificDissipation::add_sources(Index cell, double mass, const Instant& instant,
                                      Equations& equation) const {
    const Turbulence::Sources& sources = turbulence_.sources(cell);
    const Variable& omega = turbulence_.omega()[cell];
    if (sources.wall_omega) {
        const double scale = mass * sst::beta.inner * seed(turbulence_.wall_distance(cell));
        equation.add(scale * omega);
        equation.add(-scale * fed_back(*sources.wall_omega, instant));
        return false;
    }
    const auto beta =
        (sst::beta.inner - sst::beta.outer) * fed_back(sources.blending, instant) + sst::beta.outer;
    equation.add(-mass * fed_back(sources.omega_production, instant));
    equation.add(-mass * fed_back(sources.cross_diffusion, instant));
    equation.add(Unary<Variable>{
        0, (1 - instant.feedback) * mass * std::abs(sources.cross_diffusion.value) / omega.value, omega});
    equation.add(mass * (beta * (omega * omega - std::pow(turbulence_.seed().least_omega(), 2))));
    return true;
}

}  // namespace seamflow
