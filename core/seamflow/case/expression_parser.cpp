// From the text of an expression to its program, by recursive descent. From loose to tight, the grammar has
// `c ? a : b`, ||, &&, one comparison, + and -, * and /, a sign, and ^, which groups from the right.
#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>
#include <numbers>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/expression.hpp"
#include "seamflow/case/expression_program.hpp"

namespace seamflow {
namespace {

constexpr std::size_t longest_expression = 10000;
constexpr int deepest_nesting = 1000;
constexpr const char* syntax_advice =
    "Use + - * / ^, comparisons, c ? a : b, and functions such as sin, exp, log, sqrt, abs, min, max.";

/// Appends steps to a program, and works out at once those whose operands are constant. Temporaries are used
/// as a stack.
class ProgramBuilder {
public:
    Operand constant(double value) {
        program_.constants.push_back(value);
        return {Operand::constant, static_cast<std::uint32_t>(program_.constants.size() - 1)};
    }

    std::optional<double> known(Operand operand) const {
        return operand.bank == Operand::constant ? std::optional(program_.constants[operand.index])
                                                 : std::nullopt;
    }

    Operand apply(const Operation& operation, Operand a, Operand b = zero) {
        if (known(a) && known(b)) {
            return constant(operation.value(*known(a), *known(b)));
        }
        release(b);
        release(a);
        if (const double exponent = known(b).value_or(0); operation.name == "^" || operation.name == "pow") {
            if (exponent == 2) {
                return append(expression_operator("*"), a, a);
            }
            if (exponent == 3 || exponent == 4) {
                return append(expression_operator(exponent == 3 ? "^3" : "^4"), a, zero);
            }
        }
        return append(operation, a, b);
    }

    /// `condition ? first() : second()`, where the two append their own steps.
    template <class Branch>
    Operand choose(Operand condition, const Branch& first, const Branch& second) {
        if (const std::optional<double> holds = known(condition)) {
            const Operand a = kept_if(std::abs(*holds) > 0, first);
            const Operand b = kept_if(*holds == 0, second);
            return std::isnan(*holds) ? condition : *holds == 0 ? b : a;
        }
        const std::size_t over_first = start_skip(condition);
        const std::size_t over_second = start_skip(zero, in_temporary(first()));
        end_skip(over_first);
        const Operand result = in_temporary(second());
        end_skip(over_second);
        return result;
    }

    ExpressionProgram finish(Operand result) {
        program_.set_result(result);
        return std::move(program_);
    }

private:
    static constexpr Operand zero{Operand::constant, 0};

    void release(Operand operand) { live_ -= operand.bank == Operand::temporary ? 1 : 0; }

    Operand append(const Operation& operation, Operand a, Operand b) {
        constexpr std::array<std::string_view, 4> direct{"+", "-", "*",
                                                         "/"};  // as in Kind, where `call` follows
        const auto kind =
            static_cast<Instruction::Kind>(std::ranges::find(direct, operation.name) - direct.begin());
        program_.steps.push_back({kind, live_, a, b, &operation});
        program_.temporaries = std::max(program_.temporaries, live_ + 1);
        return {Operand::temporary, live_++};
    }

    Operand in_temporary(Operand operand) {
        return operand.bank == Operand::temporary ? operand
                                                  : append(expression_operator("copy"), operand, zero);
    }

    template <class Branch>
    Operand kept_if(bool is_kept, const Branch& branch) {
        const std::size_t start = program_.steps.size();
        const Operand result = branch();
        if (!is_kept) {
            program_.steps.resize(start);
            release(result);
        }
        return result;
    }

    /// `shared` is the first branch's result, whose place the second's is to take.
    std::size_t start_skip(Operand condition, Operand shared = zero) {
        release(condition);
        release(shared);
        program_.steps.push_back({Instruction::Kind::skip_if_zero, 0, condition, zero});
        return program_.steps.size();
    }

    void end_skip(std::size_t start) {
        program_.steps[start - 1].target = static_cast<std::uint32_t>(program_.steps.size() - start);
    }

    ExpressionProgram program_{.constants = {0}};
    std::uint32_t live_ = 0;
};

struct Token {
    std::string_view text;  ///< empty at the end
    std::optional<Operand> operand = {};
    const Operation* function = nullptr;
};

constexpr int comparison_rank = 3;

/// How tightly a sign binds the values on its two sides; 0 if it does not.
int rank_of(std::string_view sign) {
    constexpr std::array<std::pair<std::string_view, int>, 12> ranks{{{"||", 1},
                                                                      {"&&", 2},
                                                                      {"<", 3},
                                                                      {">", 3},
                                                                      {"<=", 3},
                                                                      {">=", 3},
                                                                      {"==", 3},
                                                                      {"!=", 3},
                                                                      {"+", 4},
                                                                      {"-", 4},
                                                                      {"*", 5},
                                                                      {"/", 5}}};
    const auto* found = std::ranges::find(ranks, sign, &std::pair<std::string_view, int>::first);
    return found == ranks.end() ? 0 : found->second;
}

bool is_name_letter(unsigned char letter) {
    return std::isalnum(letter) != 0 || letter == '_';
}

bool is_blank_letter(unsigned char letter) {
    return letter <= ' ';
}

class ExpressionParser {
public:
    ExpressionParser(const std::string& text, NamedValues& parameters,
                     const std::vector<std::string>& variables, const std::string& place)
        : text_(with_plain_spaces(text)), parameters_(parameters), variables_(variables), place_(place) {}

