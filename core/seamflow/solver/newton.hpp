#pragma once

#include <functional>
#include <optional>
#include <string>

#include "seamflow/solver/imbalance.hpp"
#include "seamflow/solver/linear/linear_solver.hpp"
#include "seamflow/solver/settings.hpp"
#include "seamflow/solver/system.hpp"

namespace seamflow {

/// Newton's method with a backtracking line search, and linear solves only as exact as is of use.
///
/// A limiter's derivative jumps, and where advection dominates, that keeps the method from closing in. It
/// then goes on with the matrix alone, which converges only linearly, and accelerates that
/// (deferred_correction.cpp).
class Newton {
public:
    Newton(System& system, const SolverSettings& settings, Log& log);

    /// When to stop short of the case's tolerance. Zeros leave it to the case.
    struct Effort {
        double residual = 0;   ///< relative to the terms
        double reduction = 0;  ///< of the first residual
        int iterations = 0;
        double forcing = 1e-3;            ///< by how much the first linear solve reduces the residual
        double aim = 0.5;                 ///< the share of the goal at which the last one stops
        double largest_start = infinity;  ///< relative residual above which it is not even tried

        bool is_partial() const { return residual > 0 || reduction > 0; }
    };

    /// Improves `state` until the residual is within the case's tolerance. On success the system is left at
    /// that state. On failure `state` is of no use, and `failure()` says what happened.
    bool solve(State& state, const Instant& instant) { return solve(state, instant, Effort()); }
    bool solve(State& state, const Instant& instant, const Effort& effort);

    /// The same, but on failure `state` stays as it was.
    bool try_to_solve(State& state, const Instant& instant, const Effort& effort);

    /// One step, shortened only to stay within the laws' ranges. Returns System::relative_change, which is
    /// zero if only round-off is left; nothing if it failed.
    std::optional<double> step(State& state, const Instant& instant, double forcing);

    /// By how much the residuals of two nearby problems differ, halved, if their states differ from this one
    /// by `change` either way.
    using Defect = std::function<std::vector<double>(const std::vector<double>& change)>;

    /// Relative to the system's terms.
    struct DefectSizes {
        double first = 0;  ///< the largest at the start of any such solve
        double left = 0;   ///< the largest share of that which remained, beyond round-off
    };

    /// Improves `change` until the defect vanishes, with the Jacobian and the preconditioner that are there
    /// (nearby_solve.cpp). The last call of `defect` is for the result.
    void solve_nearby(const State& state, const Defect& defect, std::vector<double>& change,
                      DefectSizes& sizes);

    /// How far a state is from steady. It leaves the system there.
    Imbalance imbalance_at(State state);

    System& system() const { return system_; }
    const std::string& failure() const { return failure_; }
    const SolverSettings& settings() const { return settings_; }

    /// The least of those at which a steady solve has failed.
    const Imbalance& closest_failure() const { return closest_failure_; }
    int iterations() const { return iterations_; }
    const LinearSolver& linear_solver() const { return linear_solver_; }
    double solve_seconds() const { return solve_seconds_; }
    double assembly_seconds() const { return assembly_seconds_; }

private:
    /// Where the iteration stands, with the norm that belongs there.
    struct Iterate {
        std::vector<double> weights;
        std::vector<double> residuals;
        double size;
        bool is_guess = false;  ///< a first one, which has no limiter
    };

    /// What one solve carries from iteration to iteration.
    struct Course {
        double goal;
        double forcing;
        double aim;
        bool is_partial;
        bool is_routine = false;  ///< a time step, much like the one before
        int iteration = 0;
        bool has_fresh_jacobian = true;
        bool is_singular = false;
    };

    void announce(const Instant& instant);
    bool iterate(State& state, const Instant& instant, const Effort& effort);
    std::optional<Iterate> advance(State& state, const Instant& instant, Iterate& current, Course& course);
    double forcing_for(const Iterate& current, const Course& course) const;
    Derivatives derivatives_after(const Iterate& current, const Course& course) const;
    bool defer(State& state, const Instant& instant, Iterate current, double goal, double first_size);
    bool take_last_step(State& state, const Instant& instant, Iterate& current, double goal);
    void polish(State& state, const Instant& instant);
    Iterate evaluate(State& state, const Instant& instant, Derivatives derivatives = Derivatives::renewed);
    double norm_at(const Iterate& where, const std::vector<double>& residuals) const;
    bool solve_linear(std::vector<double>& residuals, const Iterate& where, double forcing,
                      std::vector<double>& step);
    std::optional<Iterate> search_line(State& state, const std::vector<double>& step, const Iterate& current,
                                       const Instant& instant, bool is_first, Derivatives derivatives);
    Imbalance imbalance_of(const Iterate& where) const;
    bool fail(const std::string& what, const Iterate& where, const Instant& instant);
    bool fail(const std::string& what);

    System& system_;
    Traits traits_;
    SolverSettings settings_;
    Log& log_;
    LinearSolver linear_solver_;
    std::string failure_;
    Imbalance closest_failure_;
    std::string trouble_;  ///< the last law that a trial step broke in this solve
    bool defers_;
    Instant last_instant_;  ///< as far as it shapes the matrix
    double curvature_ = 0;  ///< the unforeseen share of the last exact step, over the residual before it
    double nearby_contraction_ = 0;  ///< of the defect in one round, where the Jacobian's errors limit it
    int iterations_ = 0;
    double solve_seconds_ = 0;
    double assembly_seconds_ = 0;
};

}  // namespace seamflow
