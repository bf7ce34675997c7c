#pragma once

#include <array>
#include <optional>
#include <vector>

#include "seamflow/coupling/mean_viscosity.hpp"
#include "staggered/staggered_grid.hpp"

namespace seamflow {

/// The derivative of a velocity component across an edge of its control volume, outward:
/// conductance * (beyond - own), where `beyond` is the next velocity, a wall's, or the medium's.
struct EdgeDerivative {
    double value = 0;
    double conductance = 0;  ///< 1/m
    Variable own;
    Variable beyond;
    std::array<const Dependent*, 2> medium{};  ///< the Darcy velocity is the mean of these, if they are set
    double slip_share = 0;  ///< the symmetric slip law takes this share of the other derivative off this one

    void propagate(double weight, Gradient& gradient) const {
        (beyond - own).propagate(weight * conductance, gradient);
        if (medium[0] != nullptr) [[unlikely]] {
            (*medium[0] + *medium[1]).propagate(weight * conductance / 2, gradient);
        }
    }
};

/// An edge of a cell (in 2D a corner): where its face (axis, side) meets its face (across, across_side).
struct Edge {
    int axis;
    int side;
    int across;
    int across_side;

    Edge transposed() const { return {across, across_side, axis, side}; }
};

/// Velocities and fluid states in the window at one time, with the boundary conditions applied.
class FlowField {
public:
    FlowField(const FreeFlowProblem& problem, const StaggeredGrid& grid, int reach);

    void update(std::span<const double> state, double time, const InterfaceState& interface);

    FluidState fluid(const Cell& cell) const {
        const StoredFluid& own = fluid_[cell.site];
        return {{own.excess_pressure, own.pressure_unknown},
                {own.density, own.density_slope, own.density_unknown},
                {own.varying_density, own.density_slope, own.density_unknown},
                viscosities_[has_varying_viscosity_ ? cell.site : 0]};
    }

    /// By the cells' sites.
    const MeanViscosity& mean_viscosity() const { return mean_viscosity_; }

    Variable velocity(const Cell& cell, int axis, int side) const {
        const Index face = grid_->face_site(cell, axis, side);
        return {velocities_[axis][face], velocity_unknowns_[axis][face]};
    }

    /// Whether the Jacobian has the density's part in what is convected between cells, which is a third of
    /// its entries. It does without while the flow's own pressures change the density by less than 0.5 %.
    bool convection_follows_density() const { return convection_follows_density_; }

    struct Boundary {
        BoundaryKind kind;
        Index entry;
        FluidState outside;  ///< at a pressure boundary
        const BoundaryState* state = nullptr;
        std::array<Vec3, 2>
            wall_velocity{};  ///< component a at the middle of the face's lower and upper edge along a
    };

    /// For a face of a fluid cell that has no fluid behind it.
    const Boundary& boundary(const Cell& cell, int axis, int side) const {
        return boundaries_[boundary_at_[axis][grid_->face_site(cell, axis, side)]];
    }

    const InterfaceState& interface() const { return *interface_; }

    /// The derivative of the velocity on the face (edge.axis, edge.side), out of the cell across the edge.
    EdgeDerivative derivative(const Cell& cell, const Edge& edge) const {
        const Cell next = grid_->neighbour(cell, edge.across, edge.across_side);
        return grid_->is_fluid(next) ? difference(cell, next, edge) : boundary_derivative(cell, edge);
    }

    /// The same from the velocity on the matching face of `next`, the cell across the edge.
    EdgeDerivative difference(const Cell& cell, const Cell& next, const Edge& edge) const {
        const double conductance = 2 / (grid_->width(cell, edge.across) + grid_->width(next, edge.across));
        const Variable own = velocity(cell, edge.axis, edge.side);
        const Variable beyond = velocity(next, edge.axis, edge.side);
        return {conductance * (beyond.value - own.value), conductance, own, beyond};
    }

private:
    /// A FluidState without its viscosity, in less than half the memory.
    struct StoredFluid {
        double excess_pressure = 0;
        double density = 0;
        double varying_density = 0;
        double density_slope = 0;
        Index pressure_unknown = none;
        Index density_unknown = none;
    };

    void take_state(std::span<const double> state);
    void apply_condition(const BoundaryFace& face, Boundary& boundary, double time);
    void apply_state(const GridFace& face, const BoundaryState& state, Boundary& boundary);
    EdgeDerivative boundary_derivative(const Cell& cell, const Edge& edge) const;
    void apply_slip_law(const Cell& cell, const Edge& edge, EdgeDerivative& derivative) const;

    const FreeFlowProblem* problem_;
    const StaggeredGrid* grid_;
    int reach_;
    bool convection_follows_density_;  ///< once set it stays, as the pattern does
    std::optional<double> time_;
    const InterfaceState* interface_ = nullptr;
    std::vector<Dependent> medium_velocity_;

    bool has_varying_viscosity_;
    std::vector<StoredFluid> fluid_;
    std::vector<Property> viscosities_;  ///< only one, unless it varies
    MeanViscosity mean_viscosity_;
    std::array<std::vector<double>, 3> velocities_;
    std::array<std::vector<Index>, 3> velocity_unknowns_;  ///< the grid's, or those that a wall's law follows
    std::array<std::vector<Index>, 3> boundary_at_;
    std::vector<Boundary> boundaries_;
};

}  // namespace seamflow
