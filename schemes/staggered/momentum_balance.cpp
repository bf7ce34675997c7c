#include "staggered/momentum_balance.hpp"

namespace seamflow {

/// A balance that is being written. Nearly all fluxes are far from a boundary, and those are differentiated
/// by hand, so that each velocity is handed on once.
struct MomentumBalance::Row {
    Equations& equation;
    const Instant& instant;
    Variable own;
    bool takes_derivatives = false;
    double sum = 0;
    double sizes = 0;
    double by_own = 0;

    void add(double term) {
        sum += term;
        sizes += std::abs(term);
    }

    template <Differentiable Term>
    void add(const Term& term) {
        add(term.value);
        add_derivative(1, term);
    }

    template <Differentiable Operand>
    void add_derivative(double derivative, const Operand& operand) {
        if (takes_derivatives) {
            equation.add_derivative(derivative, operand);
        }
    }

    /// Returns the derivative by the velocity beyond the face.
    double add_convection(double mass_flux, const Carried& carried) {
        add(mass_flux * carried.value);
        if (carried.inner_far.unknown != none || carried.outer_far.unknown != none) {
            add_derivative(mass_flux, carried.inner_far + carried.outer_far);
        }
        by_own += mass_flux * carried.inner.slope;
        return mass_flux * carried.outer.slope;
    }

