#pragma once

#include <string>
#include <vector>

#include "seamflow/base/log.hpp"
#include "seamflow/mesh/cartesian_grid.hpp"

namespace seamflow {

/// The numbers of a plain raster file. Throws InputError unless there is one for each cell, and warns if its
/// lines suggest other counts.
///
/// Numbers are separated by blanks, commas or semicolons; `n*value` repeats one. Lines of text before the
/// first number are a title, and `#` and `--` start comments. Commas are decimal marks if only that gives the
/// right length.
std::vector<double> parse_raster(const std::string& text, const std::string& file, const Ijk& cells,
                                 Log& log);

}  // namespace seamflow
