#include <iostream>
#include <new>
#include <optional>

#include "commands.hpp"
#include "seamflow/base/errors.hpp"
#include "seamflow/base/version.hpp"
#include "seamflow/case/keys.hpp"
#include "seamflow/parallel/mpi_session.hpp"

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
    } else if (line.command == "plugins") {
        plugins_command(line, log, out);
    } else if (line.command == "keys") {
        out << key_reference();
    } else if (line.command == "version") {
        out << "seamflow " << version() << '\n';
    } else {
        out << help_text();
    }
}

int report_failure(const MpiSession& mpi, ExitStatus status, const std::string& message) {
    mpi.fail(static_cast<int>(status), [&] { std::cerr << "error: " + message + '\n' << std::flush; });
    return static_cast<int>(status);
}

}  // namespace
}  // namespace seamflow

int main(int argc, char** argv) {
    using namespace seamflow;
    const MpiSession mpi;
    try {
        dispatch(parse_command_line({argv + 1, argv + argc}), Communicator::world());
        return static_cast<int>(ExitStatus::done);
    } catch (const Error& error) {
        return report_failure(mpi, error.status(), error.what());
    } catch (const std::bad_alloc&) {
        return report_failure(
            mpi, ExitStatus::bad_input,
            "the case needs more memory than there is\n  Use fewer cells, or more machines.");
    } catch (const std::exception& error) {
        return report_failure(
            mpi, ExitStatus::internal_error,
            std::string(error.what()) + "\n  This is a fault in Seamflow. Please report it, with the case.");
    }
}
