#pragma once

namespace seamflow {

/// BDF2, for a step that is `ratio` times the last. A ratio of 0 gives implicit Euler. The rate of change of
/// S is `weight * S - history`, as in Instant.
class BackwardDifference {
public:
    BackwardDifference(double step, double ratio) : step_(step), ratio_(ratio) {}

    double weight() const { return (1 + 2 * ratio_) / (1 + ratio_) / step_; }
    double history(double last, double older) const {
        return ((1 + ratio_) * last - ratio_ * ratio_ / (1 + ratio_) * older) / step_;
    }
    double rate(double next, double last, double older) const {
        return weight() * next - history(last, older);
    }

private:
    double step_;
    double ratio_;
};

}  // namespace seamflow
