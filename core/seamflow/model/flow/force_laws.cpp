#include "seamflow/model/flow/force_laws.hpp"

#include <algorithm>
#include <utility>

namespace seamflow {
namespace {

/// Whether the state table has this variable for the law, which may reach it through the speed.
bool is_read_by(const Law& law, int variable) {
    const bool is_component = variable >= StateVariable::velocity && variable < StateVariable::speed;
    return variable != StateVariable::speed &&
           (law.uses(variable) || (is_component && law.uses(StateVariable::speed)));
}

}  // namespace

ForceLaws::ForceLaws(Discretization& parts, LawEvaluator& laws)
    : setup_(parts.setup),
      domain_(parts.domain),
      laws_(laws),
      variables_(StateVariable::species + setup_.species.size()),
      slopes_(variables_),
      shifted_slopes_(variables_) {
    auto* scheme = dynamic_cast<ForceExtension*>(parts.free_flow.get());
    if (scheme != nullptr && std::ranges::any_of(setup_.free_flow->force, &Law::follows_state)) {
        forces_.resize(static_cast<std::size_t>(domain_.free_flow()->cells()) * setup_.dimension);
        for (int axis = 0; axis < setup_.dimension; ++axis) {
            may_have_drag_ =
                may_have_drag_ || is_read_by(setup_.free_flow->force[axis], StateVariable::velocity + axis);
        }
        scheme->follow_force_laws(forces_, may_have_drag_);
    }
}

// A law that reads the position, and yet has no slope in it, reads it only to tell zones apart. A drag is
// taken cell by cell even where it is smooth, since a mean over two cells would not resist a checkerboard.
Variable ForceLaws::evaluate(Index cell, int axis) {
    const Law& law = setup_.free_flow->force[axis];
    const Variable value = laws_.evaluate(law, cell);
    if (forces_.empty()) {
        return value;
    }
    const bool has_zones = (law.uses(0) || law.uses(1) || law.uses(2)) &&
                           norm(Vec3(laws_.slope(0), laws_.slope(1), laws_.slope(2))) == 0;
    const auto row = may_have_drag_ ? drag(law, cell) : std::array<Variable, 3>();
    forces_[static_cast<std::size_t>(cell) * setup_.dimension + axis] = {value, row,
                                                                         has_zones || row[axis].value > 0};
    return value;
}

// The drag's derivatives are the law's second ones. They are the change of its exact first ones over a small
// step in the velocity, and vanish for a linear drag.
std::array<Variable, 3> ForceLaws::drag(const Law& law, Index cell) {
    constexpr double relative_step = 1e-8;  // the root of the machine precision
    std::ranges::copy(domain_.position(cell).components, variables_.begin());
    for (int variable = StateVariable::pressure; variable < count(variables_); ++variable) {
        variables_[variable] = is_read_by(law, variable) ? laws_.read(variable, cell).value : 0;
    }
    differentiate(law, slopes_);
    const double step = relative_step * variables_[StateVariable::speed];
    std::array<Variable, 3> row;
    for (int axis = 0; axis < setup_.dimension; ++axis) {
        const int component = StateVariable::velocity + axis;
        if (!is_read_by(law, component)) {
            continue;
        }
        const double unshifted = std::exchange(variables_[component], variables_[component] + step);
        differentiate(law, shifted_slopes_);
        variables_[component] = unshifted;
        row[axis] = laws_.define_sum([&](Dependents& sum) {
            sum.add(Variable{-slopes_[component]});
            for (int variable = StateVariable::pressure; variable < count(variables_); ++variable) {
                const double slope = step > 0 ? (slopes_[variable] - shifted_slopes_[variable]) / step : 0;
                sum.add(Unary<Variable>{0, slope,
                                        is_read_by(law, variable) ? laws_.read(variable, cell) : Variable()});
            }
        });
    }
    return row;
}

// At `variables_`, with the speed taken as a function of the velocity.
void ForceLaws::differentiate(const Law& law, std::vector<double>& slopes) {
    const double* velocity = &variables_[StateVariable::velocity];
    const double speed = variables_[StateVariable::speed] = norm(Vec3(velocity[0], velocity[1], velocity[2]));
    law.value(variables_, slopes);
    std::ranges::replace_if(
        slopes, [](double slope) { return !std::isfinite(slope); }, 0);
    for (int axis = 0; axis < 3 && speed > 0; ++axis) {
        slopes[StateVariable::velocity + axis] += slopes[StateVariable::speed] * velocity[axis] / speed;
    }
}

}  // namespace seamflow
