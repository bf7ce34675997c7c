#include "seamflow/study/fit/estimate.hpp"

#include <algorithm>

#include <boost/math/distributions/chi_squared.hpp>
#include <boost/math/distributions/students_t.hpp>
#include <fmt/core.h>

#include "seamflow/base/index.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/study/fit/linearization.hpp"

namespace seamflow {
namespace {

using Inverse = Linearization::Inverse;

bool is_free(const Inverse& inverse, Index index) {
    return inverse.freedom(index, index) > 1e-4;
}

/// In the limit of no effect, the free directions outweigh all others.
double correlation_of(const Inverse& inverse, Index one, Index other) {
    if (is_free(inverse, one) != is_free(inverse, other)) {
        return 0;
    }
    const Eigen::MatrixXd& matrix = is_free(inverse, one) ? inverse.freedom : inverse.covariance;
    return one == other ? 1
                        : std::clamp(matrix(one, other) / std::sqrt(matrix(one, one) * matrix(other, other)),
                                     -1.0, 1.0);
}

/// `deviation` is the coordinate's. Beyond a factor of e, or a quarter of the range, the data add little.
Estimate::Parameter parameter_with(const Unknown& unknown, double value, double deviation, double quantile) {
    const auto at = [&](double sign) {
        const double coordinate = coordinate_of(unknown, value) + sign * quantile * deviation;
        return std::isnan(coordinate) ? NAN : value_at(unknown, std::max(coordinate, 0.0));
    };
    return {unknown, value, std::isinf(deviation) ? NAN : deviation * stretch_at(unknown, value),
            at(-1),  at(1), !(deviation > (unknown.is_logarithmic() ? 1 : 0.25))};
}

void doubt_parameter(const Estimate& estimate, Index index, std::vector<Warning>& doubts) {
    const Estimate::Parameter& own = estimate.parameters[index];
    std::vector<std::string> twins;
    for (Index other = 0; other < count(estimate.parameters); ++other) {
        const double likeness = std::abs(estimate.correlation[index][other]);
        const bool are_both_free = std::isnan(own.uncertainty) && !own.is_identifiable && likeness > 0.01;
        if (other == index || likeness > 0.99 || are_both_free) {
            twins.push_back(estimate.parameters[other].unknown.name);
        }
    }
    if (!own.has_effect) {
        doubts.push_back(
            {"undetermined_parameter",
             fmt::format(
                 "no datum changes with {} here, so its value means nothing. Try another first guess, "
                 "or see with `seamflow sensitivity` what depends on it",
                 own.unknown.name)});
    } else if (!own.is_identifiable && twins.size() > 1) {
        doubts.push_back(
            {"undetermined_parameter",
             fmt::format("the data cannot tell {} apart: a change in one is made up for by the rest. Fix one "
                         "of them, or measure under conditions that separate them",
                         join(twins))});
    } else if (!own.is_identifiable) {
        doubts.push_back(
            {"undetermined_parameter",
             fmt::format("the data do not determine {}, so its value means little. Fix it, or measure "
                         "something that depends on it more",
                         own.unknown.name)});
    }
    if (own.is_at_bound()) {
        doubts.push_back(
            {"parameter_at_bound",
             fmt::format("{} sits on its bound of {:g}, and the uncertainties are only a guide. Widen the "
                         "bound, unless it is a physical one",
                         own.unknown.name, own.value)});
    }
}

std::vector<Warning> doubts_about(const Estimate& estimate, bool has_errors) {
    std::vector<Warning> doubts;
    for (Index index = 0; index < count(estimate.parameters); ++index) {
        doubt_parameter(estimate, index, doubts);
    }
    if (estimate.probability < 0.01) {
        doubts.push_back(
            {"poor_fit",
             fmt::format("the misfit exceeds the stated errors {:.3g} times (chi² = {:.4g} for {} degrees of "
                         "freedom), so the uncertainties are too small. "
                         "The model lacks something, the grid is too coarse, or the errors are larger",
                         estimate.scatter, estimate.chi_squared, estimate.degrees_of_freedom)});
    }
    if (!has_errors && estimate.degrees_of_freedom == 0) {
        doubts.push_back(
            {"too_few_data",
             "no data are left over to show a scatter, so there are no uncertainties. Add data, or columns "
             "NAME_sigma"});
    }
    return doubts;
}

}  // namespace

Estimate estimate_at(const Trial& minimum, const std::vector<Unknown>& unknowns,
                     const Observations& observations) {
    const Linearization near(unknowns, observations, minimum);
    const Inverse inverse = near.inverse();
    const bool has_errors = observations.scales_are_errors;
    const int freedom = count(observations.values) - inverse.rank;
    Estimate estimate{.chi_squared = near.residuals.squaredNorm(), .degrees_of_freedom = freedom};
    estimate.scatter = freedom > 0 ? std::sqrt(estimate.chi_squared / freedom) : NAN;
    estimate.probability = has_errors && freedom > 0
                               ? cdf(complement(boost::math::chi_squared(freedom), estimate.chi_squared))
                               : NAN;
    const double factor =
        has_errors || freedom == 0 ? 1.959964 : quantile(boost::math::students_t(freedom), 0.975);
    for (Index index = 0; index < count(unknowns); ++index) {
        const double deviation = is_free(inverse, index) ? INFINITY
                                                         : std::sqrt(inverse.covariance(index, index)) *
                                                               (has_errors ? 1 : estimate.scatter);
        estimate.parameters.push_back(
            parameter_with(unknowns[index], minimum.unknowns[index], deviation, factor));
        estimate.parameters.back().has_effect = inverse.freedom(index, index) < 1 - 1e-12;
        std::vector<double>& row = estimate.correlation.emplace_back();
        for (Index other = 0; other < count(unknowns); ++other) {
            row.push_back(correlation_of(inverse, index, other));
        }
    }
    estimate.doubts = doubts_about(estimate, has_errors);
    return estimate;
}

}  // namespace seamflow
