#include "seamflow/solver/adjoint_solve.hpp"

#include <algorithm>

#include "seamflow/solver/linear/linear_solver.hpp"

namespace seamflow {
namespace {

/// The mass balance is -rho times the transposed gradient. With its rows and columns scaled by that, the
/// transposed matrix is one of a flow that runs backward, and multigrid takes it as it is.
std::vector<double> flow_like_scales(const AdjointProblem& problem) {
    std::vector<double> scales;
    for (const UnknownKind kind : problem.forward.kinds) {
        const bool is_pressure =
            kind == UnknownKind::free_flow_pressure || kind == UnknownKind::porous_pressure;
        scales.push_back(is_pressure ? -problem.density : 1);
    }
    return scales;
}

SparseRows similar(SparseRows matrix, const std::vector<double>& scales) {
    for (Index row = 0; row < matrix.rows(); ++row) {
        for (std::size_t entry = matrix.begin(row); entry < matrix.end(row); ++entry) {
            matrix.values[entry] *= scales[row] / scales[matrix.columns[entry]];
        }
    }
    return matrix;
}

/// A row belongs to a forward unknown, and counts by the change in that which the forward norm would notice.
std::vector<double> weights_of_rows(const SparseRows& matrix, const std::vector<double>& forward,
                                    const std::vector<double>& scales) {
    std::vector<double> weights(matrix.rows(), 0);
    for (Index row = 0; row < matrix.rows(); ++row) {
        for (std::size_t entry = matrix.begin(row); entry < matrix.end(row); ++entry) {
            const Index column = matrix.columns[entry];
            weights[row] += std::abs(matrix.values[entry] * scales[column] * forward[column]);
        }
        weights[row] = 1 / weights[row];
    }
    return weights;
}

}  // namespace

std::optional<std::vector<double>> solve_adjoint(const AdjointProblem& problem,
                                                 std::vector<double> right_side, Log& log) {
    const Index size = count(right_side);
    const std::vector<double> scales = flow_like_scales(problem);
    const auto system = std::make_shared<LinearSystem>(LinearSystem{
        std::make_shared<Matrix>(similar(transposed(problem.forward.matrix->entries(), size), scales),
                                 Layout::on_this_rank(size)),
        problem.forward.kinds, problem.forward.free_flow_grids, problem.forward.has_stretched_interface,
        problem.forward.splits_balances});
    system->drag_ratio = problem.forward.drag_ratio;
    system->medium_is_planar = problem.forward.medium_is_planar;
    if (problem.rest.rows() > 0) {
        system->corrections = [rest = similar(problem.rest, scales)](const double* x, double* y) {
            rest.add_product(y, 1, x, y);
        };
    }
    const std::vector<double> weights = weights_of_rows(system->matrix->entries(), problem.weights, scales);
    std::ranges::transform(right_side, scales, right_side.begin(), std::multiplies());
    const double start = weighted_norm(right_side, weights, Communicator::self());
    LinearSolver solver(Method::multigrid, log);
    solver.set_system(system);
    std::vector<double> solution;
    solver.solve(right_side, weights, 1e-9, solution, {true, true});
    if (!(weighted_norm(right_side, weights, Communicator::self()) <= 1e-4 * start)) {
        return std::nullopt;
    }
    std::ranges::transform(solution, scales, solution.begin(), std::divides());
    return solution;
}

}  // namespace seamflow
