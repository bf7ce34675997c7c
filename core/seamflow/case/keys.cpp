#include "seamflow/case/keys.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <fmt/core.h>

#include "seamflow/base/words.hpp"
#include "seamflow/case/warning_table.hpp"

namespace seamflow {
namespace {

std::string below(const std::string& parent, const std::string& name) {
    return parent.empty() ? name : parent + "." + name;
}

/// Keys that repeat others word for word, under a description that says so.
bool is_repeat(const KeyInfo& key) {
    const std::string region = "porous.region.*.";
    return (key.pattern.starts_with(region) &&
            find_key("porous", key.pattern.substr(region.size())) != nullptr) ||
           std::ranges::any_of(
               std::array{".y.", ".z.", "species.*.porous_boundary.*.", ".porous_diffusivity.",
                          ".porous_conductivity.", "porous.mass_source.", ".forchheimer.",
                          ".permeability_factor.", ".retardation.", ".porous_capacity.", ".longitudinal.",
                          ".transverse.", ".retention.alpha.", ".retention.n.", ".retention.residual.",
                          ".solid.conductivity.", ".solid.capacity."},
               [&](const char* part) { return key.pattern.find(part) != std::string::npos; });
}

}  // namespace

bool is_in(Range range, double value) {
    const bool allows_zero = range == Range::non_negative || range == Range::share;
    return std::isfinite(value) && (range == Range::any || value > 0 || (allows_zero && value == 0)) &&
           (range < Range::fraction || value <= 1);
}

std::string requirement(Range range) {
    const std::array wanted{"finite", "positive", "zero or positive", "above 0 and at most 1", "from 0 to 1"};
    return fmt::format("It must be {}.", wanted.at(static_cast<std::size_t>(range)));
}

const KeyInfo* find_key(const std::string& parent, const std::string& name) {
    for (const std::string& pattern : {below(parent, name), below(parent, "*")}) {
        if (const auto found = std::ranges::find(key_table(), pattern, &KeyInfo::pattern);
            found != key_table().end()) {
            return &*found;
        }
    }
    return nullptr;
}

std::vector<std::string> key_names(const std::string& parent) {
    const std::string prefix = below(parent, "");
    std::vector<std::string> names;
    for (const KeyInfo& key : key_table()) {
        if (key.pattern.starts_with(prefix) &&
            key.pattern.find_first_of(".*", prefix.size()) == std::string::npos) {
            names.push_back(key.pattern.substr(prefix.size()));
        }
    }
    return names;
}

std::string describe(const KeyInfo& key) {
    switch (key.type) {
        case ValueType::table:
            return "a table";
        case ValueType::tables:
            return "a list of tables";
        case ValueType::text:
            return "text";
        case ValueType::path:
            return "a file name";
        case ValueType::choice:
            return "one of " + join(key.choices);
        case ValueType::flag:
            return "true or false";
        case ValueType::integer:
            return "a whole number";
        case ValueType::integers:
            return "a list of whole numbers";
        case ValueType::constant:
            return "a number";
        case ValueType::constants:
            return "a list of numbers";
        case ValueType::field:
            return "a field";
        case ValueType::fields:
            return "a list of fields";
        case ValueType::law:
            return "a law";
        case ValueType::laws:
            return "a list of laws";
        case ValueType::tensor:
            return "a tensor";
        case ValueType::names:
            return "a name, or a list of names";
        case ValueType::axes:
            return R"(a list of "x", "y", "z")";
    }
    return {};
}

std::string key_reference() {
    std::string text =
        "# Keys of the case file\n\n"
        "This is the output of `seamflow keys`. A *number* may be a quoted expression of the parameters and "
        "`pi`; a\n"
        "*field* may also use `x`, `y`, `z` and, unless it is a material, `t`. A *law* may also use `p`, "
        "`vx`, `vy`, `vz`,\n"
        "`speed` and the species. `*` stands for a name.\n";
    const std::string header = "\n| Key | Value | Unit | Default | Meaning |\n|---|---|---|---|---|\n";
    text += header;
    for (const KeyInfo& key : key_table()) {
        if (key.type == ValueType::table && key.pattern.find('.') == std::string::npos) {
            text += fmt::format("\n## [{}]\n\n{}.\n{}", key.pattern, key.description, header);
        } else if (!is_repeat(key)) {
            text +=
                fmt::format("| `{}` | {} | {} | {} | {} |\n", key.pattern.substr(key.pattern.find('.') + 1),
                            describe(key), key.unit, key.fallback, key.description);
        }
    }
    text += "\n## Names of the warnings\n\n| Name | Cause |\n|---|---|\n";
    for (const WarningInfo& warning : warning_table()) {
        text += fmt::format("| `{}` | {} |\n", warning.name, warning.cause);
    }
    return text;
}

}  // namespace seamflow
