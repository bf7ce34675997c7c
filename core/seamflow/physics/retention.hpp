#pragma once

#include <array>

#include "seamflow/physics/moist_air.hpp"

namespace seamflow {

/// S = residual + (1 - residual) (1 + (alpha p_c)^n)^(1/n - 1).
struct VanGenuchten {
    double alpha = 0;  ///< 1/Pa
    double n = 0;
    double residual = 0;

    bool operator==(const VanGenuchten&) const = default;
};

/// Saturated pores keep this much room and permeability for air, so that its balance stays regular.
inline constexpr double least_opening = 1e-4;

/// The derivatives are by the capillary pressure.
struct Wetness {
    Sloped saturation;
    Sloped liquid_permeability;  ///< relative
    Sloped gas_permeability;
};

/// Van Genuchten's curve with Mualem's permeabilities. Evaporation takes the residual water too, so beyond
/// the wilting point the saturation has a factor that falls linearly in ln p_c, to zero at oven dryness.
class Retention {
public:
    explicit Retention(const VanGenuchten& curve) : curve_(curve) {}

    const VanGenuchten& curve() const { return curve_; }
    Wetness at(double capillary_pressure) const;
    double capillary_pressure(double saturation) const;

    /// Pa. About the integral of k_r from here to dryness, over k_r: no drier neighbour can draw more than
    /// this does.
    Sloped greatest_pull(double capillary_pressure) const;

    /// Pa. Published curves are fitted to measurements up to here.
    static constexpr double wilting_point = 1.5e6;

    /// Beyond what Kelvin's law gives for any air.
    static constexpr double driest = 1e10;

private:
    Wetness unextended(double capillary_pressure) const;

    VanGenuchten curve_;
};

struct SoilClass {
    const char* name;
    double residual_content;
    double porosity;
    double alpha;  ///< 1/cm
    double n;
    double conductivity;  ///< cm/day

    VanGenuchten curve() const {
        return {alpha * 100 / (liquid_density * 9.81), n, residual_content / porosity};
    }
    double permeability() const { return conductivity / 8.64e6 * 1.002e-3 / (liquid_density * 9.81); }
};

/// The means of Carsel and Parrish, Water Resour. Res. 24 (1988) 755.
inline constexpr std::array soil_classes{SoilClass{"sand", 0.045, 0.43, 0.145, 2.68, 712.8},
                                         SoilClass{"loamy_sand", 0.057, 0.41, 0.124, 2.28, 350.2},
                                         SoilClass{"sandy_loam", 0.065, 0.41, 0.075, 1.89, 106.1},
                                         SoilClass{"loam", 0.078, 0.43, 0.036, 1.56, 24.96},
                                         SoilClass{"silt", 0.034, 0.46, 0.016, 1.37, 6.0},
                                         SoilClass{"silt_loam", 0.067, 0.45, 0.020, 1.41, 10.8},
                                         SoilClass{"sandy_clay_loam", 0.100, 0.39, 0.059, 1.48, 31.44},
                                         SoilClass{"clay_loam", 0.095, 0.41, 0.019, 1.31, 6.24},
                                         SoilClass{"silty_clay_loam", 0.089, 0.43, 0.010, 1.23, 1.68},
                                         SoilClass{"sandy_clay", 0.100, 0.38, 0.027, 1.23, 2.88},
                                         SoilClass{"silty_clay", 0.070, 0.36, 0.005, 1.09, 0.48},
                                         SoilClass{"clay", 0.068, 0.38, 0.008, 1.09, 4.8}};

}  // namespace seamflow
