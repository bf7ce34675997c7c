#include "support/meshes.hpp"

#include <random>

#include <fmt/format.h>

#include "seamflow/mesh/cartesian_grid.hpp"

namespace seamflow {
namespace {

/// The corners of a cube are numbered by their bits: x + 2 y + 4 z.
std::vector<std::vector<int>> pieces_of_cube(CellShape shape) {
    switch (shape) {
        case CellShape::triangle:
            return {{0, 1, 3}, {0, 3, 2}};
        case CellShape::quadrilateral:
            return {{0, 1, 3, 2}};
        case CellShape::tetrahedron:
            return {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}};
        case CellShape::prism:
            return {{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}};
        default:
            return {{0, 1, 3, 2, 4, 5, 7, 6}};
    }
}

}  // namespace

MeshData lattice(CellShape shape, int n, double jitter) {
    MeshData mesh;
    mesh.source = "lattice";
    mesh.dimension = shape_info(shape).dimension;
    const int layers = mesh.dimension == 3 ? n : 0;
    std::mt19937 random(n);
    CellRange{{0, 0, 0}, {n + 1, n + 1, layers + 1}}.for_each([&](const Ijk& at) {
        const bool repeats_layer = at[2] > 0 && shape != CellShape::tetrahedron;
        Vec3 point;
        for (int axis = 0; axis < mesh.dimension; ++axis) {
            const double shift =
                at[axis] % n == 0 ? 0
                                  : jitter * (2.0 * static_cast<double>(random()) / std::mt19937::max() - 1);
            point[axis] = !repeats_layer ? (at[axis] + shift) / n
                          : axis == 2    ? 1.0 * at[2] / n
                                         : mesh.points[at[0] + (n + 1) * at[1]][axis];
        }
        mesh.points.push_back(point);
    });
    CellRange{{0, 0, 0}, {n, n, std::max(layers, 1)}}.for_each([&](const Ijk& at) {
        for (std::vector<int> corners : pieces_of_cube(shape)) {
            for (int& corner : corners) {
                corner =
                    at[0] + corner % 2 + (n + 1) * (at[1] + corner / 2 % 2 + (n + 1) * (at[2] + corner / 4));
            }
            mesh.add_cell(shape, corners, mesh.cells() + 1);
        }
    });
    return mesh;
}

std::string as_gmsh(const MeshData& mesh) {
    std::string text = fmt::format("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n", mesh.points.size());
    for (Index point = 0; point < count(mesh.points); ++point) {
        text += fmt::format("{} {}\n", point + 1, fmt::join(mesh.points[point].components, " "));
    }
    text += fmt::format("$EndNodes\n$Elements\n{}\n", mesh.cells());
    for (Index cell = 0; cell < mesh.cells(); ++cell) {
        text += fmt::format("{} {} 2 0 1", cell + 1,
                            static_cast<int>(mesh.shapes[cell]));  // the shapes are in Gmsh's order
        for (const Index corner : mesh.corners[cell]) {
            text += fmt::format(" {}", corner + 1);
        }
        text += '\n';
    }
    return text + "$EndElements\n";
}

}  // namespace seamflow
