#include "staggered/flow_field.hpp"

namespace seamflow {

FlowField::FlowField(const FreeFlowProblem& problem, const StaggeredGrid& grid, int reach)
    : problem_(&problem),
      grid_(&grid),
      reach_(reach),
      convection_follows_density_(problem.needs_exact_jacobian),
      has_varying_viscosity_(problem.fluid.has_varying_viscosity()),
      fluid_(grid.part().sites()),
      viscosities_(has_varying_viscosity_ ? grid.part().sites() : 1) {
    for (int axis = 0; axis < grid.dimension(); ++axis) {
        boundary_at_[axis].assign(grid.part().sites(), none);
        velocities_[axis].resize(grid.part().sites());
        velocity_unknowns_[axis].assign(grid.part().sites(), none);
    }
    for (const auto& [face, kind, entry] : problem.boundary) {
        boundary_at_[face.axis][grid.face_site(grid.cell(face.cell), face.axis, face.side)] =
            count(boundaries_);
        boundaries_.push_back({kind, entry, {}});
    }
}

void FlowField::update(std::span<const double> state, double time, const InterfaceState& interface) {
    interface_ = &interface;
    medium_velocity_.resize(interface.medium_velocity.size());
    for (Index item = 0; item < count(medium_velocity_); ++item) {
        medium_velocity_[item] = interface.medium_velocity[item];
    }
    if (time_ != time) {
        for (Index face = 0; face < count(boundaries_); ++face) {
            apply_condition(problem_->boundary[face], boundaries_[face], time);
        }
        time_ = time;
    }
    for (Index face = 0; face < count(problem_->boundary_states); ++face) {
        apply_state(problem_->boundary[face].face, problem_->boundary_states[face], boundaries_[face]);
    }
    take_state(state);
}

void FlowField::take_state(std::span<const double> state) {
    constexpr double slight_compression = 5e-3;
    double fastest = 0;
    for (int axis = 0; axis < grid_->dimension(); ++axis) {
        for (Index site = 0; site < grid_->part().sites(); ++site) {
            if (const Index unknown = grid_->velocity_unknown(axis, site); unknown != none) {
                velocities_[axis][site] = state[unknown];
                velocity_unknowns_[axis][site] = unknown;
                fastest = std::max(fastest, std::abs(state[unknown]));
            }
        }
    }
    grid_->part().for_each_cell(reach_, [&](const Ijk& cell, Index site) {
        const Index unknown = grid_->pressure_unknown(site);
        const auto [pressure, density, varying_density, viscosity] =
            problem_->fluid.stirred_state({state[unknown], unknown}, grid_->centre(cell));
        fluid_[site] = {pressure.value, density.value, varying_density.value,
                        density.slope,  unknown,       density.unknown};
        viscosities_[has_varying_viscosity_ ? site : 0] = viscosity;
        if (has_varying_viscosity_) {
            mean_viscosity_.take(site, problem_->fluid, pressure, grid_->centre(cell));
        }
        const double by_flow = std::max(std::abs(state[unknown]), density.value * fastest * fastest);  // Pa
        if (density.unknown == unknown
                ? std::abs(density.slope) * by_flow > slight_compression * density.value
                : density.unknown != none) {
            convection_follows_density_ = true;
        }
    });
}

void FlowField::apply_condition(const BoundaryFace& face, Boundary& boundary, double time) {
    const CartesianGrid& grid = grid_->grid();
    const auto [cell, axis, side] = face.face;
    const Ijk original = grid.wrapped(cell);
    const Vec3 centre = grid.centre(GridFace{original, axis, side});
    if (face.kind == BoundaryKind::pressure) {
        const double pressure = problem_->conditions[face.entry].pressure(centre, time);
        boundary.outside =
            problem_->fluid.state({pressure - problem_->fluid.resting_pressure(centre)}, centre);
    } else if (face.kind == BoundaryKind::velocity) {
        const VectorField& given = problem_->conditions[face.entry].velocity;
        velocities_[axis][grid_->face_site(grid_->cell(cell), axis, side)] = given[axis](centre, time);
        for (int tangent = 0; tangent < grid.dimension; ++tangent) {
            for (int end = 0; end < 2 && tangent != axis; ++end) {
                Vec3 point = centre;
                point[tangent] = grid.axes[tangent].line(original[tangent] + end);
                boundary.wall_velocity[end][tangent] = given[tangent](point, time);
            }
        }
    }
}

void FlowField::apply_state(const GridFace& face, const BoundaryState& state, Boundary& boundary) {
    boundary.state = &state;
    if (const std::optional<Variable>& normal = state.velocity[face.axis]) {
        const Index site = grid_->face_site(grid_->cell(face.cell), face.axis, face.side);
        velocities_[face.axis][site] = normal->value;
        velocity_unknowns_[face.axis][site] = normal->unknown;
    }
    boundary.outside.excess_pressure = state.excess_pressure.value_or(boundary.outside.excess_pressure);
    boundary.outside.density = state.density.value_or(boundary.outside.density);
}

// At a pressure boundary and at a plane of symmetry the tangential velocity has no normal derivative.
EdgeDerivative FlowField::boundary_derivative(const Cell& cell, const Edge& edge) const {
    const Boundary& beyond = boundary(cell, edge.across, edge.across_side);
    EdgeDerivative result;
    result.own = velocity(cell, edge.axis, edge.side);
    if (beyond.kind == BoundaryKind::velocity) {
        result.conductance = 2 / grid_->width(cell, edge.across);
        result.beyond.value = beyond.wall_velocity[edge.side > 0 ? 1 : 0][edge.axis];
        result.beyond = beyond.state == nullptr ? result.beyond
                                                : beyond.state->velocity[edge.axis].value_or(result.beyond);
    } else if (beyond.kind == BoundaryKind::interface) {
        apply_slip_law(cell, edge, result);
    }
    const double medium =
        result.medium[0] == nullptr ? 0 : (result.medium[0]->value + result.medium[1]->value) / 2;
    result.value = result.conductance * (result.beyond.value + medium - result.own.value);
    return result;
}

// Beavers and Joseph's law  v_slip - v_medium = -l (dv_t/dn [+ dv_n/dt]),  with dv_t/dn = (v_slip - v_t) /
// (h/2), gives  dv_t/dn = (v_medium - v_t [- l dv_n/dt]) / (h/2 + l).  Saffman's form drops v_medium. The
// edge lies between two interface faces, and takes the mean of both.
void FlowField::apply_slip_law(const Cell& cell, const Edge& edge, EdgeDerivative& derivative) const {
    const Index here = boundary(cell, edge.across, edge.across_side).entry;
    Index there = here;
    if (const Cell next = grid_->neighbour(cell, edge.axis, edge.side);
        grid_->is_fluid(next) && !grid_->is_fluid(grid_->neighbour(next, edge.across, edge.across_side))) {
        const Boundary& beside = boundary(next, edge.across, edge.across_side);
        there = beside.kind == BoundaryKind::interface ? beside.entry : here;
    }
    const double length =
        (problem_->slip_lengths[here][edge.axis] + problem_->slip_lengths[there][edge.axis]) / 2;
    derivative.conductance = 1 / (grid_->width(cell, edge.across) / 2 + length);
    derivative.slip_share = problem_->symmetric_slip ? length * derivative.conductance : 0;
    if (!medium_velocity_.empty()) {
        derivative.medium = {&medium_velocity_[3 * here + edge.axis],
                             &medium_velocity_[3 * there + edge.axis]};
    }
}

}  // namespace seamflow
