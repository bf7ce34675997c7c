#pragma once

#include <vector>

#include "seamflow/model/balance/law_evaluator.hpp"
#include "seamflow/model/balance/solution.hpp"
#include "seamflow/model/evaporation/wettable.hpp"

namespace seamflow {

/// The state of water and air at every site, and where the balances of evaporation meet.
///
/// The flow is that of the dry air. Against it the vapour's flux is exactly -rho_a D grad w, with w the
/// humidity ratio, so the vapour's own drift needs no term. The *moisture* is w times the fluid's reference
/// density.
class Moisture final : public PoreSpace {
public:
    /// Collective. `laws` are those of the system that has the water.
    Moisture(const Case& setup, const Domain& domain, LawEvaluator& laws, Log& log);

    struct Site {
        Variable temperature;
        Variable pressure;  ///< of the gas, over the reference pressure
        Variable moisture;
        Variable air_density;  ///< of the dry air alone, over the reference density

        // In the medium only.
        Variable capillary_pressure;
        Variable saturation;
        Variable mobility;  ///< rho k_r / mu of the liquid
        Opening opening;
    };

    /// What the balances hand each other.
    struct Transfers {
        std::vector<Variable> liquid;       ///< kg/s, by passage
        std::vector<Variable> vapour;       ///< the same
        std::vector<Variable> evaporation;  ///< kg/s, by site; so are the rest
        std::vector<Variable> seepage;
        std::vector<Variable> discharge;    ///< the liquid that an outer facet's condition lets out
        std::vector<Variable> vapour_mass;  ///< kg
        std::vector<double> vapour_storage;
    };

    const Case& setup() const { return setup_; }
    const EvaporationCase& given() const { return *setup_.evaporation; }
    const Site& operator[](Index site) const { return sites_[site]; }
    Transfers& transfers() { return transfers_; }
    const Transfers& transfers() const { return transfers_; }

    /// For a porous cell or a facet.
    const Wettable& material(Index site) const { return materials_[domain_.porous_cell(cell_of(site))]; }
    double pore_volume(Index cell) const { return material(cell).porosity * domain_.volume(cell); }

    /// The balances set these, and then `derive` works out the rest. A piece that has neither takes its
    /// cell's.
    void set_moisture(Index site, const Variable& moisture);
    void set_capillary_pressure(Index site, const Variable& pressure);
    void derive();

    /// Says that a facet lies in air of a given humidity. That dries it before it can boil.
    void expose(Index facet) { is_exposed_[facet] = true; }

    Opening opening(Index cell) const override;

    /// rho k_r / mu of a site's liquid, in a material with this relative permeability at its pressure.
    Variable mobility(Index site, const Sloped& permeability) const;

    /// kg/m^3 of gas, from a moisture at this temperature and pressure.
    double vapour_density(double moisture, double temperature, double pressure) const;

private:
    Index cell_of(Index site) const { return domain_.is_cell(site) ? site : domain_.piece(site).cell; }
    void take_surroundings(Index site);
    void wet(Index site);
    void equilibrate(Index site);
    void weigh_air(Index site);
    void publish_gas(Index site);
    void publish(Moist which, Index site, const Variable& value);

    const Case& setup_;
    const Domain& domain_;
    LawEvaluator& laws_;
    double reference_density_;
    std::vector<Wettable> materials_;
    std::vector<Site> sites_;
    std::vector<bool> has_state_;  ///< of its own
    std::vector<bool> is_exposed_;
    Transfers transfers_;
};

}  // namespace seamflow
