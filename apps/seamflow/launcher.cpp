#include "launcher.hpp"

#include <algorithm>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <set>
#include <thread>
#include <utility>

#include <fmt/core.h>
#include <sched.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "seamflow/base/control_groups.hpp"
#include "seamflow/base/errors.hpp"
#include "seamflow/base/parallel/mpi_session.hpp"
#include "seamflow/base/parallel/signals.hpp"

namespace seamflow {
namespace {

/// On one machine the ranks need no network, and probing for one takes 0.3 s. Settings that the user made
/// stay.
void prepare_environment() {
    MpiSession::leave_job();
    for (const auto& [name, value] : {std::pair{"OMPI_ALLOW_RUN_AS_ROOT", "1"},
                                      {"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"},
                                      {"OMPI_MCA_orte_execute_quiet", "1"},
                                      {"OMPI_MCA_pml", "ob1"},
                                      {"OMPI_MCA_btl", "self,vader"},
                                      {"HWLOC_COMPONENTS", "-pci,-opencl,-gl,-linuxio"}}) {
        setenv(name, value, 0);
    }
}

/// That of the MPI which is linked. The first on the PATH may be another's, as in a conda environment.
std::string own_mpirun() {
    return access(SEAMFLOW_MPIRUN, X_OK) == 0 ? SEAMFLOW_MPIRUN : "mpirun";
}

// In a group of its own it misses a Ctrl-C, at which it would kill the ranks. setpriv ends it if this process
// dies.
pid_t start_mpirun(int ranks, const std::vector<std::string>& words) {
    std::vector<std::string> command{"setpriv",
                                     "--pdeathsig",
                                     "TERM",
                                     own_mpirun(),
                                     "-np",
                                     std::to_string(ranks),
                                     "--oversubscribe",
                                     "--host",
                                     "localhost:" + std::to_string(usable_cores()),
                                     "--bind-to",
                                     "none",
                                     "--stdin",
                                     "none",
                                     std::filesystem::read_symlink("/proc/self/exe")};
    command.insert(command.end(), words.begin(), words.end());
    std::vector<char*> arguments(command.size() + 1, nullptr);
    std::ranges::transform(command, arguments.begin(), [](std::string& word) { return word.data(); });
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    pid_t process = 0;
    const int failure =
        posix_spawnp(&process, arguments.front(), nullptr, &attributes, arguments.data(), environ);
    posix_spawnattr_destroy(&attributes);
    return failure == 0 ? process : 0;
}

std::vector<pid_t> children_of(pid_t parent) {
    std::vector<pid_t> children;
    std::error_code gone;
    for (const auto& entry : std::filesystem::directory_iterator("/proc", gone)) {
        std::ifstream status(entry.path() / "status");
        std::string word;
        while (status >> word && word != "PPid:") {
        }
        if (pid_t own = 0; status >> own && own == parent) {
            children.push_back(std::stoi(entry.path().filename()));
        }
    }
    return children;
}

void pass_on(int signal, pid_t mpirun, int ranks) {
    const std::vector<pid_t> children = children_of(mpirun);
    if (std::ssize(children) < ranks) {
        kill(mpirun, SIGTERM);
        return;
    }
    for (const pid_t child : children) {
        kill(child, signal);
    }
}

}  // namespace

int usable_cores() {
    cpu_set_t allowed;
    std::set<std::string> cores;
    for (int thread = 0;
         thread < CPU_SETSIZE && (thread > 0 || sched_getaffinity(0, sizeof allowed, &allowed) == 0);
         ++thread) {
        if (std::string siblings = std::to_string(thread); CPU_ISSET(thread, &allowed) != 0) {
            std::ifstream(fmt::format("/sys/devices/system/cpu/cpu{}/topology/core_cpus_list", thread)) >>
                siblings;
            cores.insert(siblings);
        }
    }
    std::ifstream groups(own_control_groups);
    const double usable =
        std::min(static_cast<double>(cores.size()), cgroup_cpu_limit(groups, control_group_mount));
    return std::max(1, static_cast<int>(usable));
}

int launch_ranks(int ranks, const std::vector<std::string>& words) {
    constexpr int not_found = 127;
    prepare_environment();
    const SignalWatch watch;
    const pid_t mpirun = start_mpirun(ranks, words);
    int status = 0;
    for (bool has_passed_on = false; mpirun != 0 && waitpid(mpirun, &status, WNOHANG) == 0;) {
        if (SignalWatch::received() != 0 && !std::exchange(has_passed_on, true)) {
            pass_on(SignalWatch::received(), mpirun, ranks);
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(2));
    }
    const int code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    if (mpirun == 0 || code == not_found) {
        throw InputError("--ranks", "mpirun could not be started",
                         "Install the packages openmpi-bin and util-linux, or leave out --ranks.");
    }
    return code != 0 && SignalWatch::received() != 0 ? 128 + SignalWatch::received() : code;
}

}  // namespace seamflow
