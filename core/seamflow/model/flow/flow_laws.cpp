#include "seamflow/model/flow/flow_laws.hpp"

namespace seamflow {
namespace {

Property as_property(const Variable& variable) {
    return {variable.value, 1, variable.unknown};
}

}  // namespace

FlowLaws::FlowLaws(Discretization& parts, LawEvaluator& laws, Index unknowns)
    : parts_(parts), setup_(parts.setup), domain_(parts.domain), laws_(laws), force_laws_(parts, laws) {
    if (setup_.flow_cell_laws().empty() && !setup_.turbulence && !setup_.evaporation) {
        return;
    }
    cell_of_unknown_.assign(unknowns, none);
    cells_.resize(parts.pressures.size());
    weights_.resize(cells_.size());
    layers_.assign(cells_.size(), setup_.fluid->at(0).density);
    for (Index cell = 0; cell < count(cells_); ++cell) {
        if (parts.pressures[cell] != none) {
            cell_of_unknown_[parts.pressures[cell]] = cell;
            layers_[cell] += setup_.layers ? setup_.layers->density(domain_.position(cell)) : 0;
        }
    }
    LocalLaws local = local_laws_of(setup_);
    local.cell_of_unknown = cell_of_unknown_;
    local.cells = cells_;
    parts.fluid.set_local_laws(local);
}

std::optional<Property> FlowLaws::entering_density(const Piece& piece) {
    return setup_.fluid_laws.has_local_density && !piece.is_shut && !piece.is_interface
               ? std::optional(as_property(laws_.evaluate(setup_.fluid_laws.density, piece.site)))
               : std::nullopt;
}

// A flow rate is divided by the density that the mass balance will multiply it with.
void FlowLaws::update_wall_velocities(std::span<const double> state, double time) {
    force_laws_.set_time(time);
    for (Index wall = 0; wall < count(parts_.wall_states); ++wall) {
        const Piece& piece = domain_.pieces()[wall];
        if (piece.patch == none) {
            continue;
        }
        const FreeFlowPatch& patch = setup_.free_flow->boundary.values[piece.patch];
        BoundaryState& result = parts_.wall_states[wall] = {.density = entering_density(piece)};
        for (int axis = 0; axis < setup_.dimension; ++axis) {
            if (patch.velocity[axis].follows_state()) {
                result.velocity[axis] = laws_.evaluate(patch.velocity[axis], piece.site);
            } else if (patch.flow_rate && piece.area_vector[axis] != 0) {
                const double rate = (*patch.flow_rate)(piece.centre, time);
                const Property inside =
                    result.density ? as_property(laws_.evaluate(setup_.fluid_laws.density, piece.cell))
                                   : parts_.fluid_in(piece.cell, state).density;
                const Variable flux{rate * domain_.free_flow()->walls()[wall].inlet_profile[axis]};
                result.velocity[axis] =
                    laws_.define(flux / upwind(-rate, inside, result.density.value_or(inside)));
            }
        }
    }
}

Variable FlowLaws::excess_pressure_on(const Piece& piece, const Vec3& point) {
    return laws_.define(laws_.evaluate(parts_.pressure_on(piece), piece.site, point) -
                        parts_.fluid.resting_pressure(point));
}

void FlowLaws::update_rest(std::span<const double> state, const PoreSpace* pores) {
    for (Index cell = 0; cell < count(cells_); ++cell) {
        if (parts_.pressures[cell] != none) {
            update_cell(cell, state);
        }
        if (pores != nullptr && domain_.is_porous(cell) && parts_.pressures[cell] != none) {
            narrow_pores(cell, pores->opening(cell), state);
        }
    }
    for (Index wall = 0; wall < count(parts_.wall_states); ++wall) {
        if (const Piece& piece = domain_.pieces()[wall];
            piece.is_open && parts_.pressure_on(piece).follows_state()) {
            BoundaryState& result = parts_.wall_states[wall];
            result.excess_pressure = excess_pressure_on(piece, piece.centre);
            result.density = result.density.value_or(
                parts_.fluid.state(*result.excess_pressure, piece.centre, {}).density);
        }
    }
    for (Index facet = 0; facet < count(parts_.facet_states); ++facet) {
        update_facet(domain_.piece(domain_.facet_site(facet)), state);
    }
}

void FlowLaws::stir(const Closure& closure, std::span<const double> state) {
    for (Index cell = 0; cell < domain_.free_flow()->cells(); ++cell) {
        if (parts_.pressures[cell] != none) {
            const FluidState fluid = parts_.fluid_in(cell, state);
            cells_[cell].stirred_viscosity = as_property(
                laws_.define(fluid.viscosity + fluid.density.value * closure.eddy_viscosity(cell)));
        }
    }
    for (Index wall = 0; wall < count(parts_.wall_states); ++wall) {
        if (const std::optional<Variable> viscosity = closure.wall_viscosity(domain_.pieces()[wall])) {
            parts_.wall_states[wall].viscosity = as_property(*viscosity);
        }
    }
}

void FlowLaws::update_cell(Index cell, std::span<const double> state) {
    const FluidLaws& fluid = setup_.fluid_laws;
    LocalFluid& local = cells_[cell] = {};
    const Variable density = fluid.has_local_weight ? laws_.evaluate(fluid.density, cell) : Variable();
    if (fluid.has_local_density) {
        local.density = as_property(density);
    }
    if (fluid.has_local_viscosity) {
        local.viscosity = as_property(laws_.evaluate(fluid.viscosity, cell));
    }
    update_forces(
        cell, fluid.has_local_weight && fluid.laden_density ? laws_.evaluate(fluid.weight(), cell) : density);
    const Index porous = domain_.is_porous(cell) ? domain_.porous_cell(cell) : none;
    if (const Law& source =
            porous == none ? setup_.free_flow->mass_source : *domain_.medium()->mass_sources[porous];
        source.follows_state()) {
        local.mass_source = laws_.evaluate(source, cell);
    }
    if (const Law* factor = porous == none ? nullptr : domain_.medium()->permeability_factors[porous]) {
        local.permeability_factor = laws_.evaluate(*factor, cell);
        local.viscosity =
            as_property(laws_.define(parts_.fluid_in(cell, state).viscosity / local.permeability_factor));
    }
}

void FlowLaws::narrow_pores(Index cell, const PoreSpace::Opening& opening, std::span<const double> state) {
    cells_[cell].open_share = opening.share;
    cells_[cell].viscosity =
        as_property(laws_.define(parts_.fluid_in(cell, state).viscosity / opening.permeability));
}

// The pressure at rest carries the weight of the first layers, but none along a periodic axis.
void FlowLaws::update_forces(Index cell, const Variable& density) {
    weights_[cell] = density.value;
    for (int axis = 0; axis < setup_.dimension; ++axis) {
        const bool has_weight = setup_.fluid_laws.has_local_weight && setup_.gravity[axis] != 0;
        const bool has_law = !domain_.is_porous(cell) && setup_.free_flow->force[axis].follows_state();
        if (has_weight || has_law) {
            const double carried =
                setup_.free_flow && domain_.free_flow()->is_periodic(axis) ? 0 : layers_[cell];
            cells_[cell].force[axis] =
                laws_.define((has_weight ? setup_.gravity[axis] : 0) * (density - carried) +
                             (has_law ? force_laws_.evaluate(cell, axis) : Variable()));
        }
    }
}

// A flux law sees its cell's pressure. The face's is lower by r v, which for a law of slope s in p leaves
// v = law / (1 + r s).
void FlowLaws::update_facet(const Piece& piece, std::span<const double> state) {
    const PorousDomain& medium = *domain_.medium();
    const Index facet = piece.crossing.index;
    FacetState& result = parts_.facet_states[facet] = {.density = entering_density(piece)};
    const Law* law = medium.facet_values[facet];
    if (law == nullptr || !law->follows_state()) {
        return;
    }
    if (piece.is_open) {
        result.value = excess_pressure_on(
            piece, medium.original_position(medium.cell_of(facet), medium.facets[facet].value_point));
        return;
    }
    const Variable velocity = laws_.evaluate(*law, piece.site);
    const Vec3 normal = piece.area_vector / piece.area();
    const double way = medium.mesh().thickness(medium.facets[facet].face) / 2 /
                       dot(normal, medium.permeability[medium.cell_of(facet)] * normal);
    const double slope =
        law->uses(StateVariable::pressure) ? std::max(laws_.slope(StateVariable::pressure), 0.0) : 0;
    result.value = laws_.define(piece.area() * velocity /
                                ((way * slope) * parts_.fluid_in(piece.cell, state).viscosity + 1));
}

}  // namespace seamflow
