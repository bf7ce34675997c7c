#include "collocated/momentum.hpp"

namespace seamflow {

// Toward a wall law a cell has no slope behind it. Its plane would make van Leer's limiter take the central
// value on the way out, which lets the velocity zigzag behind a corner, with several steady states.
Convection Momentum::convection_out_of(Index cell, Index face) const {
    if (problem_.convection != Convection::van_leer || mean_viscosity_.is_laminar()) {
        return problem_.convection;
    }
    constexpr double opposite = -0.7;  // the cosine between two normals, up to about 45 degrees off
    const Face& sides = mesh_.face(face);
    const bool leaves_wall = std::ranges::any_of(mesh_.faces_of(cell), [&](Index other) {
        const Index wall = nodes_.wall_of(other);
        return wall != none && nodes_.walls()[wall].has_wall_law &&
               sides.sign(cell) * dot(sides.normal(), mesh_.face(other).normal()) < opposite;
    });
    return leaves_wall ? Convection::upwind : Convection::van_leer;
}

void Momentum::update(const Instant& instant) {
    inertia_ = problem_.has_inertia ? instant.inertia : 0;
    for (Index cell = 0; problem_.fluid.has_varying_viscosity() && cell < mesh_.cells(); ++cell) {
        mean_viscosity_.take(cell, problem_.fluid, flow_.fluid(cell).excess_pressure, mesh_.centre(cell));
    }
    carried_.clear();
    for (Index index = 0; problem_.has_inertia && index < nodes_.owned_faces(); ++index) {
        const Face& face = mesh_.face(index);
        const Corrections& rises = flow_.corrections(index);
        const bool is_forward = flow_.mass_flux(index).value >= 0 || face.outer == none;
        const Index upstream = is_forward ? face.inner : face.outer;
        const Index downstream = face.outer == none ? upstream : face.other(upstream);
        const double way = std::abs(dot(face.centre - mesh_.centre(upstream), face.area_vector)) *
                           nodes_.conductance(index) / dot(face.area_vector, face.area_vector);
        const Convection scheme = convection_out_of(upstream, index);
        for (int axis = 0; axis < mesh_.dimension(); ++axis) {
            carried_.push_back(
                carried(scheme, flow_.velocity(downstream, axis).value - flow_.velocity(upstream, axis).value,
                        (is_forward ? rises.inner_rise : rises.outer_rise)[axis],
                        (is_forward ? rises.outer_rise : rises.inner_rise)[axis], way, instant.feedback));
        }
    }
}

inline Linearized<4> Momentum::viscosity(Index face) const {
    const Face& sides = mesh_.face(face);
    if (sides.outer != none && !mean_viscosity_.is_laminar()) {
        return mean_viscosity_.between(std::array{sides.inner, sides.outer});
    }
    const Property& own = flow_.fluid(sides.inner).viscosity;
    const Property inner =
        sides.outer == none ? flow_.state_of(nodes_.wall_of(face)).viscosity.value_or(own) : own;
    const Property& outer = sides.outer == none ? inner : flow_.fluid(sides.outer).viscosity;
    return {(inner.value + outer.value) / 2,
            {{{inner.unknown, inner.slope / 2}, {outer.unknown, outer.slope / 2}}}};
}

// The mass balance times the cell's velocity is taken off, so that convection keeps its diagonal while mass
// is not yet conserved. The force is part of each face's pressure drop.
[[gnu::flatten]] void Momentum::add_cell(Index cell, int axis, const Instant& instant,
                                         Equations& equation) const {
    if (!instant.is_steady()) {
        equation.add(instant.rate_of_change(stored(cell, axis), equation.row()));
    }
    if (problem_.has_inertia) {
        equation.add(inertia_ * (flow_.mass_source(cell) * flow_.velocity(cell, axis)));
    }
    if (problem_.has_inertia && !instant.is_steady()) {
        const auto gain = instant.rate_of_change(mesh_.volume(cell) * flow_.fluid(cell).varying_density,
                                                 nodes_.cell(cell).pressure);
        equation.add(-inertia_ * (gain * flow_.velocity(cell, axis)));
    }
    for (const Index face : mesh_.faces_of(cell)) {
        nodes_.wall_of(face) == none ? add_inner_face(cell, face, axis, instant, equation)
                                     : add_wall(nodes_.wall_of(face), axis, instant, equation);
    }
}

void Momentum::add_inner_face(Index cell, Index face, int axis, const Instant& instant,
                              Equations& equation) const {
    const Face& sides = mesh_.face(face);
    const Corrections& wide = flow_.corrections(face);
    const double sign = sides.sign(cell);
    const auto ahead = flow_.velocity(sides.other(cell), axis) - flow_.velocity(cell, axis);
    equation.add(-1.0 * (viscosity(face) *
                         (nodes_.conductance(face) * ahead + sign * (wide.shear + wide.transposed)[axis])));
    equation.add(sides.area_vector[axis] * (0.5 * flow_.drop(face) + sign * wide.pressure));
    if (flow_.has_drag()) {
        equation.add((sign * sides.area_vector[axis]) * flow_.drag_pressure(face));
    }
    if (problem_.has_inertia) {
        const Dependent flux = flow_.mass_flux(face);
        const Carried& beyond = carried_[static_cast<std::size_t>(face) * mesh_.dimension() + axis];
        const bool leaves = (flux.value >= 0) == (sign > 0);
        const Unary<std::remove_const_t<decltype(ahead)>> surplus{
            beyond.surplus + (leaves ? 0 : ahead.value), leaves ? beyond.by_ahead : 1 - beyond.by_ahead,
            ahead};
        equation.add(convecting(sign * flux, instant) * surplus);
    }
}

// kg/s. Outflow thins the layer at the face to less than the half cell once it outweighs viscosity, and that
// surplus carries the cell's velocity in place of the face's.
auto Momentum::suction(Index face, const Instant& instant) const {
    const auto surplus =
        convecting(flow_.mass_flux(face), instant) - nodes_.conductance(face) * viscosity(face);
    return (problem_.has_inertia && surplus.value > 0 ? 1.0 : 0.0) * surplus;
}

void Momentum::add_wall(Index wall, int axis, const Instant& instant, Equations& equation) const {
    const Nodes::Wall& own = nodes_.walls()[wall];
    const Face& face = mesh_.face(own.face);
    const Corrections& wide = flow_.corrections(own.face);
    const auto ahead = flow_.wall_velocity(wall, axis) - flow_.velocity(face.inner, axis);
    equation.add(-1.0 * (viscosity(own.face) *
                         (nodes_.conductance(own.face) * ahead + (wide.shear + wide.transposed)[axis])));
    equation.add(face.area_vector[axis] * (flow_.drag_pressure(own.face) + wide.pressure));
    if (problem_.has_inertia) {
        equation.add((convecting(flow_.mass_flux(own.face), instant) - suction(own.face, instant)) * ahead);
    }
}

// Along an open side the velocity has no normal derivative, and the slip law may take that alone too.
bool Momentum::takes_whole_stress(const Nodes::Wall& wall, int direction) const {
    return direction == 0 || wall.kind == BoundaryKind::symmetry ||
           (wall.kind == BoundaryKind::interface && problem_.symmetric_slip);
}

// Fast inflow through an open side could have any angle, and Newton's method would drift between them. So
// what outweighs viscosity is turned toward the normal, unless it only grazes the side.
void Momentum::add_straightening(Index wall, const Variable& along, const Instant& instant,
                                 Equations& equation) const {
    const Index face = nodes_.walls()[wall].face;
    const Variable across = flow_.wall_velocity_along(wall, 0);
    const auto surplus =
        -1.0 * convecting(flow_.mass_flux(face), instant) - nodes_.conductance(face) * viscosity(face);
    const auto squared = across * across;
    equation.add((surplus.value > 0 ? 1.0 : 0.0) *
                 (surplus * along * (squared / (squared + along * along + 1e-100))));
}

// Across the face the normal stress is given; on the interface the core gives  n.(rho v v^T - tau + p I) n.
// Along it,  l dv/dn + v - v_medium = 0  is scaled by  mu |A| / (l + d).
void Momentum::add_condition(Index wall, int direction, const Instant& instant, Equations& equation) const {
    const Nodes::Wall& own = nodes_.walls()[wall];
    const Face& face = mesh_.face(own.face);
    const Corrections& wide = flow_.corrections(own.face);
    const Vec3& along = own.frame.axes[direction];
    const Variable velocity = flow_.wall_velocity_along(wall, direction);
    const double share = direction == 0 ? 1 : nodes_.slip_share(own, direction);
    const double correction =
        dot(along, takes_whole_stress(own, direction) ? wide.shear + wide.transposed : wide.shear);
    const auto ahead = velocity - flow_.cell_velocity_along(face.inner, along);
    equation.add(share * (viscosity(own.face) * (nodes_.conductance(own.face) * ahead + correction) +
                          suction(own.face, instant) * ahead));
    if (direction > 0) {
        const bool is_relative =
            own.kind == BoundaryKind::interface && flow_.interface().medium_velocity.size() > 0;
        const Dependent medium =
            is_relative ? flow_.interface().medium_velocity[3 * own.entry + direction] : Dependent();
        equation.add(((1 - share) * nodes_.conductance(own.face)) *
                     (viscosity(own.face) * (velocity - medium)));
        if (own.kind == BoundaryKind::pressure && problem_.has_inertia) {
            add_straightening(wall, velocity, instant, equation);
        }
        return;
    }
    const auto inside = flow_.wall_pressure(own.face);
    if (own.kind == BoundaryKind::pressure) {
        equation.add(face.area() * (flow_.given_pressure(wall) - inside));
        return;
    }
    equation.add(face.area() * (flow_.interface().excess_pressure[own.entry] - inside));
    if (problem_.has_inertia) {
        equation.add(-face.area() *
                     (flow_.fluid(face.inner).density * convecting(velocity, instant) * velocity));
    }
}

void Momentum::add_correction(Index face, const Corrections& change, const Vec3& across,
                              double* residuals) const {
    const Face& sides = mesh_.face(face);
    Vec3 outflow =
        change.pressure * sides.area_vector - viscosity(face).value * (change.shear + change.transposed);
    const double flux = inertia_ * flow_.mass_flux(face).value;
    for (int axis = 0; axis < mesh_.dimension(); ++axis) {
        if (sides.outer != none && problem_.has_inertia) {
            const Carried& beyond = carried_[static_cast<std::size_t>(face) * mesh_.dimension() + axis];
            outflow[axis] +=
                flux * ((flux >= 0 ? beyond.by_upstream : beyond.by_downstream) * change.inner_rise[axis] +
                        (flux >= 0 ? beyond.by_downstream : beyond.by_upstream) * change.outer_rise[axis]) +
                std::abs(flux) * beyond.by_wide_ahead * across[axis];
        }
        residuals[nodes_.cell(sides.inner).velocity[axis]] += outflow[axis];
        if (sides.outer != none && sides.outer < problem_.part.owned_cells) {
            residuals[nodes_.cell(sides.outer).velocity[axis]] -= outflow[axis];
        }
    }
    if (sides.outer == none) {
        add_wall_correction(nodes_.wall_of(face), change, residuals);
    }
}

void Momentum::add_wall_correction(Index wall, const Corrections& change, double* residuals) const {
    const Nodes::Wall& own = nodes_.walls()[wall];
    const Face& face = mesh_.face(own.face);
    for (int direction = 0; direction < mesh_.dimension(); ++direction) {
        if (const Index row = own.velocity[direction]; row != none) {
            const double stress =
                viscosity(own.face).value *
                dot(own.frame.axes[direction],
                    takes_whole_stress(own, direction) ? change.shear + change.transposed : change.shear);
            residuals[row] += direction == 0 ? stress - face.area() * change.pressure
                                             : nodes_.slip_share(own, direction) * stress;
        }
    }
}

// With what suction takes from the cell's momentum beyond the face's own.
Vec3 Momentum::force(Index wall) const {
    const Nodes::Wall& own = nodes_.walls()[wall];
    const Face& face = mesh_.face(own.face);
    const Corrections& wide = flow_.corrections(own.face);
    const double drag = nodes_.conductance(own.face) * viscosity(own.face).value +
                        suction(own.face, {.inertia = inertia_}).value;
    Vec3 result = (flow_.wall_pressure(own.face).value + problem_.fluid.resting_pressure(face.centre)) *
                      face.area_vector -
                  viscosity(own.face).value * (wide.shear + wide.transposed);
    for (int axis = 0; axis < mesh_.dimension(); ++axis) {
        result[axis] -=
            drag * (flow_.wall_velocity(wall, axis).value - flow_.velocity(face.inner, axis).value);
    }
    return result;
}

}  // namespace seamflow
