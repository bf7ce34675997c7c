#pragma once

#include <string>

#include "seamflow/model/coupled_model.hpp"

namespace seamflow {

/// A system of balances that the time stepper advances: the flow, or a species. All members that change it
/// are collective.
class Evolving {
public:
    virtual ~Evolving() = default;

    virtual const Numbering& numbering() const = 0;
    virtual State initial_state() const = 0;

    /// Makes `state` the one that the system reports on.
    virtual void set_state(State& state, const Instant& instant) = 0;

    /// Improves `state` until the balances hold, and sets it. If that fails, `failure()` says why.
    virtual bool solve(State& state, const Instant& instant) = 0;
    virtual std::string failure() const = 0;

    /// The quantities whose rates of change enter the balances, for the state that was set last.
    virtual std::vector<double> stored() const = 0;

    /// Steps are chosen by up to two fields that have a memory. The one that this unknown belongs to, or
    /// none.
    virtual int field_of(Index unknown) const = 0;
};

}  // namespace seamflow
