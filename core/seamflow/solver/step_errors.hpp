// The ways in which a time step may be off. All functions are collective.
#pragma once

#include <span>
#include <vector>

#include "seamflow/solver/backward_difference.hpp"
#include "seamflow/solver/system.hpp"

namespace seamflow {

/// The largest over the system's fields that have a memory, each against its largest size so far.
/// `largest_sizes` has those, squared, and is updated. Both states are gauged.
double distance_between(const System& system, const State& values, const State& others,
                        std::span<double> largest_sizes);

/// Values at the end of a step, and at the two times before.
struct ThreeLevels {
    const std::vector<double>& next;
    const std::vector<double>& last;
    const std::vector<double>& older;
};

/// By how much a step lifts a scalar above its former highest value in a cell whose own rate of change is
/// downward, or the reverse; relative to its range. Implicit Euler never does, and BDF2 does behind a front.
double overshoot_of(const System& system, const ThreeLevels& states, const BackwardDifference& difference,
                    std::span<const double> largest_sizes);

/// The error of a step by implicit Euler over its change, from the same step by BDF2. It is the largest over
/// the fields that still move: at this step's rate, `steps` of them would change one by a tenth of its way so
/// far.
double relative_error_of_euler(const System& system, const State& by_euler, const State& by_bdf2,
                               const State& last, double steps, std::span<const double> largest_sizes);

/// For each field but the velocity: whether the rate of change of its total amount is now against the last
/// step's change.
std::vector<bool> reversed_rates(const System& system, const ThreeLevels& stored,
                                 const BackwardDifference& difference);

}  // namespace seamflow
