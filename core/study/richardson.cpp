#include "seamflow/study/richardson.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace seamflow {
namespace {

/// No scheme here is better than second order; much more means that two errors happen to cancel. At much less
/// the remaining error is several times the last difference, and depends on the order too strongly to be
/// told.
constexpr double lowest_credible_order = 0.5;
constexpr double highest_credible_order = 3.5;
constexpr double formal_order = 2;

/// Roache's factor of safety for the grid convergence index from three grids.
constexpr double safety = 1.25;

/// From the three values that end at `last`; NaN if they do not move one way.
double observed_order(const std::vector<double>& values, std::size_t last) {
    return std::log2((values[last - 1] - values[last - 2]) / (values[last] - values[last - 1]));
}

std::string doubt(double order, double earlier_order) {
    if (std::isnan(order)) {
        return "the values rise and fall";
    }
    if (order <= 0) {
        return "the differences do not shrink";
    }
    if (order < lowest_credible_order) {
        return "the differences shrink too slowly";
    }
    if (order > highest_credible_order) {
        return "the differences shrink faster than the schemes can explain";
    }
    if (std::isnan(earlier_order)) {
        return "the values rose and fell one level before";
    }
    return std::abs(order - earlier_order) > 1
               ? fmt::format("the order was {:.2f} one level before", earlier_order)
               : "";
}

}  // namespace

GridEstimate estimate_limit(const std::vector<double>& values, double noise) {
    const std::size_t last = values.size() - 1;
    const double change = values[last] - values[last - 1];
    GridEstimate estimate{values[last]};
    if (const double largest = std::max(std::abs(change), std::abs(values[last - 1] - values[last - 2]));
        largest <= noise) {
        return {values[last], NAN, values[last], largest, true, "converged: it does not depend on the grid"};
    }
    estimate.order = observed_order(values, last);
    if (const std::string reason =
            doubt(estimate.order, last > 2 ? observed_order(values, last - 1) : estimate.order);
        !reason.empty()) {
        estimate.verdict = "NOT converged: " + reason;
        return estimate;
    }
    estimate.extrapolated = values[last] + change / (std::exp2(estimate.order) - 1);
    estimate.uncertainty =
        safety * std::abs(change) / (std::exp2(std::min(estimate.order, formal_order)) - 1);
    estimate.has_converged = true;
    estimate.verdict = fmt::format("converging; uncertain by {:.2g} %",
                                   100 * estimate.uncertainty / std::abs(estimate.value));
    return estimate;
}

}  // namespace seamflow
