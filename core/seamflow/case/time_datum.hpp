#pragma once

#include <string>

#include "seamflow/case/expression.hpp"

namespace seamflow {

/// A value in the equations that the case gives as an expression of t.
struct TimeDatum {
    std::string place;
    Expression formula;  ///< its variables are as in StateVariable
    bool is_of_flow = false;
    bool is_on_faces = false;
    bool is_porous_only = false;
};

}  // namespace seamflow
