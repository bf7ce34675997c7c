#pragma once

#include "staggered/convection.hpp"
#include "staggered/flow_field.hpp"

namespace seamflow {

/// The half of a cell that lies toward its face (axis, side). A velocity's control volume is the one or two
/// half cells at its face, so walls, open boundaries, the interface and corners all follow from one rule.
struct HalfCell {
    Cell cell;
    int axis;
    int side;
};

/// d(rho v)/dt + div(rho v v^T - mu (grad v + grad v^T) + p I) = rho g + force, for one velocity at a time.
class MomentumBalance {
public:
    MomentumBalance(const FreeFlowProblem& problem, const StaggeredGrid& grid, const FlowField& field)
        : problem_(problem), grid_(grid), field_(field) {}

    /// Adds all terms but the given force, for the velocity on the face of `half`.
    void add(const HalfCell& half, const Instant& instant, Equations& equation) const;

    /// The momentum in that velocity's control volume.
    Binary<Linearized<2>, Variable> momentum(const HalfCell& half) const;

    /// N, of the fluid on the boundary face of `half`, on whose volume `given_force` N act along the axis.
    Vec3 force(const HalfCell& half, double given_force) const;

private:
    struct Row;

    template <int Axis, bool TakesDerivatives>
    void add_along(const Cell& cell, int side, const Instant& instant, Equations& equation) const;

    HalfCell other_half(const HalfCell& half) const {
        return {grid_.neighbour(half.cell, half.axis, half.side), half.axis, -half.side};
    }

    [[gnu::noinline]] void add_boundary_traction(HalfCell half, const Instant& instant,
                                                 Equations& equation) const;
    void add_half_cell(const HalfCell& half, double area, Row& row) const;
    void add_lateral_fluxes(const HalfCell& half, double area, Row& row) const;
    void add_lateral_flux(const Cell& cell, const Edge& edge, double depth, Row& row) const;
    [[gnu::noinline]] void add_fluxes_at_boundary(Cell cell, Edge edge, double depth, const Instant& instant,
                                                  Equations& equation) const;
    void add_flux_at_boundary(const Cell& cell, const Edge& edge, double area, const Instant& instant,
                              Equations& equation) const;
    Carried carried_across(const Cell& cell, const Edge& edge, double outflow, const Instant& instant) const;
    EdgeDerivative transverse_derivative(const Cell& cell, const Edge& edge) const;
    std::optional<Property> wall_viscosity(const Cell& cell, const Edge& edge) const;
    Linearized<8> edge_viscosity(const Cell& cell, const Edge& edge) const;
    ConvectionSide frontal_side(const HalfCell& half) const;
    ConvectionSide lateral_side(const Cell& cell, const Edge& edge) const;

    const FreeFlowProblem& problem_;
    const StaggeredGrid& grid_;
    const FlowField& field_;
};

}  // namespace seamflow
