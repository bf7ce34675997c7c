#include "seamflow/results/advice/held_air.hpp"

#include <fmt/core.h>

#include "seamflow/physics/retention.hpp"
#include "seamflow/results/advice/flow_scales.hpp"

namespace seamflow {
namespace {

class HeldAir {
public:
    HeldAir(const Solution& solution, double time)
        : solution_(solution),
          setup_(solution.setup),
          domain_(solution.domain),
          time_(time),
          dry_air_(setup_.fluid->at(0)),
          diffusivity_(moist(Moist::vapour).species().diffusivity) {}

    /// By the Richardson and Rayleigh numbers.
    bool would_stir_free_flow() const {
        constexpr double least_richardson = 0.4;  // where the rate of a heated bed is 1 % off
        constexpr double least_rayleigh = 1e3;
        const FreeFlowDomain& cells = *domain_.free_flow();
        const double gap = least_extent(cells.bounds());
        const std::vector<double> weights = weights_in(false);
        std::vector<double> sums{0, 0};
        for (Index cell = 0; cell < cells.owned_cells(); ++cell) {
            sums[1] += cells.volume(cell);
            for (const Index index : cells.faces_of(cell)) {
                if (const Face face = cells.face(index); face.outer != none && domain_.owns(face.outer)) {
                    sums[0] += face.area() * drive(weights[cell] - weights[face.outer], cells.offset(index));
                }
            }
        }
        domain_.communicator().sum_each(sums);
        const double squared_speed = gap * gap * sums[0] / (sums[1] * dry_air_.density);
        return squared_speed * gap * gap >
                   least_rayleigh * diffusivity_ * dry_air_.viscosity / dry_air_.density &&
               squared_speed > least_richardson * std::pow(present_flow(solution_).speed, 2);
    }

    /// By the Peclet number of the Darcy flow that buoyancy would drive. Only gravel is open enough.
    bool would_stir_pores() const {
        constexpr double least_peclet = 3;
        const PorousDomain& medium = *domain_.medium();
        const double gap = least_extent(medium.part.bounds);
        double most_open = 0;
        for (const Tensor& permeability : medium.permeability) {
            most_open = std::max({most_open, permeability[0][0], permeability[1][1]});
        }
        const double bound = domain_.communicator().max(most_open) * dry_air_.density * norm(setup_.gravity);
        if (bound * gap < least_peclet * diffusivity_ * dry_air_.viscosity) {
            return false;
        }
        const std::vector<double> weights = weights_in(true);
        std::vector<double> sums{0, 0, 0};  // of the drive, of the volume, and of the held speed
        for (Index cell = 0; cell < medium.part.owned_cells; ++cell) {
            const Index site = domain_.porous_site(cell);
            sums[1] += domain_.volume(site);
            sums[2] += domain_.volume(site) * norm(solution_.flow.at(domain_.centre_of(site)).velocity);
            for (const Index index : medium.mesh().faces_of(cell)) {
                const Face& face = medium.mesh().face(index);
                if (const Index other = face.inner == cell ? face.outer : face.inner;
                    other != none && other < medium.part.owned_cells) {
                    sums[0] += face.area() * permeability_along(site, face.normal()) *
                               present_mobility(site) *
                               drive(weights[site] - weights[domain_.porous_site(other)],
                                     medium.mesh().centre(other) - medium.mesh().centre(cell));
                }
            }
        }
        domain_.communicator().sum_each(sums);
        return gap * sums[0] > std::max(least_peclet * diffusivity_ * sums[1] / gap, sums[2] / 4);
    }

