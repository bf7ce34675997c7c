#include "seamflow/model/domain/domain.hpp"

#include <algorithm>
#include <set>

#include "seamflow/base/numbering.hpp"
#include "seamflow/mesh/concave_cells.hpp"
#include "seamflow/model/domain/grid_domain.hpp"
#include "seamflow/model/domain/meeting.hpp"
#include "seamflow/model/domain/mesh_domain.hpp"
#include "seamflow/model/domain/stability.hpp"

namespace seamflow {

namespace {

/// Slivers do not count: grids that match but for a mesher's round-off, or but for the small change by which
/// a derivative is taken, keep their unknowns.
bool has_face_on_several_cells(const FreeFlowDomain& cells, const PorousDomain& medium) {
    constexpr double sliver = 0.01;
    for (Index face = 0; face < count(cells.interface_walls()); ++face) {
        const FreeFlowDomain::Wall& wall = cells.interface_walls()[face];
        std::set<Index> under;
        for (const Index index : medium.interface.overlaps_of_face[face]) {
            const Overlap& overlap = medium.interface.overlaps[index];
            if (overlap.area > sliver * std::min(cells.face(wall.face).area(),
                                                 medium.facets[overlap.facet].outline.area())) {
                under.insert(medium.cell_of(overlap.facet));
            }
        }
        if (wall.is_owned && under.size() > 1) {
            return true;
        }
    }
    return false;
}

/// Whether the given velocity has no part along the normal.
bool is_tangential(const FreeFlowPatch& patch, const Vec3& normal) {
    double across = 0;
    double speed = 0;
    for (int axis = 0; axis < 3; ++axis) {
        const Law& law = patch.velocity[axis];
        const bool is_constant = !law.follows_state() && law.given().is_constant();
        if (!is_constant && std::abs(normal[axis]) > 1e-10) {
            return false;
        }
        across += is_constant ? normal[axis] * law.given()({}) : 0;
        speed += is_constant ? std::abs(law.given()({})) : 0;
    }
    return !patch.flow_rate && std::abs(across) <= 1e-14 * speed;
}

/// Fluid may seep through a wall: by a law, as through a membrane, or where a roughness says that it is one.
bool is_wall(const FreeFlowDomain::Wall& wall, const FreeFlowPatch* given, bool is_shut) {
    return wall.kind == BoundaryKind::interface ||
           (wall.kind == BoundaryKind::velocity &&
            (is_shut || given->roughness || std::ranges::any_of(given->velocity, &Law::follows_state)));
}

}  // namespace

std::optional<Roughness> roughness_of(const Piece& wall, const Case& setup) {
    return wall.is_interface    ? setup.interface.roughness
           : wall.patch == none ? std::nullopt
                                : setup.free_flow->boundary.values[wall.patch].roughness;
}

Domain::Domain(const Case& setup, Meshes meshes, const Communicator& communicator, Log& log)
    : communicator_(communicator) {
    const StabilityCheck* check = stability_check(setup, meshes.porous);
    Meshes spare = check == nullptr ? Meshes() : meshes;
    divide(setup, std::move(meshes), log);
    if (check != nullptr && communicator.any(needs_triangles(*check, *medium_, setup))) {
        log.inform("note: " + spare.porous->source + ": some cells are too thin and irregular for " +
                   setup.porous->scheme_name + " to be stable, so all are cut into triangles");
        cut_into_triangles(*spare.porous);
        has_cut_cells_ = true;
        divide(setup, std::move(spare), log);
    }
    list_cells();
    list_pieces(setup);
    place_samples(setup);
    if (communicator.size() > 1 && (!setup.species.empty() || setup.turbulence)) {
        connect_halo();
    }
}

void Domain::divide(const Case& setup, Meshes meshes, Log& log) {
    Decomposition parts = decompose(setup, std::move(meshes), communicator_);
    Meeting meeting{setup, parts, communicator_};
    if (parts.porous) {
        medium_ = std::make_unique<PorousDomain>(
            std::move(*parts.porous), setup, std::bind_front(&Meeting::find, &meeting), communicator_, log);
    }
    if (parts.grid) {
        free_flow_ = std::make_unique<GridDomain>(std::move(*parts.grid), setup, meeting.grid_faces,
                                                  communicator_, log);
    } else if (parts.free_flow) {
        free_flow_ = std::make_unique<MeshDomain>(std::move(*parts.free_flow), setup, meeting.mesh_faces,
                                                  communicator_, log);
    }
    has_mortar_ =
        free_flow_ && medium_ && communicator_.any(has_face_on_several_cells(*free_flow_, *medium_));
    if (has_mortar_) {
        std::ranges::replace(medium_->scheme_facet_kinds, FacetKind::interface, FacetKind::value);
    }
}

void Domain::list_cells() {
    first_porous_ = free_flow_ ? free_flow_->cells() : 0;
    first_piece_ = first_porous_ + (medium_ ? medium_->mesh().cells() : 0);
    for (Index site = 0; site < first_piece_; ++site) {
        if (owns(site)) {
            owned_cells_.push_back(is_porous(site) ? first_porous_ + medium_->order[porous_cell(site)]
                                                   : site);
        } else if ((is_porous(site) ? porous_site(porous_cell(site)) : free_flow_->namesake(site)) == site) {
            halo_cells_.push_back(site);
        }
    }
}

void Domain::list_pieces(const Case& setup) {
    for (Index index = 0; free_flow_ && index < count(free_flow_->walls()); ++index) {
        const FreeFlowDomain::Wall& wall = free_flow_->walls()[index];
        const Face face = free_flow_->face(wall.face);
        const FreeFlowPatch* given =
            wall.patch == none ? nullptr : &setup.free_flow->boundary.values[wall.patch];
        const bool is_shut =
            wall.kind < BoundaryKind::pressure && (given == nullptr || is_tangential(*given, face.normal()));
        pieces_.push_back({sites(),
                           face.inner,
                           {Crossing::Kind::free_face, wall.face},
                           wall.patch,
                           face.centre,
                           face.area_vector,
                           wall.is_owned,
                           wall.kind == BoundaryKind::interface,
                           wall.kind == BoundaryKind::pressure,
                           is_shut,
                           setup.turbulence && is_wall(wall, given, is_shut)});
    }
    first_facet_ = sites();
    for (Index facet = 0; medium_ && facet < count(medium_->facets); ++facet) {
        const Index cell = medium_->cell_of(facet);
        const Polygon& outline = medium_->facets[facet].outline;
        const FacetKind kind = medium_->facet_kinds[facet];
        const Law* given = medium_->facet_values[facet];
        pieces_.push_back({sites(),
                           porous_site(cell),
                           {Crossing::Kind::facet, facet},
                           medium_->facet_patches[facet],
                           medium_->original_position(cell, outline.centroid()),
                           outline.area_vector(),
                           medium_->owns_facet(facet),
                           kind == FacetKind::interface,
                           kind == FacetKind::value,
                           kind == FacetKind::flux && (given == nullptr || given->is_zero())});
    }
}

void Domain::place_samples(const Case& setup) {
    const auto add = [&](bool is_wanted, Index facet, const Vec3& point) {
        if (is_wanted) {
            samples_.push_back({medium_->cell_of(facet), facet, point});
        }
        return is_wanted ? count(samples_) - 1 : none;
    };
    for (Index index = 0; medium_ && index < count(medium_->interface.overlaps); ++index) {
        const Overlap& overlap = medium_->interface.overlaps[index];
        sample_of_overlap_.push_back(add(medium_->cell_of(overlap.facet) < medium_->mesh().active_cells(),
                                         overlap.facet, overlap.centre));
    }
    const bool reads_faces = std::ranges::any_of(setup.monitors, &Monitor::reads_faces);
    for (const Piece& facet : std::span(pieces_).subspan(first_facet_ - first_piece_)) {
        sample_of_facet_.push_back(
            add(reads_faces && facet.is_owned && !facet.is_interface, facet.crossing.index, facet.centre));
    }
    std::vector<Vec3> points;
    for (const Monitor& monitor : setup.monitors) {
        points.insert(points.end(), monitor.points.begin(), monitor.points.end());
    }
    place_probes(points);
}

// A point on the interface goes to the free flow.
void Domain::place_probes(const std::vector<Vec3>& points) {
    const Holders free = free_flow_ ? free_flow_->locate(points, communicator_) : Holders(points.size());
    const Holders porous = medium_ ? locate_in(medium_->part, points, communicator_) : Holders(points.size());
    for (std::size_t index = 0; index < points.size(); ++index) {
        const Vec3& point = points[index];
        Probe& probe = probes_.emplace_back(Probe{point, free[index] || porous[index]});
        if (free[index].value_or(none) != none) {
            probe.spot = {*free[index], point};
        } else if (!free[index] && porous[index].value_or(none) != none) {
            probe.spot = {porous_site(*porous[index]), point, false, count(samples_)};
            samples_.push_back({*porous[index], none, point});
        }
    }
}

void Domain::connect_halo() {
    Numbering numbering;
    for (const Index cell : owned_cells_) {
        numbering.add_owned(UnknownKind::concentration, key(cell));
    }
    for (const Index cell : halo_cells_) {
        halo_entries_.push_back(numbering.ghost(UnknownKind::concentration, key(cell)));
    }
    cell_layout_ = Layout::from_names(communicator_, numbering.owned(), numbering.names());
}

void Domain::share(std::vector<Vec3>& at_sites) const {
    for (int axis = 0; axis < 3 && cell_layout_; ++axis) {
        std::vector<double> entries(owned_cells_.size());
        std::ranges::transform(owned_cells_, entries.begin(),
                               [&](Index cell) { return at_sites[cell][axis]; });
        cell_layout_->update_ghosts(entries);
        for (std::size_t index = 0; index < halo_cells_.size(); ++index) {
            at_sites[halo_cells_[index]][axis] = entries[halo_entries_[index]];
        }
    }
}

Box Domain::bounds() const {
    Box box = medium_ ? medium_->part.bounds : Box();
    if (free_flow_) {
        box.include(free_flow_->bounds().min);
        box.include(free_flow_->bounds().max);
    }
    if ((free_flow_ ? free_flow_->dimension() : medium_->mesh().dimension()) == 2) {
        box.min[2] = box.max[2] = 0;
    }
    return box;
}

Index Domain::porous_site(Index cell) const {
    return first_porous_ + medium_->part.namesakes[cell];
}

bool Domain::owns(Index site) const {
    if (!is_cell(site)) {
        return piece(site).is_owned;
    }
    return is_porous(site) ? porous_cell(site) < medium_->part.owned_cells : site < free_flow_->owned_cells();
}

Vec3 Domain::position(Index site) const {
    if (!is_cell(site)) {
        return piece(site).centre;
    }
    return is_porous(site)
               ? medium_->original_position(porous_cell(site), medium_->mesh().centre(porous_cell(site)))
               : free_flow_->centre(site);
}

double Domain::volume(Index cell) const {
    return is_porous(cell) ? medium_->mesh().volume(porous_cell(cell)) : free_flow_->volume(cell);
}

// The sorts of site share one range. Checkpoints store these numbers.
Index Domain::cell_at(const Crossing& crossing) const {
    switch (crossing.kind) {
        case Crossing::Kind::free_face:
            return free_flow_->namesake(free_flow_->cell_face(crossing.index).cell);
        case Crossing::Kind::porous_face:
            return porous_site(medium_->mesh().face(crossing.index).inner);
        case Crossing::Kind::facet:
            return porous_site(medium_->cell_of(crossing.index));
        default:
            return porous_site(medium_->cell_of(medium_->interface.overlaps[crossing.index].facet));
    }
}

Key Domain::key(Index site) const {
    constexpr Key first_wall = Key{1} << 44;
    constexpr Key most_faces = 8;
    constexpr Key most_facets = 64;
    if (is_cell(site)) {
        return is_porous(site) ? 3 * Key{medium_->part.originals[porous_cell(site)]} + 1
                               : 3 * free_flow_->key(site);
    }
    const auto side_of = [](Key cell, Key position) {  // a polygon's further faces follow all cells
        return most_faces * (cell + (position / most_faces << 31)) + position % most_faces;
    };
    const Index index = piece(site).crossing.index;
    if (!piece(site).is_porous()) {
        return 3 * (first_wall +
                    side_of(free_flow_->key(piece(site).cell), free_flow_->cell_face(index).position));
    }
    const Index face = medium_->facets[index].face;
    const Key side =
        side_of(medium_->part.originals[medium_->cell_of(index)], medium_->mesh().face(face).position);
    return 3 * (most_facets * side + index - medium_->facets_of_face[face].front()) + 2;
}

Spot Domain::spot_on(const Piece& piece) const {
    return {piece.cell, piece.centre, false,
            piece.is_porous() ? sample_of_facet_[piece.crossing.index] : none, piece.site};
}

Spot Domain::spot_on_overlap(Index overlap) const {
    const Overlap& shared = medium_->interface.overlaps[overlap];
    return {free_flow_->face(free_flow_->interface_walls()[shared.face].face).inner, shared.centre, false,
            sample_of_overlap_[overlap], facet_site(shared.facet)};
}

}  // namespace seamflow
