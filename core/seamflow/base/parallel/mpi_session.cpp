#include "seamflow/base/parallel/mpi_session.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <optional>
#include <string>
#include <thread>
#include <vector>

#include <mpi.h>
#include <unistd.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/parallel/communicator.hpp"
#include "seamflow/base/stopwatch.hpp"
#include "seamflow/base/words.hpp"

namespace seamflow {
namespace {

/// How long a failed rank waits to hear that the others have failed too.
constexpr double patience_seconds = 3;

/// Without a launcher, Open MPI starts a helper daemon and probes the networks, which takes 0.3 s and serves
/// a single process nothing. Settings that the user made stay.
void skip_network_start_up() {
    setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
    setenv("OMPI_MCA_pml", "ob1", 0);
    setenv("OMPI_MCA_btl", "self", 0);
    setenv("HWLOC_COMPONENTS", "-pci,-opencl,-gl,-linuxio", 0);
    // Concurrent lone processes would otherwise share, and remove, one session directory.
    setenv("OMPI_MCA_orte_create_session_dirs", "0", 0);
}

bool is_set(const char* variable) {
    return std::getenv(variable) != nullptr;
}

/// How many processes a launcher has started together: 1 without one, and nothing if it does not say. Slurm's
/// tasks are ranks only if it offers them PMI or PMIx.
std::optional<double> launched_ranks() {
    if (std::ranges::none_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"}, is_set)) {
        return 1;
    }
    for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
        if (const char* value = std::getenv(variable)) {
            return parse_number(value);
        }
    }
    return std::nullopt;
}

/// Open MPI looks for these to find Slurm, PBS, LSF, Grid Engine, Flux, IBM's jsrun and any other launcher.
/// Its own variables are the user's settings, unless its mpirun has set them.
bool describes_job(std::string_view variable, bool has_mpirun) {
    const auto starts_so = [&](std::string_view start) { return variable.starts_with(start); };
    return std::ranges::any_of(std::array{"SLURM_", "PBS_", "LSB_", "PE_HOSTFILE", "FLUX_", "JSM_", "PMI_"},
                               starts_so) ||
           (starts_so("PMIX_") && !starts_so("PMIX_MCA_")) ||
           (has_mpirun && std::ranges::any_of(std::array{"OMPI_", "ORTE_", "PRTE_"}, starts_so));
}

struct Failures {
    int ranks = 0;
    int lowest_rank = 0;
};

/// Tells every rank of this one's failure, and listens for theirs.
Failures compare_failures(MPI_Comm channel, const Communicator& world) {
    for (int rank = 0; rank < world.size(); ++rank) {
        MPI_Request request = MPI_REQUEST_NULL;
        MPI_Isend(nullptr, 0, MPI_BYTE, rank, 0, channel, &request);
        MPI_Request_free(&request);
    }
    Failures failures{0, world.rank()};
    const Stopwatch waited;
    while (failures.ranks < world.size() && waited.seconds() < patience_seconds) {
        int arrived = 0;
        MPI_Status status{};
        MPI_Iprobe(MPI_ANY_SOURCE, 0, channel, &arrived, &status);
        if (arrived != 0) {
            MPI_Recv(nullptr, 0, MPI_BYTE, status.MPI_SOURCE, 0, channel, MPI_STATUS_IGNORE);
            failures = {failures.ranks + 1, std::min(failures.lowest_rank, status.MPI_SOURCE)};
        } else {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
    }
    return failures;
}

}  // namespace

bool MpiSession::has_launcher() {
    return launched_ranks() != 1;
}

void MpiSession::leave_job() {
    const bool has_mpirun = is_set("OMPI_COMM_WORLD_SIZE");
    std::vector<std::string> variables;
    for (char** entry = environ; *entry != nullptr; ++entry) {
        if (const std::string_view assignment = *entry; describes_job(assignment, has_mpirun)) {
            variables.emplace_back(assignment.substr(0, assignment.find('=')));
        }
    }
    for (const std::string& variable : variables) {
        unsetenv(variable.c_str());
    }
}

void MpiSession::require_all_ranks() {
    if (const std::optional<double> ranks = launched_ranks();
        ranks > 1 && Communicator::world().size() == 1) {
        throw InputError("mpirun",
                         "it has started " + std::to_string(static_cast<long>(*ranks)) +
                             " processes, but each is alone; it belongs to another MPI than Seamflow's",
                         "Use --ranks, or the mpirun of the MPI that Seamflow was built with. With srun, "
                         "give --mpi=pmix.");
    }
}

MpiSession::MpiSession() {
    if (!has_launcher()) {
        leave_job();
        skip_network_start_up();
    }
    MPI_Init(nullptr, nullptr);
    MPI_Comm channel = MPI_COMM_NULL;
    MPI_Comm_dup(MPI_COMM_WORLD, &channel);
    failure_channel_ = MPI_Comm_c2f(channel);
}

MpiSession::~MpiSession() {
    MPI_Comm channel = MPI_Comm_f2c(failure_channel_);
    MPI_Comm_free(&channel);
    MPI_Finalize();
}

void MpiSession::fail(int exit_status, const std::function<void()>& report) const {
    const Communicator world = Communicator::world();
    const Failures failures = compare_failures(MPI_Comm_f2c(failure_channel_), world);
    const bool reports = failures.lowest_rank == world.rank();
    if (reports) {
        report();
    }
    if (failures.ranks < world.size()) {
        if (!reports) {
            std::this_thread::sleep_for(std::chrono::duration<double>(3 * patience_seconds));
        }
        std::_Exit(exit_status);  // the launcher ends the other ranks
    }
}

}  // namespace seamflow
