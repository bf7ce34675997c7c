#pragma once

#include <memory>
#include <string>
#include <vector>

#include "seamflow/model/balance/balance.hpp"

namespace seamflow {

/// Balances that are solved together, in one Newton system.
class BalanceSystem final : public System {
public:
    BalanceSystem(std::string place, StateTable& table, const Domain& domain)
        : place_(std::move(place)), domain_(domain), assembly_{{table, domain}} {}

    /// Constructs a balance from this system's assembly and the arguments.
    template <class Kind, class... Arguments>
    Kind& add(Arguments&&... arguments) {
        auto balance = std::make_unique<Kind>(assembly_, std::forward<Arguments>(arguments)...);
        return static_cast<Kind&>(*balances_.emplace_back(std::move(balance)));
    }

    /// Collective, after the last `add`.
    void connect();

    /// Collective. Sets the initial state, and throws InputError if that breaks a law. With `inspects`, it
    /// also assembles, so that the balances can find what is ill-posed.
    void start(bool inspects);

    /// Collective. Only writes the initial state to the state table, for the laws of other systems.
    void publish_initial();

    /// As in Balance. Only a system's first balance holds anything.
    std::vector<double> implied() const { return balances_.front()->implied(); }
    void hold(std::span<const double> values) { balances_.front()->hold(values); }
    std::vector<Index> cells_of_rows() const;

    /// From now on a state is taken as it is, so that a change in one place has its effects only there.
    void stop_normalizing() { normalizes_ = false; }

    /// For a system that is solved as steady: from now on it takes its data at this time, in place of the
    /// instant's.
    void hold_time(double time) { held_time_ = time; }

    LawEvaluator& laws() { return assembly_.laws; }
    const Layout& layout() const { return *assembly_.layout; }

    const Numbering& numbering() const override { return assembly_.numbering; }
    const Communicator& communicator() const override { return domain_.communicator(); }
    Traits traits() const override;
    const std::string& place() const override { return place_; }
    State initial_state() const override;
    void set_state(State& state, const Instant& given) override;
    void assemble(State& state, const Instant& given, Derivatives derivatives) override;
    const std::vector<double>& residuals() const override { return assembly_.residuals.values; }
    std::string trouble() const override;
    std::vector<double> weights(double tolerance, Floor floor) const override;
    std::shared_ptr<const LinearSystem> jacobian() const override { return linear_system_; }
    std::vector<double> stored() const override;
    double relative_change(const std::vector<double>& step, const State& state) const override;
    void restrain(const State& start, State& trial) const override;
    std::vector<int> fields() const override;
    int field_count() const override { return 2 * count(balances_); }
    State gauged(State state) const override;
    bool is_at_rest() const override { return balances_.front()->is_at_rest(); }
    bool settle(const State& state) override;
    bool disturb(State& state) override;

private:
    Instant with_held_time(Instant instant) const;
    void publish(State& state, const Instant& instant);
    bool is_start_of_first_guess(const State& state, const Instant& instant) const;
    std::optional<Breach> first_breach() const;
    bool write_equations(const Instant& instant, Equations equations) const;
    void write_jacobian(const Instant& instant);
    void add_uncertain_terms();

    std::string place_;
    const Domain& domain_;
    Assembly assembly_;
    std::vector<std::unique_ptr<Balance>> balances_;
    std::shared_ptr<LinearSystem> linear_system_;
    std::optional<double> held_time_;
    bool normalizes_ = true;
    bool awaits_first_guess_ = false;  ///< whose first assembly `start` has made
    bool is_broken_ = false;           ///< the last assembly met a breach
};

}  // namespace seamflow
