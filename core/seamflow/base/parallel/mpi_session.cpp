#include "seamflow/base/parallel/mpi_session.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdlib>
#include <thread>

#include <mpi.h>

#include "seamflow/base/parallel/communicator.hpp"
#include "seamflow/base/stopwatch.hpp"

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
    return std::ranges::any_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"},
                               [](const char* name) { return std::getenv(name) != nullptr; });
}

MpiSession::MpiSession() {
    if (!has_launcher()) {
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
