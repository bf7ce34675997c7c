#include "seamflow/model/species/medium_surface.hpp"

#include <algorithm>

namespace seamflow {
namespace {

/// An inlet stays one while its fan is off, so the given values are looked at this many times over the run.
constexpr int sampled_times = 64;

/// Says where the case blows air into the medium: by a given flux, by a pressure above another patch's, or by
/// sucking it out elsewhere. Air that only takes the place of lost water does not count.
class Inlets {
public:
    /// Collective.
    Inlets(const Case& setup, const Domain& domain)
        : setup_(setup),
          times_(setup.time ? sampled_times : 1),
          patches_(count(setup.porous->boundary.values) + 1),
          lowest_pressures_(patches_ * times_, infinity),
          air_column_(2 * setup.fluid->at(0).density * norm(setup.gravity) * domain.bounds().diagonal()) {
        for (const Piece& piece : domain.pieces()) {
            if (piece.patch != none && (piece.is_open || piece.is_porous())) {
                note_pressures(piece);
            }
        }
        domain.communicator().min_each(lowest_pressures_);
    }

    bool include(const Piece& facet) const {
        for (int sample = 0; sample < times_ && !facet.is_shut; ++sample) {
            const double value = given(facet, sample);
            if (facet.is_open ? value > lowest_beside(facet.patch, sample) + air_column_ : value < 0) {
                return true;
            }
        }
        return false;
    }

private:
    /// The pressure, or the outward flux.
    double given(const Piece& piece, int sample) const {
        const Law& law = piece.is_porous() ? setup_.porous->boundary.values[piece.patch].value
                                           : setup_.free_flow->boundary.values[piece.patch].pressure;
        return law.given()(piece.centre, setup_.time ? setup_.time->end * (sample + 0.5) / times_ : 0);
    }

    /// Suction counts as a pressure below any other.
    void note_pressures(const Piece& piece) {
        const Index patch = piece.is_porous() ? piece.patch : patches_ - 1;
        for (int sample = 0; sample < times_; ++sample) {
            const double value = given(piece, sample);
            double& lowest = lowest_pressures_[patch * times_ + sample];
            if (piece.is_open || value > 0) {
                lowest = piece.is_open ? std::min(lowest, value) : -infinity;
            }
        }
    }

    double lowest_beside(Index own, int sample) const {
        double lowest = infinity;
        for (Index patch = 0; patch < patches_; ++patch) {
            lowest = patch == own ? lowest : std::min(lowest, lowest_pressures_[patch * times_ + sample]);
        }
        return lowest;
    }

    const Case& setup_;
    int times_;
    Index patches_;                         ///< the medium's, and one for all of the free flow's
    std::vector<double> lowest_pressures_;  ///< Pa, by patch and time
    double air_column_;                     ///< Pa: more than the air's own weight can explain
};

}  // namespace

std::vector<Surface> classify_surfaces(const Case& setup, const Domain& domain) {
    using enum SpeciesCondition::Kind;
    const auto conditions_of = [&](Moist which) {
        const auto& [selections, values] = setup.species[setup.evaporation->species(which)].porous_boundary;
        std::vector<const SpeciesCondition*> conditions;
        for (const Index patch : domain.medium()->select_facets(selections, domain.communicator(), nullptr)) {
            conditions.push_back(patch == none ? nullptr : &values[patch]);
        }
        return conditions;
    };
    const std::vector<const SpeciesCondition*> humidities = conditions_of(Moist::vapour);
    const std::vector<const SpeciesCondition*> liquids = conditions_of(Moist::water);
    const Inlets inlets(setup, domain);
    std::vector<Surface> surfaces(liquids.size(), Surface::plain);
    for (Index facet = 0; facet < count(surfaces); ++facet) {
        const bool has_pressure = liquids[facet] != nullptr && liquids[facet]->kind == value;
        if (humidities[facet] == nullptr) {
            const bool has_law = liquids[facet] != nullptr && liquids[facet]->value.follows_state();
            surfaces[facet] = has_pressure || has_law ? Surface::wetted : Surface::plain;
        } else if (inlets.include(domain.piece(domain.facet_site(facet)))) {
            surfaces[facet] = Surface::inlet;
        } else if (!has_pressure) {
            surfaces[facet] = Surface::exposed;
        }
    }
    return surfaces;
}

}  // namespace seamflow
