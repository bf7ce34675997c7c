#pragma once

#include <filesystem>

#include "seamflow/case/case.hpp"
#include "seamflow/output/summary.hpp"

namespace seamflow {

struct OutputOptions {
    std::filesystem::path folder;
    bool writes_fields = true;
};

/// Solves a case and writes its results. Collective. Throws InputError before it touches the folder if the
/// case is ill-posed; a later failure is recorded in the summary there, and thrown on.
Summary simulate(Case setup, const OutputOptions& output, const Communicator& communicator, Log& log);

}  // namespace seamflow
