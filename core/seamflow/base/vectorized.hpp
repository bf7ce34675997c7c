#pragma once

#include <cstdint>

/// The compiler makes a second version of the function, with AVX2 and FMA, and the loader picks one for the
/// processor at hand. GCC can pick by this level since version 12.
#if defined(__x86_64__) && !defined(__clang__) && __GNUC__ >= 12 && !defined(__SANITIZE_ADDRESS__)
#define SEAMFLOW_VECTORIZED [[gnu::flatten, gnu::target_clones("arch=x86-64-v3", "default")]]
#else
#define SEAMFLOW_VECTORIZED
#endif

namespace seamflow {

/// Asks for what a loop will read soon, as it runs up (+1) or down (-1) through an array. An address beyond
/// the array does no harm.
inline void prefetch(const void* position, int direction = 1) {
    constexpr std::intptr_t bytes_ahead = 2048;
    const std::intptr_t address = reinterpret_cast<std::intptr_t>(position) + direction * bytes_ahead;
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer may not leave its array
    __builtin_prefetch(reinterpret_cast<const void*>(address));
}

}  // namespace seamflow
