#include "seamflow/base/memory.hpp"

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

#include <sys/resource.h>
#include <unistd.h>

namespace seamflow {
namespace {

constexpr double no_memory_limit = std::numeric_limits<double>::infinity();

double bytes_in_status(const std::string& field) {
    std::ifstream status("/proc/self/status");
    double kibibytes = 0;
    for (std::string word; status >> word;) {
        if (word == field) {
            status >> kibibytes;
            break;
        }
    }
    return 1024 * kibibytes;
}

/// A limit anywhere above a group holds for it too.
double least_limit_above(std::filesystem::path group, const std::filesystem::path& tree, const char* file) {
    double limit = no_memory_limit;
    for (;; group = group.parent_path()) {
        if (double bytes = 0; std::ifstream(tree / group.relative_path() / file) >> bytes) {
            limit = std::min(limit, bytes);
        }
        if (!group.has_relative_path()) {
            return limit;
        }
    }
}

}  // namespace

// Each line is "number:controllers:path", and the path may hold colons. Version 2 names no controllers.
double cgroup_memory_limit(std::istream& groups, const std::filesystem::path& mount) {
    double limit = no_memory_limit;
    std::string number;
    std::string controllers;
    std::string group;
    while (std::getline(groups, number, ':') && std::getline(groups, controllers, ':') &&
           std::getline(groups, group)) {
        if (controllers.empty()) {
            limit = std::min(limit, least_limit_above(group, mount, "memory.max"));
        } else if ((',' + controllers + ',').find(",memory,") != std::string::npos) {
            limit = std::min(limit, least_limit_above(group, mount / "memory", "memory.limit_in_bytes"));
        }
    }
    return limit;
}

double free_address_space() {
    rlimit limit{};
    if (getrlimit(RLIMIT_AS, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) {
        return no_memory_limit;
    }
    return std::max(0.0, static_cast<double>(limit.rlim_cur) - bytes_in_status("VmSize:"));
}

double memory_limit(int processes) {
    const double machine =
        static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    std::ifstream groups("/proc/self/cgroup");
    const double shared = std::min(machine, cgroup_memory_limit(groups, "/sys/fs/cgroup"));
    // Libraries and their buffers take much address space that never becomes memory.
    return std::min(shared / processes, bytes_in_status("VmRSS:") + free_address_space());
}

double peak_memory() {
    return bytes_in_status(
        "VmHWM:");  // getrusage would also count the peak of the process that started this one
}

}  // namespace seamflow
