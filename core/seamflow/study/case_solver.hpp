#pragma once

#include <memory>
#include <vector>

#include "seamflow/model/model.hpp"
#include "seamflow/results/advice/advice.hpp"
#include "seamflow/results/findings.hpp"
#include "seamflow/study/held_flow.hpp"

namespace seamflow {

/// A case's model with its solvers and its observers. It writes nothing. All members but the accessors are
/// collective.
struct CaseSolver {
    /// The case must outlive this. Throws InputError if it is ill-posed.
    CaseSolver(const Case& whole, Meshes meshes, const Communicator& communicator, Log& messages);

    /// The first systems are solved as steady, and the rest are stepped.
    Index steady_systems() const;
    std::vector<Newton*> stepped_solvers() const;

    /// Returns their states. `guesses` may be those of a like case.
    std::vector<State> solve_steady_systems(const std::vector<State>& guesses = {});

    /// Once the steady systems have these states. It starts from `history`, if that has levels.
    TimeStepper start_steps(std::vector<State> steady_states, StepHistory history = {});

    /// What can be said only after the last step.
    void finish_steps() const;

    const Solution& solution() const { return model.solution(); }

    const Case& setup;
    Log& log;
    Model model;
    Monitors monitors;
    Advice advice;
    std::vector<std::unique_ptr<Newton>> solvers;  ///< one for each system
    std::optional<Schedule> schedule;              ///< none if steady
    std::optional<HeldFlow> held_flow;             ///< while steps are taken, if its data change
};

}  // namespace seamflow
