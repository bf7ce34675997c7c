#pragma once

#include <optional>
#include <string>

#include "seamflow/stepping/residual_norm.hpp"

namespace seamflow {

/// Newton's method with the exact Jacobian, a backtracking line search, and linear solves only as exact as is of use.
class Newton {
public:
    Newton(CoupledModel& model, const SolverSettings& settings, Log& log);

    /// Improves `state` until the residual is within `tolerance`, by default the case's. On success the model is left
    /// at that state. On failure `state` is of no use, and `failure()` says what happened.
    bool solve(State& state, const Instant& instant) { return solve(state, instant, settings_.tolerance); }
    bool solve(State& state, const Instant& instant, double tolerance);

    const std::string& failure() const { return failure_; }
    int iterations() const { return iterations_; }
    const LinearSolver& linear_solver() const { return linear_solver_; }
    double solve_seconds() const { return solve_seconds_; }

private:
    /// Where the iteration stands, with the norm that belongs there.
    struct Iterate {
        ResidualNorm norm;
        std::vector<double> residuals;
        double size;
    };

    Iterate evaluate(State& state, const Instant& instant, double tolerance);
    std::optional<Iterate> search_line(State& state, const std::vector<double>& step, const Iterate& current, const Instant& instant, double tolerance, bool is_first);
    bool fail(const std::string& what, double residual);

    CoupledModel& model_;
    SolverSettings settings_;
    Log& log_;
    LinearSolver linear_solver_;
    std::string failure_;
    int iterations_ = 0;
    double solve_seconds_ = 0;
};

}  // namespace seamflow
