#include "seamflow/case/expression_in_time.hpp"

#include <algorithm>
#include <cmath>

#include "seamflow/case/law.hpp"
#include "seamflow/case/operation_bounds.hpp"

namespace seamflow {
namespace {

/// Runs a program on values of another kind than numbers, through both branches of each condition. `Rules`
/// gives the value of a `leaf`, and says what it means to `apply` a step and to `choose` between two
/// branches.
template <class Rules>
class Interpreter {
public:
    using Value = typename Rules::Value;

    Interpreter(const ExpressionProgram& program, Rules& rules)
        : program_(program), rules_(rules), temporaries_(program.temporaries) {}

    Value result() {
        run(0, program_.steps.size());
        return read(program_.result);
    }

private:
    Value read(Operand operand) const {
        return operand.bank == Operand::temporary ? temporaries_[operand.index] : rules_.leaf(operand);
    }

    // A condition is a skip over its first branch, which ends in a skip over the second.
    void run(std::size_t begin, std::size_t end) {
        for (std::size_t at = begin; at < end; ++at) {
            const Instruction& step = program_.steps[at];
            if (step.kind != Instruction::Kind::skip_if_zero) {
                temporaries_[step.target] = rules_.apply(at, read(step.a), read(step.b));
                continue;
            }
            const std::size_t between = at + step.target;
            const std::size_t last = between + program_.steps[between].target;
            Value& shared = temporaries_[program_.steps[last].target];
            const Value condition = read(step.a);
            run(at + 1, between);
            const Value first = shared;
            run(between + 1, last + 1);
            shared = rules_.choose(at, last, condition, first, shared);
            at = last;
        }
    }

    const ExpressionProgram& program_;
    Rules& rules_;
    std::vector<Value> temporaries_;
};

class CourseRules {
public:
    struct Value : TimeCourse {
        bool needs_position = false;
        bool needs_state = false;

        bool is_known() const { return !needs_position && !needs_state; }
        bool is_fixed() const { return is_known() && !varies; }
    };

    CourseRules(const ExpressionProgram& program, Interval times, const std::optional<Vec3>& position)
        : program_(program), times_(times), position_(position) {}

    Value leaf(Operand operand) const {
        const auto index = static_cast<int>(operand.index);
        if (operand.bank == Operand::constant) {
            return fixed(program_.constants[index]);
        }
        if (index == StateVariable::time) {
            return {{times_, true}};
        }
        const bool is_coordinate = index < StateVariable::time;
        return is_coordinate && position_ ? fixed((*position_)[index])
                                          : Value{{{-infinity, infinity}}, is_coordinate, !is_coordinate};
    }

    Value apply(std::size_t at, const Value& a, const Value& b) const {
        using enum Operation::Shape;
        const Instruction& step = program_.steps[at];
        const Operation::Shape shape = step.operation->shape;
        if (const std::optional<double> decided = decided_by_one(step, a, b)) {
            return fixed(*decided);
        }
        Value result = joined(a, b);
        if (!result.is_known()) {
            result.switches_by_position |=
                result.varies && !result.needs_state && step.operation->switches() && shape != logic;
            return result;
        }
        const OperationBounds bounds = bounds_of(*step.operation, a.values, b.values);
        if ((shape == least || shape == greatest) && !bounds.may_bend && bounds.values.width() >= 0) {
            return (shape == least ? b.values.high < a.values.low : b.values.low > a.values.high) ? b : a;
        }
        if ((shape == steps || shape == logic || shape == equality) && !bounds.may_jump) {
            return fixed(bounds.values.low);
        }
        result.values = bounds.values;
        if (step.kind == Instruction::Kind::multiply && step.a.bank == step.b.bank &&
            step.a.index == step.b.index) {
            result.values.low = std::max(result.values.low, 0.0);  // a square
        }
        result.may_jump |= bounds.may_jump;
        result.may_bend |= bounds.may_bend;
        return result;
    }

