#include "seamflow/simulation/simulation.hpp"

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/memory.hpp"
#include "seamflow/model/mass_budget.hpp"
#include "seamflow/output/result_writer.hpp"
#include "seamflow/stepping/steady_solve.hpp"
#include "seamflow/stepping/time_stepper.hpp"

namespace seamflow {
namespace {

class Simulation {
public:
    Simulation(Case& setup, const OutputOptions& output, const Communicator& communicator, Log& log)
        : log_(log),
          model_(setup, communicator, log),
          monitors_(model_),
          newton_(model_, setup.solver, log),
          writer_(model_, output.folder, output.writes_fields, summary()) {}

    Summary run() {
        try {
            const Case& setup = model_.setup();
            log_.inform(fmt::format("{}: {} unknowns", setup.title, model_.parts().layout->total()));
            const Findings findings = setup.time ? march(*setup.time) : find_steady_state();
            writer_.finish(monitors_.profiles());
            const double peak = model_.communicator().max(peak_memory());
            Summary result = summary();
            result.status = "converged";
            result.findings = findings;
            result.peak_memory_mib = peak / bytes_per_mib;
            writer_.close(result);
            return result;
        } catch (const std::exception& error) {
            Summary result = summary();
            result.status = "failed";
            result.message = error.what();
            writer_.fail(result);
            throw;
        }
    }

private:
    Findings find_steady_state() {
        State state = model_.initial_state();
        solve_steady(model_, newton_, state, log_);
        steps_ = 1;
        record(true);
        return findings(state, 0);
    }

    Findings march(const TimeSettings& settings) {
        TimeStepper stepper(model_, newton_, settings, log_);
        if (stepper.is_at_output()) {
            const ScopedTimer timer(output_seconds_);
            writer_.add_fields(0);
        }
        while (!stepper.is_finished()) {
            stepper.advance();
            log_.progress(fmt::format("t = {:.6g} s of {:g}: step {} of {:.3g} s, after {:.0f} s of work",
                                      stepper.time(), settings.end, stepper.steps(), stepper.time() - time_,
                                      stopwatch_.seconds()));
            time_ = stepper.time();
            steps_ = stepper.steps();
            record(stepper.is_at_output());
        }
        return findings(stepper.state(), stepper.storage_rate());
    }

    void record(bool with_fields) {
        const ScopedTimer timer(output_seconds_);
        writer_.add_row(time_, monitors_.values());
        if (with_fields) {
            writer_.add_fields(time_);
        }
    }

    Findings findings(const State& state, double storage_rate) {
        warn_of_doubts(model_, log_);
        const MassBudget budget = mass_budget(model_.parts());
        return {monitors_.values(),
                budget.into_porous,
                budget.out_of_porous,
                largest_speeds(model_),
                mass_balance(model_, storage_rate),
                measure_errors(model_, state, time_)};
    }

    /// What is known without asking the other ranks.
    Summary summary() const {
        const Case& setup = model_.setup();
        Summary result;
        result.title = setup.title;
        if (setup.free_flow) {
            result.schemes["free_flow"] = setup.free_flow->scheme_name;
        }
        if (setup.porous) {
            result.schemes["porous"] = setup.porous->scheme_name;
        }
        result.parameters = setup.parameters;
        result.unknowns = model_.parts().layout->total();
        result.ranks = model_.communicator().size();
        result.time = time_;
        result.warnings = log_.warnings();
        result.preconditioner = to_string(newton_.linear_solver().method());
        result.steps = steps_;
        result.newton_iterations = newton_.iterations();
        result.linear_iterations = newton_.linear_solver().iterations();
        result.factorizations = newton_.linear_solver().factorizations();
        result.seconds = {{"total", stopwatch_.seconds()},
                          {"assembly", model_.assembly_seconds()},
                          {"solve", newton_.solve_seconds()},
                          {"output", output_seconds_}};
        result.peak_memory_mib = peak_memory() / bytes_per_mib;
        return result;
    }

    Stopwatch stopwatch_;
    double output_seconds_ = 0;
    double time_ = 0;
    int steps_ = 0;
    Log& log_;
    CoupledModel model_;
    Monitors monitors_;
    Newton newton_;
    ResultWriter writer_;
};

}  // namespace

Summary simulate(Case setup, const OutputOptions& output, const Communicator& communicator, Log& log) {
    return Simulation(setup, output, communicator, log).run();
}

}  // namespace seamflow
