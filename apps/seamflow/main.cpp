#include <csignal>
#include <iostream>
#include <optional>

#include <fcntl.h>
#include <malloc.h>
#include <unistd.h>

#include "commands.hpp"
#include "launcher.hpp"
#include "seamflow/base/errors.hpp"
#include "seamflow/base/parallel/blas.hpp"
#include "seamflow/base/parallel/mpi_session.hpp"
#include "seamflow/base/parallel/signals.hpp"
#include "seamflow/base/version.hpp"
#include "seamflow/case/keys.hpp"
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
    } else if (line.command == "sensitivity") {
        sensitivity_command(line, world, log, out);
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

void prepare_process() {
    std::signal(SIGXFSZ, SIG_IGN);  // a limit on file size is then a failure to write, like a full disk
    mallopt(M_ARENA_MAX, 1);        // each idle thread would take 64 MiB of what `ulimit -v` allows
    // Vectors come and go at each iteration, and the kernel would clear their pages each time.
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
    for (const int stream : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(stream, F_GETFD) < 0) {
            open("/dev/null", O_RDWR);  // or a result file would get its number, and its messages
        }
    }
}

void finish_standard_output() {
    if (!std::cout.flush()) {
        throw OutputError("standard output", "cannot write",
                          "Free some space where it goes, or send it elsewhere.");
    }
}

/// A shell ends a loop at Ctrl-C only if the program has died of it. The status reads 130 either way.
void pass_on_interrupt() {
    if (SignalWatch::received() == SIGINT && !MpiSession::has_launcher()) {
        std::signal(SIGINT, SIG_DFL);
        std::raise(SIGINT);
    }
}

int run_program(const std::vector<std::string>& words) {
    std::optional<MpiSession> mpi;
    try {
        if (MpiSession::has_launcher()) {
            mpi.emplace();  // now, so that one rank alone reports a bad command line
            MpiSession::require_all_ranks();
        }
        const CommandLine line = parse_command_line(words);
        if (line.finds_one_core) {
            Log(std::cerr, line.log_level)
                .inform(
                    "note: --ranks auto finds only one core that this process may use; mpirun gives it more "
                    "with --bind-to none, and Slurm with --cpus-per-task");
        }
        if (line.ranks > 1) {
            return launch_ranks(line.ranks, words);
        }
        if (line.has_case) {
            start_blas();
        }
        if (line.has_workers()) {
            Log log(std::cerr, line.log_level);
            (line.command == "fit" ? fit_command : sweep_command)(line, log, std::cout);
        } else {
            if (!mpi) {
                mpi.emplace();
            }
            dispatch(line, Communicator::world());
        }
        finish_standard_output();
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
    seamflow::prepare_process();
    const int status = seamflow::run_program({argv + 1, argv + argc});
    seamflow::pass_on_interrupt();
    return status;
}
