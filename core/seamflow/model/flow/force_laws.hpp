#pragma once

#include <vector>

#include "seamflow/coupling/force_extension.hpp"
#include "seamflow/model/balance/law_evaluator.hpp"
#include "seamflow/model/flow/discretization.hpp"

namespace seamflow {

/// Evaluates the free flow's force where it follows the state. A scheme with a ForceExtension also learns the
/// drag in it, and where it may jump.
class ForceLaws {
public:
    ForceLaws(Discretization& parts, LawEvaluator& laws);

    void set_time(double time) { variables_[StateVariable::time] = time; }

    /// N/m^3, in a cell of the free flow.
    Variable evaluate(Index cell, int axis);

private:
    std::array<Variable, 3> drag(const Law& law, Index cell);
    void differentiate(const Law& law, std::vector<double>& slopes);

    const Case& setup_;
    const Domain& domain_;
    LawEvaluator& laws_;
    std::vector<LawForce> forces_;  ///< for each cell and axis; empty if the scheme has no use for them
    bool may_have_drag_ = false;
    std::vector<double> variables_;
    std::vector<double> slopes_;
    std::vector<double> shifted_slopes_;
};

}  // namespace seamflow
