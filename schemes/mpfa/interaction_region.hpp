#pragma once

#include <optional>
#include <vector>

#include <Eigen/Core>

#include "seamflow/coupling/porous_scheme.hpp"

namespace seamflow {

/// The sub-cells and sub-faces around one point of the mesh. Solving its local system
///
///     A p_sigma = B p_K + W v_ff + Delta g
///
/// eliminates the sub-face values, and leaves fluxes and gradients as linear in the region's *inputs*: its
/// cell values, boundary data and body forces. One object serves all points in turn.
class InteractionRegion {
public:
    struct SubFace {
        Index face;
        Index facet;  ///< none inside the medium
        Vec3 area_vector;
        Vec3 continuity_point;
        std::array<int, 2> sub_cells;  ///< of the face's inner and outer cell
    };

    /// `first_facet` gives, for each boundary face, the facet at its first corner.
    InteractionRegion(const DiffusionProblem& problem, std::span<const Index> first_facet,
                      std::optional<double> xi)
        : problem_(problem), first_facet_(first_facet), xi_(xi) {}

    void solve(Index point, std::span<const Index> cells);

    const std::vector<SubFace>& sub_faces() const { return sub_faces_; }

    /// Each appends coefficients, in the columns of the problem, to `row` of `entries`.
    void append_flux(const SubFace& sub_face, Index row, std::vector<Triplet>& entries);
    void append_value(Index cell, const Vec3& point, Index row, std::vector<Triplet>& entries);
    void append_derivative(Index cell, const Vec3& direction, Index row, std::vector<Triplet>& entries);

private:
    struct SubCell {
        Index cell;
        std::array<int, 3> sub_faces;
        std::array<Vec3, 3> gradient_weights;  ///< grad p = sum of weight * (p_sigma - p_K)
    };

    /// A linear form: coefficients of the sub-face values, then of the inputs.
    using Form = Eigen::RowVectorXd;

    void gather(Index point, std::span<const Index> cells);
    int find_or_add_sub_face(Index face, int corner);
    void reconstruct_gradient(SubCell& sub_cell) const;
    void list_inputs();
    void add_continuity_condition(int sub_face);
    void add_derivative(int sub_cell, const Vec3& direction);
    void add_flux(int sub_cell, const Vec3& area_vector);
    void append_form(Index row, std::vector<Triplet>& entries);
    int sub_cell_of(Index cell) const;
    int slot_of(Index column) const;

    const DiffusionProblem& problem_;
    std::span<const Index> first_facet_;
    std::optional<double> xi_;

    std::vector<SubCell> sub_cells_;
    std::vector<SubFace> sub_faces_;
    std::vector<Index> inputs_;  ///< their columns in the problem; the cells come first
    Form form_;
    Eigen::MatrixXd conditions_;   ///< a form for each sub-face, which must vanish
    Eigen::MatrixXd face_values_;  ///< each sub-face's value in terms of the inputs
};

}  // namespace seamflow
