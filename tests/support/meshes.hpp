#pragma once

#include <string>

#include "seamflow/mesh/mesh_data.hpp"

namespace seamflow {

/// The unit square or cube in n cells along each axis, each split into cells of this shape. Inner points are
/// moved at random by up to `jitter` of a cell; hexahedra and prisms only in x and y, so their faces stay
/// flat.
MeshData lattice(CellShape shape, int n, double jitter = 0);

/// As Gmsh's format 2.2.
std::string as_gmsh(const MeshData& mesh);

}  // namespace seamflow
