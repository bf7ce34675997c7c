#include "collocated/stencils.hpp"

#include <algorithm>

#include <Eigen/Cholesky>

#include "seamflow/base/tensor_algebra.hpp"

namespace seamflow {
namespace {

/// How a node was reached: through a face, from an earlier node or, with `none`, from the home cell.
struct Step {
    Index face;
    Index from;
};

/// The cells and boundary faces that share a corner with a cell, ring by ring through faces. A tetrahedron
/// has some seventy, and the nearest rings are enough.
void gather_nodes(const Mesh& mesh, const Nodes& all, Index home, std::vector<Index>& found,
                  std::vector<Step>& steps) {
    constexpr Index enough = 24;
    found.assign(1, home);
    steps.clear();
    for (Index next = 0, ring_end = 1; next < count(found); ++next) {
        if (next == ring_end && count(found) > enough) {
            break;
        }
        ring_end = next == ring_end ? count(found) : ring_end;
        for (const Index face :
             found[next] < mesh.cells() ? mesh.faces_of(found[next]) : std::span<const Index>()) {
            const auto corners = mesh.face_corners(face);
            if (std::ranges::find_first_of(corners, mesh.corners(home)) == corners.end()) {
                continue;
            }
            const Index node = all.wall_of(face) == none ? mesh.face(face).other(found[next])
                                                         : all.node_of_wall(all.wall_of(face));
            if (std::ranges::find(found, node) == found.end()) {
                found.push_back(node);
                steps.push_back({face, next == 0 ? none : next - 1});
            }
        }
    }
    found.erase(found.begin());
}

/// Measures distances in the cell's own shape, so that a thin cell is like a round one.
Tensor metric_of(const Mesh& mesh, Index cell) {
    Tensor shape;
    for (const Index corner : mesh.corners(cell)) {
        add_dyad(mesh.point(corner) - mesh.centre(cell), mesh.point(corner) - mesh.centre(cell), shape);
    }
    return inverse(shape, mesh.dimension());
}

/// Whether a neighbour's centre lies more than the cell's own thickness off the line from the cell's centre
/// through their face's, as in thin layers along a curved wall.
bool is_in_bent_layer(const Mesh& mesh, Index cell, const Tensor& metric) {
    return std::ranges::any_of(mesh.faces_of(cell), [&](Index index) {
        const Face& face = mesh.face(index);
        if (face.outer == none) {
            return false;
        }
        const Vec3 across = 2 * (face.centre - mesh.centre(cell));
        const Vec3 way = mesh.centre(face.other(cell)) - mesh.centre(cell);
        const Vec3 aside = way - (dot(way, face.area_vector) / dot(across, face.area_vector)) * across;
        return dot(aside, metric * aside) > dot(across, metric * across);
    });
}

/// Solves the normal equations, and appends to each row of `weights`, which has `stride` entries. Where the
/// nodes leave a term open, the ridge makes it zero.
template <int Size>
void fit(const std::vector<Eigen::Vector<double, Size>>& rows, const std::vector<double>& importance,
         double* weights, int stride) {
    Eigen::Matrix<double, Size, Size> normal = Eigen::Matrix<double, Size, Size>::Zero();
    for (std::size_t node = 0; node < rows.size(); ++node) {
        normal += importance[node] * rows[node] * rows[node].transpose();
    }
    normal.diagonal() = normal.diagonal().array() * (1 + 1e-13) + 1e-200;
    const Eigen::LLT<decltype(normal)> factors(normal);
    for (std::size_t node = 0; node < rows.size(); ++node) {
        Eigen::Map<Eigen::Vector<double, Size>>(weights + node * stride) =
            factors.solve(importance[node] * rows[node]);
    }
}

template <int Dimension>
class Fitter {
public:
    static constexpr int terms = terms_in(Dimension);

    Fitter(const Mesh& mesh, const Nodes& all) : mesh_(mesh), all_(all) {}