    static Value choose(std::size_t /*first_step*/, std::size_t /*last_step*/, const Value& condition,
                        const Value& first, const Value& second) {
        if (condition.is_known() && !(condition.values.contains(0) && condition.values.width() > 0)) {
            return condition.values.contains(0) ? second : first;
        }
        Value result = joined(condition, joined(first, second));
        if (result.is_known()) {
            result.values = {std::fmin(first.values.low, second.values.low),
                             std::fmax(first.values.high, second.values.high)};
        }
        return result;
    }

private:
    static Value fixed(double number) { return {{{number, number}}}; }

    static Value joined(const Value& a, const Value& b) {
        return {{{-infinity, infinity},
                 a.varies || b.varies,
                 a.may_jump || b.may_jump,
                 a.may_bend || b.may_bend,
                 a.switches_by_position || b.switches_by_position},
                a.needs_position || b.needs_position,
                a.needs_state || b.needs_state};
    }

    /// As in `(t < 5)*sin(t)` after t = 5. A parameter that is zero does not count, since a derivative by it
    /// needs the steps that its other values would have.
    static std::optional<double> decided_by_one(const Instruction& step, const Value& a, const Value& b) {
        const bool is_logic = step.operation->shape == Operation::Shape::logic;
        for (const auto& [operand, one] : {std::pair(step.a, &a), std::pair(step.b, &b)}) {
            if ((is_logic || step.kind == Instruction::Kind::multiply) && operand.bank != Operand::constant &&
                one->is_fixed()) {
                const double with_zero = step.operation->value(one->values.low, 0);
                if (with_zero == step.operation->value(one->values.low, 1)) {
                    return with_zero;
                }
            }
        }
        return std::nullopt;
    }

    const ExpressionProgram& program_;
    Interval times_;
    std::optional<Vec3> position_;
};

/// The steps that work out one value follow each other, so a part is a range of them.
class PartRules {
public:
    struct Value {
        bool uses_time = false;
        bool uses_state = false;
        std::size_t begin = std::string::npos;  ///< of its steps; a leaf has none
        std::size_t end = 0;
    };

    PartRules(const ExpressionProgram& program, std::vector<Expression>& parts)
        : program_(program), parts_(parts) {}

    static Value leaf(Operand operand) {
        const int variable = operand.bank == Operand::variable ? static_cast<int>(operand.index) : 0;
        return {variable == StateVariable::time, variable > StateVariable::time};
    }

    Value apply(std::size_t at, const Value& a, const Value& b) { return choose(at, at, a, b, {}); }

    Value choose(std::size_t first_step, std::size_t last_step, const Value& a, const Value& b,
                 const Value& c) {
        const Value whole{a.uses_time || b.uses_time || c.uses_time,
                          a.uses_state || b.uses_state || c.uses_state,
                          std::min({first_step, a.begin, b.begin}), last_step + 1};
        for (const Value& part : {a, b, c}) {
            if (whole.uses_state) {
                add_if_of_time_alone(part);
            }
        }
        return whole;
    }

    void add_if_of_time_alone(const Value& value) {
        if (!value.uses_time || value.uses_state || value.end == 0) {
            return;
        }
        const auto steps = std::span(program_.steps).subspan(value.begin, value.end - value.begin);
        const auto part = std::make_shared<ExpressionProgram>(ExpressionProgram{
            {steps.begin(), steps.end()}, program_.constants, {}, program_.temporaries, {}});
        part->set_result({Operand::temporary, steps.back().target});
        parts_.emplace_back(part);
    }

private:
    const ExpressionProgram& program_;
    std::vector<Expression>& parts_;
};

}  // namespace

TimeCourse course_of(const Expression& formula, Interval times, const std::optional<Vec3>& position) {
    CourseRules rules(formula.program(), times, position);
    return Interpreter(formula.program(), rules).result();
}

std::vector<Expression> parts_of_time(const Expression& formula) {
    std::vector<Expression> parts;
    PartRules rules(formula.program(), parts);
    rules.add_if_of_time_alone(Interpreter(formula.program(), rules).result());
    return parts;
}

}  // namespace seamflow
