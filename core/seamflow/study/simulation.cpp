#include "seamflow/study/simulation.hpp"

#include <functional>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/memory.hpp"
#include "seamflow/base/parallel/mpi_session.hpp"
#include "seamflow/base/parallel/signals.hpp"
#include "seamflow/results/report/run_report.hpp"
#include "seamflow/solver/time_stepper.hpp"
#include "seamflow/study/case_solver.hpp"
#include "seamflow/study/restart.hpp"

namespace seamflow {
namespace {

class Simulation {
public:
    Simulation(const Case& setup, Meshes meshes, std::optional<Checkpoint> resumed,
               const OutputOptions& output, const Communicator& communicator, Log& log)
        : setup_(setup),
          output_(output),
          communicator_(communicator),
          log_(log),
          resumed_(std::move(resumed)),
          solver_(setup, std::move(meshes), communicator, log),
          history_(resumed_ ? own_history(*resumed_, solver_.stepped_solvers()) : StepHistory()),
          writer_(solver_.solution(), output, resumed_ ? &resumed_->record : nullptr, summary()) {
        if (resumed_) {
            solver_.advice.resume(resumed_->history.levels.front().time, resumed_->diagnostics);
            resumed_->history = {};
            resumed_->names = {};  // all ranks' unknowns, of no more use
        }
    }

    Summary run() {
        try {
            writer_.prepare(report_files(setup_, output_.writes_fields), log_);
            log_.inform(
                fmt::format("{}: {} unknowns", setup_.title, solver_.model.system(0).layout().total()));
            solver_.advice.before_solving();
            hold_for_signal({});
            solve();
            return finish();
        } catch (const std::exception& error) {
            if (dynamic_cast<const ConvergenceError*>(&error) != nullptr) {
                solver_.advice.after_failure();
            }
            Summary result = summary();
            result.status = dynamic_cast<const Interruption*>(&error) == nullptr ? "failed" : "interrupted";
            result.message = describe_failure(error).message;
            writer_.fail(result, result.status == "failed" &&
                                     dynamic_cast<const ConvergenceError*>(&error) == nullptr);
            throw;
        }
    }

private:
    void solve() {
        std::vector<State> steady_states = solver_.solve_steady_systems();
        if (setup_.time) {
            march(solver_.start_steps(std::move(steady_states), std::move(history_)), *setup_.time);
        } else {
            steps_ = 1;
            record(true);
        }
    }

    void march(TimeStepper stepper, const TimeSettings& settings) {
        time_ = stepper.time();
        steps_ = stepper.history().steps;
        warnings_before_steps_ = count(log_.warnings());
        if (resumed_) {
            std::ranges::for_each(resumed_->warnings, std::bind_front(&Log::pass_on, &log_));
        }
        if (stepper.is_at_output() && !resumed_) {
            const ScopedTimer timer(output_seconds_);
            writer_.add_fields(0);
        }
        try {
            while (!stepper.is_finished()) {
                take_step(stepper, settings);
            }
        } catch (const Interruption&) {
            save_checkpoint(stepper);
            throw;
        }
        solver_.finish_steps();
        if (const std::vector<Series>& columns = writer_.record().monitors; setup_.evaporation) {
            evaporated_ = stepper.integrate(
                columns.front().values, std::ranges::find(columns, drying_rate_name, &Series::name)->values);
        }
    }

    void take_step(TimeStepper& stepper, const TimeSettings& settings) {
        rejected_steps_ += stepper.advance();
        steps_ = stepper.history().steps;
        log_.progress(fmt::format("t = {:.6g} s of {:g}: step {} of {:.3g} s, after {:.0f} s of work",
                                  stepper.time(), settings.end, steps_, stepper.time() - time_,
                                  stopwatch_.seconds()));
        time_ = stepper.time();
        record(stepper.is_at_output());
        if (stepper.is_at_output() ||
            communicator_.any(since_checkpoint_.seconds() >= settings.checkpoint_interval)) {
            save_checkpoint(stepper);
        } else if (is_launched_ && output_.writes_fields &&
                   communicator_.any(since_held_.seconds() >= 50 * holding_seconds_)) {
            const Stopwatch effort;  // kept to 2 % of the run
            hold_for_signal(checkpoint_bytes(stepper));
            holding_seconds_ = communicator_.max(effort.seconds());
            output_seconds_ += holding_seconds_;
            since_held_ = {};
        }
    }

    /// A launcher kills soon after it has signalled, perhaps long before the step under way can be left.
    void hold_for_signal(std::string checkpoint) {
        if (is_launched_) {
            writer_.hold_for_signal(summary(), std::move(checkpoint));
        }
    }

    void record(bool with_fields) {
        const ScopedTimer timer(output_seconds_);
        solver_.advice.on_state(time_);
        writer_.add_row(time_, recorded_values(solver_.solution(), solver_.monitors, time_));
        if (with_fields) {
            writer_.add_fields(time_);
        }
    }

    void save_checkpoint(const TimeStepper& stepper) {
        if (!output_.writes_fields) {
            return;
        }
        const ScopedTimer timer(output_seconds_);
        writer_.write_checkpoint(checkpoint_bytes(stepper));
        hold_for_signal({});
        communicator_.barrier();
        since_checkpoint_ = {};
    }

