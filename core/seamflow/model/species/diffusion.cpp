#include "seamflow/model/species/diffusion.hpp"

#include "seamflow/model/domain/grid_domain.hpp"
#include "seamflow/model/species/facet_slopes.hpp"

namespace seamflow {
namespace {

/// By site. Those of other ranks come from there, since their faces' fluxes are not known here.
std::vector<Vec3> darcy_velocities(const Domain& domain, const FlowReadings& flow) {
    std::vector<Vec3> velocities(domain.sites());
    for (const Index cell : domain.owned_cells()) {
        velocities[cell] = domain.is_porous(cell) ? flow.at(domain.centre_of(cell)).velocity : Vec3();
    }
    domain.share(velocities);
    return velocities;
}

/// A scheme's maps on one subdomain, with what each of their columns is in the values at the sites.
struct Mapped {
    OneSidedMaps sides;  ///< only the inner one, unless they are to be weighed
    SparseRows inputs;

    const FluxMaps& maps() const { return sides.inner; }

    void add_input(Index site) {
        if (site != none) {
            inputs.add(site, 1);
        }
        inputs.end_row();
    }
};

class DiffusionWriter {
public:
    DiffusionWriter(const Network& network, const SpeciesBoundary& boundary, const SpeciesCase& species,
                    bool weighs)
        : network_(network),
          domain_(network.domain()),
          boundary_(boundary),
          species_(species),
          weighs_(weighs),
          row_(domain_.sites()) {}

    /// The interface is a given value to the scheme: that of the facet's unknown.
    void discretize_medium(const PorousScheme& scheme, const std::vector<Tensor>& tensors) {
        const PorousDomain& medium = *domain_.medium();
        for (Index cell = 0; cell < medium.mesh().cells(); ++cell) {
            medium_.add_input(domain_.porous_site(cell));
        }
        std::vector<FacetKind> kinds(medium.facets.size());
        for (Index facet = 0; facet < count(medium.facets); ++facet) {
            kinds[facet] = add_boundary_input(domain_.facet_site(facet), medium_);
        }
        medium_.sides = discretize(scheme, {medium.mesh(), tensors, medium.facets, kinds, domain_.samples()});
    }

    /// Here an interface face has the mean of its overlaps' values.
    void discretize_mesh(const PorousScheme& scheme, const MeshPart& part) {
        const FreeFlowDomain& cells = *domain_.free_flow();
        std::ranges::for_each(part.namesakes, [&](Index cell) { free_flow_.add_input(cell); });
        const std::vector<Facet> facets = scheme.facets(part.mesh);
        std::vector<FacetKind> kinds(facets.size(), FacetKind::value);
        std::vector<Sample> samples;
        contacts_.resize(domain_.medium() == nullptr ? 0 : interface().overlaps.size());
        for (Index wall = 0; wall < count(facets); ++wall) {
            if (domain_.pieces()[wall]
                    .has_wall_law) {  // the jump across its layer is no gradient of the cell's
                kinds[wall] = FacetKind::flux;
                free_flow_.add_input(none);
                continue;
            }
            const Index face = cells.walls()[wall].interface_face;
            if (face == none) {
                kinds[wall] = add_boundary_input(domain_.pieces()[wall].site, free_flow_);
                continue;
            }
            const Index cell = part.mesh.face(facets[wall].face).inner;
            for (const Index overlap : interface().overlaps_of_face[face]) {
                const double share = interface().overlaps[overlap].area / interface().covered_area(face);
                add_overlap_value(overlap, share);
                if (cell < part.mesh.active_cells()) {
                    contacts_[overlap] = {wall, count(samples), share};
                    samples.push_back({cell, wall, interface().overlaps[overlap].centre});
                }
            }
            row_.move_to(free_flow_.inputs);
        }
        const std::vector<Tensor> tensors(part.mesh.cells(),
                                          diagonal_tensor(diffusivity() * Vec3(1, 1, cells.dimension() - 2)));
        free_flow_.sides = discretize(scheme, {part.mesh, tensors, facets, kinds, samples});
    }

    bool reaches_free_flow() const {
        return !species_.is_porous_only() && species_.role != SpeciesCase::Role::water;
    }

    Diffusion write() {
        Diffusion result{{}, {}, medium_.maps().warning};
        for (const Passage& passage : network_.passages()) {
            add_flux(passage);
            row_.move_to(result.fluxes);
        }
        for (Index sample = 0; sample < medium_.maps().sample_value.rows(); ++sample) {
            add_mapped(medium_, medium_.maps().sample_value, sample, 1);
            row_.move_to(result.samples);
        }
        if (weighs_) {
            result.weighed = weigh(result.fluxes);
            result.fluxes = result.weighed->slopes();
        }
        return result;
    }

private:
    /// An overlap as a meshed free flow sees it.
    struct Contact {
        Index wall = none;
        Index sample = none;
        double share = 0;  ///< of the wall
    };

