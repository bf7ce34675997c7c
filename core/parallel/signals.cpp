#include "seamflow/parallel/signals.hpp"

namespace seamflow {
namespace {

constexpr std::array watched{SIGINT, SIGTERM};

/// A signal handler can reach nothing but a global.
volatile std::sig_atomic_t last_signal = 0;

void note_signal(int signal) {
    last_signal = signal;
}

}  // namespace

Interruption::Interruption(int signal)
    : Error(static_cast<ExitStatus>(128 + signal), signal == SIGINT ? "SIGINT" : "SIGTERM",
            "the run was stopped", "The same command with --resume goes on from what was saved.") {}

SignalWatch::SignalWatch() {
    struct sigaction action {};
    action.sa_handler = note_signal;

    for (std::size_t index = 0; index < watched.size(); ++index) {
        // Job schedulers send SIGTERM to a process and again to its group.
        action.sa_flags = static_cast<int>(SA_RESTART | (watched[index] == SIGINT ? SA_RESETHAND : 0U));
        sigaction(watched[index], &action, &earlier_[index]);
    }
}

SignalWatch::~SignalWatch() {
    for (std::size_t index = 0; index < watched.size(); ++index) {
        sigaction(watched[index], &earlier_[index], nullptr);
    }
}

int SignalWatch::received() {
    return last_signal;
}

void stop_if_signalled(const Communicator& communicator) {
    if (const auto signal = static_cast<int>(communicator.max(SignalWatch::received())); signal != 0) {
        throw Interruption(signal);
    }
}

}  // namespace seamflow
