#pragma once

#include <optional>

#include "seamflow/results/outcome.hpp"
#include "seamflow/results/summary.hpp"
#include "seamflow/study/case_source.hpp"
#include "seamflow/study/sweep_plan.hpp"
#include "seamflow/study/worker_pool.hpp"

namespace seamflow {

enum class FieldOutput { no_point, first_point, all_points };

struct SweepOptions {
    std::filesystem::path folder;
    int jobs = 1;
    bool resumes = false;
    FieldOutput fields = FieldOutput::first_point;
};

struct SweepPoint {
    std::optional<JobResult> result;  ///< none until it has run
    Outcome outcome;
};

/// Runs every point, and writes sweep.csv and report.html. MPI must not have started. If points fail, the
/// rest go on, and in the end an Error with the highest of their exit statuses is thrown.
void sweep(const CaseSource& source, const SweepPlan& plan, const SweepOptions& options, Log& log);

}  // namespace seamflow
