#include "seamflow/results/advice/medium_doubts.hpp"

#include <fmt/core.h>

#include "seamflow/base/tensor_algebra.hpp"

namespace seamflow {
namespace {

/// By how much the pressure drops between cells differ from what Darcy's law makes of the cells' velocities,
/// as a share of the former. Both are root mean squares, weighed by the faces' transmissibilities.
double misfit_to_darcys_law(const Solution& solution) {
    const Domain& domain = solution.domain;
    const PorousDomain& medium = *domain.medium();
    const Mesh& mesh = medium.mesh();
    std::vector<double> pressures(medium.part.owned_cells);
    std::vector<Vec3> gradients(pressures.size());
    for (Index cell = 0; cell < count(pressures); ++cell) {
        const Index site = domain.porous_site(cell);
        const LocalFlow flow = solution.flow.at(domain.centre_of(site));
        pressures[cell] = flow.excess_pressure;
        gradients[cell] = -solution.flow.viscosity(site) *
                          (inverse(medium.permeability[cell], mesh.dimension()) * flow.velocity);
    }
    std::vector<double> sums{0, 0};
    for (Index index = 0; index < mesh.faces(); ++index) {
        const Face& face = mesh.face(index);
        if (face.outer == none || std::max(face.inner, face.outer) >= count(pressures)) {
            continue;
        }
        double expected = 0;
        double resistance = 0;
        for (const Index cell : {face.inner, face.outer}) {
            const Vec3 way = face.centre - mesh.centre(cell);
            expected += face.sign(cell) * dot(gradients[cell], way);
            resistance += dot(way, inverse(medium.permeability[cell], mesh.dimension()) * way) /
                          std::abs(dot(way, face.area_vector));
        }
        const double rise = pressures[face.outer] - pressures[face.inner];
        sums[0] += (rise - expected) * (rise - expected) / resistance;
        sums[1] += rise * rise / resistance;
    }
    solution.communicator().sum_each(sums);
    return sums[1] > 0 ? std::sqrt(sums[0] / sums[1]) : infinity;
}

}  // namespace

double permeability_along(Tensor permeability, const Vec3& velocity, int dimension) {
    if (dimension == 2) {
        permeability[2] = {0, 0, permeability[0][0]};
    }
    const auto [first, second, third] = permeability.rows;
    const Tensor adjugate{{cross(second, third), cross(third, first), cross(first, second)}};
    const double resistance = dot(velocity, adjugate * velocity);
    return resistance > 0 ? dot(first, adjugate[0]) * dot(velocity, velocity) / resistance : 0;
}

// A case in numbers of order one is taken to have no units.
void warn_of_odd_material(const Solution& solution, Log& log) {
    const PorousDomain& medium = *solution.domain.medium();
    double permeability = 0;
    double forchheimer = 0;
    for (Index cell = 0; cell < medium.part.owned_cells; ++cell) {
        permeability =
            std::max({permeability, medium.permeability[cell][0][0], medium.permeability[cell][1][1]});
        forchheimer = std::max(forchheimer, medium.forchheimer.empty() ? 0 : medium.forchheimer[cell]);
    }
    const std::string& place = solution.setup.porous->place;
    if (permeability = solution.communicator().max(permeability);
        permeability > 2e-5 && solution.setup.fluid->at(0).viscosity < 0.01) {
        log.warn(
            "permeability_unit",
            fmt::format("{}: a permeability of {:.3g} m² is that of pores as wide as a fist; a hydraulic "
                        "conductivity of 1e-4 m/s "
                        "is 1e-11 m², and millidarcy need unit = \"mD\"",
                        place, permeability));
    }
    if (forchheimer = solution.communicator().max(forchheimer); forchheimer > 20) {
        log.warn(
            "forchheimer_unit",
            fmt::format("{}: forchheimer is {:.3g}, and real media have 0.05 to 1; a coefficient beta in 1/m "
                        "must be multiplied by "
                        "the root of the permeability",
                        place, forchheimer));
    }
}

// The Reynolds number counts where the drag arises. Below 1 everywhere, real media have less inertia than
// Forchheimer's term says, so the estimate must then be larger to matter.
bool warn_of_pore_inertia(const Solution& solution, Log& log) {
    constexpr double usual_forchheimer = 0.55;
    const Domain& domain = solution.domain;
    double largest = 0;
    std::vector<double> sums{0, 0};
    for (Index index = 0;
         index < domain.medium()->part.owned_cells && !solution.setup.porous->has_forchheimer; ++index) {
        const Index cell = domain.porous_site(index);
        const Vec3 velocity = solution.flow.at(domain.centre_of(cell)).velocity;
        if (const double permeability =
                permeability_along(domain.medium()->permeability[index], velocity, solution.setup.dimension);
            permeability > 0 && domain.medium()->porosity[index] < 1) {  // an open channel has no grains
            const double reynolds = solution.flow.density(cell) * norm(velocity) /
                                    solution.flow.viscosity(cell) *
                                    std::sqrt(permeability / solution.flow.permeability_factor(cell));
            const double dissipation =
                domain.volume(cell) * solution.flow.viscosity(cell) * dot(velocity, velocity) / permeability;
            largest = std::max(largest, reynolds);
            sums[0] += dissipation;
            sums[1] += dissipation * reynolds;
        }
    }
    largest = solution.communicator().max(largest);
    solution.communicator().sum_each(sums);
    const double added_drag = sums[0] > 0 ? usual_forchheimer * sums[1] / sums[0] : 0;
    const bool matters = added_drag > (largest > 1 ? 0.01 : 0.1);
    if (matters) {
        log.warn(
            "pore_inertia",
            fmt::format(
                "the pore Reynolds number reaches {:.3g}, so that in a packed bed inertia would add {:.0f} % "
                "to Darcy's drag; set porous.forchheimer, unless the pores are straight channels",
                largest, 100 * added_drag));
    }
    return matters;
}

// Forces add to the misfit, so with those the warning stays. So does that of a scheme that keeps a bound,
// which the misfit says nothing of.
void warn_of_porous_scheme(const Solution& solution, Log& log) {
    constexpr double harmless_misfit = 0.02;
    if (const std::string warning = solution.flow.porous_scheme_warning();
        !warning.empty() &&
        (solution.setup.porous->is_one_sided() || misfit_to_darcys_law(solution) > harmless_misfit)) {
        log.warn("porous_scheme", warning);
    }
}

void warn_of_steep_expansion(const Solution& solution, Log& log) {
    const Domain& domain = solution.domain;
    const Mesh& mesh = domain.medium()->mesh();
    double largest = 0;
    for (Index index = 0; index < mesh.faces() && solution.setup.fluid->is_compressible(); ++index) {
        if (const Face& face = mesh.face(index);
            face.outer != none && face.inner < domain.medium()->part.owned_cells) {
            largest =
                std::max(largest, std::abs(std::log(solution.flow.density(domain.porous_site(face.inner)) /
                                                    solution.flow.density(domain.porous_site(face.outer)))));
        }
    }
    if (largest = solution.communicator().max(largest); largest > 0.1) {
        log.warn(
            "gas_expansion",
            fmt::format("the density changes by {:.0f} % between two cells of the medium, and since it is "
                        "upwinded, the flow comes out "
                        "a few percent too high; refine the medium, or extrapolate with seamflow converge",
                        100 * std::expm1(largest)));
    }
}

}  // namespace seamflow
