#pragma once

#include "seamflow/case/read_case.hpp"
#include "seamflow/case/setting.hpp"

namespace seamflow {

/// What a table picks by its name or its box. `sides` is false for regions, which have none.
Selection read_selection(const Setting& setting, int dimension, std::vector<std::string> groups, bool sides);

/// Reads [free_flow] and [porous] into `result`, and with them the case's dimension.
void read_subdomains(const Setting& root, const Document& document, const CaseContext& context, Case& result);

/// Over which a region's rasters are stretched.
Box extent_of(const Selection& region, const MeshData& mesh);

}  // namespace seamflow
