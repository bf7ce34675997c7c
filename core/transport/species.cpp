#include "seamflow/transport/species.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "seamflow/base/stopwatch.hpp"
#include "seamflow/parallel/signals.hpp"
#include "seamflow/stepping/newton.hpp"
#include "seamflow/transport/anderson.hpp"

namespace seamflow {
namespace {

/// A row's residual is the curvature of the solution, so on a fine grid the error is thousands of times
/// larger.
double linear_goal(const SolverSettings& settings) {
    return std::max(1e-3 * settings.tolerance, 1e-14);
}

}  // namespace

Species::Species(const Network& network, const SpeciesCase& species, const Case& setup, Log& log)
    : equation_(network, species, setup, log),
      layout_(*network.layout()),
      settings_(setup.solver),
      log_(log) {}

State Species::initial_state() const {
    const SpeciesCase& species = equation_.species();
    const Network& network = equation_.network();
    State state(layout_.size(), 0);
    for (Index node = 0; node < count(network.cells()); ++node) {
        const Network::Cell& cell = network.cells()[node];
        state[node] = (cell.porous_cell == none ? species.initial : species.porous_initial)(cell.centre);
    }
    for (const Passage& passage : network.passages()) {
        if (passage.kind == Passage::Kind::facet && passage.credits) {
            state[passage.to] = state[passage.from];
        }
    }
    return state;
}

void Species::set_state(State& state, const Instant& instant) {
    matrix_is_current_ = !equation_.prepare(instant) && matrix_is_current_;
    layout_.update_ghosts(state);
    equation_.set_state(state, true);
}

bool Species::solve(State& state, const Instant& instant) {
    const ScopedTimer timer(seconds_);
    set_state(state, instant);
    if (!std::exchange(matrix_is_current_, true)) {
        update_matrix();
    }
    return (equation_.is_linear() || iterate_limiter(state)) && solve_linear(state);
}

// The pattern changes only if the porous scheme's does, with the dispersion tensor.
void Species::update_matrix() {
    SparseRows entries = equation_.matrix();
    weights_.resize(layout_.owned());
    for (Index row = 0; row < layout_.owned(); ++row) {
        const auto values =
            std::span(entries.values).subspan(entries.begin(row), entries.end(row) - entries.begin(row));
        weights_[row] =
            1 / std::max(std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); })),
                         1e-100);
    }
    if (!layout_.communicator().any(!matrix_ || matrix_->entries().columns != entries.columns ||
                                    matrix_->entries().offsets != entries.offsets)) {
        std::ranges::copy(entries.values, matrix_->entries().values.begin());
        return;
    }
    solver_.reset();
    matrix_ = std::make_unique<Matrix>(std::move(entries), equation_.network().layout(),
                                       equation_.network().layout());
    solver_ = std::make_unique<LinearSolver>(
        LinearSystem{*matrix_, std::vector(layout_.size(), UnknownKind::concentration),
                     [] { return std::vector<GridTransfer>(); }},
        method_for(settings_.preconditioner), log_);
}

Species::Defect Species::evaluate(State& state, bool limits) {
    stop_if_signalled(layout_.communicator());
    layout_.update_ghosts(state);
    equation_.set_state(state, limits);
    std::vector<double> residuals = equation_.residuals();
    const double size = weighted_norm(residuals, weights_, layout_.communicator());
    const double scale =
        weighted_norm(state, std::vector<double>(weights_.size(), 1), layout_.communicator());
    return {std::move(residuals), size == 0 ? 0 : size / std::max(scale, size)};
}

std::vector<double> Species::step_from(Defect defect, double reduction) {
    std::vector<double> step;
    const int before = solver_->iterations();
    std::ranges::transform(defect.residuals, defect.residuals.begin(), std::negate());
    solver_->solve(defect.residuals, weights_, reduction, step);  // the next residual shows whether it failed
    linear_iterations_ += solver_->iterations() - before;
    return step;
}

// The limiter's fluxes stay as they are. They are conservative, so the balance holds however far they have
// converged.
bool Species::solve_linear(State& state) {
    constexpr int most_rounds = 6;
    for (int round = 0;; ++round) {
        Defect defect = evaluate(state, false);
        if (defect.size <= linear_goal(settings_)) {
            return true;
        }
        if (round == most_rounds || !std::isfinite(defect.size)) {
            failure_ = fmt::format("the linear solve ended at a relative residual of {:.2g}", defect.size);
            return false;
        }
        const double reduction = std::max(0.5 * linear_goal(settings_) / defect.size, 1e-10);
        std::ranges::transform(step_from(std::move(defect), reduction), state, state.begin(), std::plus());
    }
}

bool Species::iterate_limiter(State& state) {
    constexpr int most_iterations = 400;
    constexpr int patience = 40;
    constexpr double tolerable = 1e-4;
    Anderson anderson(layout_.communicator());
    double best = infinity;
    for (int iteration = 0, last_gain = 0;; ++iteration) {
        Defect defect = evaluate(state, true);
        log_.detail(fmt::format("  limiter iteration {}: relative residual {:.2e}", iteration, defect.size));
        if (defect.size <= 100 * settings_.tolerance) {
            return true;
        }
        if (defect.size < 0.7 * best) {
            best = defect.size;
            last_gain = iteration;
        }
        if (iteration == most_iterations || iteration > last_gain + patience || !std::isfinite(defect.size)) {
            failure_ = fmt::format("van Leer's limiter ended at a relative residual of {:.2g}", defect.size);
            if (defect.size < tolerable) {
                log_.warn(
                    fmt::format("{}: van Leer's limiter settled only to a relative residual of 1e{:.0f}",
                                equation_.species().place, std::ceil(std::log10(defect.size))));
            }
            return defect.size < tolerable;
        }
        anderson.advance(state, step_from(std::move(defect), 0.1));
    }
}

Transport::Transport(const CoupledModel& model, Log& log) {
    const ScopedTimer timer(setup_seconds);
    if (!model.setup().species.empty()) {
        network = std::make_unique<Network>(model.parts());
    }
    for (const SpeciesCase& setup : model.setup().species) {
        species.push_back(std::make_unique<Species>(*network, setup, model.setup(), log));
    }
}

}  // namespace seamflow
