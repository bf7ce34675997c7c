#include "seamflow/transport/advection.hpp"

namespace seamflow {
namespace {

// Fluid that leaves takes the cell's value along. Fluid that enters brings the given or the initial value, or
// at an outflow boundary the cell's. Where the flux is given, it brings nothing beyond that.
void add_boundary_flux(const Passage& passage, const SpeciesBoundary::Piece& piece, double flow,
                       SparseRows& map) {
    using enum SpeciesCondition::Kind;
    map.add(passage.from, piece.kind == outflow ? flow : std::max(flow, 0.0));
    if (piece.kind == value || piece.kind == open) {
        map.add(piece.column, std::min(flow, 0.0));
    } else if (piece.kind == flux && !piece.is_wall) {
        map.add(piece.column, 1);
    }
}

}  // namespace

SparseRows upwind_fluxes(const Network& network, const SpeciesBoundary& boundary,
                         const std::vector<double>& flows) {
    SparseRows map;
    for (const Passage& passage : network.passages()) {
        const double flow = flows[map.rows()];
        if (passage.to == none) {
            add_boundary_flux(passage, boundary.of(passage), flow, map);
        } else if (passage.is_inner() || passage.kind == Passage::Kind::overlap_flow) {
            map.add(passage.from, std::max(flow, 0.0));
            map.add(passage.to, std::min(flow, 0.0));
        }
        map.end_row();
    }
    return map;
}

VanLeer::VanLeer(const Network& network) : network_(network) {
    for (Index index = 0; index < count(network.passages()); ++index) {
        const Passage& passage = network.passages()[index];
        const auto add = [&](const Vec3& area_vector, const Vec3& face, const Vec3& beyond) {
            const Vec3& centre = network.cells()[passage.from].centre;
            links_.push_back({index, area_vector, beyond - centre,
                              dot(face - centre, area_vector) / dot(beyond - centre, area_vector)});
        };
        if (const GridFace& face = passage.face; passage.kind == Passage::Kind::grid_face) {
            const CartesianGrid& grid = network.parts().grid->grid();
            add(face.side * grid.area(face) * unit_vector(face.axis), grid.centre(face),
                grid.centre(face.neighbour()));
        } else if (passage.kind == Passage::Kind::mesh_face) {
            const Mesh& mesh = network.parts().medium->mesh();
            const Face& side = mesh.face(passage.index);
            add(side.area_vector, side.centre, mesh.centre(side.outer));
        }
    }
}

// By Gauss's theorem, with the cell's own value on its outer faces.
std::array<std::vector<double>, 3> VanLeer::gradients(const std::vector<double>& values) const {
    std::vector<Vec3> sums(network_.cells().size());
    for (const Link& link : links_) {
        const Passage& passage = network_.passages()[link.passage];
        const double rise = values[passage.to] - values[passage.from];
        sums[passage.from] += (link.share * rise) * link.area_vector;
        if (passage.credits) {
            sums[passage.to] += ((1 - link.share) * rise) * link.area_vector;
        }
    }
    std::array<std::vector<double>, 3> result;
    for (int axis = 0; axis < 3; ++axis) {
        result[axis].resize(network_.layout()->size());
        for (Index node = 0; node < count(sums); ++node) {
            result[axis][node] = sums[node][axis] / network_.cells()[node].volume;
        }
        network_.layout()->update_ghosts(result[axis]);
    }
    return result;
}

// The slope is the harmonic mean of the difference ahead and the one behind. The latter follows from the
// upstream cell's gradient, which on a uniform grid is the mean of the two.
std::vector<double> VanLeer::corrections(const std::vector<double>& values,
                                         const std::vector<double>& flows) const {
    const auto [along_x, along_y, along_z] = gradients(values);
    std::vector<double> result(flows.size(), 0);
    for (const Link& link : links_) {
        const Passage& passage = network_.passages()[link.passage];
        const double flow = flows[link.passage];
        const Index upstream = flow >= 0 ? passage.from : passage.to;
        const double ahead = values[passage.to] - values[passage.from];
        const double behind =
            2 * dot({along_x[upstream], along_y[upstream], along_z[upstream]}, link.offset) - ahead;
        if (ahead * behind > 0) {
            const double reach = (flow >= 0 ? link.share : 1 - link.share) * 2 * behind / (ahead + behind);
            result[link.passage] = std::abs(flow) * std::min(reach, 1.0) * ahead;
        }
    }
    return result;
}

}  // namespace seamflow
