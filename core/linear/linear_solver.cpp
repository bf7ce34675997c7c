#include "seamflow/linear/linear_solver.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "seamflow/linear/direct_solver.hpp"
#include "seamflow/linear/ilu.hpp"
#include "seamflow/linear/multigrid.hpp"
#include "seamflow/trilinos/gmres.hpp"

namespace seamflow {
namespace {

/// What a refresh costs, in iterations. Once as many have been lost to an ageing preconditioner, it is due.
constexpr double refresh_cost = 12;

struct Patience {
    int restart;
    int iterations;       ///< between two looks at the progress
    double slowest_rate;  ///< decades per iteration below which the method has stalled
};

Patience patience_with(Method method) {
    switch (method) {
        case Method::ilu:
            return {100, 200, 0.002};
        case Method::multigrid:
            return {20, 20, 0.05};
        case Method::direct:
            return {5, 5, 0.1};
    }
    return {};
}

}  // namespace

double weighted_norm(const std::vector<double>& values, const std::vector<double>& weights,
                     const Communicator& communicator) {
    double sum = 0;
    for (std::size_t row = 0; row < weights.size(); ++row) {
        sum += (weights[row] * values[row]) * (weights[row] * values[row]);
    }
    return std::sqrt(communicator.sum(sum));
}

std::string to_string(Method method) {
    return std::array{"ilu", "multigrid", "direct"}.at(static_cast<std::size_t>(method));
}

LinearSolver::LinearSolver(LinearSystem system, Method method, Log& log)
    : system_(std::move(system)), log_(log), ladder_(ladder_for(method, system_)) {}

std::vector<LinearSolver::Rung> LinearSolver::ladder_for(Method method, const LinearSystem& system) {
    constexpr Key small = 2000;
    constexpr Key large = 30000;
    const bool has_medium = system.matrix.rows().communicator().any(
        std::ranges::count(system.kinds, UnknownKind::porous_pressure) > 0);
    const bool at_once = system.has_stretched_interface;
    std::vector<Rung> ladder;
    if (method == Method::ilu) {
        ladder = {{method, 2, 0, at_once}, {method, 5, 0, has_medium}};
    } else if (method == Method::multigrid) {
        ladder = {{method, 0, small, at_once}, {method, 1, small, at_once}};  // a long eddy needs the fill
        if (has_medium && !at_once) {
            ladder.push_back({method, 1, small, true});
        }
        ladder.push_back({method, 2, large, has_medium});
    }
    ladder.push_back({Method::direct});
    return ladder;
}

void LinearSolver::start_over() {
    if (rung_ > 0) {
        rung_ = 0;
        preconditioner_.reset();
    }
    needs_refresh_ = true;
}

bool LinearSolver::solve(std::vector<double>& right_side, const std::vector<double>& weights,
                         double reduction, std::vector<double>& solution) {
    solution.assign(right_side.size(), 0);
    needs_refresh_ = needs_refresh_ || method() == Method::direct;
    bool is_fresh = false;
    double achieved = 1;
    while (achieved > reduction) {
        is_fresh = is_fresh || needs_refresh_;
        bool goes_on = !needs_refresh_ || prepare();
        if (goes_on) {
            const Progress progress = iterate(right_side, weights, reduction / achieved, solution);
            achieved *= progress.reduction;
            goes_on = is_worth_continuing(progress, is_fresh);
        }
        if (!goes_on && achieved > reduction && !strengthen()) {
            return achieved < 0.5;
        }
    }
    return true;
}

bool LinearSolver::prepare() {
    if (const Rung& rung = ladder_[rung_]; !preconditioner_) {
        if (rung.method == Method::multigrid) {
            preconditioner_ = std::make_unique<Multigrid>(
                system_, Multigrid::Settings{rung.fill, rung.coarsest_size, rung.solves_medium_exactly});
        } else if (rung.method == Method::ilu) {
            preconditioner_ = std::make_unique<Ilu>(
                system_.matrix, system_.kinds, Ilu::Settings{rung.fill, false, rung.solves_medium_exactly});
        } else {
            preconditioner_ = std::make_unique<DirectSolver>(system_.matrix);
        }
    }
    ++factorizations_;
    wasted_iterations_ = 0;
    needs_refresh_ = !preconditioner_->refresh();
    return !needs_refresh_;
}

bool LinearSolver::strengthen() {
    if (rung_ + 1 == ladder_.size()) {
        return false;
    }
    const Rung& next = ladder_[++rung_];
    log_.inform(
        "note: the linear solver stalled, and goes on with " +
        (next.method == Method::direct
             ? "the direct solver"
             : fmt::format("{}ILU({}){}", next.method == Method::multigrid ? "multigrid, " : "", next.fill,
                           next.solves_medium_exactly ? " and an exact solve of the medium" : "")));
    preconditioner_.reset();
    needs_refresh_ = true;
    return true;
}

// GMRES solves W A M^-1 W^-1 y = W r, so it minimizes the norm by which Newton's method judges the rows.
LinearSolver::Progress LinearSolver::iterate(std::vector<double>& residual,
                                             const std::vector<double>& weights, double reduction,
                                             std::vector<double>& solution) {
    const Matrix& matrix = system_.matrix;
    std::vector<double> work(weights.size());
    const auto weighted_matrix = [&](const double* x, double* y) {
        matrix.multiply(x, y);
        std::transform(weights.begin(), weights.end(), y, y, std::multiplies());
    };
    const auto weighted_inverse = [&](const double* x, double* y) {
        std::transform(x, x + weights.size(), weights.begin(), work.begin(), std::divides());
        preconditioner_->apply(work.data(), y);
    };
    std::vector<double> weighted(weights.size());
    std::ranges::transform(residual, weights, weighted.begin(), std::multiplies());
    const Patience patience = patience_with(method());
    std::vector<double> update;
    const int iterations = gmres(matrix.rows(), weighted_matrix, weighted_inverse, weighted, update,
                                 {0.9 * reduction, patience.restart, patience.iterations});
    iterations_ += iterations;

    work = residual;
    matrix.multiply(update.data(), work.data(), -1, 1);
    const Communicator& communicator = matrix.rows().communicator();
    const double achieved =
        weighted_norm(work, weights, communicator) / weighted_norm(residual, weights, communicator);
    log_.detail(fmt::format("    {} GMRES iterations with {} reduce the residual by {:.2g}", iterations,
                            to_string(method()), achieved));
    if (!(achieved < 1)) {
        return {iterations, 1};
    }
    residual = std::move(work);
    std::ranges::transform(solution, update, solution.begin(), std::plus());
    return {iterations, achieved};
}

bool LinearSolver::is_worth_continuing(const Progress& progress, bool was_fresh) {
    const double decades = -std::log10(std::max(progress.reduction, 1e-16));
    const double rate = decades / std::max(progress.iterations, 1);
    const bool has_stalled = rate < patience_with(method()).slowest_rate;
    if (was_fresh) {
        fresh_rate_ = rate;
        return !has_stalled;
    }
    wasted_iterations_ = std::max(0.0, wasted_iterations_ + progress.iterations - decades / fresh_rate_);
    needs_refresh_ = has_stalled || wasted_iterations_ > refresh_cost;
    return true;
}

}  // namespace seamflow
