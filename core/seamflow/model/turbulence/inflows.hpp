#pragma once

#include <vector>

#include "seamflow/model/domain/domain.hpp"

namespace seamflow {

/// Collective. For each of the free flow's patches, with its length filled in. By default the eddies are 7 %
/// of the opening's hydraulic diameter, as in a pipe. Planes of symmetry and periodic sides are no wetted
/// perimeter, so a part of a duct has the eddies of the whole.
std::vector<InflowTurbulence> inflows_of(const Case& setup, const Domain& domain);

}  // namespace seamflow
