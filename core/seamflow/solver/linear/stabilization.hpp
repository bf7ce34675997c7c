// Changes that make a matrix safe for incomplete LU. They alter preconditioners only, never the system that
// is solved.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "seamflow/base/numbering.hpp"
#include "seamflow/base/sparse_rows.hpp"

namespace seamflow {

/// Whether the row is one of the medium's, or an interface velocity's.
bool feels_medium(const SparseRows& matrix, std::span<const UnknownKind> kinds, Index row);

/// Whether convection, which makes the couplings between like velocities skew, is weaker than their diagonal.
bool is_viscous(const SparseRows& matrix, std::span<const UnknownKind> kinds);

/// Changes a matrix's values in place, and can take the changes back. `kinds` has an entry for each column.
class Stabilization {
public:
    Stabilization(SparseRows& matrix, std::span<const UnknownKind> kinds) : matrix_(matrix), kinds_(kinds) {}

    /// Adds just the diffusion that cancels the positive couplings that convection causes between like
    /// unknowns. Where viscosity or upwinding dominates, nothing changes.
    void add_upwinding();

    /// Where fluid enters at a given pressure, convection leaves a velocity no diagonal. Gives it a part of
    /// what that velocity passes on downstream.
    void add_inflow_damping();

    /// Gives each free-flow pressure a share of its Schur complement as a diagonal, so that no pivot is near
    /// zero.
    void add_compressibility(double share);

    /// Sets the couplings between collocated pressures to Rhie and Chow's for cells of this size.
    void add_pressure_smoothing(double density);

    /// Adds the couplings between Darcy velocities to their diagonals. ILU sees little more than those, and
    /// where Forchheimer's drag dominates it would take more from the pressures' pivots than they have.
    void lump_darcy_velocities();

    /// Makes the rows that feel the medium so dominant that ILU leaves their unknowns alone.
    void freeze_medium();

    void undo();

private:
    void add(double* entry, double change);

    SparseRows& matrix_;
    std::span<const UnknownKind> kinds_;
    std::vector<std::pair<double*, double>> old_values_;
};

}  // namespace seamflow
