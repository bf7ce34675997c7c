#pragma once

#include <span>
#include <vector>

#include "seamflow/model/balance/law_evaluator.hpp"
#include "seamflow/model/balance/solution.hpp"
#include "seamflow/model/flow/force_laws.hpp"

namespace seamflow {

/// Turns the case's laws of the state into what the flow's schemes read: a LocalFluid for each cell, and the
/// states of walls and facets.
class FlowLaws {
public:
    /// `parts` must be connected, to `unknowns` in all.
    FlowLaws(Discretization& parts, LawEvaluator& laws, Index unknowns);

    /// First what cannot depend on the velocity, and then the rest.
    void update_wall_velocities(std::span<const double> state, double time);
    void update_rest(std::span<const double> state, const PoreSpace* pores);

    /// After both, adds what turbulence does to the cells and the walls.
    void stir(const Closure& closure, std::span<const double> state);

    /// kg/m^3 with which gravity pulls on a cell; only if the weight is local.
    double weight_of(Index cell) const { return weights_[cell]; }

private:
    void update_cell(Index cell, std::span<const double> state);
    void narrow_pores(Index cell, const PoreSpace::Opening& opening, std::span<const double> state);
    void update_forces(Index cell, const Variable& density);
    void update_facet(const Piece& piece, std::span<const double> state);
    std::optional<Property> entering_density(const Piece& piece);
    Variable excess_pressure_on(const Piece& piece, const Vec3& point);

    Discretization& parts_;
    const Case& setup_;
    const Domain& domain_;
    LawEvaluator& laws_;
    ForceLaws force_laws_;
    std::vector<Index> cell_of_unknown_;
    std::vector<LocalFluid> cells_;  ///< by site; empty if no law bears on cells
    std::vector<double> layers_;     ///< the density that the pressure at rest carries in each cell
    std::vector<double> weights_;
};

}  // namespace seamflow
