#pragma once

namespace seamflow {

inline constexpr double bytes_per_mib = 1024.0 * 1024.0;

/// The most memory that this process could get, in bytes, as one of `processes` alike on this machine. They
/// share what the machine has and what their cgroup allows, but each has its own limit on address space.
double memory_limit(int processes = 1);

/// The bytes that this process may still map under `ulimit -v`.
double free_address_space();

/// The most memory that this process has held so far, in bytes.
double peak_memory();

}  // namespace seamflow
