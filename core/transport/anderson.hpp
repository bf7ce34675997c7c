#pragma once

#include <deque>
#include <vector>

#include "seamflow/parallel/communicator.hpp"

namespace seamflow {

/// Anderson's acceleration of a fixed-point iteration: of the last few iterates it takes the combination
/// whose step is the shortest.
class Anderson {
public:
    explicit Anderson(const Communicator& communicator) : communicator_(communicator) {}

    /// Collective. The plain iteration would add `step` to the first entries of `state`.
    void advance(std::vector<double>& state, const std::vector<double>& step);

private:
    using Vector = std::vector<double>;

    Vector coefficients(const Vector& step) const;

    Communicator communicator_;
    bool has_started_ = false;
    Vector last_step_;
    Vector last_image_;
    std::deque<Vector> step_changes_;
    std::deque<Vector> image_changes_;
};

}  // namespace seamflow
