#pragma once

#include "seamflow/base/log.hpp"
#include "seamflow/study/fit/least_squares.hpp"

namespace seamflow {

/// What a minimum says of the unknowns, by the model's linearization there.
struct Estimate {
    struct Parameter {
        Unknown unknown;
        double value;
        double uncertainty;  ///< one standard deviation; NaN if nothing can be said
        double lower;        ///< the 95 % interval, within the bounds
        double upper;
        bool is_identifiable;
        bool has_effect = true;  ///< on any datum

        bool is_at_bound() const { return value == unknown.low || value == unknown.high; }
    };

    std::vector<Parameter> parameters;
    std::vector<std::vector<double>> correlation;
    double chi_squared = 0;
    int degrees_of_freedom = 0;
    double scatter = 0;      ///< the root of chi^2 over those
    double probability = 0;  ///< of so large a misfit, with the stated errors; NaN without them
    std::vector<Warning> doubts;
};

Estimate estimate_at(const Trial& minimum, const std::vector<Unknown>& unknowns,
                     const Observations& observations);

}  // namespace seamflow