    /// By the Peclet number of the air that the pressures along the interface would drive through the pores
    /// that have opened or closed.
    bool would_ventilate() const {
        constexpr double least_peclet = 0.3;  // where a block in a duct dries 1 % faster
        std::vector<double> least(3,
                                  infinity);  // of the pressure, and the negatives of that and of the change
        for (const Piece& piece : domain_.pieces()) {
            if (piece.is_owned && piece.is_interface && piece.is_porous()) {
                const double change =
                    std::abs(present_mobility(piece.cell) - 1 / solution_.flow.viscosity(piece.cell));
                const double pressure = solution_.flow.at(domain_.centre_of(piece.cell)).excess_pressure;
                least = {std::min(least[0], pressure), std::min(least[1], -pressure),
                         std::min(least[2], -change * permeability_along(piece.cell, piece.area_vector))};
            }
        }
        domain_.communicator().min_each(least);
        return std::isfinite(least[0]) && (least[0] + least[1]) * least[2] > least_peclet * diffusivity_;
    }

    /// The medium's resistance to air that is blown through its sides, over the held one; each cell counts by
    /// the power that it takes.
    double resistance_ratio() const {
        if (!carries_vapour(true)) {
            return 1;
        }
        std::vector<double> powers{0, 0};
        for (const Index cell : domain_.owned_cells()) {
            const Vec3 velocity =
                domain_.is_porous(cell) ? solution_.flow.at(domain_.centre_of(cell)).velocity : Vec3();
            if (norm(velocity) > 0) {
                const double power =
                    domain_.volume(cell) * dot(velocity, velocity) / permeability_along(cell, velocity);
                powers[0] += power / present_mobility(cell);
                powers[1] += power * solution_.flow.viscosity(cell);
            }
        }
        domain_.communicator().sum_each(powers);
        return powers[0] / powers[1];
    }

    /// The share by which the rate is off, since the held flow is that of dry air at the fluid's temperature.
    /// The entering air's own vapour and temperature follow from the fluxes. A bed dries in proportion to the
    /// air's mass flux. Under a boundary layer about half of a change in temperature counts, and a tenth of
    /// one in vapour, which the diffusion allows for.
    double error_by_density() const {
        if (!carries_vapour(false)) {
            return 0;
        }
        std::vector<double> fluxes{0, 0, 0};
        for (const Piece& piece : domain_.pieces()) {
            if (is_blown_in(piece)) {
                const double vapour = moist(Moist::vapour).flux(piece.crossing);
                fluxes[0] += solution_.flow.flux(piece.crossing);
                fluxes[1] += vapour;
                fluxes[2] += moist(Moist::temperature).flux(piece.crossing);
            }
        }
        domain_.communicator().sum_each(fluxes);
        const auto& [air, vapour, enthalpy] = std::tie(fluxes[0], fluxes[1], fluxes[2]);
        const double datum = setup_.evaporation->temperature;
        const double warmth = setup_.evaporation->is_isothermal
                                  ? 0
                                  : (enthalpy - latent_heat(datum).value * vapour) /
                                        (air_specific_heat * air + vapour_specific_heat * vapour);
        const double by_warmth = warmth / datum;
        const double by_vapour = vapour_constant / air_constant * vapour / air;
        return std::abs(carries_vapour(true) ? by_warmth + by_vapour : by_warmth / 2 + by_vapour / 10);
    }

private:
    const ScalarReadings& moist(Moist which) const {
        return *solution_.scalars[setup_.evaporation->species(which)];
    }

    double least_extent(const Box& bounds) const {
        return std::min({bounds.extent(0), bounds.extent(1), bounds.extent(setup_.dimension - 1)});
    }

    /// N/m^3 of moist air at one pressure, for the owned cells of a subdomain.
    std::vector<double> weights_in(bool medium) const {
        std::vector<double> weights(domain_.sites());
        for (const Index cell : domain_.owned_cells()) {
            if (domain_.is_porous(cell) == medium) {
                std::vector<double> state = solution_.state_at(domain_.centre_of(cell), time_);
                state[StateVariable::pressure] = 0;
                weights[cell] = norm(setup_.gravity) * setup_.fluid_laws.weight().value(state);
            }
        }
        return weights;
    }

    /// A cell's surplus of weight over the neighbour at `offset`, unless that is lighter and lies above it.
    double drive(double surplus, const Vec3& offset) const {
        const bool lies_above = dot(offset, setup_.gravity) < -1e-6 * norm(offset) * norm(setup_.gravity);
        return lies_above ? 0 : std::max(surplus, 0.0);
    }

