#pragma once

#include <memory>
#include <vector>

#include "seamflow/model/balance/balance.hpp"
#include "seamflow/model/balance/solution.hpp"
#include "seamflow/model/flow/discretization.hpp"

namespace seamflow {

/// A domain in which neither a boundary nor compression sets the level of the pressure. Its equations hold
/// for any level, and have a solution only if the prescribed flows balance. The level is chosen to make the
/// mean zero.
class ClosedDomain {
public:
    /// Collective. Null if the level is set. Throws InputError for a disconnected part whose level is not.
    static std::unique_ptr<ClosedDomain> detect(const Discretization& parts, const Assembly& assembly,
                                                Log& log);

    ClosedDomain(const Discretization& parts, const Numbering& numbering, Log& log);

    void centre_pressure(std::vector<double>& state) const;

    /// Throws InputError if the prescribed flows are out of balance. What quadrature leaves of an exact
    /// balance is taken out of the residuals, as a uniform source.
    void balance(std::vector<double>& residuals, const FlowReadings& flow, double time);

    /// Collective. With y the pinned Jacobian times x, adds what that source makes of x.
    void add_balancing_derivative(const double* x, double* y, const std::vector<double>& scales) const;

    /// That source, in kg/s.
    double balancing_source() const { return balancing_source_; }

    /// Makes the Jacobian regular by tying one pressure's correction to zero; `scales` are its rows' per
    /// pascal.
    void pin(SparseRows& jacobian, const std::vector<double>& scales) const;

private:
    [[noreturn]] void refuse(const Budget& budget, double time) const;
    void warn_of_effects(const Budget& budget, double imbalance, double time);

    const Discretization& parts_;
    Log& log_;
    std::vector<Index> pressures_;       ///< the owned ones, whose rows are the mass balances
    std::vector<double> volume_shares_;  ///< of each owned unknown; zero for a velocity
    double mean_resting_pressure_ = 0;
    Index pinned_ = none;
    double balancing_source_ = 0;
    double volume_ = 0;
    double free_flow_volume_ = 0;
    bool has_warned_ = false;  ///< of the imbalance
};

}  // namespace seamflow
