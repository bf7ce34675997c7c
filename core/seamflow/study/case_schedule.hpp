#pragma once

#include "seamflow/model/domain/domain.hpp"
#include "seamflow/solver/schedule.hpp"

namespace seamflow {

/// Collective. The switches and signals of all expressions of t in a case that has a [time] table.
Schedule schedule_of(const Case& setup, const Domain& domain, Log& log);

}  // namespace seamflow
