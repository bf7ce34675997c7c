#pragma once

#include <memory>

#include "seamflow/model/balance/site_balance.hpp"
#include "seamflow/model/evaporation/liquid_flow.hpp"

namespace seamflow {

/// The balance of liquid and vapour in each porous cell, and on each facet of the interface or of
/// the outer boundary on which water evaporates:
///
///     d(rho_w phi S V)/dt + sum of the liquid's fluxes + E = 0,     E = d(vapour)/dt + sum of the vapour's
///     fluxes.
///
/// Kelvin's law gives the vapour, so the capillary pressure serves from saturated to dry. The unknown is
/// asinh(p_c / 1 kPa).
class Water final : public SiteBalance {
public:
    /// It must follow the vapour in its system.
    Water(Assembly& assembly, const Network& network, Moisture& moisture,
          const std::shared_ptr<const SpeciesBoundary>& boundary);

    void attach() override { first_vapour_ = add_stores(); }
    void describe(Traits& traits) const override;
    void describe(LinearSystem& system) const override;
    void write_initial(State& state) const override;
    void take(const State& state, const Instant& instant) override;
    void derive(const Instant& instant) override;
    void update(const Instant& instant) override;
    void assemble(const Instant& instant, Equations& equations) const override;
    void store(std::vector<double>& stored) const override;
    void weigh(double tolerance, Floor floor, std::vector<double>& weights) const override;
    double relative_change(const std::vector<double>& step, const State& state) const override;
    void gauge(State& state) const override;
    void restrain(const State& start, State& trial) const override;
    bool is_at_rest() const override { return true; }

    /// As in Conserved, for liquid and vapour in both subdomains.
    double flux(const Crossing& crossing) const;
    void add_cells(Budget& budget) const;
    double turnover() const;

private:
    Unary<Variable> liquid_mass(Index cell) const {
        return (liquid_density * moisture_.pore_volume(cell)) * moisture_[cell].saturation;
    }
    bool is_outer(Index site) const { return !domain().is_cell(site) && !domain().piece(site).is_interface; }
    double flux_per_change(Index site) const;
    double saturation_at(Index site, double unknown) const;
    double restrained(Index site, double start, double trial) const;

    const Network& network_;
    Moisture& moisture_;
    LiquidFlow liquid_;
    Index first_vapour_ = 0;              ///< among the system's stored quantities
    std::vector<double> liquid_storage_;  ///< kg/s, by row
};

}  // namespace seamflow
