#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "seamflow/base/log.hpp"
#include "seamflow/mesh/cartesian_grid.hpp"

namespace seamflow {

using NamedArrays = std::map<std::string, std::vector<double>>;

/// Those of the `wanted` arrays that a file of Eclipse's keywords defines, after all its edits; there is at
/// least one. PORO and the permeabilities are zero where ACTNUM or PORO is, and all but PERMZ are multiplied
/// by NTG.
NamedArrays read_grdecl(const std::string& text, const std::string& file, const Ijk& cells,
                        const std::set<std::string>& wanted, Log& log);

}  // namespace seamflow
