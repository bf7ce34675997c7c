#pragma once

#include <optional>
#include <vector>

#include "seamflow/case/expression.hpp"
#include "seamflow/solver/schedule.hpp"

namespace seamflow {

/// More would hardly leave a run that ends.
inline constexpr int most_switches = 200'000;

/// The jumps and kinks of an expression of t, ascending, with the start of the run before them. Without a
/// position, those that are the same everywhere. Nothing if there are too many, or if its bounds do not close
/// in on them.
std::optional<std::vector<Switch>> find_switches(const Expression& formula,
                                                 const std::optional<Vec3>& position,
                                                 const TimeSettings& settings);

}  // namespace seamflow
