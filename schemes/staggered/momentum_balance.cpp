#include "seamflow/staggered/momentum_balance.hpp"

namespace seamflow {

void MomentumBalance::add(const HalfCell& half, const Instant& instant, Equations& equation) const {
    if (!instant.is_steady()) {
        equation.add(instant.rate_of_change(momentum(half), equation.row()));
    }
    const double area = face_area(half);
    add_half_cell(half, area, instant.inertia, equation);
    if (const HalfCell other = other_half(half); grid_.is_fluid(other.cell)) {
        add_half_cell(other, area, instant.inertia, equation);
        equation.add((half.side * area) *
                     (field_.fluid(other.cell).excess_pressure - field_.fluid(half.cell).excess_pressure));
    } else {
        add_boundary_traction(half, instant.inertia, equation);
    }
}

Binary<Linearized<2>, Variable> MomentumBalance::momentum(const HalfCell& half) const {
    Linearized<2> mass;
    for (const Cell& cell : {half.cell, other_half(half).cell}) {
        if (grid_.is_fluid(cell)) {
            const double volume = grid_.grid().volume(cell.position) / 2;
            const Property& density = field_.fluid(cell).density;
            mass.value += volume * density.value;
            mass.depends_on(density.unknown, volume * density.slope);
        }
    }
    return mass * field_.velocity(half.cell, half.axis, half.side);
}

// On the interface  n.(rho v v^T - tau + p I) n = p_pm.  At a pressure boundary the normal stress is the given
// pressure, and momentum is convected through.
void MomentumBalance::add_boundary_traction(const HalfCell& half, double inertia, Equations& equation) const {
    const FlowField::Boundary& boundary = field_.boundary(half.cell, half.axis, half.side);
    const FluidState& inside = field_.fluid(half.cell);
    const double outward_area = half.side * face_area(half);
    if (boundary.kind == BoundaryKind::interface) {
        equation.add(outward_area * (field_.interface().excess_pressure[boundary.entry] - inside.excess_pressure));
        return;
    }
    equation.add(outward_area * (boundary.outside.excess_pressure - inside.excess_pressure));
    if (problem_.has_inertia) {
        const Variable& velocity = field_.velocity(half.cell, half.axis, half.side);
        equation.add((inertia * outward_area) * (inside.density * velocity * velocity));
    }
}

void MomentumBalance::add_half_cell(const HalfCell& half, double area, double inertia, Equations& equation) const {
    const double volume = area * grid_.width(half.cell, half.axis) / 2;
    if (problem_.fluid.has_body_force(half.axis)) {
        equation.add(-volume * problem_.fluid.body_force(field_.fluid(half.cell), half.axis));
    }
    add_frontal_flux(half, area, inertia, equation);
    for (int across = 0; across < grid_.dimension(); ++across) {
        if (across != half.axis) {
            const double lateral_area = volume / grid_.width(half.cell, across);
            add_lateral_flux(half.cell, {half.axis, half.side, across, -1}, lateral_area, inertia, equation);
            add_lateral_flux(half.cell, {half.axis, half.side, across, 1}, lateral_area, inertia, equation);
        }
    }
}

// Through the cell's centre:  {v} (rho v)^up - 2 mu dv/dx.
void MomentumBalance::add_frontal_flux(const HalfCell& half, double area, double inertia, Equations& equation) const {
    const FluidState& fluid = field_.fluid(half.cell);
    const Variable& own = field_.velocity(half.cell, half.axis, half.side);
    const Variable& opposite = field_.velocity(half.cell, half.axis, -half.side);
    equation.add((2 * area / grid_.width(half.cell, half.axis)) * (fluid.viscosity * (own - opposite)));
    if (problem_.has_inertia) {
        const auto outflow = (-half.side * inertia * area / 2) * (own + opposite);
        const ConvectionSide inner = frontal_side(half);
        const ConvectionSide outer = frontal_side({half.cell, half.axis, -half.side});
        equation.add(outflow * fluid.density *
                     (outflow.value >= 0 ? convected_value(problem_.convection, inner, outer)
                                         : convected_value(problem_.convection, outer, inner)));
    }
}

// Through the half cell's side at `edge`:  {v_n} (rho v)^up - mu (dv/dn + dv_n/dx).
void MomentumBalance::add_lateral_flux(const Cell& cell, const Edge& edge, double area, double inertia,
                                       Equations& equation) const {
    const EdgeDerivative normal = field_.derivative(cell, edge);
    const EdgeDerivative transverse = transverse_derivative(cell, edge);
    const double sign = edge.side * edge.across_side;
    const auto shear_rate = (1 - transverse.slip_share) * normal + (sign * (1 - normal.slip_share)) * transverse;
    equation.add(-area * (edge_viscosity(cell, edge) * shear_rate));
    if (!problem_.has_inertia) {
        return;
    }
    const auto at_edge = transverse.own + (grid_.width(cell, edge.axis) / 2) * transverse;
    const auto outflow = (edge.across_side * inertia * area) * at_edge;
    const Property& density = field_.fluid(cell).density;
    if (const Cell next = grid_.neighbour(cell, edge.across, edge.across_side); grid_.is_fluid(next)) {
        const ConvectionSide inner = lateral_side(cell, edge);
        const ConvectionSide outer = lateral_side(next, {edge.axis, edge.side, edge.across, -edge.across_side});
        equation.add(outflow * upwind(outflow.value, density, field_.fluid(next).density) *
                     (outflow.value >= 0 ? convected_value(problem_.convection, inner, outer)
                                         : convected_value(problem_.convection, outer, inner)));
    } else {
        // The velocity on the boundary itself is carried, unless upwinding takes the one inside.
        const bool from_inside = problem_.convection == Convection::upwind && outflow.value >= 0;
        const double distance = from_inside ? 0 : grid_.width(cell, edge.across) / 2;
        equation.add(outflow * density * (normal.own + distance * (normal - (sign * normal.slip_share) * transverse)));
    }
}

// At a corner that juts into the flow, the face beyond the edge has a velocity although the cell behind the half
// cell's face is not fluid. Using it gives both control volumes at the edge the same shear.
EdgeDerivative MomentumBalance::transverse_derivative(const Cell& cell, const Edge& edge) const {
    const Cell behind = grid_.neighbour(cell, edge.axis, edge.side);
    const bool is_known = grid_.is_fluid(behind) || (grid_.is_fluid(grid_.neighbour(cell, edge.across, edge.across_side)) &&
                                                     grid_.is_fluid(grid_.neighbour(behind, edge.across, edge.across_side)));
    return is_known ? field_.difference(cell, behind, edge.transposed()) : field_.derivative(cell, edge.transposed());
}

// The mean over the fluid cells at the edge.
Linearized<4> MomentumBalance::edge_viscosity(const Cell& cell, const Edge& edge) const {
    if (!problem_.fluid.has_varying_viscosity()) {
        return {field_.fluid(cell).viscosity.value};
    }
    const Cell behind = grid_.neighbour(cell, edge.axis, edge.side);
    const std::array cells{cell, behind, grid_.neighbour(cell, edge.across, edge.across_side),
                           grid_.neighbour(behind, edge.across, edge.across_side)};
    const auto is_fluid = [&](const Cell& other) { return grid_.is_fluid(other); };
    const double share = 1.0 / static_cast<double>(std::ranges::count_if(cells, is_fluid));
    Linearized<4> mean;
    for (const Cell& other : cells) {
        if (is_fluid(other)) {
            const Property& viscosity = field_.fluid(other).viscosity;
            mean.value += share * viscosity.value;
            mean.depends_on(viscosity.unknown, share * viscosity.slope);
        }
    }
    return mean;
}

ConvectionSide MomentumBalance::frontal_side(const HalfCell& half) const {
    ConvectionSide side{field_.velocity(half.cell, half.axis, half.side), grid_.width(half.cell, half.axis) / 2, {}, 0};
    if (problem_.convection == Convection::van_leer) {
        if (const Cell behind = other_half(half).cell; grid_.is_fluid(behind)) {
            side.far = field_.velocity(behind, half.axis, half.side);
            side.to_far = grid_.width(behind, half.axis);
        }
    }
    return side;
}

ConvectionSide MomentumBalance::lateral_side(const Cell& cell, const Edge& edge) const {
    ConvectionSide side{field_.velocity(cell, edge.axis, edge.side), grid_.width(cell, edge.across) / 2, {}, 0};
    if (problem_.convection == Convection::van_leer) {
        if (const Cell behind = grid_.neighbour(cell, edge.across, -edge.across_side); grid_.is_fluid(behind)) {
            side.far = field_.velocity(behind, edge.axis, edge.side);
            side.to_far = side.to_face + grid_.width(behind, edge.across) / 2;
        }
    }
    return side;
}

}  // namespace seamflow
