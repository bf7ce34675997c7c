#pragma once

#include <array>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace seamflow {

/// A formula from the case file, compiled by muParser. Copies share the compiled form.
class Expression {
public:
    /// Gives the value of a name that is not a variable, or throws InputError.
    using Lookup = std::function<double(const std::string& name)>;
    using Arguments = std::array<double, 4>;

    /// `variables` name the arguments, at most four. `place` is for the error if the text is no formula.
    Expression(const std::string& text, const std::vector<std::string>& variables, const Lookup& lookup,
               const std::string& place);

    double operator()(const Arguments& arguments) const;

    bool uses(int variable) const { return used_.at(variable); }
    bool is_constant() const { return used_ == std::array<bool, 4>{}; }

private:
    struct Compiled;
    std::shared_ptr<Compiled> compiled_;
    std::array<bool, 4> used_{};
};

}  // namespace seamflow
