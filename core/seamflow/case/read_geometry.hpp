// Grids and meshes from their settings.
#pragma once

#include "seamflow/case/setting.hpp"
#include "seamflow/mesh/cartesian_grid.hpp"
#include "seamflow/mesh/mesh_data.hpp"

namespace seamflow {

struct Resolution {
    int halvings;   ///< of every cell that the case describes
    double memory;  ///< bytes, of all ranks together; a grid that needs more is refused before it is made
};

/// In memory, with its mesh and its flux maps.
inline constexpr int unknowns_per_porous_cell = 2;

/// `cells` are as the case gives them.
void refuse_if_too_large(const Setting& setting, double cells, int unknowns_per_cell, int dimension,
                         const Resolution& resolution);

/// 2 or 3, from the length of a box's `min`.
int read_dimension(const Setting& box);

/// With its solids.
CartesianGrid read_free_flow_grid(const Setting& free_flow, int dimension, const Resolution& resolution);

/// Carves the boxes out of `free_flow`, which may be null. A box without cells of its own takes every
/// `carving_ratio`-th line of that grid.
MeshData read_porous_boxes(const Setting& boxes, int dimension, CartesianGrid* free_flow, int carving_ratio,
                           const Resolution& resolution);

}  // namespace seamflow
