#pragma once

#include <optional>
#include <string>

#include "seamflow/base/errors.hpp"
#include "seamflow/solver/pseudo_time.hpp"

namespace seamflow {

/// Collective. Says after `headline` what was seen of a steady solve that ended at `state`, and what may help
/// against that. It doubts that there is a steady state only if the march in pseudo-time gives a reason.
ConvergenceError steady_failure(const std::string& headline, Newton& newton, const State& state,
                                const std::optional<March>& march);

}  // namespace seamflow
