#pragma once

#include "seamflow/stepping/newton.hpp"

namespace seamflow {

/// Finds the steady state from `state`. If Newton's method fails at once, the inertia is turned down until it
/// succeeds, and then raised step by step. Throws ConvergenceError if that does not reach the full inertia.
void solve_steady(CoupledModel& model, Newton& newton, State& state, Log& log);

}  // namespace seamflow
