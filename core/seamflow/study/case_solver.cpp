#include "seamflow/study/case_solver.hpp"

#include "seamflow/solver/steady_solve.hpp"
#include "seamflow/study/case_schedule.hpp"

namespace seamflow {

CaseSolver::CaseSolver(const Case& whole, Meshes meshes, const Communicator& communicator, Log& messages)
    : setup(whole),
      log(messages),
      model(setup, std::move(meshes), communicator, log),
      monitors(model.solution()),
      advice(model.solution(), log) {
    for (Index system = 0; system < model.systems(); ++system) {
        solvers.push_back(std::make_unique<Newton>(model.system(system), setup.solver, log));
    }
    if (setup.time) {
        schedule = schedule_of(setup, solution().domain, log);
    }
}

Index CaseSolver::steady_systems() const {
    return !setup.time ? model.systems() : setup.time->has_steady_flow ? 1 : 0;
}

std::vector<Newton*> CaseSolver::stepped_solvers() const {
    std::vector<Newton*> stepped;
    for (const auto& solver : std::span(solvers).subspan(steady_systems())) {
        stepped.push_back(solver.get());
    }
    return stepped;
}

std::vector<State> CaseSolver::solve_steady_systems(const std::vector<State>& guesses) {
    std::vector<State> states = guesses;
    states.resize(steady_systems());
    for (Index system = 0; system < steady_systems(); ++system) {
        model.require_steady_state(system);
        const bool has_guess = !solution().communicator().any(
            states[system].empty() || count(states[system]) != model.system(system).layout().size());
        if (!has_guess || !solvers[system]->try_to_solve(states[system], {}, {.iterations = 10})) {
            states[system] = solve_steady(*solvers[system], log);
        }
    }
    return states;
}

TimeStepper CaseSolver::start_steps(std::vector<State> steady_states, StepHistory history) {
    if (setup.time->has_steady_flow && setup.flow_changes_in_time()) {
        held_flow.emplace(model, *solvers.front(), std::move(steady_states.front()), log);
    }
    return {stepped_solvers(), *schedule, std::move(history), log, held_flow ? &*held_flow : nullptr};
}

void CaseSolver::finish_steps() const {
    if (held_flow) {
        held_flow->judge_lag();
    }
}

}  // namespace seamflow
