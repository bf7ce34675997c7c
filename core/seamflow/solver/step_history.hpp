#pragma once

#include <deque>
#include <vector>

namespace seamflow {

/// All that the time stepper needs to go on.
struct StepHistory {
    struct Level {
        double time = 0;
        std::vector<std::vector<double>> states;  ///< for each system
    };

    std::deque<Level> levels;  ///< the newest first
    int steps = 0;
    double wanted_step = 0;
    std::vector<double> largest_sizes;  ///< squared norms so far, of the fields of one system after another
    std::vector<int> euler_steps = {};  ///< those that BDF2 left to implicit Euler, counted from 0
};

}  // namespace seamflow
