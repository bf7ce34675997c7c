#include "seamflow/solver/linear/medium_solver.hpp"

#include <algorithm>

#include "seamflow/base/row_columns.hpp"
#include "seamflow/solver/linear/stabilization.hpp"

namespace seamflow {
namespace {

constexpr int layers = 3;

// The last round adds only the velocities around the free flow's pressures, without which those would be
// undetermined.
std::vector<Index> members_of(const SparseRows& matrix, std::span<const UnknownKind> kinds) {
    std::vector<bool> is_member(matrix.rows(), false);
    std::vector<Index> members;
    const auto add = [&](Index unknown) {
        if (!is_member[unknown]) {
            is_member[unknown] = true;
            members.push_back(unknown);
        }
    };
    for (Index row = 0; row < matrix.rows(); ++row) {
        if (feels_medium(matrix, kinds, row)) {
            add(row);
        }
    }
    for (int layer = 0; layer <= layers; ++layer) {
        for (const Index row : std::vector(members)) {
            for (const Index column : columns_of(matrix, row)) {
                if (layer < layers ||
                    (kinds[row] == UnknownKind::free_flow_pressure && is_velocity(kinds[column]))) {
                    add(column);
                }
            }
        }
    }
    std::ranges::sort(members);
    return members;
}

}  // namespace

MediumSolver::MediumSolver(const SparseRows& matrix, std::span<const UnknownKind> kinds)
    : members_(members_of(matrix, kinds)), position_(matrix.rows(), none) {
    for (Index member = 0; member < count(members_); ++member) {
        position_[members_[member]] = member;
    }
}

void MediumSolver::refresh(const SparseRows& matrix) {
    SparseRows block;
    rows_.clear();
    for (const Index row : members_) {
        for (std::size_t entry = matrix.begin(row); entry < matrix.end(row); ++entry) {
            rows_.add(matrix.columns[entry], matrix.values[entry]);
            if (const Index column = position_[matrix.columns[entry]]; column != none) {
                block.add(column, matrix.values[entry]);
            }
        }
        rows_.end_row();
        block.end_row();
    }
    if (block_) {
        std::ranges::copy(block.values, block_->entries().values.begin());
    } else if (!members_.empty()) {
        block_ = std::make_unique<Matrix>(std::move(block), Layout::on_this_rank(count(members_)));
        solver_ = std::make_unique<DirectSolver>(*block_);
    }
    is_factored_ = solver_ && solver_->refresh();
}

void MediumSolver::correct(const double* right_side, double* solution) {
    if (!is_factored_) {
        return;
    }
    std::vector<double> defect(members_.size());
    std::ranges::transform(members_, defect.begin(), [&](Index row) { return right_side[row]; });
    rows_.add_product(defect.data(), -1, solution, defect.data());
    solver_->apply(defect.data(), defect.data());
    for (Index member = 0; member < count(members_); ++member) {
        solution[members_[member]] += defect[member];
    }
}

}  // namespace seamflow
