#include "seamflow/case/inactive_cells.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "seamflow/base/disjoint_sets.hpp"
#include "seamflow/base/errors.hpp"
#include "seamflow/case/mesh_selection.hpp"
#include "seamflow/coupling/mesh_interface.hpp"
#include "seamflow/mesh/cell_geometry.hpp"
#include "seamflow/mesh/cutting.hpp"
#include "seamflow/mesh/point_search.hpp"

namespace seamflow {
namespace {

/// Files fill inactive cells with anything, so one material that is zero excuses a wrong value of the other.
/// A wrong value in an active cell is reported when the domain is built.
template <class Test>
bool holds_without_error(const Test& test) {
    try {
        return test();
    } catch (const InputError&) {
        return false;
    }
}

bool is_inactive(const PorousCase& porous, Index cell, Index region, const Vec3& centre) {
    const CellValue& porosity = porous.giver(&Material::porosity, region).porosity;
    const TensorField& permeability = porous.giver(&Material::permeability, region).permeability;
    return holds_without_error([&] { return porosity(porous.mesh, cell, centre) == 0; }) ||
           holds_without_error(
               [&] { return permeability && permeability(porous.mesh, cell, centre)[0][0] == 0; });
}

std::vector<Index> regions_of_cells(const PorousCase& porous, const std::vector<Vec3>& centres) {
    const Memberships groups(porous.mesh.cell_groups, porous.regions.selections);
    std::vector<Index> regions(centres.size());
    for (Index cell = 0; cell < count(centres); ++cell) {
        const Box bounds = porous.mesh.bounds(cell);
        regions[cell] = strongest_selection(porous.regions.selections, {.centre = centres[cell],
                                                                        .size = bounds.diagonal(),
                                                                        .groups = groups.of(cell),
                                                                        .widths = bounds.max - bounds.min});
    }
    return regions;
}

/// Those of `search`'s points that lie at the face's centre, to within round-off.
std::vector<Index> points_at(const Polygon& face, double thickness, const PointSearch& search) {
    const Vec3 slack = matching_tolerance * widths_behind(face, thickness);
    return search.within({face.centroid() - slack, face.centroid() + slack}, 0);
}

double volume_of(const MeshData& mesh) {
    double volume = 0;
    for (Index cell = 0; cell < mesh.cells(); ++cell) {
        volume += std::abs(measure(mesh, cell).volume);
    }
    return volume;
}

class Deactivation {
public:
    explicit Deactivation(Case& setup)
        : setup_(setup), porous_(*setup.porous), bounds_(porous_.mesh.bounds()) {}

    /// Returns the number of cells that it takes out.
    Index remove_void_cells() {
        std::vector<Vec3> centres(porous_.mesh.cells());
        for (Index cell = 0; cell < count(centres); ++cell) {
            centres[cell] = measure(porous_.mesh, cell).centre;
        }
        regions_ = regions_of_cells(porous_, centres);
        std::vector<bool> goes(centres.size());
        for (Index cell = 0; cell < count(centres); ++cell) {
            goes[cell] = is_inactive(porous_, cell, regions_[cell], setup_.warp(centres[cell]));
        }
        return remove(goes);
    }

