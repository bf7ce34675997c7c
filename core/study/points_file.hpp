#pragma once

#include <string>

#include "seamflow/base/log.hpp"
#include "seamflow/base/table.hpp"

namespace seamflow {

/// Reads a table of sweep points as a spreadsheet or a person saves it: a row of keys, then a row for each
/// point. Commas, semicolons or tabs divide the cells. Title lines before the keys, empty rows and empty
/// columns are skipped, and decimal commas become points. Throws InputError for what is ambiguous.
Table parse_points(const std::string& text, const std::string& file, Log& log);

}  // namespace seamflow
