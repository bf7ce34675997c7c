#pragma once

#include "seamflow/model/evaporation/moist_species.hpp"

namespace seamflow {

/// The balance of enthalpy, less what the balances of air, vapour and liquid say already. That leaves a
/// species T, which all three hold and carry, with the sink L(T) E and the radiation.
///
/// Its readings are of the whole enthalpy, which is zero for dry air and liquid at the fluid's temperature.
class Heat final : public MoistSpecies {
public:
    /// It must follow the water in its system.
    using MoistSpecies::MoistSpecies;

    void gauge(State& state) const override;
    double flux(const Crossing& crossing) const override;
    void add_cells(Budget& budget) const override;

private:
    Variable held(Index cell, const Variable& dry) const override;
    Variable moved(Index passage, const Variable& dry) const override;
    Variable mixed(const Passage& passage, const Variable& dry) const override;
    Variable diffusion_factor(Index site) const override;
    Variable source_in(Index row, const Instant& instant) override;
    Variable carried_to(const Piece& facet, double time) const;
    std::vector<Tensor> porous_tensors() const override;

    /// W. It counts as a sink, and not as a flux through the boundary.
    double runoff_enthalpy(Index facet) const;

    std::vector<double> radiation_ = std::vector<double>(rows());  ///< W, by row
};

}  // namespace seamflow
