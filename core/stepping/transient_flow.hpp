#pragma once

#include "seamflow/stepping/evolving.hpp"
#include "seamflow/stepping/newton.hpp"

namespace seamflow {

class TransientFlow final : public Evolving {
public:
    TransientFlow(CoupledModel& model, Newton& newton) : model_(model), newton_(newton) {}

    const Numbering& numbering() const override { return model_.parts().numbering; }
    State initial_state() const override { return model_.initial_state(); }
    void set_state(State& state, const Instant& instant) override;
    bool solve(State& state, const Instant& instant) override;
    std::string failure() const override { return newton_.failure(); }
    std::vector<double> stored() const override { return model_.stored(); }
    int field_of(Index unknown) const override;

    /// kg/s by which the whole domain's mass grew in the last step.
    double storage_rate() const { return storage_rate_; }

private:
    void measure_storage(const Instant& instant);

    CoupledModel& model_;
    Newton& newton_;
    double storage_rate_ = 0;
};

}  // namespace seamflow
