#pragma once

#include "seamflow/case/case.hpp"
#include "seamflow/case/setting.hpp"

namespace seamflow {

/// The flow's boundary conditions in both subdomains. `setup` must have its subdomains, fluid, gravity and
/// species. A species's boundary that is named after one of the flow's gets that one's faces.
void read_boundaries(const Setting& root, Case& setup);

}  // namespace seamflow
