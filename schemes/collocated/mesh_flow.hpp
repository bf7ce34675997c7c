#pragma once

#include <optional>
#include <vector>

#include "collocated/drag.hpp"

namespace seamflow {

/// The flow in one state: its values at the nodes, their reconstruction, and the mass flux through each face.
class MeshFlow {
public:
    MeshFlow(const MeshFlowProblem& problem, const Nodes& nodes);

    void follow_force_laws(std::span<const LawForce> forces, bool may_have_drag);
    void update_velocities(std::span<const double> state, double time);
    void update(std::span<const double> state, const Instant& instant, const InterfaceState& interface);

    /// The pressure's rise from a face's inner cell to its outer one, less the work of the force. Fluid at
    /// rest has none.
    auto drop(Index face) const {
        const Face& sides = mesh_.face(face);
        return fluids_[sides.outer].excess_pressure - fluids_[sides.inner].excess_pressure -
               forces_.work(face);
    }

    /// What a drag adds to the pressure on an owned face.
    bool has_drag() const { return drag_.has_value(); }
    Dependent drag_pressure(Index face) const { return drag_ ? drag_->pressure(face) : Dependent(); }

    /// The excess pressure on an owned boundary face, as its cell's balance has it.
    auto wall_pressure(Index face) const {
        return fluids_[mesh_.face(face).inner].excess_pressure + forces_.work(face) + drag_pressure(face) +
               corrections_[face].pressure;
    }

    Variable velocity(Index cell, int axis) const {
        return {values_.velocities[cell][axis], nodes_.cell(cell).velocity[axis]};
    }
    Linearized<3> wall_velocity(Index wall, int axis) const;
    Linearized<3> cell_velocity_along(Index cell, const Vec3& direction) const;
    Variable wall_velocity_along(Index wall, int direction) const;
    const FluidState& fluid(Index cell) const { return fluids_[cell]; }
    const Variable& given_pressure(Index wall) const { return given_pressures_[wall]; }
    const BoundaryState& state_of(Index wall) const {
        return problem_.boundary_states.empty() ? no_state_ : problem_.boundary_states[wall];
    }
    const InterfaceState& interface() const { return *interface_; }

    /// For owned cells and their faces. Fluxes are in kg/s along the normal.
    const Corrections& corrections(Index face) const { return corrections_[face]; }
    Dependent mass_flux(Index face) const { return mass_fluxes_[face]; }
    auto mass_source(Index cell) const {
        return mesh_.volume(cell) *
               (problem_.fluid.local(fluids_[cell].excess_pressure).mass_source + sources_[cell]);
    }
    FlowSample sample(Index cell, const Vec3& point) const;

    /// Calls `visit(face, its corrections' changes, that of the velocity across it)` for each owned face, and
    /// sets the changes of the mass fluxes' corrections.
    template <class Visit>
    void vary(std::span<const double> changes, std::vector<double>& flux_changes, const Visit& visit) const {
        fit_changes(changes);
        flux_changes.resize(nodes_.owned_faces());
        for (Index face = 0; face < nodes_.owned_faces(); ++face) {
            Corrections change = reconstruction_.corrections(face, changed_polynomials_);
            const Face& sides = mesh_.face(face);
            if (drag_) {
                const Drag::Change dragged = drag_->vary(face, change);
                flux_changes[face] = dragged.flow;
                change.pressure += dragged.pressure;
            } else {
                flux_changes[face] =
                    sides.outer == none ? 0 : change.flow - leakage(face).value * change.pressure_jump;
            }
            visit(face, change,
                  changes_.velocities[sides.outer == none ? sides.inner : sides.outer] -
                      changes_.velocities[sides.inner]);
        }
    }

private:
    void update_given_values(double time);
    Linearized<5> mobility(Index cell, const Instant& instant) const;
    Unary<Binary<Linearized<5>, Linearized<5>>> leakage(Index face) const {
        return (nodes_.conductance(face) / 2) *
               (mobilities_[mesh_.face(face).inner] + mobilities_[mesh_.face(face).outer]);
    }
    void add_drag(Index face);
    void add_inner_flux(Index face);
    void add_wall_flux(Index wall);
    void fit_changes(std::span<const double> changes) const;

    const MeshFlowProblem& problem_;
    const Mesh& mesh_;
    const Nodes& nodes_;
    Reconstruction reconstruction_;
    Forces forces_;
    std::optional<Drag> drag_;
    BoundaryState no_state_;

    std::optional<double> time_;
    std::vector<Vec3> given_velocities_;  ///< for each wall
    std::vector<Variable> given_pressures_;
    std::vector<double> sources_;

    std::vector<Vec3> along_frames_;  ///< each wall's unknowns
    NodeValues values_;
    std::vector<FluidState> fluids_;
    std::vector<Linearized<5>> mobilities_;
    const InterfaceState* interface_ = nullptr;
    Reconstruction::Polynomials polynomials_;
    std::vector<Corrections> corrections_;
    Dependents mass_fluxes_;

    mutable NodeValues changes_;
    mutable std::vector<double> pressure_changes_;  ///< for each cell
    mutable Reconstruction::Polynomials changed_polynomials_;
};

}  // namespace seamflow
