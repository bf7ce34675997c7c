#pragma once

#include <string>
#include <vector>

#include "seamflow/base/field.hpp"
#include "seamflow/case/expression.hpp"
#include "seamflow/case/keys.hpp"
#include "seamflow/case/law.hpp"
#include "seamflow/case/parameters.hpp"
#include "seamflow/case/time_datum.hpp"

namespace seamflow {

/// One key of a case, given or not. Reading it applies the default, type and range of the table of keys, and
/// marks it as used. Every failure is an InputError that names file, line and key.
class Setting {
public:
    /// The whole case. Each field or law of t that is read for the equations is added to `time_data`.
    Setting(const Node& root, Parameters& parameters, std::vector<TimeDatum>* time_data = nullptr)
        : root_(&root), node_(&root), origin_(root.origin), parameters_(&parameters), time_data_(time_data) {}

    Setting operator[](const std::string& name) const;
    explicit operator bool() const { return node_ != nullptr; }

    const std::string& name() const { return name_; }
    std::string place() const { return path_.empty() ? origin_ : origin_ + ": " + path_; }
    bool is(Node::Kind kind) const { return node_ != nullptr && node_->kind == kind; }
    bool is_known() const { return key_ != nullptr; }
    Range range() const { return key_ == nullptr ? Range::any : key_->range; }
    [[noreturn]] void fail(const std::string& cause, const std::string& remedy) const;

    /// Of a table, or of a list; none if it is not given.
    std::vector<Setting> members() const { return children_of(Node::Kind::table); }
    std::vector<Setting> items() const { return children_of(Node::Kind::list); }
    std::vector<Setting> items(int wanted) const;

    /// The one among `names` that this table gives.
    Setting one_of(const std::vector<std::string>& names) const;

    double number() const;
    int integer() const;
    bool flag() const;
    std::string text() const;

    /// Its position among the key's choices.
    template <class Enum>
    Enum choice() const {
        return static_cast<Enum>(choice_index());
    }

    Vec3 vector(int dimension) const;
    std::array<bool, 3> axes(int dimension) const;

    /// From this table's `min` and `max`.
    Box box(int dimension) const;

    /// A value out of range, or not finite, is an InputError when the field is evaluated there.
    Field field() const { return make_field({"x", "y", "z", "t"}); }
    Field steady_field() const { return make_field({"x", "y", "z"}); }
    Field time_field() const;
    VectorField vector_field(int dimension) const;
    Law law() const;
    std::array<Law, 3> laws(int dimension) const;

    /// Of the parameters and these variables.
    Expression expression(const std::vector<std::string>& variables) const;

    /// Refuses any key at or below this one that the table of keys lacks. Tables of schemes are left to the
    /// caller.
    void refuse_unknown_keys() const;
    [[noreturn]] void fail_as_unknown(const std::vector<std::string>& further_names = {}) const;

    /// The places of what was given at or below this key, and never read.
    void collect_unused(std::vector<std::string>& places) const;

private:
    Setting below(const Node* node, const std::string& suffix) const;
    Setting named(const Node* node, const std::string& name) const;
    std::vector<Setting> children() const;
    std::vector<Setting> children_of(Node::Kind kind) const;
    const Node& value(Node::Kind kind) const;
    std::string fallback() const;
    int choice_index() const;
    Field make_field(const std::vector<std::string>& variables) const;
    void note_if_of_time(const Expression& formula) const;
    double in_range(double result) const;

    const Node* root_;
    const Node* node_;
    const KeyInfo* key_ = nullptr;
    std::string parent_pattern_;
    std::string name_;
    std::string path_;
    std::string origin_;  ///< if it is not given, that of the table that lacks it
    Parameters* parameters_;
    std::vector<TimeDatum>* time_data_;
};

}  // namespace seamflow
