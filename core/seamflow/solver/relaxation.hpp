#pragma once

#include "seamflow/solver/newton.hpp"

namespace seamflow {

/// Reaches the steady state from `state` by steps between Picard's linearization, which converges from afar
/// but slowly, and Newton's, which does the opposite. The smaller the steps get, the nearer to Newton's they
/// are taken. False if they do not get small; `state` then stays as it was.
bool relax(Newton& newton, State& state, Log& log);

}  // namespace seamflow
