#include "seamflow/model/turbulence/wall_distance.hpp"

#include "seamflow/mesh/point_search.hpp"

namespace seamflow {
namespace {

/// The faces are found by their bounding boxes, and the nearest face is among so many of the nearest boxes.
constexpr int candidates = 6;

struct WallFace {
    Polygon outline;
    double roughness;
};

std::vector<WallFace> all_walls(const Case& setup, const Domain& domain) {
    std::vector<WallFace> own;
    for (const Piece& piece : domain.pieces()) {
        if (piece.has_wall_law && piece.is_owned) {
            const std::optional<Roughness> roughness = roughness_of(piece, setup);
            own.push_back(
                {domain.free_flow()->outline(piece.crossing.index), roughness ? roughness->height : 0});
        }
    }
    return domain.communicator().gather_all(own);
}

/// The first is none.
std::vector<Vec3> periodic_shifts(const FreeFlowDomain& cells) {
    std::vector<Vec3> shifts{Vec3()};
    for (int axis = 0; axis < cells.dimension(); ++axis) {
        for (const Vec3& shift : cells.is_periodic(axis) ? shifts : std::vector<Vec3>()) {
            shifts.push_back(shift + cells.bounds().extent(axis) * unit_vector(axis));
            shifts.push_back(shift - cells.bounds().extent(axis) * unit_vector(axis));
        }
    }
    return shifts;
}

double distance_to(const Box& box, const Vec3& point) {
    Vec3 way;
    for (int axis = 0; axis < 3; ++axis) {
        way[axis] = std::max({box.min[axis] - point[axis], point[axis] - box.max[axis], 0.0});
    }
    return norm(way);
}

}  // namespace

NearestWalls nearest_walls(const Case& setup, const Domain& domain) {
    const FreeFlowDomain& cells = *domain.free_flow();
    const std::vector<WallFace> walls = all_walls(setup, domain);
    std::vector<Box> boxes(walls.size());
    std::ranges::transform(walls, boxes.begin(), [](const WallFace& wall) { return wall.outline.bounds(); });
    const PointSearch search(boxes);
    const std::vector<Vec3> shifts = periodic_shifts(cells);
    std::vector<double> distances(cells.owned_cells(), 1e3 * cells.bounds().diagonal());
    std::vector<double> roughnesses(cells.owned_cells(), 0);
    for (Index cell = 0; cell < cells.owned_cells(); ++cell) {
        for (const Vec3& shift : shifts) {
            if (const Vec3 point = cells.centre(cell) + shift;
                distance_to(cells.bounds(), point) < distances[cell]) {
                for (const Index wall : search.nearest(point, candidates)) {
                    if (const double distance = walls[wall].outline.distance_to(point);
                        distance < distances[cell]) {
                        distances[cell] = distance;
                        roughnesses[cell] = walls[wall].roughness;
                    }
                }
            }
        }
    }
    return {std::move(distances), std::move(roughnesses)};
}

}  // namespace seamflow