    /// Collective, and of use on the root.
    std::string checkpoint_bytes(const TimeStepper& stepper) {
        Checkpoint checkpoint = gather_history(stepper.history(), solver_.stepped_solvers(), communicator_);
        const Summary now = summary();
        checkpoint.identity = setup_.identity;
        if (now.has_cut_cells) {
            checkpoint.identity[cut_cells_mark] = "true";
        }
        checkpoint.record = writer_.record();
        checkpoint.diagnostics = solver_.advice.totals();
        checkpoint.warnings.assign(log_.warnings().begin() + warnings_before_steps_, log_.warnings().end());
        checkpoint.newton_iterations = now.newton_iterations;
        checkpoint.linear_iterations = now.linear_iterations;
        return format_checkpoint(checkpoint);
    }

    Summary finish() {
        Findings findings = findings_of(solver_.solution(), solver_.monitors, time_);
        if (findings.evaporation) {
            findings.evaporation->total = evaporated_;
        }
        solver_.advice.on_result(findings.mass.budget.imbalance);
        RunReport report{.case_text = setup_.text, .history = writer_.record().monitors};
        if (const ScopedTimer timer(output_seconds_); output_.writes_fields) {
            report.pictures = draw_fields(solver_.solution(), time_);
        }
        report.profiles = solver_.monitors.profiles();
        for (const Profile& profile : report.profiles) {
            writer_.write(profile.name + ".csv", to_csv(profile.columns));
        }
        report.summary = summary();
        report.summary.status = "converged";
        report.summary.findings = findings;
        for (const Reading& reading : report.summary.readings()) {
            if (!std::isfinite(reading.value)) {
                log_.warn("not_finite",
                          reading.name +
                              " is not a finite number; check the sizes of the values that it is made of");
            }
        }
        report.summary.warnings = log_.warnings();
        report.summary.peak_memory_mib = communicator_.max(peak_memory()) / bytes_per_mib;
        for (const auto& [name, content] : format_report(report)) {
            writer_.write(name, content);
        }
        writer_.close(report.summary);
        return report.summary;
    }

    /// What is known without asking the other ranks.
    Summary summary() const {
        const Newton& newton = *solver_.solvers.front();
        Summary result;
        result.title = setup_.title;
        result.case_checksum = case_checksum(setup_.text, setup_.identity);
        if (setup_.free_flow) {
            result.schemes["free_flow"] = setup_.free_flow->scheme_name;
        }
        if (setup_.porous) {
            result.schemes["porous"] = setup_.porous->scheme_name;
        }
        result.parameters = setup_.parameters;
        result.density = setup_.fluid->at(0).density;
        result.viscosity = setup_.fluid->at(0).viscosity;
        result.dimension = setup_.dimension;
        result.has_cut_cells = solver_.solution().domain.has_cut_cells();
        result.unknowns = solver_.model.system(0).layout().total();
        result.ranks = communicator_.size();
        result.time = time_;
        result.warnings = log_.warnings();
        result.preconditioner = to_string(newton.linear_solver().method());
        result.steps = steps_;
        result.rejected_steps = rejected_steps_;
        result.newton_iterations = newton.iterations() + (resumed_ ? resumed_->newton_iterations : 0);
        result.linear_iterations =
            newton.linear_solver().iterations() + (resumed_ ? resumed_->linear_iterations : 0);
        result.factorizations = newton.linear_solver().factorizations();
        result.seconds = {{"total", stopwatch_.seconds()},
                          {"assembly", newton.assembly_seconds()},
                          {"solve", newton.solve_seconds()},
                          {"species", 0},
                          {"output", output_seconds_}};
        for (const auto& follower : std::span(solver_.solvers).subspan(1)) {
            result.species_newton_iterations += follower->iterations();
            result.species_iterations += follower->linear_solver().iterations();
            result.seconds["species"] += follower->assembly_seconds() + follower->solve_seconds();
        }
        result.peak_memory_mib = peak_memory() / bytes_per_mib;
        return result;
    }

    Stopwatch stopwatch_;
    Stopwatch since_checkpoint_;
    Stopwatch since_held_;
    double holding_seconds_ = 0;
    bool is_launched_ = MpiSession::has_launcher();
    double output_seconds_ = 0;
    double time_ = 0;
    double evaporated_ = 0;  ///< kg, over all steps
    int steps_ = 0;
    int rejected_steps_ = 0;
    int warnings_before_steps_ = 0;
    const Case& setup_;
    const OutputOptions& output_;
    Communicator communicator_;
    Log& log_;
    std::optional<Checkpoint> resumed_;
    CaseSolver solver_;
    StepHistory history_;  ///< until the time stepper takes it
    ResultWriter writer_;
};

}  // namespace

Summary simulate(Case setup, const OutputOptions& output, const Communicator& communicator, Log& log) {
    std::optional<Checkpoint> resumed =
        output.resumes ? find_checkpoint(output.folder, setup, log) : std::nullopt;
    if (resumed && setup.porous) {
        setup.porous->keeps_cells = !resumed->identity.contains(cut_cells_mark);
    }
    Meshes meshes = setup.release_meshes();
    Simulation simulation(setup, std::move(meshes), std::move(resumed), output, communicator, log);
    const SignalWatch watch;
    return simulation.run();
}

}  // namespace seamflow
