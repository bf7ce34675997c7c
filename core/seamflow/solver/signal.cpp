#include "seamflow/solver/signal.hpp"

#include <algorithm>
#include <cmath>
#include <queue>

#include "seamflow/base/geometry.hpp"

namespace seamflow {
namespace {

/// A change counts in full within this many steps, and beyond them by its mean slope. So a great change far
/// away does not hide a small pulse. It keeps a least weight, since a cusp is as curved on any scale.
constexpr double near_steps = 4;
constexpr double least_weight = 0.01;

/// Each level of the search for a pulse halves its span, and 40 reach the resolution of time. The rest is for
/// bounds that are too wide.
constexpr int most_bisections = 128;

/// The least that the variation on one side counts, relative to that on the other. It ends a pulse's foot.
constexpr double least_side = 1e-3;

constexpr double signal_round_off = 1e-12;

/// Toward one side, from values at distances that double, up to `reach`.
double variation_toward(int side, const Signal& signal, double time, const Straightness& wanted,
                        double reach) {
    const double own = signal.value(time);
    double largest = 0;
    for (double distance = wanted.step / 2; distance <= reach; distance *= 2) {
        const double weight = std::clamp(near_steps * wanted.step / distance, least_weight, 1.0);
        const double change =
            std::abs(signal.value(std::clamp(time + side * distance, 0.0, wanted.end)) - own);
        largest = std::isfinite(change) ? std::max(largest, weight * change) : largest;
    }
    return largest;
}

// On a pulse's foot one side varies far more than the other. Steps are long there, so that an error that is
// small against the peak still puts in much; hence the geometric mean.
double variation(const Signal& signal, double time, const Straightness& wanted, double reach) {
    const double before = variation_toward(-1, signal, time, wanted, reach);
    const double after = variation_toward(1, signal, time, wanted, reach);
    const double larger = std::max(before, after);
    const bool has_both_sides = std::min(time, wanted.end - time) > near_steps * wanted.step;
    return has_both_sides
               ? larger * std::sqrt(std::max(std::min(before, after) / (larger + 1e-300), least_side))
               : larger;
}

// Branch and bound: the span whose bounds lie farthest from the chord is halved, until none lies too far, or
// a value does.
bool stays_near_chord(const Signal& signal, Interval times, double distance) {
    struct Span {
        double bound;
        Interval times;

        bool operator<(const Span& other) const {
            return std::pair(bound, times.width()) < std::pair(other.bound, other.times.width());
        }
    };
    const double first = signal.value(times.low);
    const double last = signal.value(times.high);
    const double allowed = distance + signal_round_off * std::max(std::abs(first), std::abs(last));
    const auto chord = [&](double time) {
        return std::lerp(first, last, (time - times.low) / times.width());
    };
    std::priority_queue<Span> open;
    open.push({infinity, times});
    for (int bisections = 0; bisections < most_bisections && !open.empty(); ++bisections) {
        const Interval span = open.top().times;
        open.pop();
        if (std::abs(signal.value(span.middle()) - chord(span.middle())) > allowed) {
            return false;
        }
        for (const Interval half : {Interval{span.low, span.middle()}, Interval{span.middle(), span.high}}) {
            const Interval values = signal.bounds(half);
            const double bound = std::max(values.high - std::min(chord(half.low), chord(half.high)),
                                          std::max(chord(half.low), chord(half.high)) - values.low);
            if (bound > allowed && half.width() < span.width()) {
                open.push({bound, half});
            }
        }
    }
    return true;
}

}  // namespace

// What is near mostly decides, and costs less.
bool is_straight(const Signal& signal, Interval times, const Straightness& wanted) {
    return signal.bounds(times).width() == 0 ||
           std::ranges::any_of(std::array{near_steps * wanted.step, 2 * wanted.end}, [&](double reach) {
               return stays_near_chord(signal, times,
                                       wanted.tolerance * variation(signal, times.middle(), wanted, reach));
           });
}

}  // namespace seamflow
