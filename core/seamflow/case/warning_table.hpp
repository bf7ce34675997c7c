// The one table of the warnings' names. `warnings.ignore` and docs/keys.md come from it.
#pragma once

#include <string>
#include <vector>

namespace seamflow {

struct WarningInfo {
    std::string name;
    std::string cause;
};

const std::vector<WarningInfo>& warning_table();

std::vector<std::string> warning_names();

}  // namespace seamflow