    void add(Index cell, Stencils& stencils) {
        gather_nodes(mesh_, all_, cell, nodes_, steps_);
        const Tensor metric = metric_of(mesh_, cell);
        measure(cell, metric);
        stencils.nodes.insert(stencils.nodes.end(), nodes_.begin(), nodes_.end());
        stencils.weights.resize(stencils.nodes.size() * (terms + Dimension));
        double* weights = &stencils.weights[stencils.starts.back() * (terms + Dimension)];
        stencils.starts.push_back(stencils.nodes.size());
        fit(rows_, importance_, weights, terms + Dimension);
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            importance_[node] = nodes_[node] < mesh_.cells() ? importance_[node] : 0;
        }
        fit(ways_, importance_, weights + terms, terms + Dimension);
        if (touches_wall_law() || (all_.is_turbulent() && is_in_bent_layer(mesh_, cell, metric))) {
            flatten_velocity(weights);
        }
        pass_to_faces(weights + terms);
        for (const Step& step : steps_) {
            stencils.faces.push_back(step.face);
        }
    }

private:
    /// A face's drop, along its normal, has the weights of all the cells that are reached through it.
    void pass_to_faces(double* weights) const {
        const auto of = [&](Index node) {
            return Eigen::Map<Eigen::Vector<double, Dimension>>(weights + node * (terms + Dimension));
        };
        for (Index node = count(nodes_) - 1; node >= 0; --node) {
            if (steps_[node].from != none) {
                of(steps_[node].from) += of(node);
            }
            of(node) *= -mesh_.face(steps_[node].face).sign(nodes_[node]);
        }
    }

    bool touches_wall_law() const {
        return std::ranges::any_of(nodes_, [&](Index node) {
            return node >= mesh_.cells() && all_.walls()[node - mesh_.cells()].has_wall_law;
        });
    }

    /// Makes the velocity a plane through the cells alone, as the pressure is. No quadratic follows a wall
    /// law. Nor does one follow a turbulent profile as far as the neighbours in a bent layer: it would take
    /// the misfit for curvature along the wall, whose mean over a face outweighs the rise across the thin
    /// cell.
    void flatten_velocity(double* weights) const {
        for (std::size_t node = 0; node < nodes_.size(); ++node, weights += terms + Dimension) {
            std::fill_n(weights, terms, 0);
            for (int axis = 0; axis < Dimension; ++axis) {
                weights[axis == 2 ? terms - 4 : axis] = weights[terms + axis];
            }
        }
    }

    void measure(Index cell, const Tensor& metric) {
        rows_.clear();
        ways_.clear();
        importance_.clear();
        for (const Index node : nodes_) {
            const Index face = node < mesh_.cells() ? none : all_.walls()[node - mesh_.cells()].face;
            const Vec3 way =
                (face == none ? mesh_.centre(node) : mesh_.face(face).centre) - mesh_.centre(cell);
            const Terms spread =
                face == none ? Terms() : spread_over(mesh_.polygon(face), mesh_.face(face).centre);
            rows_.push_back(Eigen::Vector<double, terms>(terms_at(way).data()) +
                            Eigen::Vector<double, terms>(spread.data()));
            ways_.emplace_back(way.components.data());
            importance_.push_back(std::pow(dot(way, metric * way), -2));
        }
    }

    const Mesh& mesh_;
    const Nodes& all_;
    std::vector<Index> nodes_;
    std::vector<Step> steps_;
    std::vector<Eigen::Vector<double, terms>> rows_;
    std::vector<Eigen::Vector<double, Dimension>> ways_;
    std::vector<double> importance_;
};

}  // namespace

Stencils::Stencils(const Mesh& mesh, const Nodes& all) {
    Fitter<2> flat(mesh, all);
    Fitter<3> solid(mesh, all);
    for (Index cell = 0; cell < mesh.active_cells(); ++cell) {
        mesh.dimension() == 2 ? flat.add(cell, *this) : solid.add(cell, *this);
    }
    weights.shrink_to_fit();
}

}  // namespace seamflow
