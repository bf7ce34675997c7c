#include "seamflow/physics/retention.hpp"

#include <cmath>

#include <gtest/gtest.h>

namespace seamflow {
namespace {

TEST(Retention, EverySoilFallsSmoothlyFromSaturatedToDry) {
    for (const SoilClass& soil : soil_classes) {
        const Retention retention(soil.curve());
        for (int step = 0; step < 90; ++step) {
            const double pressure = std::pow(1.29, step);
            const Wetness at = retention.at(pressure);
            const Wetness above = retention.at(1.00001 * pressure);
            const Wetness below = retention.at(0.99999 * pressure);
            for (const auto member :
                 {&Wetness::saturation, &Wetness::liquid_permeability, &Wetness::gas_permeability}) {
                const double change = 2e-5 * pressure * (at.*member).slope;
                ASSERT_NEAR((above.*member).value - (below.*member).value, change,
                            1e-3 * std::abs(change) + 1e-15)
                    << soil.name << " at " << pressure;
            }
            ASSERT_LT(retention.at(1.29 * pressure).saturation.value, at.saturation.value) << soil.name;
        }
    }
}

TEST(Retention, IsVanGenuchtensUpToTheWiltingPoint) {
    for (const SoilClass& soil : soil_classes) {
        const auto [alpha, n, residual] = soil.curve();
        for (const double pressure : {1e2, 3.3e4, 1e5, 1.5e6}) {
            const double effective = std::pow(1 + std::pow(alpha * pressure, n), 1 / n - 1);
            EXPECT_NEAR(Retention(soil.curve()).at(pressure).saturation.value,
                        std::lerp(residual, 1, effective), 1e-12)
                << soil.name << " at " << pressure;
        }
    }
}

TEST(Retention, IsContinuousInTheResidualSaturation) {
    for (const double pressure : {1e4, 1e7, 1.6e8, 2e9}) {
        EXPECT_NEAR(Retention({8e-5, 1.15, 1e-6}).at(pressure).saturation.value,
                    Retention({8e-5, 1.15, 0}).at(pressure).saturation.value, 1e-6);
    }
}

TEST(Retention, HasAPressureForAnyDryStart) {
    for (const SoilClass& soil : soil_classes) {
        const Retention retention(soil.curve());
        for (const double saturation : {0.0, 0.001, 0.05}) {
            EXPECT_NEAR(retention.at(retention.capillary_pressure(saturation)).saturation.value, saturation,
                        saturation > 0 ? 1e-12 : 1.1e-5)
                << soil.name;
        }
    }
}

TEST(MoistAir, SlopesAreThoseOfTheValues) {
    for (const auto function : {saturation_pressure, liquid_viscosity, latent_heat}) {
        for (const double temperature : {275.0, 330.0, 420.0}) {
            const double slope = function(temperature).slope;
            EXPECT_NEAR((function(temperature + 1e-3).value - function(temperature - 1e-3).value) / 2e-3,
                        slope, 1e-6 * std::abs(slope));
        }
    }
}

}  // namespace

}  // namespace seamflow
