#pragma once

#include <string>
#include <vector>

#include "seamflow/base/index.hpp"
#include "seamflow/base/table.hpp"
#include "seamflow/case/identity.hpp"
#include "seamflow/solver/step_history.hpp"

namespace seamflow {

inline constexpr int checkpoint_format = 1;
inline constexpr const char* checkpoint_name = "checkpoint.bin";

/// What a run has written so far.
struct RunRecord {
    std::vector<Series> monitors;  ///< the columns of monitors.csv
    std::string data_sets;         ///< the entries of solution.pvd
    int outputs = 0;
};

/// All that a run needs to go on, on any number of ranks. docs/results.md gives the file's layout.
struct Checkpoint {
    Identity identity;
    std::vector<std::vector<Key>> names;  ///< of each system's unknowns on all ranks, ascending
    StepHistory history;                  ///< with its states in the order of `names`
    RunRecord record;
    int newton_iterations = 0;
    int linear_iterations = 0;
    std::vector<double> diagnostics;    ///< what the warnings have gathered over the run
    std::vector<std::string> warnings;  ///< those that the steps so far gave
};

std::string format_checkpoint(const Checkpoint& checkpoint);

/// Throws InputError if the bytes are no checkpoint, a damaged one, or one of a later format.
Checkpoint parse_checkpoint(std::string_view bytes, const std::string& file);

}  // namespace seamflow
