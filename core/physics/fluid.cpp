#include "seamflow/physics/fluid.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace seamflow {
namespace {

/// A state in which a property is not positive has no meaning. Newton's method backs away from it.
double physical(double property) {
    return property > 0 ? property : std::numeric_limits<double>::quiet_NaN();
}

class Air final : public Fluid {
public:
    // rho = p M / (R T), and Sutherland's law mu = 1.496e-6 T^1.5 / (T + 120).
    Air(double temperature, double reference_pressure)
        : slope_(molar_mass / (gas_constant * temperature)),
          reference_density_(slope_ * reference_pressure),
          viscosity_(1.496e-6 * std::pow(temperature, 1.5) / (temperature + 120)) {}

    FluidProperties at(double pressure) const override {
        return {physical(reference_density_ + slope_ * pressure), slope_ * pressure, slope_, viscosity_, 0};
    }
    bool is_compressible() const override { return true; }
    bool has_varying_viscosity() const override { return false; }

private:
    static constexpr double molar_mass = 0.02896;        // kg/mol
    static constexpr double gas_constant = 8.314462618;  // J/(mol K)

    double slope_;
    double reference_density_;
    double viscosity_;
};

/// A user's law with its derivative, by central differences of fourth order.
class DifferentiatedLaw {
public:
    explicit DifferentiatedLaw(PressureLaw law)
        : law_(std::move(law)), step_(varies() ? natural_step() : 0) {}

    bool varies() const { return static_cast<bool>(law_.function); }
    double value(double pressure) const { return varies() ? law_.function(pressure) : law_.constant; }

    double slope(double pressure) const {
        if (!varies()) {
            return 0;
        }
        const double step = std::max(step_, 1e-6 * std::abs(pressure));
        const auto difference = [&](double reach) {
            return value(pressure + reach) - value(pressure - reach);
        };
        return (8 * difference(step) - difference(2 * step)) / (12 * step);
    }

private:
    /// A step over which the law changes by about 1e-4 of itself, where round-off and truncation are both
    /// near 1e-12. The law's own pressure scale may be anything from microbars to gigapascals.
    double natural_step() const {
        const double middle = value(0);
        const auto is_small = [&](double step) {
            return std::max(std::abs(value(step) - middle), std::abs(value(-step) - middle)) < 1e-4 * middle;
        };
        double step = 1e-12;
        while (step < 1e6 && is_small(4 * step)) {
            step *= 4;
        }
        return step;
    }

    PressureLaw law_;
    double step_;
};

class GivenFluid final : public Fluid {
public:
    GivenFluid(PressureLaw density, PressureLaw viscosity)
        : density_(std::move(density)), viscosity_(std::move(viscosity)) {}

    FluidProperties at(double pressure) const override {
        const double density = physical(density_.value(pressure));
        return {density, density_.varies() ? density : 0, density_.slope(pressure),
                physical(viscosity_.value(pressure)), viscosity_.slope(pressure)};
    }
    bool is_compressible() const override { return density_.varies(); }
    bool has_varying_viscosity() const override { return viscosity_.varies(); }

private:
    DifferentiatedLaw density_;
    DifferentiatedLaw viscosity_;
};

}  // namespace

std::unique_ptr<Fluid> make_air(double temperature, double reference_pressure) {
    return std::make_unique<Air>(temperature, reference_pressure);
}

std::unique_ptr<Fluid> make_water(double temperature) {
    const double t = temperature - 273.15;
    // Kell's correlation (1975) for the density and Laliberte's (2007) for the viscosity, at one atmosphere.
    const double density =
        (999.83952 + t * (16.945176 + t * (-7.9870401e-3 +
                                           t * (-46.170461e-6 + t * (105.56302e-9 - t * 280.54253e-12))))) /
        (1 + 16.879850e-3 * t);
    const double viscosity = 1e-3 * (t + 246) / ((0.05594 * t + 5.2842) * t + 137.37);
    return make_fluid({density, {}}, {viscosity, {}});
}

std::unique_ptr<Fluid> make_fluid(PressureLaw density, PressureLaw viscosity) {
    return std::make_unique<GivenFluid>(std::move(density), std::move(viscosity));
}

}  // namespace seamflow
