#pragma once

#include "seamflow/solver/newton.hpp"

namespace seamflow {

/// What was seen on the way through pseudo-time.
struct March {
    bool has_settled = false;
    bool has_broken_down = false;   ///< even the shortest step failed
    int steps = 0;                  ///< that converged
    std::string last_failure = {};  ///< of a step; empty if none failed
    double time = 0;                ///< s

    /// Of the latest steps, with changes as System::relative_change has them.
    struct Stretch {
        int steps = 0;
        double path = 0;  ///< the sum of their changes
        double net = 0;   ///< between the first state and the last, relative to the smaller
        double last_change = 0;
        double first_rate = 0;  ///< 1/s
        double last_rate = 0;
    };
    Stretch latest;
};

/// Reaches the steady state from `state` by implicit Euler steps with the boundary values held at t = 0. Each
/// is as long as Newton's method can bear, and the last is infinite.
March settle_in_pseudo_time(Newton& newton, State& state, Log& log);

}  // namespace seamflow
