// Where the turbulence model is used beyond what it was made for. All are collective, and need a turbulent
// case.
#pragma once

#include "seamflow/base/log.hpp"
#include "seamflow/model/balance/solution.hpp"

namespace seamflow {

/// Warns of roughness that is much taller than the cells at its wall. Throws InputError if it fills the flow.
void judge_roughness(const Solution& solution, Log& log);

/// On a mesh, the cells at walls must lie in layers along them.
void warn_of_unlayered_walls(const Solution& solution, Log& log);

/// Only where the flow runs along the medium. It takes the solution's friction velocity, unless one is given.
void warn_of_permeable_bed(const Solution& solution, std::optional<double> friction_velocity, Log& log);

void warn_of_stratification(const Solution& solution, Log& log);

}  // namespace seamflow
