#include "seamflow/case/operation_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "seamflow/base/geometry.hpp"

namespace seamflow {
namespace {

constexpr Interval all_numbers{-infinity, infinity};

/// The ends, and zero if that lies between them.
struct TellingPoints {
    explicit TellingPoints(Interval range)
        : points{range.low, range.high, 0},
          size(range.low < 0 && range.high > 0 ? 3
               : range.low < range.high        ? 2
                                               : 1) {}

    auto begin() const { return points.begin(); }
    auto end() const { return points.begin() + size; }

    std::array<double, 3> points;
    int size;
};

/// For a function that is monotone in each argument on either side of zero.
Interval hull_of_ends(const Operation& operation, Interval a, Interval b) {
    Interval hull{NAN, NAN};
    bool lacks_value = false;
    for (const double first : TellingPoints(a)) {
        for (const double second : TellingPoints(b)) {
            const double value = operation.value(first, second);
            hull = {std::fmin(hull.low, value), std::fmax(hull.high, value)};
            lacks_value = lacks_value || std::isnan(value);
        }
    }
    return lacks_value && !std::isnan(hull.low) ? all_numbers : hull;
}

/// Whether it holds `phase` plus a multiple of `period`.
bool holds_phase(Interval range, double phase, double period) {
    return std::floor((range.high - phase) / period) >= std::ceil((range.low - phase) / period);
}

Interval hull_of_wave(const Operation& operation, Interval a, double crest) {
    constexpr double period = 2 * std::numbers::pi;
    const Interval ends = hull_of_ends(operation, a, {});
    return {holds_phase(a, crest + period / 2, period) ? -1 : ends.low,
            holds_phase(a, crest, period) ? 1 : ends.high};
}

OperationBounds bounds_of_remainder(const Operation& operation, Interval a, Interval b) {
    const auto quotient = [&](double of, double by) {
        return std::round((of - operation.value(of, by)) / by);
    };
    const double first = quotient(a.low, b.low);
    const bool wraps =
        !std::isnan(a.low) && (b.contains(0) || quotient(a.high, b.low) != first ||
                               quotient(a.low, b.high) != first || quotient(a.high, b.high) != first);
    return {wraps ? Interval{std::min(b.low, 0.0), std::max(b.high, 0.0)} : hull_of_ends(operation, a, b),
            wraps};
}

/// Whether `a < b` holds for some values and not for others.
bool may_cross(Interval a, Interval b) {
    return a.low < b.high && a.high >= b.low;
}

}  // namespace

OperationBounds bounds_of(const Operation& operation, Interval a, Interval b) {
    using enum Operation::Shape;
    constexpr double pi = std::numbers::pi;
    const Interval ends = hull_of_ends(operation, a, b);
    switch (operation.shape) {
        case monotone:
            return {ends};
        case quotient:
            return {b.contains(0) ? all_numbers : ends};
        case power:
            return {a.contains(0) && b.low < 0 ? all_numbers : ends};
        case sine:
            return {hull_of_wave(operation, a, pi / 2)};
        case cosine:
            return {hull_of_wave(operation, a, 0)};
        case tangent:
            return {holds_phase(a, pi / 2, pi) ? all_numbers : ends};
        case angle:
            return may_cross(a, {}) && b.low <= 0 ? OperationBounds{{-pi, pi}, true} : OperationBounds{ends};
        case steps:
        case logic:
            return {ends, ends.low < ends.high};
        case equality:
            return a.low <= b.high && b.low <= a.high && a.width() + b.width() > 0
                       ? OperationBounds{{0, 1}, true}
                       : OperationBounds{ends};
        case remainder:
            return bounds_of_remainder(operation, a, b);
        case magnitude:
            return {ends, false, may_cross(a, {})};
        case least:
            return {ends, false, may_cross(b, a)};
        case greatest:
            return {ends, false, may_cross(a, b)};
    }
    return {all_numbers};
}

}  // namespace seamflow
