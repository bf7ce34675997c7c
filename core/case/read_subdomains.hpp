#pragma once

#include "seamflow/case/read_case.hpp"
#include "seamflow/case/setting.hpp"

namespace seamflow {

/// Reads [free_flow] and [porous] into `result`, and with them the case's dimension.
void read_subdomains(const Setting& root, const Document& document, const CaseContext& context, Case& result);

}  // namespace seamflow
