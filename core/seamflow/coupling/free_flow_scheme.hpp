// The interface of a scheme for the free flow on a Cartesian grid.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "seamflow/base/grid_transfer.hpp"
#include "seamflow/coupling/dependents.hpp"
#include "seamflow/coupling/equations.hpp"
#include "seamflow/coupling/fluid_law.hpp"
#include "seamflow/coupling/plugin.hpp"
#include "seamflow/mesh/grid_part.hpp"
#include "seamflow/physics/flow_conditions.hpp"

namespace seamflow {

/// A face between a fluid cell and something else.
struct BoundaryFace {
    GridFace face;  ///< seen from the fluid cell
    BoundaryKind kind = BoundaryKind::velocity;
    Index entry = none;  ///< in the lists of the interface if it is part of it, else in `conditions`
};

/// What follows the state on a boundary face. Whatever is set replaces the condition's own value.
struct BoundaryState {
    std::array<std::optional<Variable>, 3> velocity;
    std::optional<Variable> excess_pressure;
    std::optional<Property> density;  ///< of fluid that enters

    /// From a wall law, in the cells next to the owned ones too. The stress is this times the difference of
    /// the velocity, over the distance to the cell's centre and the slip length. It holds what transpiration
    /// does.
    std::optional<Property> viscosity = {};
};

/// All that it refers to outlives the discretization.
template <class Part, class Boundary>
struct FlowProblemOn {
    const Part& part;
    const FluidLaw& fluid;
    std::span<const Boundary> boundary;  ///< within GridPart::reach, or each of Mesh::boundary_faces
    std::span<const FreeFlowCondition> conditions;
    std::span<const Vec3> slip_lengths;  ///< m, for each interface face and each tangent of its frame
    bool symmetric_slip = false;         ///< the slip law takes the whole shear rate, not dv_t/dn alone
    bool has_inertia = true;
    Convection convection = Convection::upwind;
    VectorField force;  ///< N/m^3
    Field mass_source;  ///< kg/(m^3 s)

    /// For each of `boundary`, or empty; new at each update. Only a scheme with an extension gets any.
    std::span<const BoundaryState> boundary_states = {};

    /// An adjoint solve takes it at its word. Otherwise it may lack terms that only slow Newton's method a
    /// little.
    bool needs_exact_jacobian = false;
};

struct FreeFlowProblem : FlowProblemOn<GridPart, BoundaryFace> {};

/// What the porous medium presents to each interface face.
struct InterfaceState {
    Dependents excess_pressure;  ///< balances the normal momentum flux
    Dependents mass_flux;        ///< kg/s into the medium
    Dependents medium_velocity;  ///< along each face's frame; empty unless slip is relative to it
};

struct FlowSample {
    double excess_pressure = 0;
    Vec3 velocity;
};

/// Where an unknown sits, and the volume that its balance covers.
using UnknownVisitor = std::function<void(Index unknown, const Vec3& position, double volume)>;

/// What a scheme needs for laws of the state and for forces. One that offers it also heeds
/// FreeFlowProblem::boundary_states and LocalFluid::mass_source.
class FreeFlowExtension {
public:
    virtual ~FreeFlowExtension() = default;

    /// Along the face's axis, for an owned cell or one next to it.
    virtual Variable velocity(const GridFace& face) const = 0;

    /// Adds kg/s out of an owned cell to the open item of `sum`.
    virtual void add_mass_flux(const GridFace& face, Dependents& sum) const = 0;

    /// N, of the fluid on an owned boundary face: pressure and viscous stress, as the balances have them.
    virtual Vec3 force(const GridFace& face) const = 0;
};

/// The free flow's equations on one rank. Its owned unknowns are the first of the whole system.
class FreeFlowDiscretization {
public:
    virtual ~FreeFlowDiscretization() = default;

    /// Registers the ghosts that the stencils need. Called once, when all owned unknowns are numbered.
    virtual void connect(Numbering& numbering) = 0;

    /// For any interface face or fluid cell of the grid. The velocity is positive along the face's axis.
    virtual Index interface_velocity_unknown(const GridFace& face, Numbering& numbering) const = 0;
    virtual Index pressure_unknown(const Ijk& cell, Numbering& numbering) const = 0;

    virtual void for_each_unknown(const UnknownVisitor& visit) const = 0;

    /// Ever coarser grids for multigrid, given the boundary faces of all ranks that are not of kind
    /// `velocity`.
    virtual std::vector<GridTransfer> coarse_grids(std::span<const BoundaryFace> open_boundary) const = 0;

    /// Sets the state to which the members below refer. `interface` lives until the next call.
    virtual void update(std::span<const double> state, double time, const InterfaceState& interface) = 0;

    virtual void assemble(const Instant& instant, Equations& equations) const = 0;

    /// Writes each row's stored quantity: momentum, or mass less a constant.
    virtual void store(std::span<double> stored) const = 0;

    /// For owned cells and their faces. Fluxes and sources are in kg/s; a flux is positive out of the cell.
    virtual double mass_flux(const GridFace& face) const = 0;
    virtual double mass_source(const Ijk& cell) const = 0;
    virtual FlowSample cell_mean(const Ijk& cell) const = 0;
    virtual FlowSample sample(const Ijk& cell, const Vec3& point) const = 0;

    /// Null if the scheme has none; cases that need it are then refused.
    virtual const FreeFlowExtension* extension() const { return nullptr; }
};

class FreeFlowScheme : public Scheme {
public:
    /// Adds the owned unknowns to `numbering`, which is empty, in an order that suits incomplete LU.
    virtual std::unique_ptr<FreeFlowDiscretization> discretize(const FreeFlowProblem& problem,
                                                               Numbering& numbering) const = 0;

    /// Whether it heeds FluidLaw::stirred_state and BoundaryState::viscosity.
    virtual bool takes_turbulence() const { return false; }
};

}  // namespace seamflow
