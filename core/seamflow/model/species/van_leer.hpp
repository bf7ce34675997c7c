#pragma once

#include <optional>
#include <span>
#include <vector>

#include "seamflow/coupling/derivatives.hpp"
#include "seamflow/model/balance/kept_bound.hpp"
#include "seamflow/model/species/network.hpp"
#include "seamflow/model/species/species_boundary.hpp"

namespace seamflow {

/// What van Leer's limiter adds to the upwinded flux between two cells of one subdomain. On the boundary and
/// the interface upwinding stays; being confined to a surface, its error is of second order in the solution.
///
/// It reaches two cells upstream, so its derivative by the concentration is applied, and not assembled.
class VanLeer {
public:
    /// Below differences of `negligible` it fades out, which rounds its kinks.
    VanLeer(const Network& network, double negligible);

    /// For a species that is part of the fluid's weight. In a free flow on a mesh a linear profile is then
    /// carried at the mean of the two cells' values, which is also what weighs on the face. With any other
    /// value, a flow in stable layers gains more energy from buoyancy than the layers lose, and keeps itself
    /// up.
    void conserve_potential_energy(const Network& network, const SpeciesBoundary& boundary,
                                   double diffusivity);

    /// Collective. `values` are by site, and `flows` by passage in kg/s. `feedback` is Instant's; without one
    /// there is no derivative. A cell gives nothing away that would take it across `bound`.
    void update(const std::vector<double>& values, std::span<const Variable> flows, double density,
                std::optional<KeptBound::Bound> bound, std::optional<double> feedback);

    /// What it adds to the value that the passage's flow carries.
    double surplus(Index passage) const { return surpluses_[passage]; }

    /// Collective. Adds to each cell's `outflows` what `changes` of the values make of the limiter's fluxes.
    void add_derivative(const std::vector<double>& changes, std::vector<double>& outflows) const;

private:
    struct Link {
        Index passage;
        Index from;
        Index to;
        bool credits;
        Vec3 offset;       ///< from one centre to the other
        double share;      ///< of that way, up to where the value is taken
        Vec3 from_weight;  ///< of the difference, in each cell's gradient
        Vec3 to_weight;

        Index upstream = none;
        double by_ahead = 0;  ///< derivatives of the flux by the two differences
        double by_behind = 0;
    };

    /// What a boundary face adds to its cell's gradient: `weight` (by_face value(site) - by_cell
    /// value(cell)).
    struct Rim {
        Index cell;
        Index site;
        Vec3 weight;
        double by_face;
        double by_cell;
    };

    void update_gradients(const std::vector<double>& values) const;
    void keep_bound(Link& link, double upstream, const KeptBound::Bound& bound);
    double difference_behind(const Link& link, double ahead) const;

    const Domain& domain_;
    double negligible_;
    std::vector<Link> links_;
    std::vector<Rim> rims_;
    std::vector<double> surpluses_;
    mutable std::vector<Vec3> gradients_;  ///< by site, of the last values or changes
};

}  // namespace seamflow
