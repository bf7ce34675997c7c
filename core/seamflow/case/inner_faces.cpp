#include "seamflow/case/inner_faces.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/case/mesh_selection.hpp"
#include "seamflow/mesh/cell_geometry.hpp"
#include "seamflow/mesh/cutting.hpp"

namespace seamflow {
namespace {

/// What a box finds in a mesh.
class BoxSearch {
public:
    BoxSearch(const Box& box, const MeshData& mesh, const FaceFinder& finder) : box_(box), mesh_(mesh) {
        for (int axis = 1; axis < mesh.dimension; ++axis) {
            across_ = box.extent(axis) < box.extent(across_) ? axis : across_;
        }
        for (Index cell = 0; cell < mesh.cells() && !is_thick; ++cell) {
            if (const Box bounds = mesh.bounds(cell);
                box.intersects(bounds, matching_tolerance * bounds.diagonal())) {
                add_cell(cell, finder);
            }
        }
    }

    std::vector<FaceName> inner_faces;
    bool has_boundary_face = false;
    bool is_thick = false;  ///< it holds a cell's centre
    Index crossed_cell = none;

private:
    void add_cell(Index cell, const FaceFinder& finder) {
        const Vec3 centre = measure(mesh_, cell).centre;
        const Box bounds = mesh_.bounds(cell);
        const double slack = matching_tolerance * bounds.extent(across_);
        const bool straddles = bounds.min[across_] < box_.min[across_] - slack &&
                               bounds.max[across_] > box_.max[across_] + slack;
        is_thick = !straddles && box_.contains(centre, 0);
        Box section;
        mesh_.for_each_face(cell, [&](std::span<const Index> face) {
            const Polygon outline = outline_of(mesh_, face);
            const double thickness =
                2 * std::abs(dot(outline.centroid() - centre, outline.area_vector())) / outline.area();
            if (holds(box_, outline.centroid(), widths_behind(outline, thickness))) {
                if (finder.cells_of(face_name(face)).size() == 1) {
                    has_boundary_face = true;
                } else if (outline.bounds().extent(across_) <= box_.extent(across_) + 2 * slack) {
                    inner_faces.push_back(face_name(face));
                }
            }
            include_crossings(outline, section);
        });
        if (straddles && holds(box_, 0.5 * (section.min + section.max), bounds.max - bounds.min)) {
            crossed_cell = cell;
        }
    }

    /// Where the face's edges pass the middle plane of the box.
    void include_crossings(const Polygon& outline, Box& section) const {
        const double plane = (box_.min[across_] + box_.max[across_]) / 2;
        for (int corner = 0; corner < outline.size(); ++corner) {
            const Vec3& from = outline[corner];
            const Vec3& to = outline[(corner + 1) % outline.size()];
            if ((from[across_] < plane) != (to[across_] < plane)) {
                section.include(from + (plane - from[across_]) / (to[across_] - from[across_]) * (to - from));
            }
        }
    }

    Box box_;
    const MeshData& mesh_;
    int across_ = 0;
};

std::vector<FaceName> inner_faces_in_box(Selection& selection, const MeshData& mesh, const FaceFinder& finder,
                                         Log& log) {
    const BoxSearch found(selection.box, mesh, finder);
    if (found.is_thick) {
        return {};
    }
    if (found.has_boundary_face) {
        if (!found.inner_faces.empty() && found.crossed_cell == none) {
            log.warn("inner_faces", selection.place +
                                        ": this box holds boundary faces, so the inner faces in it take no "
                                        "condition; for a wall or a drain, give those a box of their own");
        }
        return {};
    }
    if (found.crossed_cell != none) {
        throw InputError(
            selection.place,
            fmt::format("this box passes through cell {} at {}, and not along its faces",
                        mesh.labels[found.crossed_cell],
                        to_string(mesh.mean_corner(found.crossed_cell), mesh.dimension)),
            "A condition inside the medium needs faces: move the box onto them, or let the mesh follow it.");
    }
    selection.is_inner = !found.inner_faces.empty();
    return found.inner_faces;
}

std::vector<FaceName> inner_faces_of(Selection& selection, const MeshData& mesh, const FaceFinder& finder,
                                     Log& log) {
    std::vector<FaceName> faces;
    if (selection.kind == Selection::Kind::box) {
        faces = inner_faces_in_box(selection, mesh, finder, log);
    } else if (selection.kind == Selection::Kind::group) {
        std::ranges::copy_if(mesh.face_groups.at(selection.name), std::back_inserter(faces),
                             [&](const FaceName& face) { return finder.cells_of(face).size() == 2; });
    }
    return faces;
}

bool may_reach_inside(const std::vector<Selection>& selections) {
    return std::ranges::any_of(selections,
                               [](const Selection& one) { return one.kind >= Selection::Kind::group; });
}

}  // namespace

void cut_inner_faces(Case& setup, Log& log) {
    MeshData& mesh = setup.porous->mesh;
    if (!may_reach_inside(setup.porous->boundary.selections) &&
        std::ranges::none_of(setup.species, [](const SpeciesCase& one) {
            return may_reach_inside(one.porous_boundary.selections);
        })) {
        return;
    }
    const FaceFinder finder(mesh);
    std::set<FaceName> cuts;
    std::vector<Selection>& of_flow = setup.porous->boundary.selections;
    for (Selection& selection : of_flow) {
        std::ranges::copy(inner_faces_of(selection, mesh, finder, log), std::inserter(cuts, cuts.end()));
    }
    for (SpeciesCase& species : setup.species) {
        for (Selection& selection : species.porous_boundary.selections) {
            for (Selection& rival : selection.rivals) {
                rival.is_inner = std::ranges::find(of_flow, rival.name, &Selection::name)->is_inner;
            }
            for (const FaceName& face : inner_faces_of(selection, mesh, finder, log)) {
                if (!cuts.contains(face)) {
                    throw InputError(
                        selection.place,
                        fmt::format("the face with a corner at {} is inside the medium, where a species can "
                                    "have a condition only if the flow has one",
                                    to_string(mesh.points[face[0]], mesh.dimension)),
                        "Make it a wall or a drain in [porous.boundary]. If fluid is to pass, give a "
                        "porous_source there.");
                }
            }
        }
    }
    if (!cuts.empty()) {
        cut_along(mesh, cuts);
    }
}

}  // namespace seamflow