    double permeability_along(Index cell, const Vec3& direction) const {
        return dot(direction, domain_.medium()->permeability[domain_.porous_cell(cell)] * direction) /
               dot(direction, direction);
    }

    /// k_r / mu of the air in a porous cell, with the permeability's factor.
    double present_mobility(Index site) const {
        const PorousDomain& medium = *domain_.medium();
        const Index cell = domain_.porous_cell(site);
        const auto value = [&](CellValue Material::*property) {
            return (setup_.porous->giver(property, medium.regions[cell]).*property)(
                medium.mesh().data(), cell, medium.material_point(cell));
        };
        const Retention retention(
            {value(&Material::alpha), value(&Material::exponent), value(&Material::residual)});
        const Spot centre = domain_.centre_of(site);
        const Law* factor = medium.permeability_factors[cell];
        const double clogging = factor == nullptr         ? 1
                                : factor->follows_state() ? factor->value(solution_.state_at(centre, time_))
                                                          : factor->given()(centre.point, time_);
        const double open = retention.at(moist(Moist::capillary_pressure).at(centre)).gas_permeability.value;
        return clogging * std::lerp(least_opening, 1.0, open) / dry_air_.viscosity;
    }

    /// A given flow_rate is right at any density.
    bool is_blown_in(const Piece& piece) const {
        const bool has_rate = !piece.is_porous() && piece.patch != none &&
                              setup_.free_flow->boundary.values[piece.patch].flow_rate;
        return piece.is_owned && !piece.is_interface && !piece.is_shut && !has_rate &&
               solution_.flow.flux(piece.crossing) < 0;
    }

    /// Whether the air that enters, anywhere or into the medium, carries far more vapour across the domain
    /// than diffuses.
    bool carries_vapour(bool in_medium) const {
        constexpr double least_peclet = 10;
        std::vector<double> sums{0, 0};
        for (const Piece& piece : domain_.pieces()) {
            if ((piece.is_porous() || !in_medium) && is_blown_in(piece)) {
                sums[0] -= solution_.flow.flux(piece.crossing) / dry_air_.density;
                sums[1] += piece.area();
            }
        }
        domain_.communicator().sum_each(sums);
        return sums[0] * least_extent(domain_.bounds()) > least_peclet * diffusivity_ * sums[1];
    }

    const Solution& solution_;
    const Case& setup_;
    const Domain& domain_;
    double time_;
    FluidProperties dry_air_;
    double diffusivity_;
};

}  // namespace

std::vector<Warning> omissions_of_held_air(const Solution& solution, double time) {
    constexpr double notable_change = 0.02;
    const HeldAir air(solution, time);
    const bool has_free_flow = solution.setup.free_flow.has_value();
    std::vector<Warning> found;
    if (norm(solution.setup.gravity) > 0 &&
        ((has_free_flow && air.would_stir_free_flow()) || air.would_stir_pores())) {
        found.push_back(
            {"held_flow_buoyancy",
             "buoyancy would move the air enough to change the rate, but time.steady_flow holds its "
             "flow without that; leave it out"});
    }
    if (has_free_flow && air.would_ventilate()) {
        found.push_back({"held_flow_ventilation",
                         "air would blow through the pores as they dry, and speed up the drying, but "
                         "time.steady_flow holds its flow as it was through the first ones; leave it out"});
    } else if (std::abs(air.resistance_ratio() - 1) > notable_change) {
        found.push_back(
            {"held_flow_ventilation",
             "the medium's resistance to the air that is blown through it changes with its water, "
             "but time.steady_flow holds the flow and the pressure drop as they were; leave it out"});
    }
    if (const double error = air.error_by_density(); error > notable_change) {
        found.push_back(
            {"held_flow_density",
             fmt::format("time.steady_flow takes the entering air as dry and at fluid.temperature for "
                         "its flow, which puts the rate off by about {:.0f} %; leave it out",
                         100 * error)});
    }
    return found;
}

}  // namespace seamflow
