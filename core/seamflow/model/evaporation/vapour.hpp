#pragma once

#include "seamflow/model/evaporation/moist_species.hpp"

namespace seamflow {

/// The vapour's balance in the free flow, for the moisture. In the medium and on its surface that follows
/// from the liquid, and the vapour's fluxes go into the balance of Water.
class Vapour final : public MoistSpecies {
public:
    using MoistSpecies::MoistSpecies;

    void take(const State& state, const Instant& instant) override;
    void update(const Instant& instant) override;
    void mark_fields(int first, std::vector<int>& fields) const override;
    double flux(const Crossing& crossing) const override;

private:
    Variable evaporation_on(const Piece& facet, double time) const;
    Variable mixed(const Passage& passage, const Variable& dry) const override;
    Variable diffusion_factor(Index site) const override;
    std::vector<Tensor> porous_tensors() const override;
};

}  // namespace seamflow
