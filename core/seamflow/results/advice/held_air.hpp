#pragma once

#include <vector>

#include "seamflow/base/log.hpp"
#include "seamflow/model/balance/solution.hpp"

namespace seamflow {

/// Collective. What the air of a case with evaporation would do in the present state, to an extent that
/// matters, if time.steady_flow did not hold its flow. All ranks get the same.
std::vector<Warning> omissions_of_held_air(const Solution& solution, double time);

}  // namespace seamflow
