#pragma once

#include <array>
#include <span>

#include "seamflow/coupling/derivatives.hpp"

namespace seamflow {

/// One component of the force in one cell, as far as a law of the state gives it.
struct LawForce {
    Variable value;                ///< N/m^3; it is a part of LocalFluid::force
    std::array<Variable, 3> drag;  ///< kg/(m^3 s): minus its derivative by each component of the velocity
    bool may_jump = false;         ///< on the cell's faces, as at the edge of a zone
};

/// FreeFlowEquations that must know more of a force than its value derive from this too. Their
/// `add_cell_velocity` serves every cell of the part, and not only the active ones.
class ForceExtension {
public:
    virtual ~ForceExtension() = default;

    /// For each cell and axis. It is called once, if the force has a law of the state; the values are new at
    /// each update.
    virtual void follow_force_laws(std::span<const LawForce> forces, bool may_have_drag) = 0;
};

}  // namespace seamflow
