#include "tpfa/tpfa.hpp"

namespace seamflow {
namespace {

class TpfaDiscretizer {
public:
    explicit TpfaDiscretizer(const DiffusionProblem& problem)
        : problem_(problem),
          mesh_(problem.mesh),
          facet_of_face_(mesh_.faces(), none),
          row_(problem.columns()) {
        for (Index facet = 0; facet < count(problem.facets); ++facet) {
            facet_of_face_[problem.facets[facet].face] = facet;
        }
    }

    FluxMaps maps() {
        FluxMaps maps;
        for (Index face = 0; face < mesh_.faces(); ++face) {
            if (mesh_.is_active_face(face) && mesh_.face(face).outer != none) {
                add_flux(face, 1);
            }
            row_.move_to(maps.face_flux);
        }
        for (const Facet& facet : problem_.facets) {
            add_flux(facet.face, 1);
            row_.move_to(maps.facet_flux);
        }
        for (const Sample& sample : problem_.samples) {
            add_sample_value(sample);
            row_.move_to(maps.sample_value);
            for (int axis = 0; axis < 3; ++axis) {
                add_derivative(sample.cell, unit_vector(axis));
                row_.move_to(maps.sample_gradient);
            }
        }
        if (!is_k_orthogonal()) {
            maps.warning =
                "the porous grid is not K-orthogonal, so TPFA has an error that refinement does not remove; "
                "--porous-scheme=mpfa has none";
        }
        return maps;
    }

private:
    /// t = |sigma| n.K d / |d|^2, with d from the cell's centre to the face's. Where skewness and anisotropy
    /// make that negative or zero, its size is used, so that fluid never runs toward the higher potential.
    double half_transmissibility(Index cell, Index face) const {
        const Vec3 d = mesh_.face(face).centre - mesh_.centre(cell);
        const Vec3 conormal = problem_.tensors[cell] * mesh_.face(face).area_vector;
        return std::max(std::abs(dot(conormal, d)), 1e-10 * norm(conormal) * norm(d)) / dot(d, d);
    }

    /// u_K + f.d: the value that the face would have if nothing flowed. Differencing it, and not adding n.K
    /// f, keeps a fluid at rest on any grid.
    void add_resting_value(Index cell, Index face, double weight) {
        row_.add(DiffusionProblem::cell_column(cell), weight);
        const Vec3 d = mesh_.face(face).centre - mesh_.centre(cell);
        for (int axis = 0; axis < 3; ++axis) {
            if (problem_.has_force[axis]) {
                row_.add(problem_.force_column(cell, axis), weight * d[axis]);
            }
        }
    }

    /// F = t_K t_L / (t_K + t_L) (u_K - u_L) inside; t_K (u_K - u_given), or the given flux, on the boundary.
    void add_flux(Index face, double weight) {
        const auto& sides = mesh_.face(face);
        const Index facet = facet_of_face_[face];
        const double inner = half_transmissibility(sides.inner, face);
        if (facet == none) {
            const double transmissibility = 1 / (1 / inner + 1 / half_transmissibility(sides.outer, face));
            add_resting_value(sides.inner, face, weight * transmissibility);
            add_resting_value(sides.outer, face, -weight * transmissibility);
        } else if (problem_.facet_kinds[facet] == FacetKind::value) {
            add_resting_value(sides.inner, face, weight * inner);
            row_.add(problem_.facet_column(facet), -weight * inner);
        } else {
            row_.add(problem_.facet_column(facet), weight);
        }
    }

    /// u_sigma = u_K - F / t_K.
    void add_face_value(Index face, double weight) {
        const Index cell = mesh_.face(face).inner;
        add_resting_value(cell, face, weight);
        add_flux(face, -weight / half_transmissibility(cell, face));
    }

    /// direction . grad u, by Gauss's theorem from the cell's face values.
    void add_derivative(Index cell, const Vec3& direction) {
        for (const Index face : mesh_.faces_of(cell)) {
            const double weight = mesh_.face(face).sign(cell) * dot(mesh_.face(face).area_vector, direction);
            if (weight != 0) {
                add_face_value(face, weight / mesh_.volume(cell));
            }
        }
    }

    void add_sample_value(const Sample& sample) {
        Vec3 offset = sample.point - mesh_.centre(sample.cell);
        if (sample.facet == none) {
            row_.add(DiffusionProblem::cell_column(sample.cell), 1);
        } else {
            const Index face = problem_.facets[sample.facet].face;
            add_face_value(face, 1);
            offset = sample.point - mesh_.face(face).centre;
        }
        // At 1:1 the offset is round-off, which must not widen the stencil.
        if (norm(offset) >
            1e-9 * norm(mesh_.point(mesh_.corners(sample.cell)[0]) - mesh_.centre(sample.cell))) {
            add_derivative(sample.cell, offset);
        }
    }

    /// K n is parallel to d on every face of every cell, to a hundredth of a radian, which costs 1 %.
    bool is_k_orthogonal() const {
        for (Index cell = 0; cell < mesh_.active_cells(); ++cell) {
            for (const Index face : mesh_.faces_of(cell)) {
                const Vec3 d = mesh_.face(face).centre - mesh_.centre(cell);
                const Vec3 conormal = problem_.tensors[cell] * mesh_.face(face).area_vector;
                if (norm(cross(conormal, d)) > 1e-2 * norm(conormal) * norm(d)) {
                    return false;
                }
            }
        }
        return true;
    }

    const DiffusionProblem& problem_;
    const Mesh& mesh_;
    std::vector<Index> facet_of_face_;
    RowAccumulator row_;
};

}  // namespace

std::vector<Facet> Tpfa::facets(const Mesh& mesh) const {
    return whole_faces(mesh);
}

FluxMaps Tpfa::discretize(const DiffusionProblem& problem) const {
    return TpfaDiscretizer(problem).maps();
}

}  // namespace seamflow
