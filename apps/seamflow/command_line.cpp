#include "command_line.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include <boost/program_options.hpp>

#include "launcher.hpp"
#include "seamflow/base/errors.hpp"
#include "seamflow/base/input_file.hpp"
#include "seamflow/base/parallel/mpi_session.hpp"
#include "seamflow/base/words.hpp"
#include "usage.hpp"

namespace seamflow {
namespace {

namespace po = boost::program_options;

constexpr const char* see_help = "`seamflow --help` lists the commands and flags.";

/// Boost takes whatever follows a flag for its value, and in a script that is often the next flag.
void check_value(po::option& option) {
    if (option.position_key >= 0 || option.value.empty()) {
        return;
    }
    const std::string flag = "--" + option.string_key;
    if (option.string_key == "operand") {
        throw po::unknown_option(flag);
    }
    std::string& value = option.value.front();
    const bool is_own_word = option.original_tokens.size() > 1;
    if (!is_own_word && !option.original_tokens.front().starts_with("--") && value.starts_with('=')) {
        value.erase(0, 1);  // -o=DIR
    }
    if (value.empty() || (is_own_word && value.starts_with("--"))) {
        throw InputError("command line",
                         flag + " has no value" + (value.empty() ? "" : ": it is followed by " + value),
                         "Give it one. In a script, look for a variable that is empty.");
    }
}

po::variables_map parse(const Words& words) {
    po::options_description accepted = flags();
    accepted.add_options()("operand", po::value<Words>()->default_value({}, ""));
    po::positional_options_description operands;
    operands.add("operand", -1);
    po::variables_map given;
    try {
        // An abbreviation would stop working as soon as a new flag made it ambiguous.
        const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
        po::parsed_options parsed =
            po::command_line_parser(words).options(accepted).positional(operands).style(style).run();
        std::ranges::for_each(parsed.options, check_value);
        po::store(parsed, given);
    } catch (const po::unknown_option& error) {
        Words names;
        for (const po::options_description known = flags(); const auto& option : known.options()) {
            names.push_back("--" + option->long_name());
        }
        const std::string flag = error.get_option_name();
        throw InputError("command line", error.what(), suggest(flag.substr(0, flag.find('=')), names));
    } catch (const po::error& error) {
        throw InputError("command line", error.what(), see_help);
    }
    return given;
}

/// Takes the command's name off `operands`. A case file alone means `run`.
CommandInfo take_command(Words& operands) {
    Words names;
    for (const CommandInfo& command : commands()) {
        names.push_back(command.name);
        if (!operands.empty() && operands.front() == command.name) {
            operands.erase(operands.begin());
            return command;
        }
    }
    if (std::error_code absent; !operands.empty() &&
                                operands.front().find_first_of("./") == std::string::npos &&
                                !std::filesystem::exists(operands.front(), absent)) {
        throw InputError("command line", "'" + operands.front() + "' is neither a command nor a file",
                         suggest(operands.front(), names));
    }
    return commands().front();
}

void refuse_misfits(const CommandInfo& command, const Words& operands, const po::variables_map& given) {
    const auto operand = static_cast<std::size_t>(command.operand);
    if (operands.size() < std::array{0U, 1U, 0U}.at(operand) ||
        operands.size() > std::array{0U, 1U, 1U}.at(operand)) {
        throw InputError("command line",
                         "'" + command.name + "' takes " +
                             std::array{"no file", "one case file", "at most one example"}.at(operand),
                         see_help);
    }
    for (const auto& [one, other] : {std::pair{"fields", "no-fields"}, {"quiet", "verbose"}}) {
        if (given.count(one) > 0 && given.count(other) > 0) {
            throw InputError("command line", std::string("--") + one + " contradicts --" + other,
                             "Leave out one of them.");
        }
    }
    for (const auto& [flag, value] : given) {
        if (flag != "operand" && std::ranges::find(command.flags, flag) == command.flags.end()) {
            throw InputError("command line", "--" + flag + " has no meaning for '" + command.name + "'",
                             see_help);
        }
    }
}

void refuse_pipe_for_many_readers(const CommandLine& line) {
    const bool is_study = line.has_case && line.command != "run" && line.command != "check";
    if ((is_study || line.ranks > 1 || MpiSession::has_launcher()) && is_pipe(line.source.file)) {
        throw InputError(line.source.file.string(),
                         std::string("a pipe can be read only once, and the case is read ") +
                             (is_study ? "for each run of a study" : "by each rank"),
                         "Save it to a file, and name that.");
    }
}

void refuse_launcher_for_workers(const CommandLine& line) {
    if (line.has_workers() && MpiSession::has_launcher()) {
        throw InputError(
            "command line",
            "a " + line.command + " starts its own processes, and cannot run under mpirun on several ranks",
            "Start one process, and use --jobs N.");
    }
}

Words split_at_commas(const Words& lists) {
    Words words;
    for (const std::string& list : lists) {
        std::istringstream items(list);
        for (std::string item; std::getline(items, item, ',');) {
            words.push_back(trimmed(item));
        }
    }
    return words;
}

template <class Value>
Value value_of(const po::variables_map& given, const std::string& flag, const Value& fallback) {
    return given.count(flag) > 0 ? given[flag].as<Value>() : fallback;
}

int count_of(const po::variables_map& given, const std::string& flag, int least, int most) {
    const int value = value_of(given, flag, least);
    if (value < least || value > most) {
        throw InputError("--" + flag, std::to_string(value) + " is out of range",
                         "Give " + std::to_string(least) + " to " + std::to_string(most) + ".");
    }
    return value;
}

// The ranks get the same words, and so the flag too.
int ranks_to_start(const std::string& wish) {
    if (wish.empty()) {
        return 1;
    }
    const double ranks = wish == "auto" ? usable_cores() : parse_number(wish).value_or(0);
    if (!(ranks >= 1 && ranks <= 4096 && ranks == std::floor(ranks))) {
        throw InputError("--ranks", "'" + wish + "' is no number of ranks", "Give 1 to 4096, or auto.");
    }
    if (!MpiSession::has_launcher()) {
        return static_cast<int>(ranks);
    }
    if (wish != "auto" && ranks != Communicator::world().size()) {
        throw InputError("--ranks", "mpirun has started another number of ranks",
                         "Leave out either mpirun or --ranks.");
    }
    return 1;
}

std::vector<Override> overrides_in(const po::variables_map& given) {
    std::vector<Override> overrides;
    for (const std::string& assignment : value_of(given, "set", Words())) {
        const std::size_t sign = assignment.find('=');
        if (sign == std::string::npos) {
            throw InputError("--set " + assignment, "there is no value", "Write --set KEY=VALUE.");
        }
        overrides.push_back(
            {assignment.substr(0, assignment.find_last_not_of(" =", sign) + 1), assignment.substr(sign + 1)});
    }
    for (const auto& [flag, key, may_add_table] : {std::tuple{"porous-scheme", "porous.scheme", false},
                                                   {"free-flow-scheme", "free_flow.scheme", false},
                                                   {"preconditioner", "solver.preconditioner", true}}) {
        if (given.count(flag) > 0) {
            overrides.push_back(
                {key, given[flag].as<std::string>(), std::string("--") + flag, false, may_add_table});
        }
    }
    return overrides;
}

}  // namespace

CommandLine parse_command_line(const Words& words) {
    const po::variables_map given = parse(words);
    CommandLine line;
    if (given.count("help") > 0 || given.count("version") > 0) {
        line.command = given.count("help") > 0 ? "help" : "version";
        return line;
    }
    Words operands = value_of(given, "operand", Words());
    const CommandInfo command = take_command(operands);
    refuse_misfits(command, operands, given);
    line.command = command.name;
    line.has_case = command.operand == CommandInfo::Operand::case_file;
    line.example = operands.empty() ? "" : operands.front();
    const Words plugin_folders = value_of(given, "plugin-dir", Words());
    line.source = {line.example, overrides_in(given), {plugin_folders.begin(), plugin_folders.end()}};
    const std::string ranks = value_of(given, "ranks", std::string());
    line.ranks = ranks_to_start(ranks);
    line.finds_one_core = ranks == "auto" && line.ranks == 1 && !MpiSession::has_launcher();
    refuse_pipe_for_many_readers(line);
    refuse_launcher_for_workers(line);
    const std::string usual_folder =
        command.name == "init" ? "." : "results/" + line.source.file.stem().string();
    line.output = {value_of(given, "output", usual_folder), given.count("no-fields") == 0,
                   given.count("resume") > 0};
    line.variations = value_of(given, "vary", Words());
    line.points_file = value_of(given, "points", std::string());
    line.data_file = value_of(given, "data", std::string());
    line.inputs = split_at_commas(value_of(given, "of", Words()));
    line.mapped_monitor = value_of(given, "map", std::string());
    line.jobs = count_of(given, "jobs", 1, 512);
    line.writes_all_fields = given.count("fields") > 0;
    line.levels = count_of(given, "levels", 3, 12);
    if (given.count("verbose") > 0 || given.count("quiet") > 0) {
        line.log_level = given.count("verbose") > 0 ? Log::Level::verbose : Log::Level::warnings;
    }
    return line;
}

}  // namespace seamflow
