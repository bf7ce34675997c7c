// Grids and meshes from their settings.
#pragma once

#include "seamflow/base/log.hpp"
#include "seamflow/case/setting.hpp"
#include "seamflow/mesh/cartesian_grid.hpp"
#include "seamflow/mesh/mesh_data.hpp"

namespace seamflow {

/// The memory that a solve with this many unknowns needs, in bytes, from measurements with the default
/// solver.
double estimated_memory(double unknowns, int dimension);

/// 2 or 3, from the length of a box's `min`.
int read_dimension(const Setting& box);

/// With its solids. `memory` is what all ranks have together; a grid that needs more is refused before it is
/// made.
CartesianGrid read_free_flow_grid(const Setting& free_flow, int dimension, double memory);

/// Carves the boxes out of `free_flow`, which may be null. A box without cells of its own takes every
/// `carving_ratio`-th line of that grid.
MeshData read_porous_boxes(const Setting& boxes, int dimension, CartesianGrid* free_flow, int carving_ratio,
                           double memory);

MeshData read_mesh_file(const Setting& file, Log& log);

}  // namespace seamflow
