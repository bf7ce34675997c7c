#include "seamflow/model/turbulence/inflows.hpp"

#include "seamflow/mesh/point_search.hpp"

namespace seamflow {
namespace {

constexpr double eddies_per_diameter = 0.07;

/// Of a boundary face. In 2D it is an end, which is one unit long.
struct FaceEdge {
    Vec3 middle;
    double length;
    double tolerance;  ///< within which another face's edge is the same
    Index opening;     ///< the face's patch, or none if it is a wall
};

Index opening_of(const Piece& piece) {
    return piece.has_wall_law || piece.is_shut ? none : piece.patch;
}

void append_edges(const FreeFlowDomain& cells, const Piece& piece, std::vector<FaceEdge>& edges) {
    const Polygon outline = cells.outline(piece.crossing.index);
    for (int corner = 0; corner < outline.size(); ++corner) {
        const Vec3 way = outline[(corner + 1) % outline.size()] - outline[corner];
        const bool is_end = cells.dimension() == 2;
        edges.push_back({is_end ? outline[corner] : outline[corner] + way / 2, is_end ? 1 : norm(way),
                         1e-9 * norm(way) + 1e-14 * norm(outline[corner]), opening_of(piece)});
    }
}

/// For each patch, the length along which it meets a wall, the interface or another opening.
std::vector<double> wetted_perimeters(const Domain& domain, std::size_t patches) {
    const FreeFlowDomain& cells = *domain.free_flow();
    std::vector<FaceEdge> wetted;
    for (Index wall = 0; wall < count(cells.walls()); ++wall) {
        if (const Piece& piece = domain.pieces()[wall];
            piece.is_owned && cells.walls()[wall].kind != BoundaryKind::symmetry) {
            append_edges(cells, piece, wetted);
        }
    }
    std::vector<FaceEdge> open;
    std::ranges::copy_if(wetted, std::back_inserter(open),
                         [](const FaceEdge& edge) { return edge.opening != none; });
    open = domain.communicator().gather_all(open);
    std::vector<Vec3> middles(open.size());
    std::ranges::transform(open, middles.begin(), &FaceEdge::middle);
    const PointSearch search(middles);
    std::vector<double> perimeters(patches, 0);
    for (const FaceEdge& edge : wetted) {
        for (const Index same : search.within({edge.middle, edge.middle}, edge.tolerance)) {
            perimeters[open[same].opening] += open[same].opening == edge.opening ? 0 : edge.length;
        }
    }
    domain.communicator().sum_each(perimeters);
    return perimeters;
}

}  // namespace

// An opening that nothing bounds is taken as a slot, or a square.
std::vector<InflowTurbulence> inflows_of(const Case& setup, const Domain& domain) {
    const std::vector<FreeFlowPatch>& patches = setup.free_flow->boundary.values;
    std::vector<double> areas(patches.size(), 0);
    for (const Piece& piece : domain.pieces()) {
        if (piece.is_owned && !piece.is_porous() && opening_of(piece) != none) {
            areas[piece.patch] += piece.area();
        }
    }
    domain.communicator().sum_each(areas);
    const std::vector<double> perimeters = wetted_perimeters(domain, patches.size());
    std::vector<InflowTurbulence> inflows;
    for (std::size_t patch = 0; patch < patches.size(); ++patch) {
        const double diameter = perimeters[patch] > 0  ? 4 * areas[patch] / perimeters[patch]
                                : setup.dimension == 2 ? 2 * areas[patch]
                                                       : std::sqrt(areas[patch]);
        const InflowTurbulence& given = patches[patch].turbulence;
        inflows.push_back({given.intensity, given.length.value_or(eddies_per_diameter * diameter)});
    }
    return inflows;
}

}  // namespace seamflow
