#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "seamflow/model/balance/balance_system.hpp"
#include "seamflow/model/balance/solution.hpp"

namespace seamflow {

class Evaporation;
class Flow;
class Network;
class Species;
class Turbulence;

/// A case as a list of balances, grouped into systems that are solved in turn. The first has the flow and all
/// that acts on it; the others only follow. All members but the accessors are collective.
class Model {
public:
    /// The case must outlive this. Throws InputError if it is ill-posed. Without `inspects` it saves the
    /// first Jacobian, and is fit only for the residuals of a case that is known to be open and well-posed.
    Model(const Case& setup, Meshes meshes, const Communicator& communicator, Log& log, bool inspects = true);
    ~Model();

    Index systems() const { return count(systems_); }
    BalanceSystem& system(Index index) const { return *systems_[index]; }

    /// Throws InputError if this system has no single steady state. Those before it must be at theirs.
    void require_steady_state(Index system) const;

    /// Readies a held flow to be solved for the data at this time. The other systems lose their states.
    void hold_flow_at(double time);

    const Solution& solution() const { return *solution_; }

private:
    void add_species(const Case& setup, const std::vector<Index>& group, Flow& flow, Log& log);
    void publish_followers();
    void start(const Case& setup, const std::vector<std::vector<Index>>& groups, bool inspects);

    Domain domain_;
    StateTable table_;
    std::unique_ptr<Network> network_;        ///< null if there is no species
    std::unique_ptr<Turbulence> turbulence_;  ///< null if the flow is laminar
    std::unique_ptr<Evaporation> evaporation_;
    std::vector<std::unique_ptr<BalanceSystem>> systems_;
    std::vector<std::vector<Species*>> species_;  ///< of each system
    std::vector<const ScalarReadings*> scalars_;
    std::optional<Solution> solution_;
};

}  // namespace seamflow
