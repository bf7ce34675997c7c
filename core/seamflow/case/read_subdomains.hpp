#pragma once

#include "seamflow/case/read_case.hpp"
#include "seamflow/case/setting.hpp"

namespace seamflow {

/// For a name that selects nothing.
inline constexpr const char* box_remedy = " Any other name needs a box: min = [...], max = [...].";

/// `all`, and `xmin` to `zmax`.
std::vector<std::string> side_names(int dimension);

/// What a table picks by its name or its box. `sides` is false for regions, which have none. A boundary's
/// name that is no side and no group is left for `read_boundaries` to look up.
Selection read_selection(const Setting& setting, int dimension, const std::vector<std::string>& groups,
                         bool sides);

/// Reads [free_flow] and [porous] into `result`, and with them the case's dimension.
void read_subdomains(const Setting& root, const Document& document, const CaseContext& context, Case& result);

/// Over which a region's rasters are stretched.
Box extent_of(const Selection& region, const MeshData& mesh);

}  // namespace seamflow
