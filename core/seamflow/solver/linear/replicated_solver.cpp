#include "seamflow/solver/linear/replicated_solver.hpp"

#include <algorithm>

#include <Eigen/SparseLU>

namespace seamflow {
namespace {

using Gathered = Eigen::SparseMatrix<double>;

/// It starts with room for a fill that suits coarse stencils, where Eigen's is twentyfold, and grows if it
/// must.
struct SparseLu : Eigen::SparseLU<Gathered> {
    SparseLu() { m_perfv.fillfactor = 6; }
};

Gathered gathered(const Matrix& matrix) {
    const SparseRows& entries = matrix.entries();
    const Layout& layout = matrix.layout();
    std::vector<Eigen::Triplet<double>> own;
    for (Index row = 0; row < entries.rows(); ++row) {
        for (std::size_t entry = entries.begin(row); entry < entries.end(row); ++entry) {
            own.emplace_back(layout.global(row), layout.global(entries.columns[entry]),
                             entries.values[entry]);
        }
    }
    own = layout.communicator().gather_all(own);
    Gathered whole(layout.total(), layout.total());
    whole.setFromTriplets(own.begin(), own.end());
    return whole;
}

/// Ruiz's scaling, so that pivots of different units can be compared.
void equilibrate(Gathered& matrix, Eigen::VectorXd& row_scales, Eigen::VectorXd& column_scales) {
    row_scales = column_scales = Eigen::VectorXd::Ones(matrix.rows());
    for (int round = 0; round < 6; ++round) {
        Eigen::VectorXd in_rows = Eigen::VectorXd::Constant(matrix.rows(), 1e-300);
        Eigen::VectorXd in_columns = in_rows;
        for (Index column = 0; column < matrix.cols(); ++column) {
            for (Gathered::InnerIterator entry(matrix, column); entry; ++entry) {
                const double size = std::abs(row_scales[entry.row()] * entry.value() * column_scales[column]);
                in_rows[entry.row()] = std::max(in_rows[entry.row()], size);
                in_columns[column] = std::max(in_columns[column], size);
            }
        }
        row_scales.array() /= in_rows.array().sqrt();
        column_scales.array() /= in_columns.array().sqrt();
    }
    matrix = row_scales.asDiagonal() * matrix * column_scales.asDiagonal();
}

}  // namespace

struct ReplicatedSolver::Factors {
    SparseLu lu;
    Eigen::VectorXd row_scales;
    Eigen::VectorXd column_scales;
};

ReplicatedSolver::ReplicatedSolver(const Matrix& matrix)
    : matrix_(matrix), factors_(std::make_unique<Factors>()) {
    factors_->lu.analyzePattern(gathered(matrix));
}

ReplicatedSolver::~ReplicatedSolver() = default;

bool ReplicatedSolver::refresh() {
    Gathered whole = gathered(matrix_);
    equilibrate(whole, factors_->row_scales, factors_->column_scales);
    if (!whole.coeffs().allFinite()) {
        return false;
    }
    factors_->lu.factorize(whole);
    return !matrix_.layout().communicator().any(factors_->lu.info() != Eigen::Success);
}

void ReplicatedSolver::apply(const double* residual, double* correction) {
    const Layout& layout = matrix_.layout();
    const std::vector<double> whole =
        layout.communicator().gather_all(std::vector<double>(residual, residual + layout.owned()));
    Eigen::VectorXd solution = factors_->lu.solve(
        factors_->row_scales.cwiseProduct(Eigen::VectorXd::Map(whole.data(), layout.total())));
    solution.array() *= factors_->column_scales.array();
    std::copy_n(solution.data() + layout.first(), layout.owned(), correction);
}

}  // namespace seamflow
