#pragma once

#include <memory>
#include <vector>

#include "seamflow/base/numbering.hpp"
#include "seamflow/solver/linear/block_sweep.hpp"
#include "seamflow/solver/linear/medium_solver.hpp"

namespace seamflow {

/// ILU(k) of a distributed matrix. Each rank factors its own rows together with its ghosts' rows, and keeps
/// its own part of the result: restricted additive Schwarz with an overlap of one stencil.
class Ilu final : public Preconditioner {
public:
    struct Settings {
        int fill = 0;
        bool is_smoother = false;  ///< it must then amplify no error, and need not remove all
        bool solves_medium_exactly = false;
        bool is_collocated = false;    ///< the pressures have pivots of their own
        bool splits_balances = false;  ///< as in LinearSystem
    };

    /// `kinds` has an entry for each column. A refresh changes the matrix's values for a moment, and restores
    /// them.
    Ilu(Matrix& matrix, std::vector<UnknownKind> kinds, const Settings& settings);

    bool refresh() override;

    /// The two vectors may be the same.
    void apply(const double* residual, double* correction) override;
    double traffic() const override { return factors_ ? static_cast<double>(factors_->bytes()) : 0; }

private:
    void solve_locally(const double* residual, double* correction);
    SparseRows overlapping_block() const;
    void factor(SparseRows& local);

    Matrix& matrix_;
    std::vector<UnknownKind> kinds_;  ///< in the order of the matrix that is factored
    Settings settings_;
    std::vector<Index> position_;  ///< of each owned and ghost unknown in the block; empty on a single rank
    std::unique_ptr<BlockSweep> factors_;
    std::unique_ptr<MediumSolver> medium_;
    std::vector<double> ghosts_;
    std::vector<double> in_block_;
    std::vector<double> kept_residual_;
};

}  // namespace seamflow
