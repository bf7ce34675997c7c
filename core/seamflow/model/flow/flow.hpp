#pragma once

#include <memory>
#include <optional>

#include "seamflow/model/balance/balance.hpp"
#include "seamflow/model/balance/solution.hpp"
#include "seamflow/model/flow/closed_domain.hpp"
#include "seamflow/model/flow/flow_laws.hpp"
#include "seamflow/model/flow/flow_norm.hpp"

namespace seamflow {

/// Momentum and mass in both subdomains. The unknowns are velocities in m/s and excess pressures in Pa.
///
/// flow.cpp has it as a balance, and flow_readings.cpp what others may read of it.
class Flow final : public Balance, public FlowReadings, public Carrier {
public:
    /// It must be the first balance of its system.
    Flow(Assembly& assembly, const Case& setup, const Domain& domain, Log& log);

    void set_closure(Closure& closure) { closure_ = &closure; }
    void set_pores(const PoreSpace& pores) { pores_ = &pores; }

    void connect() override;
    void attach() override;
    void inspect_pattern() override { closed_ = ClosedDomain::detect(parts_, assembly_, log_); }
    void describe(Traits& traits) const override;
    void write_initial(State& state) const override;
    void normalize(State& state) const override;
    void take(const State& state, const Instant& instant) override;
    void update(const Instant& instant) override;
    void assemble(const Instant& instant, Equations& equations) const override;
    void finish(const Instant& instant, bool has_new_jacobian) override;
    void describe(LinearSystem& system) const override;
    void store(std::vector<double>& stored) const override;
    std::optional<Breach> find_breach() const override;
    void weigh(double tolerance, Floor floor, std::vector<double>& weights) const override {
        norm_.weigh(tolerance, floor, state_, weights);
    }
    double relative_change(const std::vector<double>& step, const State& state) const override;
    void mark_fields(int first, std::vector<int>& fields) const override;
    bool is_at_rest() const override { return norm_.is_at_rest(); }
    bool settle(const State& state) override;
    bool may_be_unstable() const override { return is_top_heavy(); }
    void disturb(State& state) const override;
    std::vector<double> implied() const override;
    void hold(std::span<const double> values) override;
    void locate(std::vector<Index>& cells) const override;

    std::string amount_unit() const override { return "kg"; }
    double flux(const Crossing& crossing) const override;
    void add_cells(Budget& budget) const override;
    double turnover() const override;
    double correction() const override { return closed_ ? closed_->balancing_source() : 0; }
    std::vector<ErrorNorm> errors(double time) const override;
    LocalFlow at(const Spot& spot) const override;
    double density(Index cell) const override { return parts_.fluid_in(cell, state_).density.value; }
    double viscosity(Index cell) const override { return parts_.fluid_in(cell, state_).viscosity.value; }
    double permeability_factor(Index cell) const override {
        return parts_.fluid.local({0, parts_.pressures[cell]}).permeability_factor.value;
    }
    double resting_pressure(const Vec3& point) const override { return parts_.fluid.resting_pressure(point); }
    Vec3 given_velocity(const Piece& wall, double time) const override;
    Vec3 force(const Piece& wall) const override;
    std::string porous_scheme_warning() const override {
        return domain_.communicator().first_text(parts_.darcy ? parts_.darcy->warning() : "");
    }
    bool is_closed() const override { return closed_ != nullptr; }
    bool is_top_heavy() const override;
    bool is_still() const override { return is_at_rest(); }

    const FlowReadings& readings() const override { return *this; }
    int revision() const override { return revision_; }
    Variable mass_flux(const Crossing& crossing, bool with_derivatives) const override;
    Variable density(Index cell, bool with_derivatives) const override;
    Variable mass_source(Index cell, bool with_derivatives) const override;
    Variable velocity(Index site, int axis) const override;
    double slip_length(Index interface_face) const override;
    const Closure* closure() const override { return closure_; }

private:
    UnknownKind kind(Index unknown) const { return assembly_.numbering.kind(unknown); }
    bool is_buoyant() const;
    bool carries_vapour() const;
    void spread_changes(const double* owned, std::vector<double>& changes) const;
    void measure_storage(const Instant& instant);

    Assembly& assembly_;
    const Case& setup_;
    const Domain& domain_;
    Log& log_;
    Discretization parts_;
    std::optional<FlowLaws> laws_;
    Closure* closure_ = nullptr;
    const PoreSpace* pores_ = nullptr;
    bool laws_read_velocity_;
    FlowNorm norm_;
    std::unique_ptr<ClosedDomain> closed_;
    State state_;
    Index own_intermediates_ = 0;  ///< those that its schemes may read
    int revision_ = 0;
    double storage_rate_ = 0;  ///< kg/s, on this rank
};

}  // namespace seamflow
