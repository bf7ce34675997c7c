#include "seamflow/case/expression.hpp"

#include <algorithm>
#include <numbers>

#include <muParser.h>

#include "seamflow/base/errors.hpp"

namespace seamflow {
namespace {

constexpr std::size_t longest_expression = 10000;

/// muParser would carry out `x = 1` as an assignment, and give a value that looks like a comparison's.
bool assigns(const std::string& text) {
    for (std::size_t at = text.find('='); at != std::string::npos; at = text.find('=', at + 1)) {
        const bool follows_sign =
            at > 0 && std::string_view("<>!=").find(text[at - 1]) != std::string_view::npos;
        if (!follows_sign && text[at + 1] != '=') {
            return true;
        }
    }
    return false;
}

/// muParser would read `a < x < b` as `(a < x) < b`.
bool chains_comparisons(const std::string& text) {
    std::vector<int> comparisons{0};  // at each depth of brackets, since the last && || ? : or comma
    for (std::size_t at = 0; at < text.size(); ++at) {
        if (text[at] == '(') {
            comparisons.push_back(0);
        } else if (text[at] == ')' && comparisons.size() > 1) {
            comparisons.pop_back();
        } else if (std::string_view("&|?:,").find(text[at]) != std::string_view::npos) {
            comparisons.back() = 0;
        } else if (std::string_view("<>!=").find(text[at]) != std::string_view::npos && text[at + 1] != '=' &&
                   ++comparisons.back() > 1) {
            return true;
        }
    }
    return false;
}

}  // namespace

struct Expression::Compiled {
    mu::Parser parser;
    Arguments arguments{};
};

Expression::Expression(const std::string& text, const std::vector<std::string>& variables,
                       const Lookup& lookup, const std::string& place)
    : compiled_(std::make_shared<Compiled>()) {
    if (text.size() > longest_expression) {
        throw InputError(place, "an expression may have at most 10,000 characters",
                         "Use a raster or a mesh field for data.");
    }
    const std::string quoted = "\"" + text.substr(0, 200) + "\"";
    if (assigns(text)) {
        throw InputError(place, quoted + " has a lone =", "Write == to compare.");
    }
    if (chains_comparisons(text)) {
        throw InputError(place, quoted + " chains comparisons", "Write a < x && x < b.");
    }
    mu::Parser& parser = compiled_->parser;
    try {
        parser.ClearConst();  // its _pi has only 13 digits
        parser.DefineConst("pi", std::numbers::pi);
        parser.SetExpr(text);
        const mu::varmap_type names = parser.GetUsedVar();
        for (const auto& [name, address] : names) {
            if (const auto variable = std::ranges::find(variables, name); variable != variables.end()) {
                used_.at(variable - variables.begin()) = true;
                parser.DefineVar(name, &compiled_->arguments.at(variable - variables.begin()));
            } else {
                parser.DefineConst(name, lookup(name));
            }
        }
        parser.Eval();
    } catch (const mu::ParserError& error) {
        throw InputError(place, quoted + " is not a valid expression: " + error.GetMsg(),
                         "Use + - * / ^, comparisons, c ? a : b, and functions such as sin, exp, log, sqrt, "
                         "abs, min, max.");
    }
    if (parser.GetNumResults() != 1) {
        throw InputError(place, quoted + " has a comma outside a function's arguments",
                         "Write decimals with a point.");
    }
}

double Expression::operator()(const Arguments& arguments) const {
    compiled_->arguments = arguments;
    return compiled_->parser.Eval();
}

}  // namespace seamflow
