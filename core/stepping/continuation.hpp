#pragma once

#include "seamflow/stepping/newton.hpp"

namespace seamflow {

/// Reaches the steady state from `state` by turning the inertia down until Newton's method succeeds, and then
/// raising it stage by stage. False, with `state` at the last stage solved, if the stages stall.
bool continue_from_stokes(Newton& newton, State& state, Log& log);

}  // namespace seamflow
