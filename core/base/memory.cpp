#include "seamflow/base/memory.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <string>

#include <sys/resource.h>
#include <unistd.h>

namespace seamflow {

double memory_limit() {
    double limit = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    // Each line is "number:controllers:path". A limit anywhere above this process's group holds for it too.
    std::ifstream groups("/proc/self/cgroup");
    for (std::string line; std::getline(groups, line);) {
        for (std::filesystem::path group = line.substr(line.rfind(':') + 1);; group = group.parent_path()) {
            for (const std::string& file :
                 {"/sys/fs/cgroup" + group.string() + "/memory.max",
                  "/sys/fs/cgroup/memory" + group.string() + "/memory.limit_in_bytes"}) {
                if (double bytes = 0; std::ifstream(file) >> bytes) {
                    limit = std::min(limit, bytes);
                }
            }
            if (!group.has_relative_path()) {
                break;
            }
        }
    }
    if (rlimit address_space{}; getrlimit(RLIMIT_AS, &address_space) == 0) {
        limit = std::min(limit, static_cast<double>(address_space.rlim_cur));
    }
    return limit;
}

double peak_memory() {
    // getrusage would also count the peak of the process that started this one.
    std::ifstream status("/proc/self/status");
    double kibibytes = 0;
    for (std::string word; status >> word;) {
        if (word == "VmHWM:") {
            status >> kibibytes;
        }
    }
    return 1024 * kibibytes;
}

}  // namespace seamflow
