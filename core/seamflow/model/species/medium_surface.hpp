#pragma once

#include <vector>

#include "seamflow/model/domain/domain.hpp"

namespace seamflow {

/// What an outer facet of the medium is to evaporation.
enum class Surface : std::uint8_t {
    plain,    ///< it has its cell's liquid, and water neither evaporates nor condenses on it
    inlet,    ///< likewise, and air is blown in there, which brings the given humidity and temperature
    exposed,  ///< to air of a given humidity: liquid flows up to it, and evaporates there
    wetted    ///< by a water_pressure, or by a water_flux that follows the state; it has no given humidity
};

/// Whether it has a capillary pressure and a temperature of its own, with which its vapour is in equilibrium.
inline bool has_own_state(Surface surface) {
    return surface == Surface::exposed || surface == Surface::wetted;
}

/// The site of the facet that a crossing goes through, if that is on the medium's own boundary; or none.
inline Index outer_facet_at(const Domain& domain, const Crossing& crossing) {
    const Index site = crossing.kind == Crossing::Kind::facet ? domain.facet_site(crossing.index) : none;
    return site == none || domain.piece(site).is_interface ? none : site;
}

/// Collective. For each facet; those of the interface count as plain. The case must have evaporation.
std::vector<Surface> classify_surfaces(const Case& setup, const Domain& domain);

}  // namespace seamflow
