// Warnings about the porous medium. All functions are collective, and need a medium.
#pragma once

#include "seamflow/model/balance/solution.hpp"

namespace seamflow {

/// |v|^2 / v.K^-1 v in m^2; zero at rest. Unlike the rest, it is not collective.
double permeability_along(Tensor permeability, const Vec3& velocity, int dimension);

/// Of a permeability or a drag coefficient that no real medium has, as when it is given in another unit.
void warn_of_odd_material(const Solution& solution, Log& log);

/// Warns, and returns true, if Forchheimer's term is off where it would add notably to the drag.
bool warn_of_pore_inertia(const Solution& solution, Log& log);

/// Passes on the porous scheme's own warning, unless the solution shows that it has come to no harm.
void warn_of_porous_scheme(const Solution& solution, Log& log);

/// Of a gas that expands so much from one cell to the next that the upwinded density overstates its flow.
void warn_of_steep_expansion(const Solution& solution, Log& log);

}  // namespace seamflow
