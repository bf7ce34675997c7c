#include "mpfa/interaction_region.hpp"

#include <algorithm>
#include <limits>
#include <ranges>

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

#include "mpfa/sub_face.hpp"
#include "seamflow/base/tensor_algebra.hpp"

namespace seamflow {

bool InteractionRegion::solve(Index point, std::span<const Index> cells) {
    gather(point, cells);
    list_inputs();
    const Index unknowns = count(sub_faces_);
    form_.setZero(unknowns + count(inputs_));
    conditions_.resize(unknowns, form_.size());
    for (int sub_face = 0; sub_face < unknowns; ++sub_face) {
        add_continuity_condition(sub_face);
        // Scaling each row makes the pivoting blind to the size of K, and to its contrasts.
        conditions_.row(sub_face) = form_ / form_.head(unknowns).cwiseAbs().maxCoeff();
        form_.setZero();
    }
    const auto factors = conditions_.leftCols(unknowns).partialPivLu();
    face_values_ = factors.solve(-conditions_.rightCols(count(inputs_)));
    return face_values_.allFinite() &&
           (cells.size() > 2 || factors.matrixLU().diagonal().cwiseAbs().minCoeff() > 1e-13);
}

void InteractionRegion::gather(Index point, std::span<const Index> cells) {
    const Mesh& mesh = problem_.mesh;
    sub_cells_.clear();
    arms_.clear();
    sub_faces_.clear();
    for (const Index cell : cells) {
        const std::size_t first = arms_.size();
        for (const Index face : mesh.faces_of(cell)) {
            const auto corners = mesh.face_corners(face);
            if (const auto corner = std::ranges::find(corners, point); corner != corners.end()) {
                const int index = find_or_add_sub_face(face, static_cast<int>(corner - corners.begin()));
                SubFace& sub_face = sub_faces_[index];
                sub_face.sub_cells[mesh.face(face).inner == cell ? 0 : 1] = count(sub_cells_);
                arms_.push_back({index,
                                 sub_face.continuity_point - mesh.centre(cell),
                                 mesh.face(face).sign(cell) * sub_face.area_vector,
                                 {}});
            }
        }
        arms_.resize(std::max(arms_.size(), first + mesh.dimension()), {none, {}, {}, {}});
        sub_cells_.push_back({cell, first, arms_.size() - first});
    }
    for (const SubCell& sub_cell : sub_cells_) {
        const std::span<Arm> arms = std::span(arms_).subspan(sub_cell.first_arm, sub_cell.arms);
        if (arms.back().sub_face == none) {
            borrow_arm(sub_cell.cell, arms);
        }
        reconstruct_gradient(arms);
    }
}

// Where a layer pinches out, only a cell's top and bottom meet at the corner. The gradient across those two
// arms is taken from a neighbour's sub-face, through which the cell has no flux.
void InteractionRegion::borrow_arm(Index cell, std::span<Arm> arms) const {
    const Vec3 across = cross(arms[0].way, arms[1].way);
    const auto way_to = [&](const SubFace& sub_face) {
        return sub_face.continuity_point - problem_.mesh.centre(cell);
    };
    const auto best = std::ranges::max_element(
        sub_faces_, {}, [&](const SubFace& sub_face) { return std::abs(dot(across, way_to(sub_face))); });
    arms.back() = {static_cast<int>(best - sub_faces_.begin()), way_to(*best), {}, {}};
}

int InteractionRegion::find_or_add_sub_face(Index face, int corner) {
    if (const auto known = std::ranges::find(sub_faces_, face, &SubFace::face); known != sub_faces_.end()) {
        return static_cast<int>(known - sub_faces_.begin());
    }
    const Index facet = first_facet_[face] == none ? none : first_facet_[face] + corner;
    const Polygon outline = sub_face_outline(problem_.mesh, face, corner);
    // On the interface the continuity point is the centre, where the free flow has its velocity: xi = 0.5.
    const bool is_interface = facet != none && problem_.facet_kinds[facet] == FacetKind::interface;
    const Vec3 point = is_interface ? outline.centroid() : continuity_point(problem_.mesh, face, corner, xi_);
    sub_faces_.push_back({face, facet, outline.area_vector(), point, {none, none}});
    return count(sub_faces_) - 1;
}

// grad p = D^-T (p_sigma - p_K), with the columns of D running from the cell's centre to the continuity
// points. More of these than dimensions are weighed by their areas, as in Gauss's theorem.
void InteractionRegion::reconstruct_gradient(std::span<Arm> arms) const {
    const int dimension = problem_.mesh.dimension();
    Tensor moments;
    for (int arm = 0; arm < count(arms); ++arm) {
        arms[arm].gradient_weight = count(arms) > dimension ? arms[arm].area_vector : unit_vector(arm);
        add_dyad(arms[arm].gradient_weight, arms[arm].way, moments);
    }
    moments = inverse(moments, dimension);
    for (Arm& arm : arms) {
        arm.gradient_weight = moments * arm.gradient_weight;
    }
}

void InteractionRegion::list_inputs() {
    inputs_.clear();
    for (const SubCell& sub_cell : sub_cells_) {
        inputs_.push_back(DiffusionProblem::cell_column(sub_cell.cell));
    }
    for (const SubFace& sub_face : sub_faces_) {
        if (sub_face.facet != none) {
            inputs_.push_back(problem_.facet_column(sub_face.facet));
        }
    }
    for (int axis = 0; axis < 3; ++axis) {
        for (const SubCell& sub_cell : sub_cells_) {
            if (problem_.has_force[axis]) {
                inputs_.push_back(problem_.force_column(sub_cell.cell, axis));
            }
        }
    }
}

// F_K + F_L = 0 inside; on the boundary, the value or the flux equals the facet's datum.
void InteractionRegion::add_continuity_condition(int sub_face) {
    const SubFace& shared = sub_faces_[sub_face];
    if (shared.facet != none && problem_.facet_kinds[shared.facet] == FacetKind::value) {
        form_[sub_face] = 1;
    } else {
        add_outflow(shared.sub_cells[0], sub_face, 1);
    }
    if (shared.facet == none) {
        add_outflow(shared.sub_cells[1], sub_face, 1);
    } else {
        form_[slot_of(problem_.facet_column(shared.facet))] = -1;
    }
}

void InteractionRegion::add_derivative(int sub_cell, const Vec3& direction) {
    for (const Arm& arm : arms_of(sub_cell)) {
        const double weight = dot(direction, arm.gradient_weight);
        form_[arm.sub_face] += weight;
        form_[count(sub_faces_) + sub_cell] -= weight;
    }
}

// F = -|sigma| n.K (grad p - f).
void InteractionRegion::add_outflow(int sub_cell, int sub_face, double weight) {
    const Index cell = sub_cells_[sub_cell].cell;
    const std::span<const Arm> arms = arms_of(sub_cell);
    const Arm& own = *std::ranges::find(arms, sub_face, &Arm::sub_face);
    const Vec3 conormal = problem_.tensors[cell] * (weight * own.area_vector);
    add_derivative(sub_cell, -1 * conormal);
    for (int axis = 0; axis < 3; ++axis) {
        if (problem_.has_force[axis]) {
            form_[slot_of(problem_.force_column(cell, axis))] += conormal[axis];
        }
    }
    if (count(arms) > problem_.mesh.dimension()) {
        add_penalty(sub_cell, own, weight);
    }
}

// One gradient cannot match four values. Each misfit r = p_sigma - p_K - grad p . d dissipates t r^2, with t
// the two-point transmissibility. A linear pressure has none.
void InteractionRegion::add_penalty(int sub_cell, const Arm& own, double weight) {
    for (const Arm& arm : arms_of(sub_cell)) {
        const double transmissibility =
            dot(arm.area_vector, problem_.tensors[sub_cells_[sub_cell].cell] * arm.area_vector) /
            std::abs(dot(arm.area_vector, arm.way));
        const double factor =
            -weight * transmissibility * ((&arm == &own ? 1 : 0) - dot(arm.way, own.gradient_weight));
        form_[arm.sub_face] += factor;
        form_[count(sub_faces_) + sub_cell] -= factor;
        add_derivative(sub_cell, -factor * arm.way);
    }
}

// Its fluxes dissipate g . (sum of d A^T) K g, whatever the gradient g.
bool InteractionRegion::is_coercive(int sub_cell) const {
    const Tensor& tensor = problem_.tensors[sub_cells_[sub_cell].cell];
    Tensor form;
    for (const Arm& arm : arms_of(sub_cell)) {
        add_dyad(arm.way, tensor * arm.area_vector, form);
        add_dyad(tensor * arm.area_vector, arm.way, form);
    }
    return form[0][0] > 0 && cross(form[0], form[1])[2] > 0 &&
           (problem_.mesh.dimension() == 2 || dot(form[0], cross(form[1], form[2])) > 0);
}

double InteractionRegion::two_point_transmissibility(int sub_cell) const {
    double sum = 0;
    for (const Arm& arm : arms_of(sub_cell)) {
        sum += dot(arm.area_vector, problem_.tensors[sub_cells_[sub_cell].cell] * arm.area_vector) /
               std::max(std::abs(dot(arm.area_vector, arm.way)), std::numeric_limits<double>::min());
    }
    return sum;
}

// A constant has no energy, and nor has a corner cell whose fluxes are all given. Without a least energy
// their ratio would be one of round-off.
double InteractionRegion::coercivity() {
    constexpr double least_energy = 1e-9;
    const int cells = count(sub_cells_);
    const auto all = std::views::iota(0, cells);
    if (std::ranges::all_of(all, [&](int sub_cell) { return is_coercive(sub_cell); })) {
        return 1;
    }
    Eigen::MatrixXd dissipation = Eigen::MatrixXd::Zero(cells, cells);
    Eigen::MatrixXd energy = dissipation;
    for (const int sub_cell : all) {
        double volume = 0;
        for (const Arm& arm : arms_of(sub_cell)) {
            add_outflow(sub_cell, arm.sub_face, 1);
            volume += std::abs(dot(arm.way, arm.area_vector)) / problem_.mesh.dimension();
        }
        dissipation.row(sub_cell) = take_cell_form();
        energy(sub_cell, sub_cell) += least_energy * two_point_transmissibility(sub_cell);
        for (int axis = 0; axis < problem_.mesh.dimension(); ++axis) {
            add_derivative(sub_cell, unit_vector(axis));
            const Form slope = take_cell_form();
            add_derivative(sub_cell, problem_.tensors[sub_cells_[sub_cell].cell][axis]);
            energy += volume * slope.transpose() * take_cell_form();
        }
    }
    using Solver = Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd>;
    const double least = Solver(0.5 * (dissipation + dissipation.transpose()), energy, Eigen::EigenvaluesOnly)
                             .eigenvalues()[0];
    return std::isfinite(least) ? least : 1;
}

// Both sides give the same flux. The tighter one gives it without cancellation, whatever the contrast.
void InteractionRegion::append_flux(const SubFace& sub_face, Index row, std::vector<Triplet>& entries) {
    const auto conductivity = [&](int sub_cell) {
        return dot(sub_face.area_vector, problem_.tensors[sub_cells_[sub_cell].cell] * sub_face.area_vector);
    };
    const auto [inner, outer] = sub_face.sub_cells;
    const bool takes_outer = outer != none && conductivity(outer) < conductivity(inner);
    add_outflow(takes_outer ? outer : inner, static_cast<int>(&sub_face - sub_faces_.data()),
                takes_outer ? -1 : 1);
    append_form(row, entries);
}

void InteractionRegion::append_value(Index cell, const Vec3& point, Index row,
                                     std::vector<Triplet>& entries) {
    form_[count(sub_faces_) + sub_cell_of(cell)] = 1;
    append_derivative(cell, point - problem_.mesh.centre(cell), row, entries);
}

void InteractionRegion::append_derivative(Index cell, const Vec3& direction, Index row,
                                          std::vector<Triplet>& entries) {
    add_derivative(sub_cell_of(cell), direction);
    append_form(row, entries);
}

// f = C p_sigma + D p_K + g becomes T p_K + C A^-1 (W v_ff + Delta g) + g.
void InteractionRegion::eliminate_sub_faces() {
    for (int sub_face = 0; sub_face < count(sub_faces_); ++sub_face) {
        if (form_[sub_face] != 0) {
            form_.tail(count(inputs_)) += form_[sub_face] * face_values_.row(sub_face);
        }
    }
}

InteractionRegion::Form InteractionRegion::take_cell_form() {
    eliminate_sub_faces();
    Form of_cells = form_.segment(count(sub_faces_), count(sub_cells_));
    form_.setZero();
    return of_cells;
}

void InteractionRegion::append_form(Index row, std::vector<Triplet>& entries) {
    eliminate_sub_faces();
    const Index unknowns = count(sub_faces_);
    for (int input = 0; input < count(inputs_); ++input) {
        if (form_[unknowns + input] != 0) {
            entries.push_back({row, inputs_[input], form_[unknowns + input]});
        }
    }
    form_.setZero();
}

int InteractionRegion::sub_cell_of(Index cell) const {
    return static_cast<int>(std::ranges::find(sub_cells_, cell, &SubCell::cell) - sub_cells_.begin());
}

int InteractionRegion::slot_of(Index column) const {
    return count(sub_faces_) + static_cast<int>(std::ranges::find(inputs_, column) - inputs_.begin());
}

}  // namespace seamflow
