#include "seamflow/base/control_groups.hpp"

#include <algorithm>
#include <fstream>
#include <string>

#include "seamflow/base/geometry.hpp"

namespace seamflow {
namespace {

/// Reads the limit in a group's folder; infinity if it has none.
using LimitReader = double (*)(const std::filesystem::path& folder);

double least_limit_above(std::filesystem::path group, const std::filesystem::path& tree, LimitReader read) {
    double limit = infinity;
    for (;; group = group.parent_path()) {
        limit = std::min(limit, read(tree / group.relative_path()));
        if (!group.has_relative_path()) {
            return limit;
        }
    }
}

// Each line is "number:controllers:path", and the path may hold colons. Version 2 names no controllers.
double least_limit(std::istream& groups, const std::filesystem::path& mount, const std::string& controller,
                   LimitReader version_1, LimitReader version_2) {
    double limit = infinity;
    std::string number;
    std::string controllers;
    std::string group;
    while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
           std::getline(groups, group)) {
        if (controllers.empty()) {
            limit = std::min(limit, least_limit_above(group, mount, version_2));
        } else if ((',' + controllers + ',').find(',' + controller + ',') != std::string::npos) {
            limit = std::min(limit, least_limit_above(group, mount / controller, version_1));
        }
    }
    return limit;
}

/// No limit is written "max" or -1.
double limit_in(const std::filesystem::path& file) {
    double limit = 0;
    if (std::ifstream(file) >> limit && limit >= 0) {
        return limit;
    }
    return infinity;
}

double cores_in_version_1(const std::filesystem::path& folder) {
    double period = 0;
    return std::ifstream(folder / "cpu.cfs_period_us") >> period
               ? limit_in(folder / "cpu.cfs_quota_us") / period
               : infinity;
}

double cores_in_version_2(const std::filesystem::path& folder) {
    double quota = 0;
    double period = 0;
    return std::ifstream(folder / "cpu.max") >> quota >> period ? quota / period : infinity;
}

}  // namespace

double cgroup_memory_limit(std::istream& groups, const std::filesystem::path& mount) {
    return least_limit(
        groups, mount, "memory",
        [](const std::filesystem::path& folder) { return limit_in(folder / "memory.limit_in_bytes"); },
        [](const std::filesystem::path& folder) { return limit_in(folder / "memory.max"); });
}

double cgroup_cpu_limit(std::istream& groups, const std::filesystem::path& mount) {
    return least_limit(groups, mount, "cpu", cores_in_version_1, cores_in_version_2);
}

}  // namespace seamflow