    /// Likewise. If no part is driven, the largest stays.
    Index remove_islands() {
        const Mesh mesh(porous_.mesh, porous_.mesh.cells());
        DisjointSets parts = connected_parts(mesh);
        std::vector<bool> is_driven(mesh.cells(), false);
        std::vector<Index> sizes(mesh.cells(), 0);
        for (const Index cell : driven_cells(mesh)) {
            is_driven[parts.root(cell)] = true;
        }
        for (Index cell = 0; cell < mesh.cells(); ++cell) {
            ++sizes[parts.root(cell)];
        }
        if (std::ranges::count(is_driven, true) == 0) {
            is_driven[std::ranges::max_element(sizes) - sizes.begin()] = true;
        }
        std::vector<bool> goes(mesh.cells());
        for (Index cell = 0; cell < mesh.cells(); ++cell) {
            goes[cell] = !is_driven[parts.root(cell)];
        }
        return remove(goes);
    }

private:
    Index remove(const std::vector<bool>& goes) {
        std::vector<Index> kept;
        for (Index cell = 0; cell < count(goes); ++cell) {
            if (!goes[cell]) {
                regions_[count(kept)] = regions_[cell];
                kept.push_back(cell);
            } else if (regions_[cell] != none) {
                porous_.regions.selections[regions_[cell]].has_inactive_cells = true;
            }
        }
        if (kept.empty()) {
            throw InputError(porous_.place,
                             "every cell has zero permeability or zero porosity, and so is inactive",
                             "Give some cells both.");
        }
        if (kept.size() < goes.size()) {
            seal(goes);
            porous_.mesh = extract(porous_.mesh, kept);
            // Points without cells, which keep xmin to zmax where they were.
            porous_.mesh.points.insert(porous_.mesh.points.end(), {bounds_.min, bounds_.max});
            regions_.resize(kept.size());
        }
        return count(goes) - count(kept);
    }

    /// Marks the faces, of both subdomains, that the cells leave behind.
    void seal(const std::vector<bool>& goes) {
        MeshData& mesh = porous_.mesh;
        const FaceFinder finder(mesh);
        std::vector<FaceName>& sealed = mesh.face_groups[sealed_faces];
        const std::vector<FaceName>& cut = mesh.face_groups[cut_faces];
        const std::set<FaceName> cuts(cut.begin(), cut.end());
        std::vector<Facet> outer;
        for (Index cell = 0; cell < mesh.cells(); ++cell) {
            if (!goes[cell]) {
                continue;
            }
            mesh.for_each_face(cell, [&](std::span<const Index> face) {
                const std::vector<Index> cells = finder.cells_of(face_name(face));
                if (cells.size() == 1) {  // both ways round, since the cell may be mirrored
                    outer.push_back({.outline = outline_of(mesh, face)});
                    outer.push_back({.outline = outline_of(mesh, std::vector(face.rbegin(), face.rend()))});
                } else if (!(goes[cells[0]] && goes[cells[1]]) && !cuts.contains(face_name(face))) {
                    sealed.push_back(face_name(face));
                }
            });
        }
        if (auto& free_flow = setup_.free_flow; free_flow && !free_flow->is_meshed) {
            for (const auto& [cell, axis, side] : find_interface(*free_flow->grid, outer).faces) {
                free_flow->sealed_faces.insert({free_flow->grid->wrapped(cell), axis, side});
            }
        }
        for (const Vec3& period : periods()) {
            seal_across(period, outer, sealed);
        }
    }

    /// Adds the faces that meet one of `outer` at the other end of the period.
    void seal_across(const Vec3& period, const std::vector<Facet>& outer,
                     std::vector<FaceName>& sealed) const {
        std::vector<Vec3> images;
        for (const Facet& facet : outer) {
            images.insert(images.end(),
                          {facet.outline.centroid() + period, facet.outline.centroid() - period});
        }
        const PointSearch search(images);
        const MeshData& mesh = porous_.mesh;
        for (Index cell = 0; cell < mesh.cells(); ++cell) {
            mesh.for_each_face(cell, [&](std::span<const Index> face) {
                const Polygon outline = outline_of(mesh, face);
                if (!points_at(outline, norm(outline.centroid() - mesh.mean_corner(cell)), search).empty()) {
                    sealed.push_back(face_name(face));
                }
            });
        }
    }

    std::vector<Vec3> periods() const {
        std::vector<Vec3> result;
        for (int axis = 0; axis < setup_.dimension; ++axis) {
            if (setup_.warp.periods().axes[axis]) {
                result.push_back(setup_.warp.drawn_shift(unit_vector(axis)));
            }
        }
        return result;
    }

