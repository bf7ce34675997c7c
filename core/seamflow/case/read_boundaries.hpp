#pragma once

#include "seamflow/case/case.hpp"
#include "seamflow/case/setting.hpp"

namespace seamflow {

/// The flow's boundary conditions in both subdomains. `setup` must have its subdomains, fluid and gravity.
void read_boundaries(const Setting& root, Case& setup);

}  // namespace seamflow
