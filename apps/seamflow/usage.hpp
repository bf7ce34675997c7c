#pragma once

#include <string>
#include <vector>

#include <boost/program_options/options_description.hpp>

namespace seamflow {

// The one description of the commands and flags. Parsing, --help and the shell's completion come from it.

using Words = std::vector<std::string>;

struct CommandInfo {
    enum class Operand { nothing, case_file, example };

    std::string name;
    Operand operand;
    std::string purpose;
    Words flags;
};

std::vector<CommandInfo> commands();
boost::program_options::options_description flags();

std::string help_text();

/// For bash, and for zsh with bashcompinit.
std::string completion_script();

}  // namespace seamflow
