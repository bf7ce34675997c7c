// What an expression does as t runs. Its variables must be as in StateVariable.
#pragma once

#include <optional>
#include <vector>

#include "seamflow/base/geometry.hpp"
#include "seamflow/base/interval.hpp"
#include "seamflow/case/expression.hpp"

namespace seamflow {

/// Each member errs on the safe side, and less so for a shorter span of time.
struct TimeCourse {
    Interval values;  ///< all numbers, if they depend on the state or on a position that is not given
    bool varies = false;
    bool may_jump = false;  ///< at a time that depends on nothing unknown
    bool may_bend = false;
    bool switches_by_position = false;  ///< at times that only a given position would show
};

TimeCourse course_of(const Expression& formula, Interval times, const std::optional<Vec3>& position);

/// Its largest parts that use t and not the state: of `c*exp(-t)`, that is `exp(-t)`.
std::vector<Expression> parts_of_time(const Expression& formula);

}  // namespace seamflow
