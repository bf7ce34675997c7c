#pragma once

#include <vector>

#include "seamflow/base/log.hpp"
#include "seamflow/case/selection.hpp"
#include "seamflow/parallel/communicator.hpp"

namespace seamflow {

/// Applies selections, and reports those that end up with nothing on any rank.
class SelectionUse {
public:
    explicit SelectionUse(const std::vector<Selection>& selections)
        : selections_(selections), uses_(selections.size(), 0) {}

    Index pick(const Candidate& candidate);

    /// Collective. An unused `all` is a warning, any other an InputError. `what` is "boundary face" or
    /// "cell".
    void report(const std::string& what, const Communicator& communicator, Log& log);

private:
    const std::vector<Selection>& selections_;
    std::vector<double> uses_;
};

}  // namespace seamflow
