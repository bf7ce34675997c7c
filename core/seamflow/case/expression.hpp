#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace seamflow {

struct ExpressionProgram;

/// The numbers that an expression may use by name: the case's parameters.
class NamedValues {
public:
    virtual ~NamedValues() = default;
    virtual std::optional<double> find(const std::string& name) = 0;
    virtual std::vector<std::string> names() const = 0;
};

/// A compiled formula of some variables. It never changes, so copies and threads share it, and evaluating it
/// allocates nothing.
class Expression {
public:
    explicit Expression(std::shared_ptr<const ExpressionProgram> program) : program_(std::move(program)) {}

    /// A variable counts by its position in the list that the formula was compiled with. One that stands only
    /// in a branch that the parameters rule out is not used.
    bool uses(int variable) const;
    bool is_constant() const;

    /// Only the variables that are used are read. NaN where the formula has no value.
    double value(std::span<const double> variables) const;

    /// Also fills `gradient` with the exact derivative by each variable. At a kink or a jump it is that of
    /// the branch that gives the value, and abs has 0. A factor of zero in the chain rule outweighs an
    /// infinite one, so sqrt(x) + y at x = 0 has (inf, 1), and sqrt(x^2 + y^2) at the origin (0, 0).
    double value(std::span<const double> variables, std::span<double> gradient) const;

    const ExpressionProgram& program() const { return *program_; }

private:
    std::shared_ptr<const ExpressionProgram> program_;
};

/// x, y, z, t, p and pi, which no parameter may be called.
bool is_reserved_name(const std::string& name);

/// A parameter hides a variable of the same name. Throws an InputError at `place` if the text is no formula.
Expression compile_expression(const std::string& text, NamedValues& parameters,
                              const std::vector<std::string>& variables, const std::string& place);

}  // namespace seamflow
