#pragma once

#include "seamflow/stepping/newton.hpp"

namespace seamflow {

/// Finds the steady state from `state` by Newton's method: alone, then with continuation, then in
/// pseudo-time. Throws ConvergenceError if all three fail.
void solve_steady(CoupledModel& model, Newton& newton, State& state, Log& log);

}  // namespace seamflow
