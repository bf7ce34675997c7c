#include "seamflow/physics/retention.hpp"

#include <algorithm>
#include <cmath>

namespace seamflow {
namespace {

constexpr double oven_dry = 1e9;  // Pa

/// Below this alpha p_c the permeabilities are linear. For n < 2 their slopes would be infinite at
/// saturation.
constexpr double ramp_end = 0.01;

/// The dry branch's two corners are rounded over about these spans of ln p_c, so that Newton's method meets
/// no kink, and so that a cell keeps some water at any pressure.
constexpr double wet_rounding = 0.5;
constexpr double dry_rounding = 0.25;

/// A saturation that counts as none.
constexpr double trace = 1e-5;

/// The factor on the saturation beyond the wilting point: 1 - ln(p_c / wilting) / ln(oven dry / wilting).
Sloped dry_factor(double pressure) {
    const auto rounded = [](double span) { return std::hypot(span, wet_rounding) - wet_rounding; };
    const double whole = rounded(std::log(oven_dry / Retention::wilting_point));
    const double span = std::log(pressure / Retention::wilting_point);
    const double left = std::exp((whole - rounded(span)) / dry_rounding);
    const double at_start = std::log1p(std::exp(whole / dry_rounding));
    return {
        std::log1p(left) / at_start,
        -left / (1 + left) * span / (std::hypot(span, wet_rounding) * dry_rounding * pressure * at_start)};
}

/// Where `holds` turns false, between two pressures.
template <class Holds>
double bisect_pressure(double low, double high, const Holds& holds) {
    for (int round = 0; round < 60; ++round) {
        const double middle = std::sqrt(low * high);
        (holds(middle) ? low : high) = middle;
    }
    return low;
}

}  // namespace

// With y = (alpha p_c)^n, S_e = (1 + y)^-m, and Mualem's 1 - S_e^(1/m) is y / (1 + y).
Wetness Retention::unextended(double capillary_pressure) const {
    const double m = 1 - 1 / curve_.n;
    const double y = std::pow(curve_.alpha * capillary_pressure, curve_.n);
    const double rate = m * curve_.n / (capillary_pressure * (1 + y));
    const double drained = -std::expm1(-m * std::log1p(y));
    const double effective = std::pow(1 + y, -m);
    const double filled = -std::expm1(-m * std::log1p(1 / y));
    const double liquid = std::sqrt(effective) * filled * filled;
    const double gas = std::sqrt(drained) * (1 - filled) * (1 - filled);
    return {{std::lerp(curve_.residual, 1.0, effective), -(1 - curve_.residual) * effective * y * rate},
            {liquid, -liquid * rate * (y / 2 + 2 * (1 - filled) / filled)},
            {gas, gas * rate * (effective * y / (2 * drained) + 2)}};
}

Wetness Retention::at(double capillary_pressure) const {
    const double ramp = ramp_end / curve_.alpha;
    if (capillary_pressure <= 1e-9 * ramp) {
        return {{1}, {1}, {0}};
    }
    Wetness result = unextended(capillary_pressure);
    if (capillary_pressure < ramp) {
        const Wetness end = unextended(ramp);
        const double loss = (1 - end.liquid_permeability.value) / ramp;
        const double gain = end.gas_permeability.value / ramp;
        result.liquid_permeability = {1 - loss * capillary_pressure, -loss};
        result.gas_permeability = {gain * capillary_pressure, gain};
    }
    if (capillary_pressure > wilting_point) {
        const auto [value, slope] = result.saturation;
        const Sloped factor = dry_factor(capillary_pressure);
        result.saturation = {value * factor.value, slope * factor.value + value * factor.slope};
    }
    return result;
}

// Far from saturation k_r falls as p_c^-(5 n - 1)/2.
Sloped Retention::greatest_pull(double capillary_pressure) const {
    const double share = capillary_pressure > 0 ? 2 / (5 * curve_.n - 3) : 0;
    const double pull = std::hypot(1 / curve_.alpha, share * capillary_pressure);
    return {pull, share * share * capillary_pressure / pull};
}

// A saturated medium has no capillary pressure of its own, and gets that of the first air. A dry one
// goes beyond oven dryness only until a trace is left.
double Retention::capillary_pressure(double saturation) const {
    return bisect_pressure(ramp_end / curve_.alpha, driest, [&](double pressure) {
        return at(pressure).saturation.value > std::max(saturation, pressure > oven_dry ? trace : 0);
    });
}

}  // namespace seamflow
