#include "seamflow/model/balance/law_evaluator.hpp"

namespace seamflow {

void LawEvaluator::start(Index unknowns, double time) {
    first_index_ = unknowns;
    intermediates_.clear();
    breach_.reset();
    variables_.resize(table_.variables());
    gradient_.resize(table_.variables());
    variables_[StateVariable::time] = time;
}

std::vector<Variable>* LawEvaluator::column(int variable) {
    table_[variable].writer = this;
    return table_[variable].is_read ? &table_[variable].values : nullptr;
}

Variable LawEvaluator::read(int variable, Index site) const {
    const Variable& value = table_[variable].values[site];
    return table_[variable].writer == this ? value : Variable{value.value};
}

void LawEvaluator::note(Index site, Breach breach) {
    if (!breach_ && domain_.owns(site)) {
        breach_ = std::move(breach);
    }
}

// An intermediate depends on earlier ones only.
const Dependents& LawEvaluator::resolved_intermediates() {
    resolved_.clear();
    RowAccumulator by_unknowns(intermediates_.size() > 0 ? first_index_ : 0);
    const auto hand_on = [&](Index operand, double derivative) {
        resolved_.add(Unary<Variable>{0, derivative, {0, operand}});
    };
    const auto merge = [&](Index operand, double derivative) {
        if (operand >= 0) {
            by_unknowns.add(operand, derivative);
        } else {
            hand_on(operand, derivative);  // a correction
        }
    };
    for (Index index = 0; index < intermediates_.size(); ++index) {
        Dependent item = intermediates_[index];
        for (const auto& [operand, derivative] : item.partials) {
            if (operand < first_index_) {
                merge(operand, derivative);
                continue;
            }
            const Dependent inner = resolved_[operand - first_index_];
            item.operand_sizes += std::abs(derivative) * inner.operand_sizes;
            for (const Partial& partial : inner.partials) {
                merge(partial.unknown, derivative * partial.derivative);
            }
        }
        for (const auto& [unknown, derivative] : by_unknowns.entries()) {
            hand_on(unknown, derivative);
        }
        by_unknowns.clear();
        resolved_.push_back(Dependent{item.value, item.operand_sizes, {}});
    }
    return resolved_;
}

Variable LawEvaluator::evaluate(const Law& law, Index site, const Vec3& point) {
    if (!law.follows_state()) {
        return {law.given()(point, variables_[StateVariable::time])};
    }
    std::ranges::copy(point.components, variables_.begin());
    Vec3 velocity;
    for (int axis = 0; axis < 3 && law.uses(StateVariable::speed); ++axis) {
        velocity[axis] = read(StateVariable::velocity + axis, site).value;
    }
    for (const int variable : law.state_variables()) {
        variables_[variable] = variable == StateVariable::speed ? norm(velocity) : read(variable, site).value;
    }
    const double value = law.value(variables_, gradient_);
    if (!law.allows(value)) {
        note(site, {law.place(), law.describe(value, variables_), law.requirement()});
        return {1};
    }
    return define_sum([&](Dependents& sum) {
        sum.add(Variable{value});
        for (const int variable : law.state_variables()) {
            // A root has no slope at zero, and Newton's method does best to take none.
            const double slope = gradient_[variable] =
                std::isfinite(gradient_[variable]) ? gradient_[variable] : 0;
            if (variable != StateVariable::speed) {
                sum.add(Unary<Variable>{0, slope, read(variable, site)});
                continue;
            }
            for (int axis = 0; axis < 3; ++axis) {
                const double share = velocity[axis] == 0 ? 0 : velocity[axis] / variables_[variable];
                sum.add(Unary<Variable>{0, slope * share, read(StateVariable::velocity + axis, site)});
            }
        }
    });
}

}  // namespace seamflow
