#pragma once

#include <functional>

#include "seamflow/model/balance/solution.hpp"

namespace seamflow {

/// The readings of a quantity that is no balance's unknown.
class DerivedScalar final : public ScalarReadings {
public:
    struct Parts {
        std::function<double(const Spot&)> value;
        std::function<double(const Crossing&)> flux = [](const Crossing& /*crossing*/) { return 0.0; };
        std::function<void(Budget&)> add_cells = [](Budget& /*budget*/) {};
        std::function<double()> turnover = [] { return 0.0; };
        std::function<Mixing()> mixing_rates = [] { return Mixing(); };
    };

    DerivedScalar(const SpeciesCase& species, const Domain& domain, Parts parts)
        : species_(species), domain_(domain), parts_(std::move(parts)) {}

    const SpeciesCase& species() const override { return species_; }
    std::string amount_unit() const override { return species_.amount_unit(); }
    bool lives_in(Index cell) const override { return !species_.is_porous_only() || domain_.is_porous(cell); }
    double at(const Spot& spot) const override { return parts_.value(spot); }
    double flux(const Crossing& crossing) const override { return parts_.flux(crossing); }
    void add_cells(Budget& budget) const override { parts_.add_cells(budget); }
    double turnover() const override { return parts_.turnover(); }
    Mixing mixing_rates() const override { return parts_.mixing_rates(); }
    bool is_still() const override { return true; }
    std::vector<ErrorNorm> errors(double /*time*/) const override { return {}; }
    double unconditioned_inflow() const override { return 0; }
    DataRange range_of_data(double /*time*/, bool /*with_initial*/) const override {
        return {-infinity, infinity};
    }

private:
    const SpeciesCase& species_;
    const Domain& domain_;
    Parts parts_;
};

}  // namespace seamflow
