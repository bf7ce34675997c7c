#include "command_line.hpp"

#include <algorithm>
#include <sstream>

#include <boost/program_options.hpp>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"

namespace seamflow {
namespace {

namespace po = boost::program_options;
using Words = std::vector<std::string>;

constexpr const char* see_help = "`seamflow --help` lists the commands and flags.";

po::options_description flags() {
    po::options_description all("Flags", 100);
    // clang-format off
    all.add_options()
        ("set", po::value<Words>()->value_name("KEY=VALUE"), "change a parameter (angle=30) or any key (porous.porosity=0.3); may be repeated")
        ("porous-scheme", po::value<std::string>()->value_name("NAME"), "mpfa, tpfa, or another plugin")
        ("free-flow-scheme", po::value<std::string>()->value_name("NAME"), "staggered, or another plugin")
        ("preconditioner", po::value<std::string>()->value_name("NAME"), "auto (the default), ilu, multigrid or direct")
        ("output,o", po::value<std::string>()->value_name("DIR"), "folder for the results; results/CASE by default")
        ("no-fields", "write no field files")
        ("plugin-dir", po::value<Words>()->value_name("DIR"), "look for plugins here first; may be repeated")
        ("quiet,q", "show only warnings and errors")
        ("verbose,v", "show every Newton and GMRES solve")
        ("help,h", "show this text")
        ("version", "show the version");
    // clang-format on
    return all;
}

struct CommandInfo {
    std::string name;
    bool takes_case;
    Words flags;
};

std::vector<CommandInfo> commands() {
    const Words on_a_case{"set",    "porous-scheme", "free-flow-scheme", "preconditioner",
                          "output", "no-fields",     "plugin-dir",       "quiet",
                          "verbose"};
    return {{"run", true, on_a_case},
            {"check", true, on_a_case},
            {"plugins", false, {"plugin-dir"}},
            {"keys", false, {}}};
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
        po::store(po::command_line_parser(words).options(accepted).positional(operands).style(style).run(),
                  given);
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
    if (operands.size() != (command.takes_case ? 1U : 0U)) {
        throw InputError(
            "command line",
            "'" + command.name + (command.takes_case ? "' takes one case file" : "' takes no file"),
            see_help);
    }
    for (const auto& [flag, value] : given) {
        if (flag != "operand" && std::ranges::find(command.flags, flag) == command.flags.end()) {
            throw InputError("command line", "--" + flag + " has no meaning for '" + command.name + "'",
                             see_help);
        }
    }
}

Words list_of(const po::variables_map& given, const std::string& flag) {
    return given.count(flag) > 0 ? given[flag].as<Words>() : Words();
}

std::vector<Override> overrides_in(const po::variables_map& given) {
    std::vector<Override> overrides;
    for (const std::string& assignment : list_of(given, "set")) {
        const std::size_t sign = assignment.find('=');
        if (sign == std::string::npos) {
            throw InputError("--set " + assignment, "there is no value", "Write --set KEY=VALUE.");
        }
        overrides.push_back(
            {assignment.substr(0, assignment.find_last_not_of(" =", sign) + 1), assignment.substr(sign + 1)});
    }
    for (const auto& [flag, key] : {std::pair{"porous-scheme", "porous.scheme"},
                                    {"free-flow-scheme", "free_flow.scheme"},
                                    {"preconditioner", "solver.preconditioner"}}) {
        if (given.count(flag) > 0) {
            overrides.push_back({key, given[flag].as<std::string>(), std::string("--") + flag});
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
    Words operands = list_of(given, "operand");
    const CommandInfo command = take_command(operands);
    refuse_misfits(command, operands, given);
    line.command = command.name;
    line.case_file = command.takes_case ? operands.front() : "";
    line.overrides = overrides_in(given);
    line.output = given.count("output") > 0 ? std::filesystem::path(given["output"].as<std::string>())
                                            : "results" / line.case_file.stem();
    for (const std::string& folder : list_of(given, "plugin-dir")) {
        line.plugin_folders.emplace_back(folder);
    }
    line.writes_fields = given.count("no-fields") == 0;
    if (given.count("verbose") > 0 || given.count("quiet") > 0) {
        line.log_level = given.count("verbose") > 0 ? Log::Level::verbose : Log::Level::warnings;
    }
    return line;
}

std::string help_text() {
    std::ostringstream text;
    text << "Seamflow simulates free flow coupled to flow in a porous medium.\n\n"
            "Commands:\n"
            "  seamflow [run] CASE.toml [FLAGS]   solve a case and write its results\n"
            "  seamflow check CASE.toml [FLAGS]   validate a case and describe its grids, without solving\n"
            "  seamflow plugins                   list the schemes that are installed\n"
            "  seamflow keys                      list the keys of the case file\n\n"
         << flags()
         << "\nExamples:\n"
            "  seamflow cases/obstacle.toml --porous-scheme=tpfa --set angle=-30\n"
            "  mpirun -np 4 seamflow run cases/jet.toml --output jet\n\n"
            "Exit status: 0 done, 2 bad input, 3 no convergence, 4 could not write.\n";
    return text.str();
}

}  // namespace seamflow
