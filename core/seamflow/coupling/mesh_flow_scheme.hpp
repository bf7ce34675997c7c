// The interface of a scheme for the free flow on a mesh. See docs/plugins.md.
#pragma once

#include "seamflow/coupling/free_flow_scheme.hpp"
#include "seamflow/mesh/cell_face.hpp"
#include "seamflow/mesh/mesh_part.hpp"

namespace seamflow {

struct MeshBoundary {
    Index face = none;
    BoundaryKind kind = BoundaryKind::velocity;
    Index entry = none;         ///< in the lists of the interface if it is part of it, else in `conditions`
    bool has_wall_law = false;  ///< then no polynomial fits the velocity between it and its cell
};

/// The owned cells' neighbours are active, so they too have all the cells at their corners. A face's frame is
/// `frame_of` its outward normal.
struct MeshFlowProblem : FlowProblemOn<MeshPart, MeshBoundary> {
    bool is_turbulent = false;
};

/// The free flow's equations on one rank, by cells and faces. Its owned unknowns are the first of the system.
/// Fluxes and sources are in kg/s, and a flux is positive out of the cell.
class FreeFlowEquations {
public:
    virtual ~FreeFlowEquations() = default;

    /// Registers the ghosts that the stencils need. Called once, when all owned unknowns are numbered.
    virtual void connect(Numbering& numbering) = 0;

    /// For any interface face or cell of the part. The velocity is along the normal of the face's frame.
    virtual Index interface_velocity_unknown(const CellFace& face, Numbering& numbering) const = 0;
    virtual Index pressure_unknown(Index cell, Numbering& numbering) const = 0;

    /// Visits the pressures, and the velocities that have a volume; those must be along the axes.
    virtual void for_each_unknown(const UnknownVisitor& visit) const = 0;

    /// Ever coarser levels for multigrid. All ranks call it together.
    virtual std::vector<GridTransfer> coarse_grids() const = 0;

    /// Takes up the state as far as the two members after it need it, so that laws can read the velocity.
    virtual void update_velocities(std::span<const double> state, double time) = 0;

    /// Each adds a component to the open item of `sum`: in an active cell, and on one of the problem's
    /// boundary.
    virtual void add_cell_velocity(Index cell, int axis, Dependents& sum) const = 0;
    virtual void add_wall_velocity(Index wall, int axis, Dependents& sum) const = 0;

    /// Sets the state to which the members below refer. `interface` lives until the next call.
    virtual void update(std::span<const double> state, const Instant& instant,
                        const InterfaceState& interface) = 0;

    virtual void assemble(const Instant& instant, Equations& equations) const = 0;

    /// The part of the Jacobian that is too wide for the matrix. For `changes` of all unknowns and
    /// intermediates, it adds those of its own rows to `residuals`, and sets those of the quantities that it
    /// passed on with a `correction_index`.
    virtual bool has_corrections() const { return false; }
    virtual void add_wide_derivative(std::span<const double> /*changes*/, double* /*residuals*/,
                                     std::vector<double>& /*corrections*/) const {}

    /// Writes each row's stored quantity: momentum, or mass less a constant.
    virtual void store(std::span<double> stored) const = 0;

    /// For owned cells and their faces.
    virtual double mass_flux(const CellFace& face) const = 0;
    virtual void add_mass_flux(const CellFace& face, Dependents& sum) const = 0;
    virtual double mass_source(Index cell) const = 0;
    virtual FlowSample cell_mean(Index cell) const = 0;
    virtual FlowSample sample(Index cell, const Vec3& point) const = 0;

    /// N, of the fluid on a boundary face: pressure and viscous stress, as the balances have them.
    virtual Vec3 force(const CellFace& face) const = 0;
};

class MeshFlowScheme : public Scheme {
public:
    /// Adds the owned unknowns to `numbering`, which is empty, in an order that suits incomplete LU.
    virtual std::unique_ptr<FreeFlowEquations> discretize(const MeshFlowProblem& problem,
                                                          Numbering& numbering) const = 0;

    /// Whether it heeds FluidLaw::stirred_state and BoundaryState::viscosity.
    virtual bool takes_turbulence() const { return false; }
};

}  // namespace seamflow
