#pragma once

#include <span>

#include "seamflow/base/numbering.hpp"
#include "seamflow/coupling/dependents.hpp"
#include "seamflow/coupling/fluid_law.hpp"
#include "seamflow/model/domain/porous_domain.hpp"

namespace seamflow {

/// Forchheimer's drag, as a body force in Darcy's law:
///
///     -(grad p - rho g - f) = mu K^-1 v,       f = -c_F rho |v| K^(-1/2) v.
///
/// Every porous scheme carries a body force into its fluxes and its interface pressure, so none needs to know
/// of this. Each cell's velocity v is an unknown of its own, which keeps the Jacobian exact and the stencils
/// narrow.
class ForchheimerDrag {
public:
    /// Numbers the velocities of the cells in `order`: all along x, then all along y, then z.
    ForchheimerDrag(const PorousDomain& domain, const std::vector<Index>& order, Numbering& numbering);

    void connect(Numbering& numbering);
    void update(std::span<const double> state);

    const Variable& velocity(Index cell, int axis) const { return velocities_[cell][axis]; }

    /// Adds a component of f, in N/m^3, to the open item of `sum`.
    void add_force(Index cell, int axis, const FluidState& fluid, const Variable& permeability_factor,
                   Dependents& sum) const;

    /// Summed over the owned cells, how many times Darcy's drag this one adds to a change of the velocity.
    double sum_of_ratios(std::span<const FluidState> fluids) const;

private:
    Vec3 velocity_in(Index cell) const;

    const PorousDomain& domain_;
    std::vector<Tensor> drag_;  ///< c_F K^(-1/2), for each cell
    std::vector<std::array<Variable, 3>> velocities_;
};

}  // namespace seamflow
