#include "seamflow/model/domain/porous_domain.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/case/mesh_selection.hpp"
#include "seamflow/mesh/cell_order.hpp"
#include "seamflow/mesh/concave_cells.hpp"
#include "seamflow/model/domain/part_queries.hpp"
#include "seamflow/model/domain/selection_use.hpp"
#include "seamflow/physics/dispersion.hpp"

namespace seamflow {
namespace {

void add_permeability(PorousDomain& domain, Tensor tensor, double scale, const Material& factor_giver,
                      Index cell, const Vec3& centre) {
    const Law& law = factor_giver.permeability_factor.value();
    const bool is_fixed = !law.follows_state() && !law.given().depends_on_time();
    const double factor = factor_giver.cell_factor
                              ? factor_giver.cell_factor(domain.mesh().data(), cell, centre)
                          : is_fixed ? law.given()(centre)
                                     : 1;
    for (Vec3& row : tensor.rows) {
        row = (scale * factor) * row;
    }
    domain.permeability.push_back(tensor);
    domain.permeability_factors.push_back(is_fixed ? nullptr : &law);
}

void assign_materials(PorousDomain& domain, const PorousCase& setup, bool solves_for_velocity,
                      const Communicator& communicator, Log& log) {
    const Mesh& mesh = domain.mesh();
    const Memberships groups(mesh.data().cell_groups, setup.regions.selections);
    SelectionUse regions(setup.regions.selections);
    for (Index cell = 0; cell < mesh.cells(); ++cell) {
        const Vec3 centre = domain.material_point(cell);
        const Box drawn = domain.part.drawn().data().bounds(cell);
        const Index region = regions.pick({.centre = domain.drawn_centre(cell),
                                           .size = drawn.diagonal(),
                                           .groups = groups.of(cell),
                                           .bounds = cell < domain.part.owned_cells ? drawn : Box(),
                                           .widths = drawn.max - drawn.min});
        domain.regions.push_back(region);
        const TensorField& permeability = setup.giver(&Material::permeability, region).permeability;
        if (!permeability) {
            throw InputError(
                setup.place + ".permeability",
                "this key is missing, and no region gives one at " + to_string(centre, mesh.dimension()),
                "Give the permeability in m², as a number or a tensor.");
        }
        const double scale =
            setup.permeability_scales.empty() ? 1 : setup.permeability_scales[domain.part.originals[cell]];
        add_permeability(domain, permeability(mesh.data(), cell, centre), scale,
                         setup.giver(&Material::permeability_factor, region), cell, centre);
        domain.porosity.push_back(
            setup.giver(&Material::porosity, region).porosity(mesh.data(), cell, centre));
        if (solves_for_velocity) {
            domain.forchheimer.push_back(
                setup.giver(&Material::forchheimer, region).forchheimer(mesh.data(), cell, centre));
        }
        const Material& source = setup.giver(&Material::mass_source, region);
        domain.mass_sources.push_back(&source.mass_source.value());
        domain.cell_sources.push_back(source.cell_source ? source.cell_source(mesh.data(), cell, centre) : 0);
    }
    regions.report("cell", domain.part.drawn_bounds, communicator, log);
}

bool is_on_interface(const PorousDomain& domain, Index facet) {
    return !domain.interface.overlaps_of_facet[facet].empty();
}

void assign_conditions(PorousDomain& domain, const PorousCase& setup, const Communicator& communicator,
                       Log& log) {
    domain.facet_patches = domain.select_facets(setup.boundary.selections, communicator, &log);
    const FaceCandidates candidates(domain.part.drawn(), domain.part.drawn_bounds, {});
    std::vector<Index> unnamed_faces;
    domain.facet_kinds.assign(domain.facets.size(), FacetKind::interface);
    domain.facet_values.assign(domain.facets.size(), nullptr);
    for (Index facet = 0; facet < count(domain.facets); ++facet) {
        if (is_on_interface(domain, facet)) {
            continue;
        }
        const Index picked = domain.facet_patches[facet];
        const PorousPatch* condition = picked == none ? nullptr : &setup.boundary.values[picked];
        domain.facet_kinds[facet] =
            condition != nullptr && condition->is_pressure ? FacetKind::value : FacetKind::flux;
        domain.facet_values[facet] = condition == nullptr ? nullptr : &condition->value;
        if (domain.owns_facet(facet) && !candidates.is_sealed(domain.facets[facet].face) &&
            (picked == none || setup.boundary.selections[picked].kind < Selection::Kind::group)) {
            unnamed_faces.push_back(domain.facets[facet].face);
        }
    }
    unnamed_faces.erase(std::ranges::unique(unnamed_faces).begin(), unnamed_faces.end());
    refuse_cracks(domain.part.drawn(), unnamed_faces, "select its faces in [porous.boundary] with flux = 0.");
}

}  // namespace

PorousDomain::PorousDomain(MeshPart mesh_part, const Case& whole, const InterfaceFinder& find_interface,
                           const Communicator& communicator, Log& log)
    : part(std::move(mesh_part)),
      order(near_numbered(mesh(), part.owned_cells)),
      facets(whole.porous->scheme->facets(mesh())) {
    const PorousCase& setup = *whole.porous;
    IndexLists face_of_facet;
    for (const Facet& facet : facets) {
        face_of_facet.push_back({&facet.face, 1});
    }
    facets_of_face = face_of_facet.inverted(mesh().faces());
    interface = find_interface(part, facets);
    assign_materials(*this, setup,
                     setup.has_forchheimer || std::ranges::any_of(whole.flow_laws(), &Law::uses_velocity),
                     communicator, log);
    assign_conditions(*this, setup, communicator, log);
    scheme_facet_kinds = facet_kinds;
}

std::vector<Index> PorousDomain::select_facets(const std::vector<Selection>& selections,
                                               const Communicator& communicator, Log* log) const {
    const FaceCandidates candidates(part.drawn(), part.drawn_bounds, selections);
    SelectionUse use(selections);
    std::vector<Index> picked(facets.size(), none);
    for (Index facet = 0; facet < count(facets); ++facet) {
        if (const Index face = facets[facet].face;
            !is_on_interface(*this, facet) && !candidates.is_sealed(face)) {
            picked[facet] = use.pick(candidates.at(
                face, part.original_drawn_position(cell_of(facet), part.drawn().face(face).centre)));
        }
    }
    if (log != nullptr) {
        use.report("boundary face", part.drawn_bounds, communicator, *log);
    }
    return picked;
}

Tensor PorousDomain::diffusion_tensor(const SpeciesCase& species, Index cell, const Vec3& velocity) const {
    const Vec3 centre = material_point(cell);
    const Dispersivity dispersivity = species.dispersivity(mesh().data(), cell, centre);
    const Tensor molecular = species.porous_diffusivity
                                 ? species.porous_diffusivity(mesh().data(), cell, centre)
                                 : diagonal_tensor(porosity[cell] * species.diffusivity * Vec3(1, 1, 1));
    Tensor tensor = dispersion_tensor(velocity, dispersivity);
    const double floor = least_diffusivity + 1e-9 * norm(velocity) * dispersivity.longitudinal;
    for (int axis = 0; axis < 3; ++axis) {
        tensor[axis] =
            axis < mesh().dimension() ? tensor[axis] + molecular[axis] + floor * unit_vector(axis) : Vec3();
    }
    return tensor;
}

bool PorousDomain::has_cut_cells() const {
    return mesh().data().fields.contains(whole_centres);
}

Vec3 PorousDomain::drawn_centre(Index cell) const {
    if (!has_cut_cells()) {
        return part.original_drawn_position(cell, part.drawn().centre(cell));
    }
    const double* centre = &mesh().data().fields.at(whole_centres).values[3 * static_cast<std::size_t>(cell)];
    return {centre[0], centre[1], centre[2]};
}

Vec3 PorousDomain::material_point(Index cell) const {
    return has_cut_cells() ? part.warp(drawn_centre(cell)) : original_position(cell, mesh().centre(cell));
}

}  // namespace seamflow
