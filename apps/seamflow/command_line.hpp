#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "seamflow/results/files/result_writer.hpp"
#include "seamflow/study/case_source.hpp"

namespace seamflow {

struct CommandLine {
    std::string command;  ///< "help" and "version" stand for the flags of those names
    bool has_case = false;
    CaseSource source;
    OutputOptions output;
    Log::Level log_level = Log::Level::normal;
    std::string example;
    std::vector<std::string> variations;
    std::filesystem::path points_file;
    std::filesystem::path data_file;
    std::vector<std::string> inputs;  ///< of a sensitivity
    std::string mapped_monitor;
    int ranks = 1;                ///< to be started
    bool finds_one_core = false;  ///< for --ranks auto
    int jobs = 1;
    bool writes_all_fields = false;
    int levels = 3;

    bool has_workers() const { return command == "sweep" || command == "fit"; }
};

/// `words` are the program's arguments, without its name. Throws InputError.
CommandLine parse_command_line(const std::vector<std::string>& words);

}  // namespace seamflow
