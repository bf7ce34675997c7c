#pragma once

#include "seamflow/case/read_raster.hpp"

namespace seamflow {

/// Warns if the raster's layers may be upside down, or if the mesh is too coarse to show its values.
void warn_of_doubts(const Setting& table, const Raster& raster, const MeshData& mesh, Log& log);

}  // namespace seamflow
