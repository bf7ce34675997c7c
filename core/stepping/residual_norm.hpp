#pragma once

#include <vector>

#include "seamflow/model/coupled_model.hpp"

namespace seamflow {

/// The measure of a residual in which 1 is just converged.
///
/// Momentum, the free flow's mass and the medium's mass are each judged against the size of their own terms,
/// since the medium may carry 1e-12 of the channel's flow. No row is asked for more than its round-off
/// allows.
class ResidualNorm {
public:
    /// From the model's last assembly.
    ResidualNorm(const CoupledModel& model, double tolerance);

    /// The norm is the 2-norm of the residuals times these.
    const std::vector<double>& weights() const { return weights_; }

    double operator()(const std::vector<double>& residuals) const;

private:
    Communicator communicator_;
    std::vector<double> weights_;
};

}  // namespace seamflow
