#pragma once

#include <optional>
#include <vector>

#include "seamflow/coupling/force_extension.hpp"
#include "seamflow/coupling/mesh_flow_scheme.hpp"

namespace seamflow {

/// The body force, which enters the balances only by its work on the way across each face: from the inner
/// cell's centre through the face's, and on to the outer cell's. A pressure whose differences equal that work
/// holds the fluid at rest. That is exact for a gradient that is linear, or that jumps on the faces.
class Forces {
public:
    explicit Forces(const MeshFlowProblem& problem);

    void follow_laws(std::span<const LawForce> forces) { laws_ = forces; }

    /// `fluids` has each cell's.
    void update(std::span<const FluidState> fluids, double time);

    /// Pa, for any face of the part. On the boundary the way ends at the face.
    Dependent work(Index face) const { return exist_ ? works_[face] : Dependent(); }

    /// N/m^3.
    Vec3 in(Index cell) const;

    /// kg/(m^3 s), a row of the tensor; there must be laws.
    const std::array<Variable, 3>& drag(Index cell, int axis) const { return law(cell, axis).drag; }

private:
    Index entry(Index cell, int axis) const { return mesh_.dimension() * cell + axis; }
    const LawForce& law(Index cell, int axis) const {
        return laws_[entry(problem_.part.namesakes[cell], axis)];
    }
    Vec3 given_at(Index cell, const Vec3& point) const;
    double given_work(Index cell, const Vec3& end) const;
    void update_given();
    void add_work(const Face& face, int axis);

    const MeshFlowProblem& problem_;
    const Mesh& mesh_;
    bool exist_ = false;
    std::span<const LawForce> laws_;
    std::optional<double> time_;
    std::vector<Vec3> given_;          ///< in each cell: what does not follow the state
    std::vector<double> given_works_;  ///< for each face
    Dependents following_;             ///< for each cell and axis: the rest
    Dependents works_;
};

}  // namespace seamflow
