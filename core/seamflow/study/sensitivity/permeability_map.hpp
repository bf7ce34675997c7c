#pragma once

#include "seamflow/study/case_solver.hpp"

namespace seamflow {

/// Has the case keep what a map needs. Throws InputError if no map of this monitor can be made.
void prepare_map(Case& setup, const std::string& monitor, const Communicator& communicator);

/// d monitor / d ln K for each cell of the medium, at the steady `states` at which `solved` stands. `setup`
/// is the same case, still with its meshes; both have been through `prepare_map`.
///
/// With the multipliers of J^T l = dM/du, the Lagrangian M - l^T R does not change with the state, and its
/// derivative by a cell's permeability is the monitor's.
std::vector<double> permeability_map(CaseSolver& solved, const Case& setup, const std::vector<State>& states,
                                     const std::string& monitor);

}  // namespace seamflow
