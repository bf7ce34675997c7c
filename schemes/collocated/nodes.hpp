#pragma once

#include <array>
#include <vector>

#include "seamflow/coupling/mesh_flow_scheme.hpp"

namespace seamflow {

/// Where the scheme has values, and their unknowns. A *node* is a cell or, after all cells, a boundary face.
///
/// A boundary face whose velocity is not given has it as unknowns, along its frame. Those of a cell's faces
/// are numbered first, then its own velocity, and last its pressure, whose pivot they make.
class Nodes {
public:
    struct Cell {
        std::array<Index, 3> velocity{none, none, none};
        Index pressure = none;
    };

    struct Wall : MeshBoundary {
        Frame frame;
        std::array<Index, 3> velocity{none, none, none};  ///< along the frame
    };

    Nodes(const MeshFlowProblem& problem, Numbering& numbering);
    void connect(Numbering& numbering);

    Index size() const { return count(cells_) + count(walls_); }
    const Cell& cell(Index cell) const { return cells_[cell]; }
    const std::vector<Wall>& walls() const { return walls_; }
    Index node_of_wall(Index wall) const { return count(cells_) + wall; }

    bool is_turbulent() const { return problem_.is_turbulent; }

    /// None for an inner face.
    Index wall_of(Index face) const { return wall_of_face_[face]; }

    /// The faces of the owned cells are the first so many.
    Index owned_faces() const { return owned_faces_; }

    /// Of any boundary face of the part that has one.
    Index face_unknown(const CellFace& face, int direction, Numbering& numbering) const;

    /// |A| over the distance along the normal, from the inner cell's centre to the outer one's or to the
    /// face.
    double conductance(Index face) const { return conductances_[face]; }

    /// The share of a slipping wall's tangential velocity that follows its cell's: l / (l + d).
    double slip_share(const Wall& wall, int direction) const;

private:
    Key face_key(const CellFace& face) const;
    bool has_unknown(const Wall& wall, int direction) const;

    const MeshFlowProblem& problem_;
    const Mesh& mesh_;
    std::vector<Cell> cells_;
    std::vector<Wall> walls_;
    std::vector<Index> wall_of_face_;
    std::vector<double> conductances_;
    Index owned_faces_ = 0;
};

}  // namespace seamflow
