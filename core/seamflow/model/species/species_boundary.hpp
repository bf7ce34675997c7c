#pragma once

#include <vector>

#include "seamflow/model/species/medium_surface.hpp"

namespace seamflow {

/// The condition of one species on each piece of the boundary.
class SpeciesBoundary {
public:
    /// Collective.
    SpeciesBoundary(const Case& setup, Index species, const Domain& domain, Log& log);

    struct Condition {
        SpeciesCondition::Kind kind = SpeciesCondition::Kind::open;
        const Law* law = nullptr;  ///< null where the case gives none
        Vec3 point;                ///< at which it is taken

        /// Whether the value on the face is an unknown: on the interface, where water evaporates on the face,
        /// and where a law or a monitor needs it.
        bool has_unknown = false;

        /// Whether a given flux is all diffusion, and not the whole flux.
        bool is_diffusive = false;

        Surface surface = Surface::plain;

        /// Whether its site holds the value on the face. Otherwise that holds the whole given flux, or what
        /// entering fluid brings.
        bool has_value() const { return has_unknown || kind == SpeciesCondition::Kind::value; }
    };

    const Condition& operator[](Index site) const { return conditions_[site - first_site_]; }

    /// For a cell or a piece.
    bool has_unknown(Index site) const;

private:
    /// Collective. Fits the conditions on the medium's own boundary to what evaporation makes of each facet.
    void take_surfaces(const Case& setup, Log& log);

    const Domain& domain_;
    const SpeciesCase& species_;
    Index first_site_;
    std::vector<Condition> conditions_;
};

}  // namespace seamflow
