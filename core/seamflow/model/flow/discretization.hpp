#pragma once

#include <memory>
#include <vector>

#include "seamflow/model/flow/exchange.hpp"

namespace seamflow {

/// Which laws of the state the case gives its cells; the values come later.
LocalLaws local_laws_of(const Case& setup);

/// The flow's discrete equations on one rank, in parts that refer to each other and to the case. Those of a
/// subdomain that the case lacks are null.
struct Discretization {
    /// Collective. Numbers the owned unknowns. Throws InputError if the case needs more than its scheme can
    /// do.
    Discretization(const Case& whole_case, const Domain& whole_domain, Numbering& numbering);
    Discretization(const Discretization&) = delete;
    Discretization& operator=(const Discretization&) = delete;

    void connect(Numbering& numbering);

    /// Sets the state, which has values for the ghosts too, in all parts.
    void update(std::span<const double> state, const Instant& instant);

    /// The owned unknowns of both subdomains, but for the Darcy velocities. A mortar's have no volume.
    void for_each_unknown(const UnknownVisitor& visit) const;

    /// The law of the pressure on an open piece.
    const Law& pressure_on(const Piece& piece) const;

    /// For a cell; `pressures` must have it.
    FluidState fluid_in(Index cell, std::span<const double> state) const;

    const Case& setup;
    const Domain& domain;
    FluidLaw fluid;
    std::vector<FreeFlowCondition> conditions;  ///< of the case's patches, and last the wall
    std::vector<Vec3> slip_lengths;
    std::vector<BoundaryState>
        wall_states;  ///< both empty unless something on the boundary follows the state
    std::vector<FacetState> facet_states;

    std::unique_ptr<FreeFlowEquations> free_flow;
    std::unique_ptr<DarcyFlow> darcy;
    std::unique_ptr<Exchange> exchange;
    Index free_flow_unknowns = 0;
    Index unknowns = 0;  ///< the owned ones

    /// Each cell's pressure unknown, by site; for the free flow's halo only if a law or an inlet may need it.
    std::vector<Index> pressures;

private:
    void discretize_free_flow(Numbering& numbering);
    template <class Part, class Boundary>
    FlowProblemOn<Part, Boundary> problem_on(const Part& part, const std::vector<Boundary>& boundary) const;
    void choose_pressure_level();

    std::vector<MeshBoundary> mesh_boundary_;
    InterfaceState no_interface_;
};

}  // namespace seamflow
