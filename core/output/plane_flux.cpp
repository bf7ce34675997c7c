#include "seamflow/output/plane_flux.hpp"

namespace seamflow {

PlaneFlux::PlaneFlux(const Discretization& parts, const Box& plane, int axis)
    : parts_(&parts), plane_(plane), axis_(axis) {
    if (parts.grid) {
        add_grid_faces();
    }
    for (Index cell = 0; parts.medium && cell < parts.medium->part.owned_cells; ++cell) {
        const Mesh& mesh = parts.medium->mesh();
        const Box bounds = mesh.data().bounds(cell);
        const double tolerance = matching_tolerance * bounds.extent(axis);
        if (!bounds.intersects(plane, tolerance)) {
            continue;
        }
        if (bounds.min[axis] + tolerance < plane.min[axis] &&
            plane.min[axis] < bounds.max[axis] - tolerance) {
            add_cut_cell(cell);
            continue;
        }
        // The plane only touches the cell. A face in it counts for the cell below, or for its only cell.
        for (const Index face : mesh.faces_of(cell)) {
            const Box outline = mesh.polygon(face).bounds();
            const bool lies_in_plane = outline.extent(axis) <= 2 * tolerance &&
                                       std::abs(outline.min[axis] - plane.min[axis]) <= 2 * tolerance;
            if (lies_in_plane && (mesh.centre(cell)[axis] < plane.min[axis] ||
                                  mesh.face(face).outer == none || is_at_seam(cell, face))) {
                add_mesh_face(face);
            }
        }
    }
}

void PlaneFlux::add_grid_faces() {
    const GridPart& part = *parts_->grid;
    const CartesianGrid& grid = part.grid();
    const GridAxis& lines = grid.axes[axis_];
    const std::optional<Index> line = lines.line_at(plane_.min[axis_]);
    const double position = line ? lines.line(*line) : plane_.min[axis_];
    part.for_each_owned_cell([&](const Ijk& cell, Index /*site*/) {
        const double upper_share =
            (position - lines.line(cell[axis_])) / (lines.line(cell[axis_] + 1) - lines.line(cell[axis_]));
        const Ijk below = shifted(cell, axis_, -1);
        if (upper_share < 0 || upper_share > 1 ||
            (upper_share == 0 && below[axis_] >= 0 && grid.is_fluid(below))) {
            return;
        }
        const Box face = grid.bounds(GridFace{cell, axis_, 1});
        double inside = 1;
        for (int axis = 0; axis < grid.dimension; ++axis) {
            const double shared =
                std::min(face.max[axis], plane_.max[axis]) - std::max(face.min[axis], plane_.min[axis]);
            inside *= axis == axis_ ? 1 : std::max(shared, 0.0) / face.extent(axis);
        }
        if (inside > 1e-9) {
            grid_faces_.emplace_back(GridFace{cell, axis_, 1}, inside * upper_share);
            grid_faces_.emplace_back(GridFace{cell, axis_, -1}, -inside * (1 - upper_share));
        }
    });
}

// The free flow has counted the interface.
void PlaneFlux::add_mesh_face(Index face) {
    const PorousDomain& medium = *parts_->medium;
    const auto is_interface = [&](Index facet) { return medium.facet_kinds[facet] == FacetKind::interface; };
    const Polygon outline = medium.mesh().polygon(face);
    const double inside = outline.within(plane_, axis_).area() / outline.area();
    if (inside > 1e-9 && std::ranges::none_of(medium.facets_of_face[face], is_interface)) {
        mesh_faces_.emplace_back(face, std::copysign(inside, outline.area_vector()[axis_]));
    }
}

// Through the cut passes what enters the cell below it, plus the share of the cell's net outflow that arises
// below it. Volume and area follow from the clipped faces by Gauss's theorem.
void PlaneFlux::add_cut_cell(Index cell) {
    const Mesh& mesh = parts_->medium->mesh();
    const double position = plane_.min[axis_];
    double volume_below = 0;
    double cut = 0;
    double cut_inside = 0;
    for (const Index face : mesh.faces_of(cell)) {
        const Polygon below = mesh.polygon(face).below(axis_, position);
        const double sign = mesh.face(face).sign(cell);
        volume_below +=
            below.empty() ? 0 : sign * below.area_vector()[axis_] * (below.centroid()[axis_] - position);
        cut -= sign * below.area_vector()[axis_];
        cut_inside -= sign * below.within(plane_, axis_).area_vector()[axis_];
    }
    for (const Index face : mesh.faces_of(cell)) {
        if (cut_inside > 1e-9 * cut) {
            const double share_below =
                mesh.polygon(face).below(axis_, position).area() / mesh.face(face).area();
            mesh_faces_.emplace_back(face, cut_inside / cut * mesh.face(face).sign(cell) *
                                               (volume_below / mesh.volume(cell) - share_below));
        }
    }
}

// Below the start of a period lies only an image, which no rank owns.
bool PlaneFlux::is_at_seam(Index cell, Index face) const {
    const Mesh& mesh = parts_->medium->mesh();
    return mesh.centre(mesh.face(face).other(cell))[axis_] < parts_->medium->part.bounds.min[axis_];
}

double PlaneFlux::value(const SpeciesEquation* species) const {
    double flux = 0;
    for (const auto& [face, weight] : grid_faces_) {
        flux +=
            weight * (species == nullptr ? parts_->free_flow->mass_flux(face) : species_flux(*species, face));
    }
    for (const auto& [face, weight] : mesh_faces_) {
        flux += weight * (species == nullptr ? parts_->darcy->mass_flux(face) : species_flux(*species, face));
    }
    return flux;
}

}  // namespace seamflow
