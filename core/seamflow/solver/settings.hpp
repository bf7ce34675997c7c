#pragma once

#include <vector>

#include "seamflow/base/geometry.hpp"

namespace seamflow {

enum class TimeScheme { euler, bdf2 };

struct TimeSettings {
    double end = 0;
    double step = 0;
    TimeScheme scheme = TimeScheme::euler;
    bool adaptive = false;
    double tolerance = 0;
    double max_step = infinity;
    bool has_steady_flow = false;
    double checkpoint_interval = 0;  ///< s of wall time
    std::vector<double> outputs;     ///< ascending; the last is `end`
};

enum class PreconditionerChoice { automatic, ilu, multigrid, direct };

struct SolverSettings {
    PreconditionerChoice preconditioner = PreconditionerChoice::automatic;
    double tolerance = 0;
    int max_iterations = 0;
    bool needs_exact_jacobian = false;  ///< for an adjoint solve
};

}  // namespace seamflow
