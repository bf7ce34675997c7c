#pragma once

#include <array>

#include "seamflow/base/geometry.hpp"
#include "seamflow/coupling/derivatives.hpp"
#include "seamflow/physics/fluid.hpp"

namespace seamflow {

/// The fluid in one cell, as functions of that cell's unknown.
struct FluidState {
    Variable excess_pressure;
    Property density;
    Property varying_density;  ///< the density less a constant: what is stored, and what is buoyant
    Property viscosity;
};

/// The fluid, as the balances see it. Their pressure unknown is the *excess* over a fluid at rest,
///
///     p = level + rho_0 g.x + excess,       rho_0 the density at the reference pressure,
///
/// so that neither a high level nor a deep column of fluid takes digits from the differences that drive the
/// flow. Along a periodic axis no pressure can balance gravity, and it stays a body force.
class FluidLaw {
public:
    FluidLaw(const Fluid& fluid, const Vec3& gravity, const std::array<bool, 3>& periodic)
        : fluid_(&fluid),
          reference_(fluid.at(0)),
          gravity_(gravity),
          is_compressible_(fluid.is_compressible()),
          has_varying_viscosity_(fluid.has_varying_viscosity()) {
        for (int axis = 0; axis < 3; ++axis) {
            (periodic[axis] ? unbalanced_weight_ : resting_gradient_)[axis] =
                reference_.density * gravity[axis];
        }
    }

    void set_level(double level) { level_ = level; }

    bool is_compressible() const { return is_compressible_; }
    bool has_varying_viscosity() const { return has_varying_viscosity_; }
    double resting_pressure(const Vec3& point) const { return level_ + dot(resting_gradient_, point); }

    FluidState state(const Variable& excess, const Vec3& point) const {
        const FluidProperties now = is_compressible_ || has_varying_viscosity_
                                        ? fluid_->at(resting_pressure(point) + excess.value)
                                        : reference_;
        const Index sets_density = is_compressible_ ? excess.unknown : none;
        return {excess,
                {now.density, now.density_slope, sets_density},
                {now.varying_density, now.density_slope, sets_density},
                {now.viscosity, now.viscosity_slope, has_varying_viscosity_ ? excess.unknown : none}};
    }

    bool has_body_force(int axis) const {
        return unbalanced_weight_[axis] != 0 || (is_compressible_ && gravity_[axis] != 0);
    }

    /// What is left of rho g after the resting pressure has taken its share, in N/m^3.
    auto body_force(const FluidState& state, int axis) const {
        return gravity_[axis] * (state.varying_density - reference_.varying_density) +
               unbalanced_weight_[axis];
    }

private:
    const Fluid* fluid_;
    FluidProperties reference_;
    Vec3 gravity_;
    Vec3 resting_gradient_;
    Vec3 unbalanced_weight_;
    double level_ = 0;
    bool is_compressible_;
    bool has_varying_viscosity_;
};

}  // namespace seamflow
