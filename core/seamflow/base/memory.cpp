#include "seamflow/base/memory.hpp"

#include <algorithm>
#include <fstream>
#include <limits>
#include <string>

#include <sys/resource.h>
#include <unistd.h>

#include "seamflow/base/control_groups.hpp"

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

}  // namespace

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
    std::ifstream groups(own_control_groups);
    const double shared = std::min(machine, cgroup_memory_limit(groups, control_group_mount));
    // Libraries and their buffers take much address space that never becomes memory.
    return std::min(shared / processes, bytes_in_status("VmRSS:") + free_address_space());
}

double peak_memory() {
    return bytes_in_status(
        "VmHWM:");  // getrusage would also count the peak of the process that started this one
}

}  // namespace seamflow
