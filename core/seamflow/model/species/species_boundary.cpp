#include "seamflow/model/species/species_boundary.hpp"

#include <algorithm>

namespace seamflow {
namespace {

/// A wall law reads it too.
bool is_read_on_faces(const Case& setup, Index species) {
    std::vector<const Law*> laws = setup.flow_boundary_laws();
    if (setup.fluid_laws.has_local_density) {
        laws.push_back(&setup.fluid_laws.density);
    }
    for (const SpeciesCase& other : setup.species) {
        std::ranges::copy(other.boundary_laws(), std::back_inserter(laws));
    }
    return setup.turbulence ||
           std::ranges::any_of(laws,
                               [&](const Law* law) { return law->uses(StateVariable::species + species); }) ||
           std::ranges::any_of(setup.monitors, &Monitor::reads_faces);
}

}  // namespace

SpeciesBoundary::SpeciesBoundary(const Case& setup, Index species, const Domain& domain, Log& log)
    : domain_(domain),
      species_(setup.species[species]),
      first_site_(domain.sites() - count(domain.pieces())) {
    using enum SpeciesCondition::Kind;
    using Role = SpeciesCase::Role;
    const SpeciesCase& given = species_;
    std::vector<Index> picked;
    if (domain.free_flow() != nullptr) {
        picked = domain.free_flow()->select_walls(given.boundary.selections, domain.communicator(), &log);
    }
    if (domain.medium() != nullptr) {
        std::ranges::copy(
            domain.medium()->select_facets(given.porous_boundary.selections, domain.communicator(), &log),
            std::back_inserter(picked));
    }
    const bool is_read = is_read_on_faces(setup, species);
    for (const Piece& piece : domain.pieces()) {
        const Index patch = picked[conditions_.size()];
        const bool joins = !given.is_porous_only() && piece.is_interface && piece.is_porous();
        Condition& condition =
            conditions_.emplace_back(Condition{.kind = joins && given.role == Role::vapour ? value : open,
                                               .point = piece.centre,
                                               .has_unknown = joins && given.role != Role::vapour});
        if (patch == none) {
            continue;
        }
        const auto& [kind, law] = (piece.is_porous() ? given.porous_boundary : given.boundary).values[patch];
        condition = {kind, &law, piece.centre,
                     given.role != Role::water &&
                         (law.follows_state() || kind == rejection || (kind == flux && is_read)),
                     given.role == Role::heat || (given.role == Role::carried && piece.is_shut)};
        if (const Index facet = piece.crossing.index; piece.is_porous() && kind == value) {
            condition.point = domain.medium()->original_position(domain.medium()->cell_of(facet),
                                                                 domain.medium()->facets[facet].value_point);
        }
    }
    if (setup.evaporation) {
        take_surfaces(setup, log);
    }
}

void SpeciesBoundary::take_surfaces(const Case& setup, Log& log) {
    using enum SpeciesCondition::Kind;
    using Role = SpeciesCase::Role;
    const Role role = species_.role;
    if (role != Role::water && role != Role::vapour && role != Role::heat) {
        return;
    }
    const std::vector<Surface> surfaces = classify_surfaces(setup, domain_);
    for (Index facet = 0; facet < count(surfaces); ++facet) {
        Condition& condition = conditions_[domain_.facet_site(facet) - first_site_];
        condition.surface = surfaces[facet];
        if (has_own_state(condition.surface)) {
            condition.kind = role == Role::vapour ? value : condition.kind;
            condition.has_unknown = condition.kind != value;
        } else if (condition.surface == Surface::inlet && role != Role::water && condition.kind == value) {
            condition.kind = open;
        }
    }
    if (role == Role::vapour &&
        domain_.communicator().any(std::ranges::count(surfaces, Surface::inlet) > 0)) {
        log.inform("note: " + species_.place +
                   ".porous_boundary: where air is blown in, the humidity and the temperature are those of "
                   "the entering air, and are not held on the face");
    }
}

// In the medium the vapour follows from the liquid.
bool SpeciesBoundary::has_unknown(Index site) const {
    if (!domain_.is_cell(site)) {
        return (*this)[site].has_unknown;
    }
    return domain_.is_porous(site) ? species_.role != SpeciesCase::Role::vapour
                                   : !species_.is_porous_only() && species_.role != SpeciesCase::Role::water;
}

}  // namespace seamflow
