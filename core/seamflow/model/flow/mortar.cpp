#include "seamflow/model/flow/mortar.hpp"

#include <algorithm>

#include "seamflow/model/domain/interface_gradients.hpp"

namespace seamflow {
namespace {

/// The unknowns are of the same kind as the medium's cells, so their keys start beyond those.
constexpr Key first_mortar_key = Key{1} << 50;

/// Moves the one item of `terms` to `items`, with one derivative for each unknown. Otherwise n overlaps on a
/// facet would make n^3 of them.
void move_merged(Dependents& terms, Dependents& items) {
    terms.end_item();
    const Dependent sum = terms[0];
    std::vector<Partial> partials(sum.partials.begin(), sum.partials.end());
    std::ranges::stable_sort(partials, {}, &Partial::unknown);
    std::size_t merged = 0;
    for (const Partial& partial : partials) {
        if (merged > 0 && partials[merged - 1].unknown == partial.unknown) {
            partials[merged - 1].derivative += partial.derivative;
        } else {
            partials[merged++] = partial;
        }
    }
    items.push_back(Dependent{sum.value, sum.operand_sizes, std::span(partials).first(merged)});
    terms.clear();
}

}  // namespace

double facet_resistance(const PorousDomain& medium, Index facet, double least_depth) {
    const Facet& own = medium.facets[facet];
    const Vec3 normal = medium.mesh().face(own.face).normal();
    const double size = medium.mesh().dimension() == 2 ? own.outline.area() : std::sqrt(own.outline.area());
    return std::max(medium.mesh().thickness(own.face) / 2, least_depth * size) /
           dot(normal, medium.permeability[medium.cell_of(facet)] * normal);
}

Mortar::Mortar(const Domain& whole, Numbering& numbering)
    : whole_(whole), medium_(*whole.medium()), interface_(medium_.interface) {
    const FreeFlowDomain& cells = *whole.free_flow();
    for (Index face = 0; face < count(cells.interface_walls()); ++face) {
        if (const FreeFlowDomain::Wall& wall = cells.interface_walls()[face]; wall.is_owned) {
            const Key key = face_key(cells, wall.face);
            owned_faces_.push_back(face);
            owned_unknowns_[key] = numbering.add_owned(UnknownKind::porous_pressure, first_mortar_key + key);
        }
    }
    for (const Overlap& overlap : interface_.overlaps) {
        offsets_.push_back(medium_.original_position(medium_.cell_of(overlap.facet), overlap.centre) -
                           cells.face(cells.interface_walls()[overlap.face].face).centre);
    }
}

Index Mortar::unknown_of(Key face, Numbering& numbering) const {
    const auto owned = owned_unknowns_.find(face);
    return owned != owned_unknowns_.end()
               ? owned->second
               : numbering.ghost(UnknownKind::porous_pressure, first_mortar_key + face);
}

void Mortar::connect(Numbering& numbering) {
    const FreeFlowDomain& cells = *whole_.free_flow();
    const std::vector<GradientTerm> terms = interface_gradients(cells, whole_.communicator());
    for (const FreeFlowDomain::Wall& wall : cells.interface_walls()) {
        const Key key = face_key(cells, wall.face);
        unknowns_.push_back(unknown_of(key, numbering));
        std::vector<Neighbour>& own = neighbours_.emplace_back();
        for (const GradientTerm& term : std::ranges::equal_range(terms, key, {}, &GradientTerm::face)) {
            own.push_back({unknown_of(term.neighbour, numbering), term.weight});
        }
    }
}

double Mortar::covered_area(Index facet) const {
    double area = 0;
    for (const Index overlap : interface_.overlaps_of_facet[facet]) {
        area += interface_.overlaps[overlap].area;
    }
    return area;
}

void Mortar::add_pressure(std::span<const double> state, Index overlap, const Vec3& shift, double factor,
                          Dependents& sum) const {
    const Index face = interface_.overlaps[overlap].face;
    const Variable centre{state[unknowns_[face]], unknowns_[face]};
    sum.add(factor * centre);
    for (const auto& [other, weight] : neighbours_[face]) {
        // A neighbour across the offset has a share of round-off, which must not widen the stencil.
        if (const double share = dot(weight, offsets_[overlap] + shift); std::abs(share) > 1e-12) {
            sum.add((factor * share) * (Variable{state[other], other} - centre));
        }
    }
}

// The mean of P over the facet, moved along its mean slope from the centre to the scheme's point.
void Mortar::write_facet_values(std::span<const double> state, Dependents& values) const {
    values.clear();
    Dependents terms;
    for (Index facet = 0; facet < count(medium_.facets); ++facet) {
        const double area = covered_area(facet);
        Vec3 shift;
        for (const Index overlap : interface_.overlaps_of_facet[facet]) {
            const Overlap& own = interface_.overlaps[overlap];
            shift += (own.area / area) * (medium_.facets[facet].value_point - own.centre);
        }
        for (const Index overlap : interface_.overlaps_of_facet[facet]) {
            add_pressure(state, overlap, shift, interface_.overlaps[overlap].area / area, terms);
        }
        move_merged(terms, values);
    }
}

// Exchange::add_overlap_pressure, solved for the flux: mu v_f is the facet's mean, plus (e_f - mean of e) /
// r. Here e_f is by how much P exceeds the scheme's own pressure at the overlap's centre.
void Mortar::write_darcy_fluxes(std::span<const double> state, const DarcyFlow& darcy,
                                std::span<const double> resistances, Dependents& fluxes) const {
    fluxes.clear();
    Dependents terms;
    Dependents common;  // mu v_f less e_f / r
    const auto add_excess = [&](Index overlap, double factor) {
        add_pressure(state, overlap, {}, factor, terms);
        terms.add(-factor * darcy.excess_pressure(whole_.sample_of_overlap(overlap)));
    };
    for (Index facet = 0; facet < count(medium_.facets); ++facet) {
        const std::span<const Index> overlaps = interface_.overlaps_of_facet[facet];
        if (overlaps.empty() || whole_.sample_of_overlap(overlaps.front()) == none) {
            std::ranges::for_each(overlaps, [&](Index /*overlap*/) { fluxes.end_item(); });
            continue;
        }
        const bool is_divided = overlaps.size() > 1;
        const double area = covered_area(facet);
        terms.add((-1 / medium_.facets[facet].outline.area()) * darcy.darcy_flux(facet));
        for (const Index overlap : overlaps.first(is_divided ? overlaps.size() : 0)) {
            add_excess(overlap, -interface_.overlaps[overlap].area / (area * resistances[facet]));
        }
        common.clear();
        move_merged(terms, common);
        for (const Index overlap : overlaps) {
            const double own_area = interface_.overlaps[overlap].area;
            terms.add(own_area * common[0]);
            if (is_divided) {
                add_excess(overlap, own_area / resistances[facet]);
            }
            move_merged(terms, fluxes);
        }
    }
}

}  // namespace seamflow
