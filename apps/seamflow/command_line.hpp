#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "seamflow/base/log.hpp"
#include "seamflow/case/document.hpp"

namespace seamflow {

struct CommandLine {
    std::string command;  ///< "help" and "version" stand for the flags of those names
    std::filesystem::path case_file;
    std::vector<Override> overrides;
    std::filesystem::path output;
    std::vector<std::filesystem::path> plugin_folders;
    bool writes_fields = true;
    Log::Level log_level = Log::Level::normal;
};

/// `words` are the program's arguments, without its name. Throws InputError.
CommandLine parse_command_line(const std::vector<std::string>& words);

std::string help_text();

}  // namespace seamflow
