#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "seamflow/base/log.hpp"
#include "seamflow/solver/linear/multigrid.hpp"
#include "seamflow/solver/trilinos/gmres.hpp"

namespace seamflow {

enum class Method { ilu, multigrid, direct };

std::string to_string(Method method);

/// The 2-norm of `weights * values` over all ranks.
double weighted_norm(const std::vector<double>& values, const std::vector<double>& weights,
                     const Communicator& communicator);

/// GMRES with a preconditioner that is kept for as long as it pays, and replaced by a stronger one when it
/// stalls.
class LinearSolver {
public:
    LinearSolver(Method method, Log& log) : wanted_(method), log_(log) {}

    struct Options {
        bool may_strengthen;      ///< or else it gives up when the present method stalls
        bool has_whole_operator;  ///< or else LinearSystem::unassembled is left out
    };

    /// Before the first solve. The same system again changes nothing.
    void set_system(std::shared_ptr<const LinearSystem> system);

    /// Reduces the 2-norm of `weights * (right_side - A solution)` by the factor `reduction`, from a zero
    /// solution. That residual, unweighted, is left in `right_side`. False if even the strongest method made
    /// no headway.
    bool solve(std::vector<double>& right_side, const std::vector<double>& weights, double reduction,
               std::vector<double>& solution, Options options);

    /// Goes back to the cheapest method, after matrices that say nothing about those to come.
    void start_over();

    /// The matrix has changed so much that the preconditioner is not worth a try.
    void expect_new_matrix() { needs_refresh_ = true; }

    Method method() const { return ladder_.empty() ? wanted_ : ladder_[rung_].method; }
    int iterations() const { return iterations_; }
    int factorizations() const { return factorizations_; }

private:
    struct Rung {
        Method method;
        int restart;          ///< of GMRES
        double slowest_rate;  ///< decades per iteration below which it has stalled
        Multigrid::Settings settings = {};
        double wanted_rate = 0;  ///< below which the next rung is the cheaper one in the long run
    };
    static std::vector<Rung> ladder_for(Method method, const LinearSystem& system);

    struct Progress {
        int iterations;
        double reduction;

        double decades() const { return -std::log10(std::max(reduction, 1e-16)); }
    };

    /// Of one solve's residual.
    struct Way {
        double size;
        double goal;
        double reduction = 1;  ///< by iterations, as against a change of the norm

        bool has_headway() const { return reduction < 0.5; }
    };

    void multiply(const double* x, double* y) const;
    bool prepare();
    /// With the present method, until it arrives or stalls.
    bool pursue(std::vector<double>& residual, const std::vector<double>& weights, Way& way,
                std::vector<double>& solution);
    std::optional<std::vector<double>> allowing_for_round_off(const std::vector<double>& residual,
                                                              const std::vector<double>& weights,
                                                              const Way& way);
    /// Returns the loosest reduction that is of use.
    double allow_for_drag(double ratio);
    void take_fill_if_due();
    bool strengthen();
    int patience(double reduction, bool is_fresh) const;
    Progress iterate(std::vector<double>& residual, const std::vector<double>& weights,
                     const GmresLimits& limits, std::vector<double>& solution);
    Progress run_gmres(std::vector<double>& residual, const std::vector<double>& weights,
                       const GmresLimits& limits, std::vector<double>& solution);
    bool is_worth_continuing(const Progress& progress, bool was_fresh);

    Method wanted_;
    std::shared_ptr<const LinearSystem> system_;
    Log& log_;
    std::vector<Rung> ladder_;
    bool has_whole_operator_ = true;
    std::size_t rung_ = 0;
    std::unique_ptr<Preconditioner> preconditioner_;
    bool needs_refresh_ = true;
    bool keeps_basis_short_ = false;
    double fresh_rate_ = 0;         ///< decades per iteration just after the last refresh
    double wasted_iterations_ = 0;  ///< since then, against that rate
    double lost_iterations_ = 0;    ///< on this rung, against its wanted rate
    int iterations_ = 0;
    int factorizations_ = 0;
};

}  // namespace seamflow
