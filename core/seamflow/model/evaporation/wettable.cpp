#include "seamflow/model/evaporation/wettable.hpp"

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"

namespace seamflow {
namespace {

constexpr const char* alpha_remedy =
    "Give it in 1/Pa: divide a value in 1/cm by 98, and one in 1/m by 9800. Or check the permeability, which "
    "is in m².";

/// alpha over Leverett's estimate sqrt(K / phi) / sigma. It is 2 to 70 for sand packs and soils.
double leverett_ratio(double alpha, const Tensor& permeability, double porosity) {
    constexpr double surface_tension = 0.072;
    return alpha * surface_tension /
           std::sqrt(std::max({permeability[0][0], permeability[1][1], permeability[2][2]}) / porosity);
}

// Geometric means of the grains and of what fills the pores.
void add_thermal(double conductivity, double capacity, double temperature, Wettable& cell) {
    const double grains = std::pow(conductivity, 1 - cell.porosity);
    cell.grain_capacity = (1 - cell.porosity) * capacity;
    cell.dry_conductivity = grains * std::pow(air_conductivity(temperature), cell.porosity);
    cell.wet_conductivity = grains * std::pow(liquid_conductivity, cell.porosity);
}

}  // namespace

std::vector<Wettable> wettable_cells(const Case& setup, const Domain& domain, Log& log) {
    const PorousDomain& medium = *domain.medium();
    const PorousCase& porous = *setup.porous;
    std::vector<Wettable> cells;
    std::string doubt;
    for (Index cell = 0; cell < medium.mesh().cells(); ++cell) {
        const Vec3 centre = medium.material_point(cell);
        const auto value = [&](CellValue Material::*property) {
            return (porous.giver(property, medium.regions[cell]).*property)(medium.mesh().data(), cell,
                                                                            centre);
        };
        if (!porous.giver(&Material::alpha, medium.regions[cell]).alpha) {
            throw InputError(porous.place + ".retention",
                             "evaporation needs a retention curve, and there is none at " +
                                 to_string(centre, setup.dimension),
                             "Give a soil class, as in retention = \"loam\", or { alpha = 5e-4, n = 3 }.");
        }
        const VanGenuchten curve{value(&Material::alpha), value(&Material::exponent),
                                 value(&Material::residual)};
        if (const double ratio =
                leverett_ratio(curve.alpha, medium.permeability[cell], medium.porosity[cell]);
            (ratio > 150 || ratio < 0.1) && (doubt.empty() || ratio > 1000)) {
            doubt = fmt::format("at {}, alpha = {:g} is {:.3g} times what is usual for that permeability",
                                to_string(centre, setup.dimension), curve.alpha, ratio / 20);
            if (ratio > 1000) {
                throw InputError(porous.place + ".retention", doubt, alpha_remedy);
            }
        }
        cells.push_back({Retention(curve), medium.porosity[cell]});
        if (!setup.evaporation->is_isothermal) {
            add_thermal(value(&Material::grain_conductivity), value(&Material::grain_capacity),
                        setup.evaporation->temperature, cells.back());
        }
    }
    if (doubt = domain.communicator().first_text(doubt); !doubt.empty()) {
        log.warn("retention_unit", porous.place + ".retention: " + doubt + ". " + alpha_remedy);
    }
    return cells;
}

}  // namespace seamflow
