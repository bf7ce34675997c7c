#pragma once

#include <array>

#include "seamflow/coupling/derivatives.hpp"
#include "seamflow/physics/flow_conditions.hpp"

namespace seamflow {

/// One side of a control volume's face: the nearest value and, for van Leer, the one behind it.
struct ConvectionSide {
    Variable near;
    double to_face = 0;  ///< distance from `near` to the face
    Variable far;
    double to_far = 0;  ///< distance from `near` to `far`; zero if there is none
};

/// The value that crosses a face, with its slopes by the velocities on the two sides.
struct Carried {
    double value;
    Property inner;
    Property outer;
    Property inner_far = {};
    Property outer_far = {};

    Carried reversed() const { return {value, outer, inner, outer_far, inner_far}; }

    void propagate(double weight, Gradient& gradient) const {
        for (const Property& velocity : {inner, outer, inner_far, outer_far}) {
            gradient.add(velocity.unknown, weight * velocity.slope);
        }
        gradient.note_operand(weight * value);
    }
};

/// The value that crosses the face from `upstream`: near + slope * distance, with the slope
/// the difference across the face (central), or the harmonic mean of that and the one behind it (van Leer).
/// Next to a boundary, where there is none behind, van Leer is central. The limiter's exact derivative may
/// point wholly downwind; with no `feedback` the slope is a frozen multiple of the difference behind, which
/// never does.
inline Carried interpolated(double feedback, const ConvectionSide& upstream,
                            const ConvectionSide& downstream) {
    const double spacing = upstream.to_face + downstream.to_face;
    const double ahead = (downstream.near.value - upstream.near.value) / spacing;
    double by_ahead = 1;
    double by_behind = 0;  // derivatives of the slope by the two differences
    double slope = ahead;
    if (upstream.to_far > 0) {
        const double behind = (upstream.near.value - upstream.far.value) / upstream.to_far;
        const double share = ahead * behind > 0 ? behind / (ahead + behind) : 0;
        slope = 2 * ahead * share;
        by_ahead = 2 * share * share * feedback;
        by_behind = share > 0 ? 2 * (1 - share) * (1 - feedback * share) : 0;
    }
    const double by_next = upstream.to_face * by_ahead / spacing;
    const double by_far = upstream.to_far > 0 ? -upstream.to_face * by_behind / upstream.to_far : 0;
    return {upstream.near.value + upstream.to_face * slope,
            {0, 1 - by_next - by_far, upstream.near.unknown},
            {0, by_next, downstream.near.unknown},
            {0, by_far, upstream.far.unknown},
            {0, 0, downstream.far.unknown}};
}

/// What is carried by a flow out of `inner`, or into it if `outflow` is negative.
inline Carried convected_value(Convection scheme, double feedback, double outflow,
                               const ConvectionSide& inner, const ConvectionSide& outer) {
    const bool leaves = outflow >= 0;
    if (scheme == Convection::upwind) {
        return {leaves ? inner.near.value : outer.near.value,
                {0, leaves ? 1.0 : 0.0, inner.near.unknown},
                {0, leaves ? 0.0 : 1.0, outer.near.unknown}};
    }
    return leaves ? interpolated(feedback, inner, outer) : interpolated(feedback, outer, inner).reversed();
}

}  // namespace seamflow
