#pragma once

#include "seamflow/base/log.hpp"
#include "seamflow/case/case.hpp"
#include "seamflow/case/setting.hpp"

namespace seamflow {

/// A raster is stretched over `extent`.
TensorField read_permeability(const Setting& setting, const MeshData& mesh, const Box& extent, Log& log);

}  // namespace seamflow
