#pragma once

#include <span>
#include <vector>

#include "seamflow/base/instant.hpp"
#include "seamflow/base/sparse_rows.hpp"
#include "seamflow/coupling/dependents.hpp"

namespace seamflow {

/// A velocity or volume flux in its role as the carrier of momentum.
template <Differentiable Flux>
Unary<Flux> convecting(const Flux& flux, const Instant& instant) {
    return {instant.inertia * flux.value, instant.inertia * instant.feedback, flux};
}

/// The residual of each owned row, with what is needed to judge it.
struct Residuals {
    std::vector<double> values;
    std::vector<double> term_sizes;     ///< the sum of the absolute values of the row's terms
    std::vector<double> operand_sizes;  ///< round-off in the row is this times the machine precision
};

/// Receives the balances, one row after another in the order of the unknowns: `add` terms, then `end_row`.
class Equations {
public:
    /// If `jacobian` has no rows, it gets its pattern from this assembly; otherwise only its values change.
    /// An index from `unknowns` on stands for one of `intermediates`, such as a cell's viscosity, and the
    /// chain rule is applied to it here. The derivatives by corrections go to `by_corrections`.
    Equations(Index unknowns, Residuals& residuals, SparseRows& jacobian,
              const Dependents* intermediates = nullptr, SparseRows* by_corrections = nullptr);

    /// For the residuals alone. The operands' sizes stay as they are.
    explicit Equations(Residuals& residuals);

    /// Whether a derivative had no place in the pattern. The Jacobian is then of no use.
    bool has_outgrown_pattern() const { return has_outgrown_pattern_; }

    Index row() const { return row_; }
    bool takes_derivatives() const { return jacobian_ != nullptr; }

    template <Differentiable Term>
    void add(const Term& term) {
        add(term.value);
        if (jacobian_ != nullptr) {
            term.propagate(1, gradient_);
        }
    }

    void add(double term) {
        residual_ += term;
        term_sizes_ += std::abs(term);
    }

    /// Several terms at once, with the sum of their absolute values.
    void add_sum(double sum, double sizes) {
        residual_ += sum;
        term_sizes_ += sizes;
    }

    /// For a term that was added as a number: its derivative by `operand`.
    template <Differentiable Operand>
    void add_derivative(double derivative, const Operand& operand) {
        if (jacobian_ != nullptr) {
            operand.propagate(derivative, gradient_);
        }
    }

    void end_row();

private:
    void expand_intermediates();
    void take_corrections();
    void record_row();
    void fill_row();

    Residuals* residuals_;
    SparseRows* jacobian_ = nullptr;
    const Dependents* intermediates_ = nullptr;
    SparseRows* by_corrections_ = nullptr;
    Index unknowns_ = 0;
    bool records_pattern_ = false;
    bool has_outgrown_pattern_ = false;
    RowAccumulator new_row_{0};
    std::vector<std::uint32_t> slots_;  ///< where each unknown stands in the current row

    Index row_ = 0;
    double residual_ = 0;
    double term_sizes_ = 0;
    Gradient gradient_;
};

}  // namespace seamflow
