// Warnings about the boundaries and the interface. All functions are collective.
#pragma once

#include <optional>

#include "seamflow/model/balance/solution.hpp"

namespace seamflow {

void warn_of_backflow(const Solution& solution, Log& log);

/// Of a given pressure that is uniform, or nearly hydrostatic, over a height where the mismatch would rival a
/// flow of `speed` m/s or the differences between the boundaries. True if it warned.
bool warn_of_sides_against_gravity(const Solution& solution, double speed, Log& log);

/// True if it warned that the paper's normal stress is unstable: at `speed`, or else at the present inflow.
bool warn_of_unsafe_interface(const Solution& solution, std::optional<double> speed, Log& log);

}  // namespace seamflow
