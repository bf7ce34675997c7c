#pragma once

namespace seamflow {

/// The numbers from `low` to `high`, with both.
struct Interval {
    double low = 0;
    double high = 0;

    double width() const { return high - low; }
    double middle() const { return low + width() / 2; }
    bool contains(double value) const { return low <= value && value <= high; }
};

}  // namespace seamflow
