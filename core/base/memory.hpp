#pragma once

namespace seamflow {

inline constexpr double bytes_per_mib = 1024.0 * 1024.0;

/// The most memory that this process could get, in bytes: the least of what the machine has and what its
/// cgroup and its address-space limit allow.
double memory_limit();

/// The most memory that this process has held so far, in bytes.
double peak_memory();

}  // namespace seamflow
