#pragma once

#include <functional>

#include "seamflow/base/interval.hpp"

namespace seamflow {

/// A given function of time, which the steps must follow.
struct Signal {
    std::function<double(double time)> value;

    /// They may be too wide, if they close in on the value as the times do.
    std::function<Interval(Interval times)> bounds;
};

struct Straightness {
    double step;       ///< s: the signal's variation within a few of these is the measure
    double end;        ///< of the run, beyond which it does not count
    double tolerance;  ///< relative to that variation
};

/// Whether the signal stays near its chord over these times. Its bounds lead to a pulse, however short.
bool is_straight(const Signal& signal, Interval times, const Straightness& wanted);

}  // namespace seamflow
