#include "seamflow/coupling/mesh_interface.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/mesh/point_search.hpp"

namespace seamflow {
namespace {

/// Radians. Faces that meet at a greater angle make a corner, and not a curve.
constexpr double sharpest_bend = 0.9;

/// A mesh's outer faces, each with how far from it the true surface may lie.
struct Skin {
    explicit Skin(const Mesh& of_mesh) : mesh(of_mesh), slacks(mesh.faces(), 0) {
        IndexLists corners;
        for (Index face = 0; face < mesh.faces(); ++face) {
            if (mesh.face(face).outer == none) {
                faces.push_back(face);
                corners.push_back(mesh.face_corners(face));
            }
        }
        const IndexLists faces_at = corners.inverted(mesh.points());
        for (const Index face : faces) {
            double bend = 0;
            for (const Index point : mesh.face_corners(face)) {
                for (const Index other : faces_at[point]) {
                    const double angle = norm(mesh.face(face).normal() - mesh.face(faces[other]).normal());
                    bend = std::max(bend, angle < sharpest_bend ? angle : 0);
                }
            }
            // A chord lies an eighth of its length times the bend from its arc.
            slacks[face] = mesh.polygon(face).bounds().diagonal() * (matching_tolerance + bend / 4);
        }
    }

    /// With all that a face could meet or narrowly miss.
    Box reach(Index face) const {
        const Box box = mesh.polygon(face).bounds();
        const Vec3 margin = (slacks[face] + mesh.thickness(face) / 4) * Vec3(1, 1, 1);
        return {box.min - margin, box.max + margin};
    }

    const Mesh& mesh;
    std::vector<Index> faces;
    std::vector<double> slacks;
};

/// The part of `outline` that falls within `window` as seen along `view`.
Polygon seen_through(Polygon outline, const Polygon& window, const Vec3& view) {
    for (int corner = 0; corner < window.size(); ++corner) {
        const Vec3 edge =
            window.size() == 2 ? unit_vector(2) : window[(corner + 1) % window.size()] - window[corner];
        const Vec3 across = cross(edge, view);
        outline = outline.behind(
            window[corner], std::copysign(1.0, dot(across, window[corner] - window.mean_corner())) * across);
    }
    return outline;
}

[[noreturn]] void refuse_gap(const Mesh& medium, Index face, double gap) {
    throw InputError(
        medium.place(medium.face(face).inner),
        fmt::format("at {} the medium {} the free flow by {:.3g} m",
                    to_string(medium.face(face).centre, medium.dimension()), gap > 0 ? "misses" : "overlaps",
                    std::abs(gap)),
        "Draw both with the same boundary there, best in one file with two groups, and check `scale`. "
        "If this comes only with `refine` or `converge`, the two meshes have different corners on a curve; "
        "give them the same.");
}

void refuse_overlap(const Mesh& free_flow, const Mesh& medium, Index cells, std::span<const Facet> facets,
                    const Interface& interface) {
    std::vector<Vec3> centres(cells);
    for (Index cell = 0; cell < cells; ++cell) {
        centres[cell] = medium.centre(cell);
    }
    std::vector<Index> holders = free_flow.locate(centres, free_flow.cells());
    for (const Overlap& overlap : interface.overlaps) {  // a thin cell may lie between the two polygons
        if (const Index cell = medium.face(facets[overlap.facet].face).inner; cell < cells) {
            holders[cell] = none;
        }
    }
    if (const auto found = std::ranges::find_if(holders, [](Index holder) { return holder != none; });
        found != holders.end()) {
        throw InputError(medium.place(static_cast<Index>(found - holders.begin())),
                         "the porous medium overlaps the free flow here",
                         "Leave the medium's place out of the free flow's mesh. If one file has both, give "
                         "each subdomain its `group`.");
    }
}

}  // namespace

InterfaceWith<Index> find_interface(const Mesh& free_flow, const Mesh& medium, Index cells,
                                    std::span<const Facet> facets) {
    const Skin wet(free_flow);
    const Skin dry(medium);
    std::vector<Box> reaches(wet.faces.size());
    std::ranges::transform(wet.faces, reaches.begin(), [&](Index face) { return wet.reach(face); });
    const PointSearch search(reaches);
    InterfaceWith<Index> interface = collect_overlaps<Index>(count(facets), [&](Index facet,
                                                                                const auto& add) {
        const Index own = facets[facet].face;
        std::vector<Index> near = search.within(dry.reach(own), 0);
        std::ranges::sort(near);
        for (const Index found : near) {
            const Index face = wet.faces[found];
            const Face& side = free_flow.face(face);
            if (dot(side.normal(), medium.face(own).normal()) > -std::cos(sharpest_bend)) {
                continue;
            }
            const Polygon shared = seen_through(facets[facet].outline, free_flow.polygon(face),
                                                side.normal() - medium.face(own).normal());
            if (shared.area() <= matching_tolerance * std::min(facets[facet].outline.area(), side.area())) {
                continue;
            }
            const double gap = dot(shared.centroid() - side.centre, side.normal());
            const double excess = std::abs(gap) - std::max(wet.slacks[face], dry.slacks[own]);
            if (excess <= 0) {
                add(face, shared);
            } else if (medium.face(own).inner < cells &&
                       excess < std::min(free_flow.thickness(face), medium.thickness(own)) / 4) {
                refuse_gap(medium, own, gap);
            }
        }
    });
    refuse_overlap(free_flow, medium, cells, facets, interface);
    return interface;
}

void warp_interface(const Warp& warp, std::span<const Facet> drawn, std::span<const Facet> warped,
                    Interface& interface) {
    for (Overlap& overlap : interface.overlaps) {
        const Polygon& before = drawn[overlap.facet].outline;
        const Polygon& after = warped[overlap.facet].outline;
        const Vec3 normal = after.area_vector() / after.area();
        const Vec3 way = warp(overlap.centre) - warp(before.centroid());
        overlap.centre = after.centroid() + (way - dot(way, normal) * normal);
        overlap.area *= after.area() / before.area();
        Polygon outline;
        for (int corner = 0; corner < overlap.outline.size(); ++corner) {
            outline.push_back(warp(overlap.outline[corner]));
        }
        overlap.outline = outline;
    }
}

}  // namespace seamflow
