#pragma once

#include "seamflow/base/interval.hpp"
#include "seamflow/case/expression_program.hpp"

namespace seamflow {

/// What an operation does while its arguments run through intervals.
struct OperationBounds {
    Interval values;  ///< NaN if it has no value anywhere there
    bool may_jump = false;
    bool may_bend = false;
};

/// Interval arithmetic. The ends are rounded as the values themselves are, so a switch is found between the
/// very two numbers at which the value changes.
OperationBounds bounds_of(const Operation& operation, Interval a, Interval b);

}  // namespace seamflow
