#pragma once

#include <functional>

namespace seamflow {

/// MPI, from construction to destruction. A process has one, with or without mpirun.
class MpiSession {
public:
    MpiSession();
    MpiSession(const MpiSession&) = delete;
    MpiSession& operator=(const MpiSession&) = delete;
    ~MpiSession();

    /// Whether mpirun or the like started this process as one of several.
    static bool has_launcher();

    /// For a process that is alone: removes from the environment what a scheduler, or a launcher of one
    /// process, has put there. Open MPI would take it for a job to join, and abort.
    static void leave_job();

    /// Throws InputError if the processes that the launcher started have not found each other.
    static void require_all_ranks();

    /// Called by each rank that has failed, which may be any subset of them. The lowest of those calls
    /// `report`. If all ranks have failed, this returns on all. Otherwise the others are waiting for a
    /// message that will not come, and the job is ended with `exit_status`.
    void fail(int exit_status, const std::function<void()>& report) const;

private:
    int failure_channel_ = 0;  ///< Fortran handle of a communicator that carries nothing else
};

}  // namespace seamflow
