#include "seamflow/case/setting.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/index.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/species_names.hpp"

namespace seamflow {
namespace {

[[noreturn]] void fail_range(const std::string& place, Range range, double value,
                             const std::string& where = "") {
    throw InputError(place, fmt::format("the value is {:g}{}", value, where), requirement(range));
}

}  // namespace

Setting Setting::below(const Node* node, const std::string& suffix) const {
    Setting result = *this;
    result.node_ = node;
    result.path_ += suffix;
    result.origin_ = node == nullptr ? origin_ : node->origin;
    return result;
}

Setting Setting::operator[](const std::string& name) const {
    return named(node_ == nullptr ? nullptr : value(Node::Kind::table).find(name), name);
}

Setting Setting::named(const Node* node, const std::string& name) const {
    Setting result = below(node, path_.empty() ? name : "." + name);
    result.name_ = name;
    result.parent_pattern_ = key_ != nullptr ? key_->pattern : path_;
    result.key_ = name.find('.') == std::string::npos ? find_key(result.parent_pattern_, name)
                                                      : find_key(result.parent_pattern_, "*");
    return result;
}

void Setting::fail(const std::string& cause, const std::string& remedy) const {
    throw InputError(place(), cause, remedy);
}

const Node& Setting::value(Node::Kind kind) const {
    if (node_ == nullptr) {
        const std::string unit = key_->unit.empty() ? "" : " in " + key_->unit;
        fail("this key is missing",
             fmt::format("Give it {}{}. {}.", describe(*key_), unit, key_->description));
    }
    if (node_->kind != kind) {
        const std::array kinds{"a number", "text", "true or false", "a list", "a table", "a date"};
        fail(fmt::format("expected {}, found {}", kinds.at(static_cast<std::size_t>(kind)),
                         kinds.at(static_cast<std::size_t>(node_->kind))),
             key_ == nullptr ? "See `seamflow plugins`."
                             : fmt::format("This key takes {}. {}.", describe(*key_), key_->description));
    }
    node_->is_used = true;
    return *node_;
}

std::string Setting::fallback() const {
    return node_ == nullptr && key_ != nullptr ? key_->fallback : "";
}

std::vector<Setting> Setting::children_of(Node::Kind kind) const {
    if (node_ == nullptr) {
        return {};
    }
    value(kind);
    return children();
}

std::vector<Setting> Setting::items(int wanted) const {
    if (const Index found = count(value(Node::Kind::list).members); found != wanted) {
        fail(fmt::format("the list has {} entries", found),
             fmt::format("Give {}, one for each axis.", wanted));
    }
    return items();
}

Setting Setting::one_of(const std::vector<std::string>& names) const {
    std::vector<std::string> given;
    std::ranges::copy_if(names, std::back_inserter(given),
                         [&](const std::string& name) { return static_cast<bool>((*this)[name]); });
    if (given.size() != 1) {
        fail(given.empty() ? "a key is missing" : "these exclude each other: " + join(given),
             "Give exactly one of: " + join(names) + ".");
    }
    return (*this)[given.front()];
}

Expression Setting::expression(const std::vector<std::string>& variables) const {
    return compile_expression(text(), *parameters_, variables, place());
}

double Setting::number() const {
    return in_range(is(Node::Kind::text) || !fallback().empty() ? expression({}).value({})
                                                                : value(Node::Kind::number).number);
}

double Setting::in_range(double result) const {
    if (!is_in(range(), result)) {
        fail_range(place(), range(), result);
    }
    return result;
}

int Setting::integer() const {
    const double exact = number();
    if (std::abs(exact) > 1e9) {
        fail(fmt::format("{:g} is more than any memory could hold", exact), "Give a whole number up to 1e9.");
    }
    if (std::abs(exact - std::round(exact)) > 1e-9 * std::abs(exact)) {
        fail(fmt::format("the value is {:.10g}", exact), "It must be a whole number.");
    }
    return static_cast<int>(std::lround(exact));
}

bool Setting::flag() const {
    return fallback().empty() ? value(Node::Kind::flag).number != 0 : fallback() == "true";
}

std::string Setting::text() const {
    return fallback().empty() ? value(Node::Kind::text).text : fallback();
}

int Setting::choice_index() const {
    const auto found = std::ranges::find(key_->choices, lower_case(text()), lower_case);
    if (found == key_->choices.end()) {
        fail("'" + text() + "' is not a choice here", suggest(text(), key_->choices));
    }
    return static_cast<int>(found - key_->choices.begin());
}

Vec3 Setting::vector(int dimension) const {
    Vec3 result;
    std::ranges::transform(items(dimension), result.components.begin(), &Setting::number);
    return result;
}

std::array<bool, 3> Setting::axes(int dimension) const {
    std::vector<std::string> names{"x", "y", "z"};
    names.resize(dimension);
    std::array<bool, 3> result{};
    for (const Setting& item : items()) {
        const auto found = std::ranges::find(names, lower_case(item.text()));
        if (found == names.end()) {
            item.fail("'" + item.text() + "' is not an axis of this case",
                      "Choose from: " + join(names) + ".");
        }
        result.at(found - names.begin()) = true;
    }
    return result;
}

Box Setting::box(int dimension) const {
    const Box result{(*this)["min"].vector(dimension), (*this)["max"].vector(dimension)};
    for (int axis = 0; axis < dimension; ++axis) {
        if (result.extent(axis) < -1e-12 * std::abs(result.max[axis])) {
            (*this)["max"].fail(fmt::format("max is below min along {}", axis_name(axis)),
                                "Swap the two coordinates.");
        }
    }
    return result;
}

// Monitors, initial values and exact solutions are no part of the equations of a step.
void Setting::note_if_of_time(const Expression& formula) const {
    const std::string table = path_.substr(0, path_.find('.'));
    if (time_data_ == nullptr || !formula.uses(StateVariable::time) || table == "monitor" ||
        table == "initial" || table == "exact" || name_.ends_with("exact") ||
        std::ranges::count(*time_data_, place(), &TimeDatum::place) > 0) {
        return;
    }
    time_data_->push_back(
        {.place = place(),
         .formula = formula,
         .is_of_flow = table != "species" && table != "evaporation",
         .is_on_faces = key_->pattern.find("boundary.") != std::string::npos || name_ == "radiation",
         .is_porous_only = key_->pattern.find("porous") != std::string::npos});
}

Field Setting::make_field(const std::vector<std::string>& variables) const {
    if (!is(Node::Kind::text)) {
        return Field(number());
    }
    const Expression formula = expression(variables);
    if (formula.is_constant()) {
        return Field(in_range(formula.value({})));
    }
    note_if_of_time(formula);
    const auto evaluate = [formula, where = place(), allowed = range()](const Vec3& point, double time) {
        const double result = formula.value(std::array{point[0], point[1], point[2], time});
        if (!is_in(allowed, result)) {
            const std::string when = formula.uses(3) ? fmt::format(" and t = {:g}", time) : "";
            fail_range(where, allowed, result, " at " + to_string(point, point[2] == 0 ? 2 : 3) + when);
        }
        return result;
    };
    return {evaluate, formula.uses(3)};
}

Field Setting::time_field() const {
    if (is(Node::Kind::text)) {
        const Expression formula = expression({"x", "y", "z", "t"});
        if (formula.uses(0) || formula.uses(1) || formula.uses(2)) {
            fail("here this is one number for the whole patch, and cannot depend on the position",
                 "Give a number, or an expression of t.");
        }
    }
    return field();
}

VectorField Setting::vector_field(int dimension) const {
    VectorField result;
    if (node_ != nullptr) {
        std::ranges::transform(items(dimension), result.begin(), &Setting::field);
    }
    return result;
}

Law Setting::law() const {
    if (!is(Node::Kind::text)) {
        return Law(Field(number()));
    }
    const std::vector<std::string> names = StateVariable::names(species_names(*root_));
    const Expression formula = expression(names);
    note_if_of_time(formula);
    const Law result({}, formula, names, place(), range());
    return result.follows_state() ? result : Law(make_field(names), formula, names, place(), range());
}

std::array<Law, 3> Setting::laws(int dimension) const {
    std::array<Law, 3> result;
    if (node_ != nullptr) {
        std::ranges::transform(items(dimension), result.begin(), &Setting::law);
    }
    return result;
}

std::vector<Setting> Setting::children() const {
    std::vector<Setting> result;
    result.reserve(node_->members.size());
    for (const Node& member : node_->members) {
        result.push_back(is(Node::Kind::list) ? below(&member, fmt::format("[{}]", result.size()))
                                              : named(&member, member.name));
    }
    return result;
}

void Setting::refuse_unknown_keys() const {
    const bool may_hold_schemes = path_ == "porous" || path_ == "free_flow";
    for (const Setting& child : children()) {
        if (child.is_known()) {
            child.refuse_unknown_keys();
        } else if (!may_hold_schemes || !child.is(Node::Kind::table)) {
            child.fail_as_unknown();
        }
    }
}

void Setting::fail_as_unknown(const std::vector<std::string>& further_names) const {
    std::vector<std::string> names = key_names(parent_pattern_);
    names.insert(names.end(), further_names.begin(), further_names.end());
    fail("unknown key", suggest(name_, names));
}

void Setting::collect_unused(std::vector<std::string>& places) const {
    if (!node_->is_used) {
        places.push_back(place());
        return;
    }
    for (const Setting& child : children()) {
        child.collect_unused(places);
    }
}

}  // namespace seamflow
