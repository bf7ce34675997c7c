#include "seamflow/base/memory.hpp"

#include <algorithm>
#include <fstream>
#include <string>

#include <sys/resource.h>
#include <unistd.h>

namespace seamflow {

double memory_limit() {
    double limit = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
    for (const char* file : {"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"}) {
        if (double bytes = 0; std::ifstream(file) >> bytes) {
            limit = std::min(limit, bytes);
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
