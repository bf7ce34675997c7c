#include "seamflow/case/parameters.hpp"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/expression.hpp"

namespace seamflow {
namespace {

constexpr std::size_t longest_chain = 200;

bool is_variable(const std::string& name) {
    return name.size() == 1 && std::string_view("xyztp").find(name) != std::string_view::npos;
}

std::string place_of(const Node& definition) {
    return definition.origin + ": parameters." + definition.name;
}

void check_name(const Node& definition) {
    const std::string& name = definition.name;
    const auto is_letter = [](unsigned char letter) { return std::isalnum(letter) != 0 || letter == '_'; };
    if (name.empty() || !std::ranges::all_of(name, is_letter) || std::isdigit(name.front()) != 0 ||
        is_variable(name) || name == "pi") {
        throw InputError(place_of(definition), "expressions could not refer to this name",
                         "Use letters, digits and _, start with a letter, and avoid x, y, z, t, p and pi.");
    }
}

}  // namespace

Parameters::Parameters(const Node* table) {
    if (table == nullptr) {
        return;
    }
    for (const Node& definition : table->members) {
        check_name(definition);
        definitions_[definition.name] = &definition;
    }
    for (const Node& definition : table->members) {
        evaluate(definition);
    }
}

double Parameters::value(const std::string& name, const std::string& place) {
    if (is_variable(name)) {
        throw InputError(
            place, "this value cannot depend on " + name,
            "Materials may depend on x, y and z; sources and boundary values also on t; the fluid on p.");
    }
    if (!definitions_.contains(name)) {
        const std::vector<std::string> known = names_in(definitions_);
        throw InputError(place, "'" + name + "' is not a parameter",
                         suggest(name, known) + " Or define it in [parameters].");
    }
    used_.insert(name);
    return evaluate(*definitions_[name]);
}

double Parameters::evaluate(const Node& definition) {
    if (values_.contains(definition.name)) {
        return values_[definition.name];
    }
    const std::string place = place_of(definition);
    if (const auto first = std::ranges::find(in_progress_, definition.name); first != in_progress_.end()) {
        throw InputError(place, "these parameters are circular: " + join({first, in_progress_.end()}),
                         "Give one of them a number.");
    }
    if (in_progress_.size() > longest_chain) {
        throw InputError(place, "more than 200 parameters depend on each other in a chain",
                         "Shorten the chain.");
    }
    double result = definition.kind == Node::Kind::number ? definition.number : NAN;
    if (definition.kind == Node::Kind::text) {
        in_progress_.push_back(definition.name);
        result = Expression(
            definition.text, {}, [&](const std::string& name) { return value(name, place); }, place)({});
        in_progress_.pop_back();
    }
    if (!std::isfinite(result)) {
        throw InputError(place, "this is not a finite number",
                         "Give a number, or a quoted expression that has one as its value.");
    }
    return values_[definition.name] = result;
}

std::vector<const Node*> Parameters::unused() const {
    std::vector<const Node*> result;
    for (const auto& [name, definition] : definitions_) {
        if (!used_.contains(name)) {
            result.push_back(definition);
        }
    }
    return result;
}

}  // namespace seamflow
