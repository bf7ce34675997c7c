// What the parser of expressions hands to their evaluation: a list of steps, each of one or two operands.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace seamflow {

/// An operator or a function. One that takes a single argument ignores `b`.
struct Operation {
    using Slopes = std::array<double, 2>;  ///< by a, and by b
    static constexpr int any_number = -1;  ///< of arguments, which are taken pairwise from the left

    /// How its bounds follow from those of its arguments. `monotone` is so in each, on either side of zero.
    /// Those from `angle` on have jumps or kinks.
    // clang-format off
    enum class Shape : std::uint8_t {
        monotone, quotient, power, sine, cosine, tangent,
        angle, steps, logic, equality, remainder, magnitude, least, greatest
    };
    // clang-format on

    std::string_view name;
    int arguments;
    double (*value)(double a, double b);
    Slopes (*slopes)(double a, double b, double result);
    Shape shape = Shape::monotone;

    bool switches() const { return shape >= Shape::angle; }
};

/// Those that users call by name.
std::span<const Operation> expression_functions();

/// By its sign, such as "<="; or "negate", "copy", "^3" or "^4".
const Operation& expression_operator(std::string_view sign);

struct Operand {
    enum Bank : std::uint8_t { constant, variable, temporary };

    Bank bank = constant;
    std::uint32_t index = 0;
};

struct Instruction {
    /// The commonest operations are carried out without the call.
    enum class Kind : std::uint8_t { add, subtract, multiply, divide, call, skip_if_zero };

    Kind kind = Kind::call;
    std::uint32_t target = 0;  ///< the temporary that takes the result, or the number of steps to skip
    Operand a;
    Operand b;
    const Operation* operation = nullptr;
};

struct ExpressionProgram {
    static constexpr std::uint32_t most_temporaries = 1024;

    std::vector<Instruction> steps;
    std::vector<double> constants;
    std::vector<std::uint32_t> used_variables;  ///< ascending
    std::uint32_t temporaries = 1;
    Operand result;

    /// After the last step. It lists the variables that are used.
    void set_result(Operand operand);
};

}  // namespace seamflow
