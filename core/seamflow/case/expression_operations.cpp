// Each operator and function of expressions, with its derivatives and its shape.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "seamflow/case/expression_program.hpp"

namespace seamflow {
namespace {

using Shape = Operation::Shape;
using Slopes = Operation::Slopes;
constexpr int any_number = Operation::any_number;

Slopes stepwise(double /*a*/, double /*b*/, double /*result*/) {
    return {0, 0};
}

Slopes of_sum(double /*a*/, double /*b*/, double /*result*/) {
    return {1, 1};
}

Slopes of_choice(double a, double /*b*/, double result) {
    return result == a ? Slopes{1, 0} : Slopes{0, 1};
}

Slopes of_power(double a, double b, double result) {
    return {b == 0 ? 0 : b * std::pow(a, b - 1), result == 0 ? 0 : result * std::log(a)};
}

Slopes of_logarithm(double a, double /*b*/, double /*result*/) {
    return {1 / a};
}

double sum_of(double a, double b) {
    return a + b;
}

double power_of(double a, double b) {
    return std::pow(a, b);
}

double logarithm_of(double a, double /*b*/) {
    return std::log(a);
}

double sign_of(double a, double /*b*/ = 0) {
    return std::isnan(a) ? a : static_cast<double>(a > 0) - static_cast<double>(a < 0);
}

/// With the sign of b, so that mod(t, period) repeats through zero.
double modulo(double a, double b) {
    const double rest = std::fmod(a, b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

double truth(bool holds) {
    return holds ? 1 : 0;
}

/// A NaN goes on, unless the other side decides alone.
double both(double a, double b) {
    return a == 0 || b == 0 ? 0 : std::isunordered(a, b) ? NAN : 1;
}

double either(double a, double b) {
    return std::abs(a) > 0 || std::abs(b) > 0 ? 1 : std::isunordered(a, b) ? NAN : 0;
}

double slope_of_erf(double a) {
    return 2 * std::numbers::inv_sqrtpi * std::exp(-a * a);
}

// clang-format off
constexpr auto operator_table = std::to_array<Operation>({
    {"+", 2, sum_of, of_sum},
    {"-", 2, [](double a, double b) { return a - b; }, [](double, double, double) { return Slopes{1, -1}; }},
    {"*", 2, [](double a, double b) { return a * b; }, [](double a, double b, double) { return Slopes{b, a}; }},
    {"/", 2, [](double a, double b) { return a / b; }, [](double, double b, double r) { return Slopes{1 / b, -r / b}; }, Shape::quotient},
    {"^", 2, power_of, of_power, Shape::power},
    {"^3", 1, [](double a, double) { return a * a * a; }, [](double a, double, double) { return Slopes{3 * a * a}; }},
    {"^4", 1, [](double a, double) { return a * a * a * a; }, [](double a, double, double) { return Slopes{4 * a * a * a}; }},
    {"negate", 1, [](double a, double) { return -a; }, [](double, double, double) { return Slopes{-1}; }},
    {"copy", 1, [](double a, double) { return a; }, [](double, double, double) { return Slopes{1}; }},
    {"<", 2, [](double a, double b) { return truth(a < b); }, stepwise, Shape::steps},
    {">", 2, [](double a, double b) { return truth(a > b); }, stepwise, Shape::steps},
    {"<=", 2, [](double a, double b) { return truth(a <= b); }, stepwise, Shape::steps},
    {">=", 2, [](double a, double b) { return truth(a >= b); }, stepwise, Shape::steps},
    {"==", 2, [](double a, double b) { return truth(a == b); }, stepwise, Shape::equality},
    {"!=", 2, [](double a, double b) { return truth(a != b); }, stepwise, Shape::equality},
    {"&&", 2, both, stepwise, Shape::logic},
    {"||", 2, either, stepwise, Shape::logic}});

constexpr auto function_table = std::to_array<Operation>({
    {"sin", 1, [](double a, double) { return std::sin(a); }, [](double a, double, double) { return Slopes{std::cos(a)}; }, Shape::sine},
    {"cos", 1, [](double a, double) { return std::cos(a); }, [](double a, double, double) { return Slopes{-std::sin(a)}; }, Shape::cosine},
    {"tan", 1, [](double a, double) { return std::tan(a); }, [](double, double, double r) { return Slopes{1 + r * r}; }, Shape::tangent},
    {"asin", 1, [](double a, double) { return std::asin(a); }, [](double a, double, double) { return Slopes{1 / std::sqrt(1 - a * a)}; }},
    {"acos", 1, [](double a, double) { return std::acos(a); }, [](double a, double, double) { return Slopes{-1 / std::sqrt(1 - a * a)}; }},
    {"atan", 1, [](double a, double) { return std::atan(a); }, [](double a, double, double) { return Slopes{1 / (1 + a * a)}; }},
    {"atan2", 2, [](double a, double b) { return std::atan2(a, b); },
     [](double a, double b, double) { const double r = a * a + b * b; return r == 0 ? Slopes{} : Slopes{b / r, -a / r}; }, Shape::angle},
    {"sinh", 1, [](double a, double) { return std::sinh(a); }, [](double a, double, double) { return Slopes{std::cosh(a)}; }},
    {"cosh", 1, [](double a, double) { return std::cosh(a); }, [](double a, double, double) { return Slopes{std::sinh(a)}; }},
    {"tanh", 1, [](double a, double) { return std::tanh(a); }, [](double, double, double r) { return Slopes{1 - r * r}; }},
    {"asinh", 1, [](double a, double) { return std::asinh(a); }, [](double a, double, double) { return Slopes{1 / std::hypot(a, 1.0)}; }},
    {"acosh", 1, [](double a, double) { return std::acosh(a); }, [](double a, double, double) { return Slopes{1 / std::sqrt(a * a - 1)}; }},
    {"atanh", 1, [](double a, double) { return std::atanh(a); }, [](double a, double, double) { return Slopes{1 / (1 - a * a)}; }},
    {"exp", 1, [](double a, double) { return std::exp(a); }, [](double, double, double r) { return Slopes{r}; }},
    {"expm1", 1, [](double a, double) { return std::expm1(a); }, [](double a, double, double) { return Slopes{std::exp(a)}; }},
    {"log", 1, logarithm_of, of_logarithm},
    {"ln", 1, logarithm_of, of_logarithm},
    {"log1p", 1, [](double a, double) { return std::log1p(a); }, [](double a, double, double) { return Slopes{1 / (1 + a)}; }},
    {"log2", 1, [](double a, double) { return std::log2(a); }, [](double a, double, double) { return Slopes{std::numbers::log2e / a}; }},
    {"log10", 1, [](double a, double) { return std::log10(a); }, [](double a, double, double) { return Slopes{std::numbers::log10e / a}; }},
    {"sqrt", 1, [](double a, double) { return std::sqrt(a); }, [](double, double, double r) { return Slopes{0.5 / std::abs(r)}; }},
    {"cbrt", 1, [](double a, double) { return std::cbrt(a); }, [](double, double, double r) { return Slopes{1 / (3 * r * r)}; }},
    {"pow", 2, power_of, of_power, Shape::power},
    {"hypot", 2, [](double a, double b) { return std::hypot(a, b); },
     [](double a, double b, double r) { return r == 0 ? Slopes{} : Slopes{a / r, b / r}; }},
    {"erf", 1, [](double a, double) { return std::erf(a); }, [](double a, double, double) { return Slopes{slope_of_erf(a)}; }},
    {"erfc", 1, [](double a, double) { return std::erfc(a); }, [](double a, double, double) { return Slopes{-slope_of_erf(a)}; }},
    {"abs", 1, [](double a, double) { return std::abs(a); }, [](double a, double, double) { return Slopes{sign_of(a)}; }, Shape::magnitude},
    {"sign", 1, sign_of, stepwise, Shape::steps},
    {"floor", 1, [](double a, double) { return std::floor(a); }, stepwise, Shape::steps},
    {"ceil", 1, [](double a, double) { return std::ceil(a); }, stepwise, Shape::steps},
    {"trunc", 1, [](double a, double) { return std::trunc(a); }, stepwise, Shape::steps},
    {"round", 1, [](double a, double) { return std::round(a); }, stepwise, Shape::steps},
    {"rint", 1, [](double a, double) { return std::floor(a + 0.5); }, stepwise, Shape::steps},
    {"mod", 2, modulo, [](double a, double b, double r) { return Slopes{1, std::round((r - a) / b)}; }, Shape::remainder},
    {"min", any_number, [](double a, double b) { return b < a || std::isnan(b) ? b : a; }, of_choice, Shape::least},
    {"max", any_number, [](double a, double b) { return b > a || std::isnan(b) ? b : a; }, of_choice, Shape::greatest},
    {"sum", any_number, sum_of, of_sum},
    {"avg", any_number, sum_of, of_sum}});  // the parser divides by their number
// clang-format on

}  // namespace

std::span<const Operation> expression_functions() {
    return function_table;
}

const Operation& expression_operator(std::string_view sign) {
    return operator_table.at(std::ranges::find(operator_table, sign, &Operation::name) -
                             operator_table.begin());
}

}  // namespace seamflow