    const Interface& interface() const { return domain_.medium()->interface; }
    bool is_meshed() const {
        return domain_.free_flow() != nullptr && domain_.free_flow()->mesh_part() != nullptr;
    }
    double diffusivity() const { return std::max(species_.diffusivity, least_diffusivity); }

    OneSidedMaps discretize(const PorousScheme& scheme, const DiffusionProblem& problem) const {
        return weighs_ ? dynamic_cast<const OneSidedScheme&>(scheme).discretize_sides(problem)
                       : OneSidedMaps{scheme.discretize(problem), {}, {}};
    }

    bool diffuses_given_flux(Index site) const {
        return boundary_[site].kind == SpeciesCondition::Kind::flux && boundary_[site].is_diffusive;
    }

    FacetKind add_boundary_input(Index site, Mapped& mapped) const {
        mapped.add_input(boundary_[site].has_value() || diffuses_given_flux(site) ? site : none);
        return boundary_[site].has_value() ? FacetKind::value : FacetKind::flux;
    }

    void add_mapped(const Mapped& mapped, const SparseRows& map, Index row, double factor) {
        for (std::size_t entry = map.begin(row); entry < map.end(row); ++entry) {
            row_.add_row(mapped.inputs, map.columns[entry], factor * map.values[entry]);
        }
    }

    /// D |sigma| / d, with d from the cell's centre to the face, or on to the next cell's.
    double conductance(Index face, double area) const {
        return diffusivity() * area /
               std::abs(dot(domain_.free_flow()->offset(face), domain_.free_flow()->face(face).normal()));
    }

    // Where a scheme has one value for a whole face and advection is of first order anyway, that value serves
    // all its overlaps, which keeps the matrix an M-matrix at any ratio of the grids.
    bool is_reconstructed(Index overlap) const {
        const PorousDomain& medium = *domain_.medium();
        return domain_.sample_of_overlap(overlap) != none &&
               (species_.uses_van_leer ||
                medium.facets_of_face[medium.facets[interface().overlaps[overlap].facet].face].size() > 1);
    }

    /// By how much a facet's own value outweighs those of other facets in a sample on it; 1 for boxes with a
    /// diagonal tensor.
    double dominance(Index sample, Index facet) const {
        const SparseRows& map = medium_.maps().sample_value;
        const Index first_facet = domain_.medium()->mesh().cells();
        double sum = 0;
        for (std::size_t entry = map.begin(sample); entry < map.end(sample); ++entry) {
            const Index other = map.columns[entry] - first_facet;
            if (other >= 0 && domain_.medium()->facet_kinds[other] == FacetKind::interface) {
                sum += other == facet ? map.values[entry] : -std::abs(map.values[entry]);
            }
        }
        return sum;
    }

    // The scheme's sample is exact for a linear concentration, on a curved interface too. But with a strong
    // anisotropy it can turn the sign with which a facet's value enters its own balance, and the solution
    // then grows without bound. Well before that, the slopes between facets take over.
    void add_overlap_value(Index index, double factor) {
        constexpr double least_dominance = 0.25;
        const Overlap& overlap = interface().overlaps[index];
        if (!is_reconstructed(index)) {
            row_.add(domain_.facet_site(overlap.facet), factor);
            return;
        }
        const Index sample = domain_.sample_of_overlap(index);
        const double share = std::clamp(dominance(sample, overlap.facet) / least_dominance - 1, 0.0, 1.0);
        add_mapped(medium_, medium_.maps().sample_value, sample, share * factor);
        if (share < 1) {
            if (!slopes_) {
                slopes_.emplace(*domain_.medium());
            }
            for (const auto& [facet, weight] : slopes_->weights_at(overlap.facet, overlap.centre)) {
                row_.add(domain_.facet_site(facet), (1 - share) * factor * weight);
            }
        }
    }

    // The free flow's value is taken to the overlap's centre: otherwise a face that several facets share
    // would conduct between them.
    void add_contact(const Passage& passage) {
        const Index index = passage.crossing.index;
        const Overlap& overlap = interface().overlaps[index];
        const double factor =
            conductance(domain_.free_flow()->interface_walls()[overlap.face].face, overlap.area);
        add_overlap_value(index, -factor);
        if (is_meshed() && contacts_[index].wall != none) {
            add_mapped(free_flow_, free_flow_.maps().facet_flux, contacts_[index].wall,
                       contacts_[index].share);
            add_mapped(free_flow_, free_flow_.maps().sample_value, contacts_[index].sample, factor);
            return;
        }
        row_.add(passage.from, factor);
        if (!is_meshed() && is_reconstructed(index)) {
            for (const auto& [cell, weight] : static_cast<const GridDomain&>(*domain_.free_flow())
                                                  .shift_along_interface(overlap.face, overlap.centre)) {
                row_.add(cell, factor * weight);
            }
        }
    }

