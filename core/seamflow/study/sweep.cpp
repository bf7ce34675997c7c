#include "seamflow/study/sweep.hpp"

#include <iostream>

#include <fmt/core.h>

#include "seamflow/base/memory.hpp"
#include "seamflow/base/parallel/mpi_session.hpp"
#include "seamflow/base/stopwatch.hpp"
#include "seamflow/results/files/result_folder.hpp"
#include "seamflow/study/simulation.hpp"
#include "seamflow/study/study_report.hpp"
#include "seamflow/study/sweep_results.hpp"

namespace seamflow {
namespace {

constexpr const char* sweep_file = "sweep.csv";

/// What lives in a worker from point to point.
class PointRunner {
public:
    PointRunner(const CaseSource& source, const SweepPlan& plan, const SweepOptions& options)
        : source_(source),
          plan_(plan),
          options_(options),
          plugins_(source.plugins(silence_)),
          memory_(memory_limit(std::min(options.jobs, plan.size()))) {}

    void run(Index point) const {
        const Document document = source_.document(plan_.overrides(point));
        OutputOptions output{options_.folder / point_folder(point),
                             options_.fields == FieldOutput::all_points ||
                                 (options_.fields == FieldOutput::first_point && point == 0)};
        if (options_.resumes) {
            const std::string checksum = case_checksum(document.text, identity_of(document));
            if (holds_result(output.folder, checksum, output.writes_fields)) {
                return;
            }
            output.resumes = read_outcome(output.folder).case_checksum == checksum;
        }
        Log log = silence_;
        simulate(read_case(document, {plugins_, log, memory_}), output, Communicator::self(), log);
    }

private:
    const CaseSource& source_;
    const SweepPlan& plan_;
    const SweepOptions& options_;
    MpiSession mpi_;
    Log silence_{std::cerr, Log::Level::silent};
    PluginCatalog plugins_;
    double memory_;
};

std::string duration(double seconds) {
    return seconds < 100    ? fmt::format("{:.0f} s", seconds)
           : seconds < 6000 ? fmt::format("{:.0f} min", seconds / 60)
                            : fmt::format("{:.1f} h", seconds / 3600);
}

class Sweep {
public:
    Sweep(const CaseSource& source, const SweepPlan& plan, const SweepOptions& options, Log& log)
        : source_(source),
          plan_(plan),
          options_(options),
          log_(log),
          folder_(options.folder, options.resumes, "sweep"),
          points_(plan.size()) {
        folder_.claim(report_name);
        write_table();
    }

    void run() {
        folder_.note_moved_run(log_);
        log_.inform(
            fmt::format("{} points, {} at a time", plan_.size(), std::min(options_.jobs, plan_.size())));
        const auto start = [&]() -> Job {
            return
                [runner = std::make_shared<PointRunner>(source_, plan_, options_)](const std::string& point) {
                    runner->run(std::stoi(point));
                    return std::string();
                };
        };
        try {
            WorkerPool(options_.jobs, start)
                .run(
                    plan_.size(), [](Index point) { return std::to_string(point); },
                    [&](Index point, const JobResult& result) { record(point, result); });
        } catch (const Error&) {
            write_table();
            throw;
        }
        write_table();
        write_report();
        if (failures_ > 0) {
            fail();
        }
        folder_.mark_finished();
    }

private:
    [[noreturn]] void fail() const {
        std::string remedy =
            "Its column 'message' says why. After a remedy, --resume runs what has failed or changed.";
        if (std::error_code absent; std::filesystem::exists(folder_.previous_folder(), absent)) {
            remedy += " The last finished sweep is in " + folder_.previous_folder().string() + ".";
        }
        throw Error(worst_, (options_.folder / sweep_file).string(),
                    fmt::format("{} of {} points failed", failures_, plan_.size()), remedy);
    }

    void record(Index point, JobResult result) {
        if (result.status == ExitStatus::done) {
            points_[point].outcome = read_outcome(options_.folder / point_folder(point));
            if (!points_[point].outcome.has_converged) {
                result = {ExitStatus::cannot_write, "its summary.json cannot be read back"};
            }
        }
        points_[point].result = result;
        if (result.status == ExitStatus::done) {
            for (const std::string& warning : points_[point].outcome.warnings) {
                log_.pass_on(warning);
            }
        } else {
            ++failures_;
            withdraw_result(point);
            worst_ = std::max(worst_, result.status);
            log_.warn("failed_point",
                      fmt::format("the point {} failed: {}", plan_.describe(point), result.message));
        }
        ++done_;
        // Points that --resume skips take no time, and say nothing of the rest.
        timed_ += options_.resumes && points_[point].outcome.seconds > since_start_.seconds() ? 0 : 1;
        log_.progress(
            fmt::format("{} of {} points; about {} left", done_, plan_.size(),
                        duration(since_start_.seconds() / std::max(timed_, 1) * (plan_.size() - done_))));
        if (since_table_.seconds() > 2 + 1e-3 * plan_.size()) {
            write_table();
        }
    }

    /// A point that has changed since --resume's last sweep, and is refused, would keep that sweep's result.
    void withdraw_result(Index point) const {
        if (const std::filesystem::path folder = options_.folder / point_folder(point);
            read_outcome(folder).has_converged) {
            const ResultFolder emptied(folder, false);
        }
    }

    void write_table() {
        folder_.write(sweep_file, to_csv(sweep_table(plan_, points_)));
        since_table_ = {};
    }

    void write_report() {
        StudyReport report(source_.document(), "Sweep");
        report.page.paragraph(
            fmt::format("{} of {} points converged.", plan_.size() - failures_, plan_.size()));
        report.add_warnings(log_.warnings());
        for (const auto& [name, chart] : sweep_charts(plan_, points_)) {
            report.add_chart(name, chart);
        }
        report.page.heading("Points");
        report.page.table(sweep_table(plan_, points_), plan_.keys().size() + plan_.remark_headings().size());
        if (points_.front().outcome.has_converged) {
            report.add_pictures("Fields at " + plan_.describe(0), options_.folder / point_folder(0));
        }
        report.write(folder_);
    }

    const CaseSource& source_;
    const SweepPlan& plan_;
    const SweepOptions& options_;
    Log& log_;
    ResultFolder folder_;
    std::vector<SweepPoint> points_;
    Index done_ = 0;
    Index timed_ = 0;
    Index failures_ = 0;
    ExitStatus worst_ = ExitStatus::done;
    Stopwatch since_start_;
    Stopwatch since_table_;
};

}  // namespace

void sweep(const CaseSource& source, const SweepPlan& plan, const SweepOptions& options, Log& log) {
    source.refuse_to_set(plan.keys());
    check_keys(source.document(plan.overrides(0)));
    source.plugins(log);  // warns here, once, of those that are unusable
    Sweep(source, plan, options, log).run();
}

}  // namespace seamflow