    ExpressionProgram parse() {
        // Parameters are compiled when they are first named. That is over before the descent begins, so that
        // the two depths add, and do not multiply.
        for (std::string_view rest = text_; tokens_.empty() || !tokens_.back().text.empty();) {
            rest = {std::ranges::find_if_not(rest, is_blank_letter), rest.end()};
            tokens_.push_back(first_token(rest));
            rest.remove_prefix(tokens_.back().text.size());
        }
        const Operand result = conditional();
        expect("");
        ExpressionProgram program = builder_.finish(result);
        if (program.temporaries > ExpressionProgram::most_temporaries) {
            refuse_depth();
        }
        return program;
    }

private:
    [[noreturn]] void fail(const std::string& fault, const std::string& remedy) const {
        throw InputError(place_, fmt::format("\"{:.200}\" {}", text_, fault), remedy);
    }

    [[noreturn]] void refuse_depth() const {
        fail("is nested more than 1000 deep", "Move parts of it to [parameters], or use a raster for data.");
    }

    Token first_token(std::string_view rest) {
        if (rest.empty()) {
            return {rest};
        }
        if (double ignored = 0;
            std::isdigit(static_cast<unsigned char>(rest.front())) != 0 || rest.front() == '.') {
            // from_chars finds the end, and strtod rounds what is too small to zero.
            const std::string_view digits(rest.data(),
                                          std::from_chars(rest.begin(), rest.end(), ignored).ptr);
            const double number = std::strtod(std::string(digits).c_str(), nullptr);
            if (std::isinf(number)) {
                fail(fmt::format("has {}, which is not finite", digits), "Keep numbers below 1e308.");
            }
            return digits.empty() ? Token{rest.substr(0, 1)} : Token{digits, builder_.constant(number)};
        }
        if (is_name_letter(rest.front())) {
            const std::string_view name(rest.begin(), std::ranges::find_if_not(rest, is_name_letter));
            const auto* next = std::find_if_not(name.end(), rest.end(), is_blank_letter);
            return next != rest.end() && *next == '(' ? Token{name, {}, &function_named(std::string(name))}
                                                      : Token{name, value_named(std::string(name))};
        }
        if (rest.starts_with("**") || rank_of(rest.substr(0, 2)) > 0) {
            return {rest.substr(0, 2)};
        }
        const auto continues_letter = [](unsigned char byte) { return (byte & 0xC0U) == 0x80; };  // in UTF-8
        return {{rest.begin(), std::find_if_not(rest.begin() + 1, rest.end(), continues_letter)}};
    }

    std::vector<std::string> value_names() const {
        std::vector<std::string> names = parameters_.names();
        std::ranges::copy_if(variables_, std::back_inserter(names),
                             [&](const std::string& name) { return std::ranges::count(names, name) == 0; });
        names.emplace_back("pi");
        return names;
    }

    const Operation& function_named(const std::string& name) const {
        std::vector<std::string> names;
        for (const Operation& function : expression_functions()) {
            if (function.name == name) {
                return function;
            }
            names.emplace_back(function.name);
        }
        throw InputError(place_, "'" + name + "' is not a function",
                         std::ranges::count(value_names(), name) > 0
                             ? "To multiply, write " + name + "*(...)."
                         : lower_case(name) == "if" ? "Write c ? a : b."
                                                    : suggest(name, names));
    }

    Operand value_named(const std::string& name) {
        if (const std::optional<double> value = name == "pi" ? std::numbers::pi : parameters_.find(name)) {
            return builder_.constant(*value);
        }
        if (const auto found = std::ranges::find(variables_, name); found != variables_.end()) {
            return {Operand::variable, static_cast<std::uint32_t>(found - variables_.begin())};
        }
        if (is_reserved_name(name)) {
            throw InputError(place_, "this value cannot depend on " + name,
                             "It may use: " + join(value_names()) + ".");
        }
        if (std::ranges::count(expression_functions(), name, &Operation::name) > 0) {
            fail("has the function " + name + " without an argument", "Write " + name + "(...).");
        }
        throw InputError(
            place_,
            "'" + name +
                (variables_.empty() ? "' is not a parameter" : "' is neither a parameter nor a variable"),
            suggest(name, value_names()) + " Or define it in [parameters].");
    }

    const Token& next() const { return tokens_[position_]; }

