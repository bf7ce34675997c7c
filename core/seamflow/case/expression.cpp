#include "seamflow/case/expression.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "seamflow/case/expression_program.hpp"

namespace seamflow {
namespace {

/// Left uninitialized: a step writes each entry before another reads it.
using Temporaries = std::array<double, ExpressionProgram::most_temporaries>;

/// `observe(step, a, b, result)` sees each operation that is carried out.
template <class Observer>
double run_program(const ExpressionProgram& program, const double* variables, Observer&& observe) {
    using Kind = Instruction::Kind;
    Temporaries temporaries;
    const std::array<const double*, 3> banks{program.constants.data(), variables, temporaries.data()};
    const Instruction* const end = program.steps.data() + program.steps.size();
    for (const Instruction* step = program.steps.data(); step != end; ++step) {
        const double a = banks[step->a.bank][step->a.index];
        const double b = banks[step->b.bank][step->b.index];
        double result = 0;
        if (step->kind == Kind::multiply) {
            result = a * b;
        } else if (step->kind == Kind::add) {
            result = a + b;
        } else if (step->kind == Kind::subtract) {
            result = a - b;
        } else if (step->kind == Kind::divide) {
            result = a / b;
        } else if (step->kind == Kind::call) {
            result = step->operation->value(a, b);
        } else if (std::isnan(a)) {
            return a;  // a condition that is neither true nor false
        } else {
            step += a == 0 ? step->target : 0;
            continue;
        }
        observe(*step, a, b, result);
        temporaries[step->target] = result;
    }
    return banks[program.result.bank][program.result.index];
}

/// Forward differentiation: carries the derivatives of each temporary by some of the variables.
class Tangents {
public:
    explicit Tangents(std::span<const std::uint32_t> variables) : variables_(variables) {}

    void operator()(const Instruction& step, double a, double b, double result) {
        const auto [by_a, by_b] = step.operation->slopes(a, b, result);
        for (std::size_t lane = 0; lane < variables_.size(); ++lane) {
            derivatives_[step.target * variables_.size() + lane] =
                chained(by_a, derivative(step.a, lane)) + chained(by_b, derivative(step.b, lane));
        }
    }

    double derivative(Operand operand, std::size_t lane) const {
        if (operand.bank == Operand::temporary) {
            return derivatives_[operand.index * variables_.size() + lane];
        }
        return operand.bank == Operand::variable && operand.index == variables_[lane] ? 1 : 0;
    }

private:
    static double chained(double outer, double inner) { return outer == 0 || inner == 0 ? 0 : outer * inner; }

    std::span<const std::uint32_t> variables_;
    Temporaries derivatives_;
};

}  // namespace

void ExpressionProgram::set_result(Operand operand) {
    std::set<std::uint32_t> used;
    const auto note = [&](Operand one) {
        if (one.bank == Operand::variable) {
            used.insert(one.index);
        }
    };
    for (const Instruction& step : steps) {
        note(step.a);
        note(step.b);
    }
    note(result = operand);
    used_variables.assign(used.begin(), used.end());
}

bool Expression::uses(int variable) const {
    return std::ranges::binary_search(program_->used_variables, static_cast<std::uint32_t>(variable));
}

bool Expression::is_constant() const {
    return program_->used_variables.empty();
}

double Expression::value(std::span<const double> variables) const {
    return run_program(*program_, variables.data(), [](const Instruction&, double, double, double) {});
}

double Expression::value(std::span<const double> variables, std::span<double> gradient) const {
    std::ranges::fill(gradient, 0);
    // All variables fit in one pass, unless the formula is nested hundreds deep.
    const std::size_t most_lanes = ExpressionProgram::most_temporaries / program_->temporaries;
    std::span<const std::uint32_t> remaining = program_->used_variables;
    double result = 0;
    do {
        const auto lanes = remaining.first(std::min(most_lanes, remaining.size()));
        Tangents tangents(lanes);
        result = run_program(*program_, variables.data(), tangents);
        for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
            gradient[lanes[lane]] = std::isnan(result) ? result : tangents.derivative(program_->result, lane);
        }
        remaining = remaining.subspan(lanes.size());
    } while (!remaining.empty());
    return result;
}

}  // namespace seamflow
