// What Linux's control groups, of version 1 or 2, allow a process. A limit anywhere above a group holds for
// it too.
#pragma once

#include <filesystem>
#include <iosfwd>

namespace seamflow {

inline constexpr const char* own_control_groups = "/proc/self/cgroup";
inline constexpr const char* control_group_mount = "/sys/fs/cgroup";

/// In bytes, the least limit on the groups that `groups` lists in the form of /proc/self/cgroup, or infinity.
double cgroup_memory_limit(std::istream& groups, const std::filesystem::path& mount);

/// Likewise for the processor's time, in cores.
double cgroup_cpu_limit(std::istream& groups, const std::filesystem::path& mount);

}  // namespace seamflow