    DisjointSets connected_parts(const Mesh& mesh) const {
        DisjointSets parts(mesh.cells());
        for (Index face = 0; face < mesh.faces(); ++face) {
            if (mesh.face(face).outer != none) {
                parts.join(mesh.face(face).inner, mesh.face(face).outer);
            }
        }
        for (const Vec3& period : periods()) {
            join_across(period, mesh, parts);
        }
        return parts;
    }

    static void join_across(const Vec3& period, const Mesh& mesh, DisjointSets& parts) {
        const std::vector<Index>& faces = mesh.boundary_faces();
        std::vector<Vec3> images(faces.size());
        std::ranges::transform(faces, images.begin(),
                               [&](Index face) { return mesh.face(face).centre + period; });
        const PointSearch search(images);
        for (const Index face : faces) {
            for (const Index twin : points_at(mesh.polygon(face), mesh.thickness(face), search)) {
                parts.join(mesh.face(face).inner, mesh.face(faces[twin]).inner);
            }
        }
    }

    /// Those with a source, or at a pressure, a flux or the free flow.
    std::vector<Index> driven_cells(const Mesh& mesh) const {
        std::vector<Index> cells;
        for (Index cell = 0; cell < mesh.cells(); ++cell) {
            const Material& material = porous_.giver(&Material::mass_source, regions_[cell]);
            const Law& source = *material.mass_source;
            if (source.follows_state() || source.given().depends_on_time() ||
                source.given()(mesh.centre(cell)) != 0 ||
                (material.cell_source && material.cell_source(mesh.data(), cell, mesh.centre(cell)) != 0)) {
                cells.push_back(cell);
            }
        }
        const auto& [selections, conditions] = porous_.boundary;
        const FaceCandidates candidates(mesh, bounds_, selections);
        std::vector<Facet> facets;
        for (const Index face : mesh.boundary_faces()) {
            facets.push_back({.face = face, .outline = mesh.polygon(face)});
            const Index patch =
                candidates.is_sealed(face)
                    ? none
                    : strongest_selection(selections, candidates.at(face, mesh.face(face).centre));
            if (patch != none && (conditions[patch].is_pressure || !conditions[patch].value.is_zero())) {
                cells.push_back(mesh.face(face).inner);
            }
        }
        if (const auto& free_flow = setup_.free_flow) {
            for (const Overlap& overlap :
                 free_flow->is_meshed
                     ? find_interface(Mesh(free_flow->mesh, free_flow->mesh.cells()), mesh, 0, facets)
                           .overlaps
                     : find_interface(*free_flow->grid, facets).overlaps) {
                cells.push_back(mesh.face(facets[overlap.facet].face).inner);
            }
        }
        return cells;
    }

    Case& setup_;
    PorousCase& porous_;
    Box bounds_;
    std::vector<Index> regions_;  ///< of each cell that is left
};

}  // namespace

void remove_inactive_cells(Case& setup, Log& log) {
    const PorousCase& porous = *setup.porous;
    if (!porous.material.may_vanish && std::ranges::none_of(porous.regions.values, &Material::may_vanish)) {
        return;
    }
    const Index all = porous.mesh.cells();
    Deactivation deactivation(setup);
    const Index void_cells = deactivation.remove_void_cells();
    if (void_cells == 0) {
        return;
    }
    log.inform(fmt::format(
        "note: {} of the medium's {} cells have zero permeability or porosity, and are inactive{}",
        void_cells, all, setup.species.empty() ? "" : "; no species or heat enters them"));
    const double volume = volume_of(porous.mesh);
    const Index islands = deactivation.remove_islands();
    if (islands == 0) {
        return;
    }
    // They carry no flow, but would count in means and amounts.
    constexpr double noticeable_share = 0.01;
    const double share = 1 - volume_of(porous.mesh) / volume;
    const std::string text = fmt::format(
        "{}: {} cells are cut off from every pressure, flux and source, and are inactive too; means and "
        "amounts leave out their {:.2g} % of the volume",
        porous.place, islands, 100 * share);
    if (share < noticeable_share) {
        log.inform("note: " + text);
    } else {
        log.warn("isolated_cells", text);
    }
}

}  // namespace seamflow
