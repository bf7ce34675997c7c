#pragma once

#include <memory>
#include <vector>

#include "seamflow/linear/preconditioner.hpp"
#include "seamflow/trilinos/incomplete_lu.hpp"

namespace seamflow {

/// ILU(k) of a distributed matrix. Each rank factors its own rows together with its ghosts' rows, and keeps its own
/// part of the result: restricted additive Schwarz with an overlap of one stencil.
class Ilu final : public Preconditioner {
public:
    Ilu(const Matrix& matrix, int fill);

    bool refresh() override;
    void apply(const double* residual, double* correction) override;

private:
    void write_block(SparseRows& block) const;

    const Matrix& matrix_;
    std::vector<Index> position_;    ///< of each owned and ghost unknown in the block
    std::unique_ptr<Matrix> block_;  ///< null on a single rank, which factors the matrix itself
    std::unique_ptr<IncompleteLu> factors_;
    std::vector<double> with_ghosts_;
    std::vector<double> block_residual_;
    std::vector<double> block_correction_;
};

}  // namespace seamflow