    /// The scheme's flux along a passage within a mesh or to its boundary, as its start sees it or its end.
    void add_side(const Passage& passage, bool from_start) {
        const auto [kind, index] = passage.crossing;
        const Mapped& mapped = kind == Crossing::Kind::free_face ? free_flow_ : medium_;
        if (passage.kind != Passage::Kind::inner) {
            add_mapped(mapped, from_start ? mapped.maps().facet_flux : mapped.sides.outer_facet_flux,
                       kind == Crossing::Kind::facet ? index : passage.to - domain_.pieces().front().site, 1);
            return;
        }
        Index face = index;
        double sign = 1;
        if (kind == Crossing::Kind::free_face) {
            const Mesh& mesh = domain_.free_flow()->mesh_part()->mesh;
            face = mesh.faces_of(passage.from)[domain_.free_flow()->cell_face(index).position];
            sign = mesh.face(face).sign(passage.from);
        }
        add_mapped(
            mapped,
            !weighs_ || from_start == (sign > 0) ? mapped.maps().face_flux : mapped.sides.outer_face_flux,
            face, sign);
    }

    bool has_sides(const Passage& passage) const {
        return passage.crossing.kind != Crossing::Kind::overlap &&
               (reaches_free_flow() || domain_.is_porous(passage.from)) &&
               !(passage.kind == Passage::Kind::outer && domain_.piece(passage.to).has_wall_law) &&
               (passage.crossing.kind != Crossing::Kind::free_face || is_meshed());
    }

    void add_flux(const Passage& passage) {
        if (!reaches_free_flow() && !domain_.is_porous(passage.from)) {
            return;
        }
        if (passage.kind == Passage::Kind::overlap_contact) {
            add_contact(passage);
        } else if (passage.kind == Passage::Kind::outer && !boundary_[passage.to].has_value()) {
            row_.add(passage.to, diffuses_given_flux(passage.to) ? 1 : 0);
        } else if (has_sides(passage)) {
            add_side(passage, true);
        } else if (const auto [kind, index] = passage.crossing; kind == Crossing::Kind::free_face) {
            const double factor = conductance(index, domain_.free_flow()->face(index).area());
            row_.add(passage.from, factor);
            row_.add(passage.to, -factor);
        }
    }

    WeighedFluxes weigh(const SparseRows& inner_fluxes) {
        SparseRows outer_fluxes;
        std::vector<WeighedFluxes::Ends> ends;
        for (const Passage& passage : network_.passages()) {
            if (has_sides(passage)) {
                add_side(passage, false);
            }
            row_.move_to(outer_fluxes);
            ends.push_back({passage.from, passage.to});
        }
        std::vector<bool> is_potential(domain_.sites());
        for (Index site = 0; site < domain_.sites(); ++site) {
            is_potential[site] = domain_.is_cell(site) || boundary_[site].has_value();
        }
        return {inner_fluxes, outer_fluxes, std::move(ends), std::move(is_potential)};
    }

    const Network& network_;
    const Domain& domain_;
    const SpeciesBoundary& boundary_;
    const SpeciesCase& species_;
    bool weighs_;
    RowAccumulator row_;
    std::optional<FacetSlopes> slopes_;  ///< made only if an overlap needs them
    Mapped medium_;
    Mapped free_flow_;
    std::vector<Contact> contacts_;
};

}  // namespace

std::vector<Tensor> dispersion_tensors(const Domain& domain, const SpeciesCase& species,
                                       const FlowReadings& flow) {
    const PorousDomain& medium = *domain.medium();
    const std::vector<Vec3> velocities =
        species.disperses() ? darcy_velocities(domain, flow) : std::vector<Vec3>(domain.sites());
    std::vector<Tensor> tensors(medium.mesh().cells());
    for (Index cell = 0; cell < count(tensors); ++cell) {
        tensors[cell] = medium.diffusion_tensor(species, cell, velocities[domain.porous_site(cell)]);
    }
    return tensors;
}

Diffusion discretize_diffusion(const Network& network, const SpeciesBoundary& boundary,
                               const SpeciesCase& species, const Case& setup,
                               const std::vector<Tensor>& tensors, bool weighs) {
    DiffusionWriter writer(network, boundary, species, weighs);
    if (setup.porous) {
        writer.discretize_medium(*setup.porous->scheme, tensors);
    }
    if (setup.free_flow && setup.free_flow->is_meshed && writer.reaches_free_flow()) {
        writer.discretize_mesh(*setup.free_flow->diffusion_scheme,
                               *network.domain().free_flow()->mesh_part());
    }
    return writer.write();
}

}  // namespace seamflow
