// One function, and one file, for each command. What a command reports goes to `out`, and messages to the
// log.
#pragma once

#include <ostream>

#include "command_line.hpp"
#include "seamflow/case/case.hpp"
#include "seamflow/parallel/communicator.hpp"

namespace seamflow {

void run_command(const CommandLine& line, const Communicator& communicator, Log& log, std::ostream& out);
void check_command(const CommandLine& line, const Communicator& communicator, Log& log, std::ostream& out);
void plugins_command(const CommandLine& line, Log& log, std::ostream& out);

/// The case that the command line names, with its overrides.
Case load_case(const CommandLine& line, const Communicator& communicator, Log& log);

}  // namespace seamflow