    bool accept(std::string_view sign) {
        const bool is_next = next().text == sign;
        position_ += is_next && !sign.empty() ? 1 : 0;
        return is_next;
    }

    void expect(std::string_view sign) {
        if (accept(sign)) {
            return;
        }
        if (next().text == ",") {
            fail("has a comma outside a function's arguments", "Write decimals with a point.");
        }
        if (next().operand || next().function != nullptr || next().text == "(") {
            fail(fmt::format("lacks an operator before '{}'", next().text), "Write products with *.");
        }
        refuse_next(sign.empty() ? "an operator" : fmt::format("'{}'", sign));
    }

    [[noreturn]] void refuse_next(std::string_view wanted) const {
        const std::string_view found = next().text;
        if (found.empty()) {
            fail(fmt::format("ends where {} should follow", wanted), syntax_advice);
        }
        if (found == "=") {
            fail("has a lone =", "Write == to compare.");
        }
        fail(fmt::format("has '{}' at character {}, where {} should be", found,
                         found.data() - text_.data() + 1, wanted),
             found == "**"  ? "Write powers with ^."
             : found == "%" ? "Write mod(a, b) for a remainder, and 0.4 for 40 %."
                            : syntax_advice);
    }

    using Rule = Operand (ExpressionParser::*)();

    /// Every cycle of the descent passes through here.
    Operand nested(Rule rule) {
        if (++depth_ > deepest_nesting) {
            refuse_depth();
        }
        const Operand result = (this->*rule)();
        --depth_;
        return result;
    }

    Operand conditional() {
        const Operand condition = binary(1);
        if (!accept("?")) {
            return condition;
        }
        const auto branch = [this](bool is_second) {
            return [this, is_second] {
                if (is_second) {
                    expect(":");
                }
                return nested(&ExpressionParser::conditional);
            };
        };
        return builder_.choose(condition, branch(false), branch(true));
    }

    Operand binary(int lowest_rank) {
        Operand left = signed_power();
        for (int rank = rank_of(next().text); rank >= lowest_rank; rank = rank_of(next().text)) {
            const Operation& operation = expression_operator(tokens_[position_++].text);
            left = builder_.apply(operation, left, binary(rank + 1));
            if (rank == comparison_rank && rank_of(next().text) == comparison_rank) {
                fail("chains comparisons", "Write a < x && x < b.");
            }
        }
        return left;
    }

    Operand signed_power() {
        if (accept("-")) {
            return builder_.apply(expression_operator("negate"), nested(&ExpressionParser::signed_power));
        }
        if (accept("+")) {
            return nested(&ExpressionParser::signed_power);
        }
        const Operand base = primary();
        return accept("^")
                   ? builder_.apply(expression_operator("^"), base, nested(&ExpressionParser::signed_power))
                   : base;
    }

    Operand primary() {
        if (next().operand) {
            return *tokens_[position_++].operand;
        }
        if (next().function != nullptr) {
            return call(*tokens_[position_++].function);
        }
        if (!accept("(")) {
            refuse_next("a value");
        }
        const Operand result = nested(&ExpressionParser::conditional);
        expect(")");
        return result;
    }

    Operand call(const Operation& function) {
        expect("(");
        Operand result = nested(&ExpressionParser::conditional);
        int given = 1;
        for (; accept(","); ++given) {
            result = builder_.apply(function, result, nested(&ExpressionParser::conditional));
        }
        expect(")");
        if (function.arguments != Operation::any_number && function.arguments != given) {
            refuse_arguments(function, given);
        }
        if (function.name == "avg") {
            return builder_.apply(expression_operator("/"), result, builder_.constant(given));
        }
        return function.arguments == 1 ? builder_.apply(function, result) : result;
    }

    [[noreturn]] void refuse_arguments(const Operation& function, int given) const {
        fail(fmt::format("gives {} {} argument{}", function.name, given, given == 1 ? "" : "s"),
             fmt::format("It takes {}. Write decimals with a point.", function.arguments));
    }

    const std::string text_;
    NamedValues& parameters_;
    const std::vector<std::string>& variables_;
    const std::string& place_;
    ProgramBuilder builder_;
    std::vector<Token> tokens_;
    std::size_t position_ = 0;
    int depth_ = 0;
};

}  // namespace

bool is_reserved_name(const std::string& name) {
    return name == "pi" ||
           (name.size() == 1 && std::string_view("xyztp").find(name) != std::string_view::npos);
}

Expression compile_expression(const std::string& text, NamedValues& parameters,
                              const std::vector<std::string>& variables, const std::string& place) {
    if (text.size() > longest_expression) {
        throw InputError(place, "an expression may have at most 10,000 characters",
                         "Use a raster or a mesh field for data.");
    }
    return Expression(
        std::make_shared<ExpressionProgram>(ExpressionParser(text, parameters, variables, place).parse()));
}

}  // namespace seamflow
