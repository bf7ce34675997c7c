#pragma once

#include "seamflow/case/grdecl_parser.hpp"

namespace seamflow {

/// The arrays among `geometry` that may make the cells other than a raster's, which are equal and lie level.
std::vector<std::string> uneven_geometry(const std::vector<ArrayEdit>& geometry, const Ijk& cells);

}  // namespace seamflow
