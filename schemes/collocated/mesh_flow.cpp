#include "collocated/mesh_flow.hpp"

#include <algorithm>

namespace seamflow {
namespace {

/// The most by which the mobility may exceed that of one time step. Beyond it the matrix, which has only the
/// two-point part of the flux, is too unlike the equations for a preconditioner.
constexpr double most_steps_of_mobility = 4;

double change_of(std::span<const Partial> partials, std::span<const double> changes) {
    double sum = 0;
    for (const Partial& partial : partials) {
        sum += partial.unknown == none ? 0 : partial.derivative * changes[partial.unknown];
    }
    return sum;
}

}  // namespace

MeshFlow::MeshFlow(const MeshFlowProblem& problem, const Nodes& nodes)
    : problem_(problem),
      mesh_(problem.part.mesh),
      nodes_(nodes),
      reconstruction_(mesh_, nodes, problem.convection),
      forces_(problem),
      given_velocities_(nodes.walls().size()),
      given_pressures_(nodes.walls().size()),
      sources_(problem.part.owned_cells),
      along_frames_(nodes.walls().size()),
      fluids_(mesh_.cells()),
      mobilities_(mesh_.active_cells()),
      corrections_(nodes.owned_faces()),
      pressure_changes_(mesh_.cells()) {
    changes_ = values_ = {std::vector<Vec3>(nodes.size()), std::vector<double>(mesh_.faces())};
}

void MeshFlow::follow_force_laws(std::span<const LawForce> forces, bool may_have_drag) {
    forces_.follow_laws(forces);
    if (may_have_drag) {
        drag_.emplace(mesh_, forces_);
    }
}

void MeshFlow::update_given_values(double time) {
    for (Index index = 0; index < count(nodes_.walls()); ++index) {
        const Nodes::Wall& wall = nodes_.walls()[index];
        const auto original = [&](const Vec3& point) {
            return problem_.part.original_position(mesh_.face(wall.face).inner, point);
        };
        if (const Vec3 centre = original(mesh_.face(wall.face).centre); wall.kind == BoundaryKind::pressure) {
            given_pressures_[index] = {problem_.conditions[wall.entry].pressure(centre, time) -
                                       problem_.fluid.resting_pressure(centre)};
        } else if (wall.kind == BoundaryKind::velocity) {
            Vec3& mean = given_velocities_[index] = {};
            for_each_gauss_point(mesh_.polygon(wall.face), [&](const Vec3& point, double share) {
                for (int axis = 0; axis < mesh_.dimension(); ++axis) {
                    mean[axis] +=
                        share * problem_.conditions[wall.entry].velocity[axis](original(point), time);
                }
            });
        }
    }
    for (Index cell = 0; cell < count(sources_) && (!time_ || problem_.mass_source.depends_on_time());
         ++cell) {
        sources_[cell] =
            problem_.mass_source(problem_.part.original_position(cell, mesh_.centre(cell)), time);
    }
    time_ = time;
}

void MeshFlow::update_velocities(std::span<const double> state, double time) {
    if (time_ != time) {
        update_given_values(time);
    }
    for (int axis = 0; axis < mesh_.dimension(); ++axis) {
        for (Index cell = 0; cell < mesh_.cells(); ++cell) {
            values_.velocities[cell][axis] = state[nodes_.cell(cell).velocity[axis]];
        }
        for (Index wall = 0; wall < count(nodes_.walls()); ++wall) {
            const Index unknown = nodes_.walls()[wall].velocity[axis];
            along_frames_[wall][axis] = unknown == none ? 0 : state[unknown];
        }
    }
    for (Index wall = 0; wall < count(nodes_.walls()); ++wall) {
        for (int axis = 0; axis < mesh_.dimension(); ++axis) {
            values_.velocities[nodes_.node_of_wall(wall)][axis] = wall_velocity(wall, axis).value;
        }
    }
}

Variable MeshFlow::wall_velocity_along(Index wall, int direction) const {
    return {along_frames_[wall][direction], nodes_.walls()[wall].velocity[direction]};
}

Linearized<3> MeshFlow::wall_velocity(Index wall, int axis) const {
    const Nodes::Wall& own = nodes_.walls()[wall];
    if (own.kind == BoundaryKind::velocity) {
        const Variable given =
            state_of(wall).velocity[axis].value_or(Variable{given_velocities_[wall][axis]});
        return {given.value, {{{given.unknown, 1}}}};
    }
    Linearized<3> sum{};
    for (int direction = 0; direction < mesh_.dimension(); ++direction) {
        const double weight = own.frame.axes[direction][axis];
        sum.value += weight * along_frames_[wall][direction];
        sum.partials[direction] = {weight == 0 ? none : own.velocity[direction], weight};
    }
    return sum;
}

Linearized<3> MeshFlow::cell_velocity_along(Index cell, const Vec3& direction) const {
    Linearized<3> sum{dot(values_.velocities[cell], direction), {}};
    for (int axis = 0; axis < 3; ++axis) {
        sum.partials[axis] = {direction[axis] == 0 ? none : nodes_.cell(cell).velocity[axis],
                              direction[axis]};
    }
    return sum;
}

void MeshFlow::update(std::span<const double> state, const Instant& instant,
                      const InterfaceState& interface) {
    interface_ = &interface;
    update_velocities(state, instant.time);
    for (Index cell = 0; cell < mesh_.cells(); ++cell) {
        const Index unknown = nodes_.cell(cell).pressure;
        fluids_[cell] = problem_.fluid.stirred_state({state[unknown], unknown}, mesh_.centre(cell));
    }
    forces_.update(fluids_, instant.time);
    for (Index face = 0; face < mesh_.faces(); ++face) {
        values_.drops[face] = mesh_.face(face).outer == none ? 0 : drop(face).value;
    }
    for (Index cell = 0; cell < mesh_.active_cells(); ++cell) {
        mobilities_[cell] = mobility(cell, instant);
    }
    reconstruction_.fit(values_, polynomials_);
    mass_fluxes_.clear();
    if (drag_) {
        drag_->start(mobilities_);
    }
    for (Index face = 0; face < nodes_.owned_faces(); ++face) {
        corrections_[face] = reconstruction_.corrections(face, polynomials_);
        if (drag_) {
            add_drag(face);
        }
        nodes_.wall_of(face) == none ? add_inner_flux(face) : add_wall_flux(nodes_.wall_of(face));
        mass_fluxes_.end_item();
    }
}

// The velocity that a pressure gradient drives against the diagonal of the cell's momentum balance: its
// volume over the root of the squares of viscous and convective drag. It is free of the time step unless that
// is very short.
Linearized<5> MeshFlow::mobility(Index cell, const Instant& instant) const {
    const FluidState& own = fluids_[cell];
    double conductance = 0;
    Vec3 sweep;  // half the sum of A (A . v)
    for (const Index index : mesh_.faces_of(cell)) {
        const Face& face = mesh_.face(index);
        conductance += dot(face.area_vector, face.area_vector) * count(mesh_.faces_of(cell)) /
                       (2 * mesh_.dimension() * mesh_.volume(cell));
        sweep += (dot(face.area_vector, values_.velocities[cell]) / 2) * face.area_vector;
    }
    const double density = problem_.has_inertia ? instant.inertia * own.density.value : 0;
    const double viscous = own.viscosity.value * conductance;
    const double squared_flow = dot(sweep, values_.velocities[cell]);
    const double storing =
        own.density.value * mesh_.volume(cell) * instant.storage_weight / most_steps_of_mobility;
    const double squared_drag = viscous * viscous + density * density * squared_flow;
    const bool is_capped = storing * storing > squared_drag;
    Linearized<5> result{mesh_.volume(cell) / (is_capped ? storing : std::sqrt(squared_drag)), {}};
    const double by_squared_drag = is_capped ? 0 : -instant.feedback * result.value / (2 * squared_drag);
    for (int axis = 0; axis < 3 && problem_.has_inertia; ++axis) {
        result.partials[axis] = {nodes_.cell(cell).velocity[axis],
                                 by_squared_drag * 2 * density * density * sweep[axis]};
    }
    result.partials[3] = {own.viscosity.unknown,
                          by_squared_drag * 2 * viscous * conductance * own.viscosity.slope};
    result.partials[4] = {own.density.unknown, (is_capped ? -result.value / own.density.value
                                                          : by_squared_drag * 2 * density * squared_flow) *
                                                   own.density.slope};
    return result;
}

void MeshFlow::add_drag(Index face) {
    const Face& sides = mesh_.face(face);
    const Linearized<3> inner = cell_velocity_along(sides.inner, sides.area_vector);
    if (sides.outer == none) {
        const auto part = [&](int axis) {
            return sides.area_vector[axis] * wall_velocity(nodes_.wall_of(face), axis);
        };
        drag_->add_wall(inner - (part(0) + part(1) + part(2)), corrections_[face]);
    } else {
        drag_->add_face(
            {inner, cell_velocity_along(sides.outer, sides.area_vector), drop(face), leakage(face)},
            corrections_[face]);
    }
}

// Rhie and Chow's flux: the mean of both cells' velocities, less what leaks down the jump between their
// pressures.
[[gnu::flatten]] void MeshFlow::add_inner_flux(Index face) {
    const Face& sides = mesh_.face(face);
    const auto add = [&](const auto& flow) {
        mass_fluxes_.add(upwind(flow.value, fluids_[sides.inner].density, fluids_[sides.outer].density) *
                         flow);
    };
    if (drag_) {
        add(drag_->flow(face) + Variable{0, correction_index(face)});
        return;
    }
    const Vec3 half = sides.area_vector / 2;
    add(cell_velocity_along(sides.inner, half) + cell_velocity_along(sides.outer, half) +
        Variable{corrections_[face].flow, correction_index(face)} -
        leakage(face) * (drop(face) + corrections_[face].pressure_jump));
}

void MeshFlow::add_wall_flux(Index wall) {
    const Nodes::Wall& own = nodes_.walls()[wall];
    const Face& face = mesh_.face(own.face);
    const Property& inside = fluids_[face.inner].density;
    const auto add = [&](const auto& flow, const Property& entering) {
        mass_fluxes_.add(upwind(flow.value, inside, state_of(wall).density.value_or(entering)) * flow);
    };
    if (own.kind == BoundaryKind::interface) {
        mass_fluxes_.add(interface_->mass_flux[own.entry]);
    } else if (own.kind == BoundaryKind::pressure) {
        given_pressures_[wall] = state_of(wall).excess_pressure.value_or(given_pressures_[wall]);
        add(face.area() * wall_velocity_along(wall, 0),
            problem_.fluid.state({given_pressures_[wall].value}, face.centre).density);
    } else if (own.kind == BoundaryKind::velocity) {
        const auto part = [&](int axis) { return face.area_vector[axis] * wall_velocity(wall, axis); };
        add(part(0) + part(1) + part(2), inside);
    }
}

FlowSample MeshFlow::sample(Index cell, const Vec3& point) const {
    const Vec3 way = point - mesh_.centre(cell);
    const FlowSample rise = reconstruction_.rise(cell, way, polynomials_);
    return {fluids_[cell].excess_pressure.value + rise.excess_pressure + dot(forces_.in(cell), way),
            values_.velocities[cell] + rise.velocity};
}

void MeshFlow::fit_changes(std::span<const double> changes) const {
    for (Index cell = 0; cell < mesh_.cells(); ++cell) {
        pressure_changes_[cell] = changes[nodes_.cell(cell).pressure];
        for (int axis = 0; axis < mesh_.dimension(); ++axis) {
            changes_.velocities[cell][axis] = changes[nodes_.cell(cell).velocity[axis]];
        }
    }
    for (Index face = 0; face < mesh_.faces(); ++face) {
        if (const Face& sides = mesh_.face(face); sides.outer != none) {
            changes_.drops[face] = pressure_changes_[sides.outer] - pressure_changes_[sides.inner] -
                                   change_of(forces_.work(face).partials, changes);
        }
    }
    for (Index wall = 0; wall < count(nodes_.walls()); ++wall) {
        for (int axis = 0; axis < mesh_.dimension(); ++axis) {
            changes_.velocities[nodes_.node_of_wall(wall)][axis] =
                change_of(wall_velocity(wall, axis).partials, changes);
        }
    }
    reconstruction_.fit(changes_, changed_polynomials_);
}

}  // namespace seamflow
