#include <csignal>
#include <iostream>
#include <optional>

#include "commands.hpp"
#include "seamflow/base/errors.hpp"
#include "seamflow/base/version.hpp"
#include "seamflow/case/keys.hpp"
#include "seamflow/parallel/mpi_session.hpp"
#include "usage.hpp"

namespace seamflow {
namespace {

void dispatch(const CommandLine& line, const Communicator& world) {
    std::ostream nowhere(nullptr);
    std::ostream& out = world.is_root() ? std::cout : nowhere;
    Log log(std::cerr, world.is_root() ? line.log_level : Log::Level::silent);
    if (line.command == "run") {
        run_command(line, world, log, out);
    } else if (line.command == "check") {
        check_command(line, world, log, out);
    } else if (line.command == "converge") {
        converge_command(line, world, log, out);
    } else if (line.command == "sweep") {
        sweep_command(line, log, out);  // only to be refused under a launcher
    } else if (line.command == "init") {
        if (world.is_root()) {
            init_command(line, out);
        }
    } else if (line.command == "plugins") {
        plugins_command(line, log, out);
    } else if (line.command == "keys") {
        out << key_reference();
    } else if (line.command == "completion") {
        out << completion_script();
    } else if (line.command == "version") {
        out << "seamflow " << version() << '\n';
    } else {
        out << help_text();
    }
}

int run_program(const std::vector<std::string>& words) {
    std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then a failure to write, like a full disk
    std::optional<MpiSession> mpi;
    try {
        if (MpiSession::has_launcher()) {
            mpi.emplace();  // now, so that one rank alone reports a bad command line
        }
        const CommandLine line = parse_command_line(words);
        if (line.command == "sweep" && !mpi) {
            Log log(std::cerr, line.log_level);
            sweep_command(line, log, std::cout);
            return 0;
        }
        if (!mpi) {
            mpi.emplace();
        }
        dispatch(line, Communicator::world());
        return 0;
    } catch (const std::exception& error) {
        const Failure failure = describe_failure(error);
        const auto report = [&] { std::cerr << "error: " + failure.message + '\n' << std::flush; };
        mpi ? mpi->fail(static_cast<int>(failure.status), report) : report();
        return static_cast<int>(failure.status);
    }
}

}  // namespace

}  // namespace seamflow

int main(int argc, char** argv) {
    return seamflow::run_program({argv + 1, argv + argc});
}
