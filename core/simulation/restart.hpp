#pragma once

#include <filesystem>
#include <optional>

#include "seamflow/output/checkpoint.hpp"
#include "seamflow/stepping/evolving.hpp"

namespace seamflow {

/// The checkpoint in `folder`; none, with a note, if there is nothing to resume. Throws InputError, naming
/// the difference, if it belongs to another case.
std::optional<Checkpoint> find_checkpoint(const std::filesystem::path& folder, const Case& setup, Log& log);

/// Collective. The root's checkpoint gets the names and the history of all ranks.
Checkpoint gather_history(const StepHistory& own, const std::vector<Evolving*>& systems,
                          const Communicator& communicator);

/// This rank's part of the checkpoint's history.
StepHistory own_history(const Checkpoint& checkpoint, const std::vector<Evolving*>& systems);

}  // namespace seamflow