    void finish() {
        equation.add_sum(sum, sizes);
        add_derivative(by_own, own);
    }
};

// Flattened for one axis, the cells' positions and the sums stay in registers.
template <int Axis, bool TakesDerivatives>
[[gnu::flatten, gnu::noinline]] void MomentumBalance::add_along(const Cell& cell, int side,
                                                                const Instant& instant,
                                                                Equations& equation) const {
    const HalfCell half{cell, Axis, side};
    Row row{equation, instant, field_.velocity(cell, Axis, side), TakesDerivatives};
    if (!instant.is_steady()) {
        row.add(instant.rate_of_change(momentum(half), equation.row()));
    }
    const double area = grid_.area(half.cell, half.axis);
    const HalfCell other = other_half(half);
    add_half_cell(half, area, row);
    if (grid_.is_fluid(other.cell)) {
        add_half_cell(other, area, row);
        row.add((half.side * area) *
                (field_.fluid(other.cell).excess_pressure - field_.fluid(half.cell).excess_pressure));
    } else {
        add_boundary_traction(half, instant, equation);
    }
    add_lateral_fluxes(half, area, row);
    row.finish();
}

void MomentumBalance::add(const HalfCell& half, const Instant& instant, Equations& equation) const {
    using Self = MomentumBalance;
    static constexpr std::array with{&Self::add_along<0, true>, &Self::add_along<1, true>,
                                     &Self::add_along<2, true>};
    static constexpr std::array without{&Self::add_along<0, false>, &Self::add_along<1, false>,
                                        &Self::add_along<2, false>};
    (this->*(equation.takes_derivatives() ? with : without)[half.axis])(half.cell, half.side, instant,
                                                                        equation);
}

void MomentumBalance::add_lateral_fluxes(const HalfCell& half, double area, Row& row) const {
#pragma GCC unroll 3
    for (int across = 0; across < 3; ++across) {
        if (across != half.axis && across < grid_.dimension()) {
            const double depth = area / grid_.width(half.cell, across);
            add_lateral_flux(half.cell, {half.axis, half.side, across, -1}, depth, row);
            add_lateral_flux(half.cell, {half.axis, half.side, across, 1}, depth, row);
        }
    }
}

// Along the face it is the shear that the velocities beside it feel. Across it, where the velocity is given,
// it is what the half cell's own balance leaves. The forces on all faces therefore add up as the momentum
// does.
Vec3 MomentumBalance::force(const HalfCell& half, double given_force) const {
    Residuals sums;
    Equations equation(sums);
    const double area = grid_.area(half.cell, half.axis);
    for (int axis = 0; axis < grid_.dimension(); ++axis) {
        for (int side = -1; side <= 1 && axis != half.axis; side += 2) {
            add_flux_at_boundary(half.cell, {axis, side, half.axis, half.side}, area / 2, {.inertia = 0},
                                 equation);
        }
        equation.end_row();
    }
    const FluidState fluid = field_.fluid(half.cell);
    const double outward_area = half.side * area;
    if (field_.boundary(half.cell, half.axis, half.side).kind >= BoundaryKind::pressure) {
        add_boundary_traction(half, {}, equation);
        equation.end_row();
    } else {
        const Instant steady;
        Row row{equation, steady, field_.velocity(half.cell, half.axis, half.side)};
        add_half_cell(half, area, row);
        add_lateral_fluxes(half, area, row);
        row.finish();
        equation.end_row();
        sums.values.back() = given_force - sums.values.back();
    }
    const double velocity = problem_.has_inertia ? field_.velocity(half.cell, half.axis, half.side).value : 0;
    const Vec3 centre = grid_.grid().centre(GridFace{half.cell.position, half.axis, half.side});
    Vec3 result;
    std::copy_n(sums.values.begin(), grid_.dimension(), result.components.begin());
    result[half.axis] = sums.values.back() + outward_area * (fluid.excess_pressure.value +
                                                             problem_.fluid.resting_pressure(centre) -
                                                             fluid.density.value * velocity * velocity);
    return result;
}

Binary<Linearized<2>, Variable> MomentumBalance::momentum(const HalfCell& half) const {
    Linearized<2> mass{};
    for (std::size_t slot = 0; const Cell& cell : {half.cell, other_half(half).cell}) {
        if (grid_.is_fluid(cell)) {
            const double volume = grid_.volume(cell) / 2;
            const Property density = field_.fluid(cell).density;
            mass.value += volume * density.value;
            mass.partials[slot++] = {density.unknown, volume * density.slope};
        }
    }
    return mass * field_.velocity(half.cell, half.axis, half.side);
}

// On the interface the core gives  n.(rho v v^T - tau + p I) n.  At a pressure boundary the normal stress is
// the given pressure, and momentum is convected through.
void MomentumBalance::add_boundary_traction(HalfCell half, const Instant& instant,
                                            Equations& equation) const {
    const FlowField::Boundary& boundary = field_.boundary(half.cell, half.axis, half.side);
    const FluidState inside = field_.fluid(half.cell);
    const double outward_area = half.side * grid_.area(half.cell, half.axis);
    if (boundary.kind == BoundaryKind::interface) {
        equation.add(outward_area *
                     (field_.interface().excess_pressure[boundary.entry] - inside.excess_pressure));
        return;
    }
    equation.add(outward_area * (boundary.outside.excess_pressure - inside.excess_pressure));
    if (problem_.has_inertia) {
        const Variable velocity = field_.velocity(half.cell, half.axis, half.side);
        equation.add(convecting(outward_area * velocity, instant) * inside.density * velocity);
    }
}

// The body force, and the flux through the cell's centre:  {v} (rho v)^up - 2 mu dv/dx.
void MomentumBalance::add_half_cell(const HalfCell& half, double area, Row& row) const {
    const FluidState fluid = field_.fluid(half.cell);
    const double width = grid_.width(half.cell, half.axis);
    if (problem_.fluid.has_body_force(half.axis)) {
        row.add((-area * width / 2) * problem_.fluid.body_force(fluid, half.axis));
    }
    const Variable opposite = field_.velocity(half.cell, half.axis, -half.side);
    const double strain = 2 * area / width * (row.own.value - opposite.value);
    double by_opposite = -2 * area / width * fluid.viscosity.value;
    row.by_own -= by_opposite;
    row.add(fluid.viscosity.value * strain);
    if (problem_.fluid.has_varying_viscosity()) {
        row.add_derivative(strain, fluid.viscosity);
    }
    if (problem_.has_inertia) {
        const double per_velocity = -half.side * area / 2 * row.instant.inertia;
        const double outflow = per_velocity * (row.own.value + opposite.value);
        const Carried carried =
            convected_value(problem_.convection, row.instant.feedback, outflow, frontal_side(half),
                            frontal_side({half.cell, half.axis, -half.side}));
        const double by_either = row.instant.feedback * per_velocity * fluid.density.value * carried.value;
        row.by_own += by_either;
        by_opposite += by_either + row.add_convection(outflow * fluid.density.value, carried);
        if (field_.convection_follows_density()) {
            row.add_derivative(outflow * carried.value, fluid.density);
        }
    }
    row.add_derivative(by_opposite, opposite);
}

// Through the control volume's side at `edge`, which is `depth` long:  {v_n} (rho v)^up - mu (dv/dn +
// dv_n/dx). With fluid in all four cells at the edge, the two half cells differ only in their density.
void MomentumBalance::add_lateral_flux(const Cell& cell, const Edge& edge, double depth, Row& row) const {
    const Cell behind = grid_.neighbour(cell, edge.axis, edge.side);
    const Cell next = grid_.neighbour(cell, edge.across, edge.across_side);
    const Cell diagonal = grid_.neighbour(behind, edge.across, edge.across_side);
    if (!grid_.is_fluid(behind) || !grid_.is_fluid(next) || !grid_.is_fluid(diagonal)) {
        add_fluxes_at_boundary(cell, edge, depth, row.instant, row.equation);
        return;
    }
    const double near = grid_.width(cell, edge.axis) / 2;
    const double far = grid_.width(behind, edge.axis) / 2;
    const Variable beside = field_.velocity(next, edge.axis, edge.side);
    const Variable crossing = field_.velocity(cell, edge.across, edge.across_side);
    const Variable crossing_behind = field_.velocity(behind, edge.across, edge.across_side);
    const double conductance =
        2 * depth * (near + far) / (grid_.width(cell, edge.across) + grid_.width(next, edge.across));
    const double turn = edge.side * edge.across_side * depth;
    const double strain =
        conductance * (row.own.value - beside.value) + turn * (crossing.value - crossing_behind.value);
    double viscosity = field_.fluid(cell).viscosity.value;
    if (problem_.fluid.has_varying_viscosity()) {
        const Linearized<8> mean = edge_viscosity(cell, edge);
        row.add_derivative(strain, mean);
        viscosity = mean.value;
    }
    row.add(viscosity * strain);
    row.by_own += viscosity * conductance;
    double by_beside = -viscosity * conductance;
    double by_mean_crossing = 0;
    if (problem_.has_inertia) {
        const double per_velocity = edge.across_side * depth / (near + far) * row.instant.inertia;
        const double outflow = per_velocity * (far * crossing.value + near * crossing_behind.value);
        const auto density =
            near * upwind(outflow, field_.fluid(cell).density, field_.fluid(next).density) +
            far * upwind(outflow, field_.fluid(behind).density, field_.fluid(diagonal).density);
        const Carried carried = carried_across(cell, edge, outflow, row.instant);
        by_beside += row.add_convection(outflow * density.value, carried);
        by_mean_crossing = row.instant.feedback * per_velocity * density.value * carried.value;
        if (field_.convection_follows_density()) {
            row.add_derivative(outflow * carried.value, density);
        }
    }
    row.add_derivative(by_beside, beside);
    row.add_derivative(far * by_mean_crossing + viscosity * turn, crossing);
    row.add_derivative(near * by_mean_crossing - viscosity * turn, crossing_behind);
}

void MomentumBalance::add_fluxes_at_boundary(Cell cell, Edge edge, double depth, const Instant& instant,
                                             Equations& equation) const {
    add_flux_at_boundary(cell, edge, depth * grid_.width(cell, edge.axis) / 2, instant, equation);
    if (const Cell behind = grid_.neighbour(cell, edge.axis, edge.side); grid_.is_fluid(behind)) {
        add_flux_at_boundary(behind, {edge.axis, -edge.side, edge.across, edge.across_side},
                             depth * grid_.width(behind, edge.axis) / 2, instant, equation);
    }
}

// The same for one half cell, whose side has `area`, at an edge that lies on a boundary.
void MomentumBalance::add_flux_at_boundary(const Cell& cell, const Edge& edge, double area,
                                           const Instant& instant, Equations& equation) const {
    const EdgeDerivative normal = field_.derivative(cell, edge);
    const EdgeDerivative transverse = transverse_derivative(cell, edge);
    const double sign = edge.side * edge.across_side;
    const auto shear_rate =
        (1 - transverse.slip_share) * normal + (sign * (1 - normal.slip_share)) * transverse;
    const std::optional<Property> by_law = wall_viscosity(cell, edge);
    by_law ? equation.add(-area * (*by_law * shear_rate))
           : equation.add(-area * (edge_viscosity(cell, edge) * shear_rate));
    if (!problem_.has_inertia) {
        return;
    }
    const auto outflow = convecting(
        (edge.across_side * area) * (transverse.own + (grid_.width(cell, edge.axis) / 2) * transverse),
        instant);
    const Property density = field_.fluid(cell).density;
    if (const Cell next = grid_.neighbour(cell, edge.across, edge.across_side); grid_.is_fluid(next)) {
        equation.add(outflow * upwind(outflow.value, density, field_.fluid(next).density) *
                     carried_across(cell, edge, outflow.value, instant));
        return;
    }
    // The velocity on the boundary itself is carried, unless upwinding takes the one inside. Suction thins
    // the boundary layer to less than the half cell once it outweighs viscosity, and that surplus is
    // upwinded.
    const double half_width = grid_.width(cell, edge.across) / 2;
    const auto rise = half_width * (normal - (sign * normal.slip_share) * transverse);
    const bool is_upwinded = problem_.convection == Convection::upwind && !by_law;
    equation.add(outflow * density * (normal.own + (is_upwinded && outflow.value >= 0 ? 0.0 : 1.0) * rise));
    if (!is_upwinded && !by_law) {
        const auto surplus = outflow * density - (area / half_width) * field_.fluid(cell).viscosity;
        equation.add((surplus.value > 0 ? -1.0 : 0.0) * (surplus * rise));
    }
}

Carried MomentumBalance::carried_across(const Cell& cell, const Edge& edge, double outflow,
                                        const Instant& instant) const {
    const Cell next = grid_.neighbour(cell, edge.across, edge.across_side);
    return convected_value(problem_.convection, instant.feedback, outflow, lateral_side(cell, edge),
                           lateral_side(next, {edge.axis, edge.side, edge.across, -edge.across_side}));
}

// At a corner that juts into the flow, the face beyond the edge has a velocity although the cell behind the
// half cell's face is not fluid. Using it gives both control volumes at the edge the same shear.
EdgeDerivative MomentumBalance::transverse_derivative(const Cell& cell, const Edge& edge) const {
    const Cell behind = grid_.neighbour(cell, edge.axis, edge.side);
    const bool is_known =
        grid_.is_fluid(behind) || (grid_.is_fluid(grid_.neighbour(cell, edge.across, edge.across_side)) &&
                                   grid_.is_fluid(grid_.neighbour(behind, edge.across, edge.across_side)));
    return is_known ? field_.difference(cell, behind, edge.transposed())
                    : field_.derivative(cell, edge.transposed());
}

std::optional<Property> MomentumBalance::wall_viscosity(const Cell& cell, const Edge& edge) const {
    if (grid_.is_fluid(grid_.neighbour(cell, edge.across, edge.across_side))) {
        return std::nullopt;
    }
    const BoundaryState* state = field_.boundary(cell, edge.across, edge.across_side).state;
    return state == nullptr ? std::nullopt : state->viscosity;
}

// The mean over the fluid cells at the edge.
Linearized<8> MomentumBalance::edge_viscosity(const Cell& cell, const Edge& edge) const {
    if (!problem_.fluid.has_varying_viscosity()) {
        return {field_.fluid(cell).viscosity.value, {}};
    }
    const Cell behind = grid_.neighbour(cell, edge.axis, edge.side);
    const std::array cells{cell, behind, grid_.neighbour(cell, edge.across, edge.across_side),
                           grid_.neighbour(behind, edge.across, edge.across_side)};
    const auto is_fluid = [&](const Cell& other) { return grid_.is_fluid(other); };
    if (!field_.mean_viscosity().is_laminar()) {
        std::array<Index, 4> sites{};
        std::ranges::transform(cells, sites.begin(),
                               [&](const Cell& other) { return is_fluid(other) ? other.site : none; });
        return field_.mean_viscosity().between(sites);
    }
    const double share = 1.0 / static_cast<double>(std::ranges::count_if(cells, is_fluid));
    Linearized<8> mean{};
    for (std::size_t slot = 0; const Cell& other : cells) {
        if (is_fluid(other)) {
            const Property viscosity = field_.fluid(other).viscosity;
            mean.value += share * viscosity.value;
            mean.partials[slot++] = {viscosity.unknown, share * viscosity.slope};
        }
    }
    return mean;
}

ConvectionSide MomentumBalance::frontal_side(const HalfCell& half) const {
    ConvectionSide side{
        field_.velocity(half.cell, half.axis, half.side), grid_.width(half.cell, half.axis) / 2, {}, 0};
    if (problem_.convection == Convection::van_leer) {
        if (const Cell behind = other_half(half).cell; grid_.is_fluid(behind)) {
            side.far = field_.velocity(behind, half.axis, half.side);
            side.to_far = grid_.width(behind, half.axis);
        }
    }
    return side;
}

ConvectionSide MomentumBalance::lateral_side(const Cell& cell, const Edge& edge) const {
    ConvectionSide side{
        field_.velocity(cell, edge.axis, edge.side), grid_.width(cell, edge.across) / 2, {}, 0};
    if (problem_.convection == Convection::van_leer) {
        // A face on a block's side counts from neither of its cells, or a mirror image would differ.
        const auto is_inner = [&](const Cell& own) {
            return grid_.is_fluid(grid_.neighbour(own, edge.axis, edge.side));
        };
        if (const Cell behind = grid_.neighbour(cell, edge.across, -edge.across_side);
            grid_.is_fluid(behind) && (is_inner(behind) || !is_inner(cell))) {
            side.far = field_.velocity(behind, edge.axis, edge.side);
            side.to_far = side.to_face + grid_.width(behind, edge.across) / 2;
        }
    }
    return side;
}

}  // namespace seamflow
