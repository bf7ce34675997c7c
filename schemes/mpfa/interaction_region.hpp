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

    /// False if the local system is singular.
    bool solve(Index point, std::span<const Index> cells);

    /// The least ratio of the energy that the fluxes dissipate to that of the gradients: 1 if the scheme is
    /// symmetric, and negative where it is not coercive (Agelas, Guichard and Masson, Int. J. Finite Vol. 7,
    /// 2010). It is only worked out if it may be negative.
    double coercivity();

    const std::vector<SubFace>& sub_faces() const { return sub_faces_; }

    /// Each appends coefficients, in the columns of the problem, to `row` of `entries`.
    void append_flux(const SubFace& sub_face, Index row, std::vector<Triplet>& entries);
    void append_value(Index cell, const Vec3& point, Index row, std::vector<Triplet>& entries);
    void append_derivative(Index cell, const Vec3& direction, Index row, std::vector<Triplet>& entries);

private:
    /// The way from a cell's centre to one of its sub-faces at the point.
    struct Arm {
        int sub_face;
        Vec3 way;              ///< to the continuity point
        Vec3 area_vector;      ///< outward
        Vec3 gradient_weight;  ///< grad p = sum of weight * (p_sigma - p_K)
    };

    struct SubCell {
        Index cell;
        std::size_t first_arm;
        std::size_t arms;  ///< one for each dimension; more at a pyramid's tip
    };

    /// A linear form: coefficients of the sub-face values, then of the inputs.
    using Form = Eigen::RowVectorXd;

    void gather(Index point, std::span<const Index> cells);
    int find_or_add_sub_face(Index face, int corner);
    std::span<const Arm> arms_of(int sub_cell) const {
        return std::span(arms_).subspan(sub_cells_[sub_cell].first_arm, sub_cells_[sub_cell].arms);
    }
    void borrow_arm(Index cell, std::span<Arm> arms) const;
    void reconstruct_gradient(std::span<Arm> arms) const;
    void list_inputs();
    void add_continuity_condition(int sub_face);
    void add_derivative(int sub_cell, const Vec3& direction);
    void add_outflow(int sub_cell, int sub_face, double weight);
    void add_penalty(int sub_cell, const Arm& own, double weight);
    bool is_coercive(int sub_cell) const;
    double two_point_transmissibility(int sub_cell) const;
    void eliminate_sub_faces();
    Form take_cell_form();
    void append_form(Index row, std::vector<Triplet>& entries);
    int sub_cell_of(Index cell) const;
    int slot_of(Index column) const;

    const DiffusionProblem& problem_;
    std::span<const Index> first_facet_;
    std::optional<double> xi_;

    std::vector<SubCell> sub_cells_;
    std::vector<Arm> arms_;
    std::vector<SubFace> sub_faces_;
    std::vector<Index> inputs_;  ///< their columns in the problem; the cells come first
    Form form_;
    Eigen::MatrixXd conditions_;   ///< a form for each sub-face, which must vanish
    Eigen::MatrixXd face_values_;  ///< each sub-face's value in terms of the inputs
};

}  // namespace seamflow
