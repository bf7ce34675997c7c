#include "seamflow/solver/linear/linear_solver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include "seamflow/base/stopwatch.hpp"
#include "seamflow/solver/linear/direct_solver.hpp"
#include "seamflow/solver/linear/ilu.hpp"
#include "seamflow/solver/linear/stabilization.hpp"

namespace seamflow {
namespace {

/// What a refresh costs, in iterations. Once as many have been lost to an ageing preconditioner, it is due.
constexpr double refresh_cost = 8;

/// From here on the basis is worth its memory only to a slow solve.
constexpr Key many_rows = 100000;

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

void LinearSolver::set_system(std::shared_ptr<const LinearSystem> system) {
    if (system != system_) {
        preconditioner_.reset();
        system_ = std::move(system);
        ladder_ = ladder_for(wanted_, *system_);
        needs_refresh_ = true;
        keeps_basis_short_ = system_->matrix->layout().total() > many_rows;
    }
}

std::vector<LinearSolver::Rung> LinearSolver::ladder_for(Method method, const LinearSystem& system) {
    constexpr Key small = 2000;
    constexpr Key large = 30000;
    const auto has = [&](UnknownKind kind) {
        return system.matrix->layout().communicator().any(std::ranges::count(system.kinds, kind) > 0);
    };
    const bool has_medium = has(UnknownKind::porous_pressure);
    // Fill pays for convection in a flow by itself on a 2D grid. Elsewhere it costs more than it saves.
    const bool fill_pays =
        !has(UnknownKind::velocity_z) && !has(UnknownKind::concentration) && !system.corrections;
    const bool at_once = system.has_stretched_interface;
    std::vector<Rung> ladder;
    if (method == Method::ilu) {
        ladder = {{method, 100, 0.002, {2, 0, at_once}}, {method, 100, 0.002, {5, 0, has_medium}}};
    } else if (method == Method::multigrid) {
        ladder = {{method, 20, 0.05, {0, small, at_once}, fill_pays ? 0.45 : 0},
                  {method, 30, 0.04, {1, small, at_once}}};  // a long eddy needs the fill
        if (system.splits_balances) {  // so does a turbulent flow, and its last steps need a long memory
            ladder = {{method, 60, 0.02, {1, small, at_once}}};
        }
        if (has_medium) {
            ladder.push_back({method, 50, 0.02, {1, small, true, true}});
        }
        ladder.push_back({method, 80, 0.005, {2, large, has_medium, has_medium}});
    }
    // The factors lack the corrections. In stable layers a hundred iterations may pass before any gain shows.
    ladder.push_back(system.corrections ? Rung{Method::direct, 200, 0.005} : Rung{Method::direct, 5, 0.1});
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
                         double reduction, std::vector<double>& solution, Options options) {
    has_whole_operator_ = options.has_whole_operator;
    solution.assign(right_side.size(), 0);
    if (system_->drag_ratio) {
        reduction = std::min(reduction, allow_for_drag(system_->drag_ratio()));
    }
    needs_refresh_ = needs_refresh_ || method() == Method::direct;
    const Communicator& communicator = system_->matrix->layout().communicator();
    const double start = weighted_norm(right_side, weights, communicator);
    Way way{start, reduction * start};
    while (!pursue(right_side, weights, way, solution)) {
        if (!(options.may_strengthen && strengthen())) {
            return way.has_headway();
        }
        way.size = weighted_norm(right_side, weights, communicator);
    }
    return true;
}

// A rough solve would leave the smooth errors, on which Newton's method then fails. Coarse levels see them
// ever less as the ratio grows, so an exact solve of the medium becomes the cheaper way in 2D.
double LinearSolver::allow_for_drag(double ratio) {
    constexpr double exact_from = 30;
    constexpr double smooth_error_left = 0.05;
    while (ratio > exact_from && system_->medium_is_planar && method() == Method::multigrid &&
           !ladder_[rung_].settings.solves_medium_exactly) {
        strengthen();
    }
    return smooth_error_left / ratio;
}

// What is taken for round-off comes from the preconditioner, so a stronger method starts without it.
bool LinearSolver::pursue(std::vector<double>& residual, const std::vector<double>& weights, Way& way,
                          std::vector<double>& solution) {
    std::optional<std::vector<double>> softened;
    bool is_fresh = false;
    while (!(way.size <= way.goal)) {
        take_fill_if_due();
        is_fresh = is_fresh || needs_refresh_;
        if (needs_refresh_ && !prepare()) {
            return false;
        }
        const double left = way.goal / way.size;
        const Progress progress = iterate(residual, softened ? *softened : weights,
                                          {0.9 * left, patience(left, is_fresh)}, solution);
        way.size *= progress.reduction;
        way.reduction *= progress.reduction;
        if (is_worth_continuing(progress, is_fresh) || way.size <= way.goal) {
            continue;
        }
        softened = softened ? std::nullopt : allowing_for_round_off(residual, weights, way);
        if (!softened) {
            return false;
        }
        way.size = weighted_norm(residual, *softened, system_->matrix->layout().communicator());
    }
    return true;
}

// Fill helps against convection only.
void LinearSolver::take_fill_if_due() {
    if (lost_iterations_ > refresh_cost) {
        lost_iterations_ = 0;
        if (system_->matrix->layout().communicator().any(
                !is_viscous(system_->matrix->entries(), system_->kinds))) {
            strengthen();
        }
    }
}

// A flow forced through a tight medium needs a pressure whose last digit outweighs the right side. No method
// can meet the goal in such rows, so they are asked for no more than the solution's round-off allows.
std::optional<std::vector<double>> LinearSolver::allowing_for_round_off(const std::vector<double>& residual,
                                                                        const std::vector<double>& weights,
                                                                        const Way& way) {
    const double goal = way.goal;
    const Matrix& matrix = *system_->matrix;
    const SparseRows& entries = matrix.entries();
    std::vector<double> estimate(matrix.layout().size());
    preconditioner_->apply(residual.data(), estimate.data());
    matrix.layout().update_ghosts(estimate);
    std::vector<double> noise(weights.size(), 0);
    for (Index row = 0; row < count(noise); ++row) {
        for (std::size_t entry = entries.begin(row); entry < entries.end(row); ++entry) {
            noise[row] += 4 * std::numeric_limits<double>::epsilon() *
                          std::abs(entries.values[entry] * estimate[entries.columns[entry]]);
        }
    }
    const double size = weighted_norm(noise, weights, matrix.layout().communicator());
    if (!(size > goal && std::isfinite(size))) {
        return std::nullopt;
    }
    const double per_row = goal / std::sqrt(static_cast<double>(matrix.layout().total()));
    std::vector<double> softened(weights.size());
    std::ranges::transform(weights, noise, softened.begin(),
                           [&](double weight, double own) { return 1 / (1 / weight + own / per_row); });
    if (!way.has_headway() && weighted_norm(residual, softened, matrix.layout().communicator()) <= goal) {
        return std::nullopt;  // a preconditioner that blows up makes everything look like round-off
    }
    return softened;
}

void LinearSolver::multiply(const double* x, double* y) const {
    system_->multiply(x, y, has_whole_operator_);
}

bool LinearSolver::prepare() {
    if (const Rung& rung = ladder_[rung_]; !preconditioner_) {
        if (rung.method == Method::multigrid) {
            preconditioner_ = std::make_unique<Multigrid>(*system_, rung.settings);
        } else if (rung.method == Method::ilu) {
            preconditioner_ = std::make_unique<Ilu>(
                *system_->matrix, system_->kinds,
                Ilu::Settings{rung.settings.fill, false, rung.settings.solves_medium_exactly, false,
                              system_->splits_balances});
        } else {
            preconditioner_ = std::make_unique<DirectSolver>(*system_->matrix);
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
    lost_iterations_ = 0;
    log_.detail(
        "    the linear solver goes on with " +
        (next.method == Method::direct
             ? "the direct solver"
             : fmt::format("{}ILU({}){}", next.method == Method::multigrid ? "multigrid, " : "",
                           next.settings.fill,
                           next.settings.solves_medium_exactly ? " and an exact solve of the medium" : "")));
    preconditioner_.reset();
    needs_refresh_ = true;
    return true;
}

// An ageing preconditioner gets only as many iterations as would make a refresh due.
int LinearSolver::patience(double reduction, bool is_fresh) const {
    const double most = ladder_[rung_].restart;
    const double due = -std::log10(reduction) / fresh_rate_ + refresh_cost - wasted_iterations_;
    return static_cast<int>(is_fresh || !(due > 0) ? most : std::min(most, std::ceil(due) + 1));
}

// A large system's basis would outweigh its matrix, and gains little while the preconditioner is quick.
LinearSolver::Progress LinearSolver::iterate(std::vector<double>& residual,
                                             const std::vector<double>& weights, const GmresLimits& limits,
                                             std::vector<double>& solution) {
    constexpr int short_basis = 3;
    constexpr double quick_rate = 0.3;  // decades per iteration, after a first run that may be slow
    Progress total{0, 1};
    for (bool goes_on = true; goes_on;) {
        const int left = limits.iterations - total.iterations;
        const bool is_short = keeps_basis_short_ && left > short_basis;
        const Progress run = run_gmres(
            residual, weights, {limits.reduction / total.reduction, is_short ? short_basis : left}, solution);
        total = {total.iterations + run.iterations, total.reduction * run.reduction};
        goes_on = is_short && run.iterations == short_basis && total.reduction > limits.reduction;
        if (goes_on && total.decades() < quick_rate * (total.iterations - short_basis)) {
            keeps_basis_short_ = false;
        }
    }
    return total;
}

// GMRES minimizes the norm by which Newton's method judges the rows.
LinearSolver::Progress LinearSolver::run_gmres(std::vector<double>& residual,
                                               const std::vector<double>& weights, const GmresLimits& limits,
                                               std::vector<double>& solution) {
    const Matrix& matrix = *system_->matrix;
    double seconds = 0;
    const auto precondition = [&](const double* x, double* y) {
        const ScopedTimer timer(seconds);
        preconditioner_->apply(x, y);
    };
    const auto [iterations, update] = gmres(
        matrix.layout(), [this](const double* x, double* y) { multiply(x, y); }, precondition, residual,
        weights, limits);
    iterations_ += iterations;
    if (!update) {
        return {iterations, 1};
    }
    std::vector<double> work(residual.size());
    multiply(update.get(), work.data());
    std::ranges::transform(residual, work, work.begin(), std::minus());
    const Communicator& communicator = matrix.layout().communicator();
    const double achieved =
        weighted_norm(work, weights, communicator) / weighted_norm(residual, weights, communicator);
    log_.detail(fmt::format("    {} GMRES iterations with {} reduce the residual by {:.2g}, at {:.1f} GB/s",
                            iterations, to_string(method()), achieved,
                            1e-9 * iterations * preconditioner_->traffic() / seconds));
    if (!(achieved < 1)) {
        return {iterations, 1};
    }
    residual = std::move(work);
    std::transform(solution.begin(), solution.end(), update.get(), solution.begin(), std::plus());
    return {iterations, achieved};
}

bool LinearSolver::is_worth_continuing(const Progress& progress, bool was_fresh) {
    const double decades = progress.decades();
    const double rate = decades / std::max(progress.iterations, 1);
    const bool has_stalled = rate < ladder_[rung_].slowest_rate;
    fresh_rate_ = was_fresh ? rate : fresh_rate_;
    if (const double wanted = ladder_[rung_].wanted_rate; wanted > 0 && fresh_rate_ > 0) {
        lost_iterations_ = std::max(0.0, lost_iterations_ + decades / fresh_rate_ - decades / wanted);
    }
    if (was_fresh) {
        return !has_stalled;
    }
    wasted_iterations_ = std::max(0.0, wasted_iterations_ + progress.iterations - decades / fresh_rate_);
    needs_refresh_ = has_stalled || wasted_iterations_ > refresh_cost;
    return true;
}

}  // namespace seamflow
