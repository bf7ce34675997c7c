#pragma once

#include <string>
#include <vector>

#include "seamflow/base/log.hpp"

namespace seamflow {

/// The numbers of a plain raster file. Throws InputError unless there are `cells` of them.
///
/// Numbers are separated by blanks, commas or semicolons; `n*value` repeats one. Lines of text before the
/// first number are a title, and `#` and `--` start comments. Commas are decimal marks if only that gives the
/// right length.
std::vector<double> parse_raster(const std::string& text, const std::string& file, std::size_t cells,
                                 Log& log);

}  // namespace seamflow
