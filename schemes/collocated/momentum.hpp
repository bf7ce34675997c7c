#pragma once

#include "collocated/carried.hpp"
#include "collocated/mesh_flow.hpp"
#include "seamflow/coupling/mean_viscosity.hpp"

namespace seamflow {

/// The balance of momentum in each cell, and the conditions on each boundary face that has unknowns.
///
/// A term is a two-point difference, whose derivatives go in the matrix, plus a correction, whose derivatives
/// are applied by `add_correction`.
class Momentum {
public:
    Momentum(const MeshFlowProblem& problem, const Nodes& nodes, const MeshFlow& flow)
        : problem_(problem), mesh_(problem.part.mesh), nodes_(nodes), flow_(flow) {}

    /// After the flow's.
    void update(const Instant& instant);

    void add_cell(Index cell, int axis, const Instant& instant, Equations& equation) const;
    void add_condition(Index wall, int direction, const Instant& instant, Equations& equation) const;

    /// Adds what a change of a face's corrections does to the rows at it.
    void add_correction(Index face, const Corrections& change, const Vec3& across, double* residuals) const;

    auto stored(Index cell, int axis) const {
        return mesh_.volume(cell) * (flow_.fluid(cell).density * flow_.velocity(cell, axis));
    }
    Vec3 force(Index wall) const;

private:
    Convection convection_out_of(Index cell, Index face) const;
    Linearized<4> viscosity(Index face) const;
    void add_inner_face(Index cell, Index face, int axis, const Instant& instant, Equations& equation) const;
    void add_wall(Index wall, int axis, const Instant& instant, Equations& equation) const;
    auto suction(Index face, const Instant& instant) const;
    void add_straightening(Index wall, const Variable& along, const Instant& instant,
                           Equations& equation) const;
    bool takes_whole_stress(const Nodes::Wall& wall, int direction) const;
    void add_wall_correction(Index wall, const Corrections& change, double* residuals) const;

    const MeshFlowProblem& problem_;
    const Mesh& mesh_;
    const Nodes& nodes_;
    const MeshFlow& flow_;
    double inertia_ = 0;
    std::vector<Carried> carried_;  ///< for each owned face and axis
    MeanViscosity mean_viscosity_;
};

}  // namespace seamflow
