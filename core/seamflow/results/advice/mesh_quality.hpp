#pragma once

#include <string>

#include "seamflow/base/log.hpp"
#include "seamflow/base/parallel/communicator.hpp"
#include "seamflow/mesh/mesh_part.hpp"

namespace seamflow {

/// The worst of a mesh's inner faces and cells.
struct MeshQuality {
    double slant = 0;     ///< degrees between a face's normal and the line through its cells' centres
    double skewness = 0;  ///< the distance from that line to the face's centre, over the line's length
    double growth = 1;    ///< of the volume from a cell to its neighbour
    double share_of_steep_faces = 0;
    std::string most_slanted;

    /// Collective.
    static MeshQuality of(const MeshPart& part, const Communicator& communicator);

    std::string describe() const;

    /// If the free flow will be much less accurate on it than its number of cells promises.
    void warn(Log& log) const;
};

}  // namespace seamflow
