#include "seamflow/model/turbulence/turbulence.hpp"

#include "seamflow/base/tensor_algebra.hpp"
#include "seamflow/model/turbulence/inflows.hpp"
#include "seamflow/physics/sst.hpp"

namespace seamflow {

Turbulence::Turbulence(const Case& setup, const Domain& domain, const Carrier& flow, Relay& viscosities,
                       Relay& blendings)
    : domain_(domain),
      flow_(flow),
      laws_(viscosities.laws()),
      viscosities_(viscosities),
      blendings_(blendings),
      links_(domain),
      walls_(nearest_walls(setup, domain)),
      factors_(profile_factors(domain, links_, walls_)),
      inflows_(inflows_of(setup, domain)),
      wall_areas_(owned_cells(), 0),
      seed_(setup, domain, flow.readings(), walls_.distances),
      layers_(setup, domain, flow, laws_),
      k_(domain.free_flow()->cells()),
      omega_(k_.size()),
      velocities_(domain.sites()),
      sources_(owned_cells()),
      shared_(domain.sites()),
      near_wall_(domain.sites()) {
    for (const Piece& piece : domain.pieces()) {
        if (piece.has_wall_law && piece.is_owned) {
            wall_areas_[piece.cell] += piece.area();
        }
    }
}

void Turbulence::take_velocities() {
    const FreeFlowDomain& cells = *domain_.free_flow();
    const auto take_at = [&](Index site) {
        for (int axis = 0; axis < cells.dimension(); ++axis) {
            velocities_[site][axis] = flow_.velocity(site, axis);
        }
    };
    for (Index cell = 0; cell < cells.near_cells(); ++cell) {
        take_at(cell);
    }
    for (const Piece& piece : domain_.pieces()) {
        if (!piece.is_porous() && piece.cell < cells.near_cells()) {
            take_at(piece.site);
        }
    }
}

// 2 S:S, whose derivative by the velocity's gradient is 4 S.
Variable Turbulence::squared_strain(Index cell) const {
    const auto value_at = [&](Index site) {
        return Vec3(velocities_[site][0].value, velocities_[site][1].value, velocities_[site][2].value);
    };
    Tensor strain;
    for (std::size_t index = links_.first(cell); const Link& link : links_[cell]) {
        const Vec3 half_rise = (factors_[index++].strain / 2) * (value_at(link.site) - value_at(cell));
        add_dyad(half_rise, link.weight, strain);
        add_dyad(link.weight, half_rise, strain);
    }
    return laws_.define_sum([&](Dependents& sum) {
        sum.add(Variable{
            2 * (dot(strain[0], strain[0]) + dot(strain[1], strain[1]) + dot(strain[2], strain[2]))});
        for (int axis = 0; axis < domain_.free_flow()->dimension(); ++axis) {
            double own = 0;
            for (std::size_t index = links_.first(cell); const Link& link : links_[cell]) {
                const double slope = 4 * factors_[index++].strain * dot(strain[axis], link.weight);
                sum.add(Unary<Variable>{0, slope, velocities_[link.site][axis]});
                own -= slope;
            }
            sum.add(Unary<Variable>{0, own, velocities_[cell][axis]});
        }
    });
}

// Neither changes toward a boundary.
Variable Turbulence::gradient_product(Index cell) const {
    const auto beyond = [&](const Link& link) { return domain_.is_cell(link.site) ? link.site : cell; };
    Vec3 of_k;
    Vec3 of_omega;
    for (const Link& link : links_[cell]) {
        of_k += (k_[beyond(link)].value - k_[cell].value) * link.weight;
        of_omega += (omega_[beyond(link)].value - omega_[cell].value) * link.weight;
    }
    return laws_.define_sum([&](Dependents& sum) {
        for (const Link& link : links_[cell]) {
            sum.add(dot(link.weight, of_omega) * (k_[beyond(link)] - k_[cell]));
            sum.add(Binary<Variable, Variable>{0, dot(link.weight, of_k), -dot(link.weight, of_k),
                                               omega_[beyond(link)], omega_[cell]});
        }
    });
}

template <class Quantity>
Variable Turbulence::mean_over_walls(Index cell, const Quantity& quantity) const {
    std::vector<Unary<Variable>> parts;
    for (const Link& link : links_[cell]) {
        if (!domain_.is_cell(link.site) && domain_.piece(link.site).has_wall_law) {
            const Piece& wall = domain_.piece(link.site);
            parts.push_back((wall.area() / wall_areas_[cell]) * quantity(layers_[wall]));
        }
    }
    return laws_.define_sum([&](Dependents& sum) {
        for (const Unary<Variable>& part : parts) {
            sum.add(part);
        }
    });
}

// A blend (a^n + b^n)^(1/n) of the solutions in the viscous sublayer and in the logarithmic layer. This n
// gives the model's own resolved omega to about 1 % from y+ = 8 on, and to 5 % below. The plain sum is up to
// 8 % too small, and the usual n = 2 a third.
Variable Turbulence::wall_omega(Index cell, const WallLayers::Layer& layer) const {
    constexpr double exponent = 0.9;
    const double distance = layer.distance + layer.shift.value;
    const double viscous = sst::omega_in_sublayer(kinematic_viscosity(cell), distance);
    const double logarithmic = std::sqrt(k_[cell].value) * sst::omega_of_length(karman * distance);
    const double ratio = std::pow(logarithmic / viscous, exponent);
    const double omega = viscous * std::pow(1 + ratio, 1 / exponent);
    const double share = ratio / (1 + ratio);  // d ln omega / d ln logarithmic
    return laws_.define(Binary<Variable, Variable>{omega, share * omega / (2 * k_[cell].value),
                                                   (share - 2) * omega / distance, k_[cell], layer.shift});
}

// At a wall no difference resolves the strain, and the wall's law gives it.
void Turbulence::close_cell(Index cell) {
    using Layer = WallLayers::Layer;
    const bool is_at_wall = wall_areas_[cell] > 0;
    const double viscosity = shared_[cell][2] =
        flow_.readings().viscosity(cell) / flow_.readings().density(cell);
    const std::array inputs{
        k_[cell], omega_[cell],
        is_at_wall ? mean_over_walls(
                         cell, [&](const Layer& layer) { return laws_.define(layer.strain * layer.strain); })
                   : squared_strain(cell),
        gradient_product(cell)};
    const sst::Terms terms = sst::terms({inputs[0].value, inputs[1].value, inputs[2].value, inputs[3].value},
                                        viscosity, wall_distance(cell));
    const auto define = [&](const sst::Term& term, std::size_t used) {
        Linearized<4> result{term.value, {}};
        for (std::size_t input = 0; input < used; ++input) {
            result.partials[input] = {inputs[input].unknown, term.slopes[input]};
        }
        return laws_.define(result);
    };
    Sources& own = sources_[cell] = {define(terms.production, 3),
                                     define(terms.omega_production, 4),
                                     define(terms.cross_diffusion, 4),
                                     define(terms.blending, 4),
                                     {}};
    viscosities_.set(cell, define(terms.eddy_viscosity, 3), viscosity + terms.eddy_viscosity.value);
    blendings_.set(cell, own.blending, 1);
    shared_[cell][0] = terms.eddy_viscosity.value;
    shared_[cell][1] = terms.blending.value;
    near_wall_[cell] = {std::sqrt((viscosity + terms.eddy_viscosity.value) * std::sqrt(inputs[2].value)),
                        wall_distance(cell), 0};
    if (is_at_wall) {
        own.production = mean_over_walls(cell, std::mem_fn(&Layer::production));
        own.wall_omega = mean_over_walls(cell, [&](const Layer& layer) { return wall_omega(cell, layer); });
        const double friction =
            mean_over_walls(cell, [](const Layer& layer) { return Variable{layer.friction_velocity}; }).value;
        near_wall_[cell][0] = std::max(friction, sst::friction_velocity(k_[cell].value));
        near_wall_[cell][2] = mean_over_walls(cell, std::mem_fn(&Layer::shift)).value;
    }
}

// The flow's first guess takes the seed's viscosities, whatever its own strain.
void Turbulence::close(const Instant& instant) {
    const bool is_first_guess = instant.inertia == 0;
    take_velocities();
    layers_.update(velocities_, is_first_guess ? std::optional(seed_.friction_velocity()) : std::nullopt,
                   instant.feedback);
    for (Index cell = 0; cell < owned_cells(); ++cell) {
        close_cell(cell);
        shared_[cell][0] = is_first_guess ? k_[cell].value / omega_[cell].value : shared_[cell][0];
    }
    domain_.share(shared_);
    domain_.share(near_wall_);
}

std::optional<Variable> Turbulence::wall_viscosity(const Piece& wall) const {
    return layers_[wall].distance > 0 ? std::optional(layers_[wall].viscosity) : std::nullopt;
}

LocalTurbulence Turbulence::in(Index cell) const {
    return {k_[cell].value, omega_[cell].value, shared_[cell][0], wall_distance(cell)};
}

WallFriction Turbulence::on(const Piece& wall) const {
    const WallLayers::Layer& layer = layers_[wall];
    return {flow_.readings().density(wall.cell) * std::pow(layer.friction_velocity, 2),
            layer.friction_velocity, layer.y_plus, layer.distance};
}

}  // namespace seamflow
