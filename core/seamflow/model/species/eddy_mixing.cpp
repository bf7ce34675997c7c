#include "seamflow/model/species/eddy_mixing.hpp"

#include "seamflow/model/species/diffusion.hpp"

namespace seamflow {
namespace {

/// The harmonic mean of a diffusivity that is linear between two values, and its derivatives by them.
std::array<double, 3> logarithmic_mean(double first, double second) {
    const double spread = std::log(second / first);
    if (std::abs(spread) < 1e-4) {
        return {(first + second) / 2, 0.5, 0.5};
    }
    const double mean = (second - first) / spread;
    return {mean, (mean / first - 1) / spread, (1 - mean / second) / spread};
}

}  // namespace

EddyMixing::EddyMixing(const Closure& closure, const Domain& domain, const Case& setup,
                       const SpeciesCase& species)
    : closure_(closure),
      domain_(domain),
      setup_(setup),
      diffusivity_(std::max(species.diffusivity, least_diffusivity)),
      turbulent_schmidt_(species.turbulent_schmidt),
      viscosity_(setup.fluid->at(0).viscosity / setup.fluid->at(0).density),
      law_(viscosity_ / diffusivity_, turbulent_schmidt_) {}

// In the buffer layer SST's eddy viscosity, over Sc_t, is up to 1.7 times the wall law's diffusivity. So Sc_t
// rises by that factor where the eddy viscosity falls to the fluid's own. A grid that resolves the layer then
// passes as much as one that leaves it to the law.
std::array<double, 2> EddyMixing::eddy_diffusivity(double eddy_viscosity) const {
    constexpr double rise = 1.7;
    const double scale = 1 / (turbulent_schmidt_ * diffusivity_);
    const double inverse = 1 / (rise * viscosity_ + eddy_viscosity);
    const double damping = (viscosity_ + eddy_viscosity) * inverse;
    return {scale * damping * eddy_viscosity, scale * (damping + (1 - damping) * eddy_viscosity * inverse)};
}

double EddyMixing::across_wall_layer(const Passage& passage) const {
    const FreeFlowDomain& cells = *domain_.free_flow();
    const Index face =
        passage.kind == Passage::Kind::outer
            ? passage.crossing.index
            : cells.interface_walls()[domain_.medium()->interface.overlaps[passage.crossing.index].face].face;
    const double distance = dot(cells.offset(face), cells.face(face).normal());
    const NearWall near = closure_.near_wall(passage.from);
    const std::optional<Roughness> roughness = passage.kind == Passage::Kind::outer
                                                   ? roughness_of(domain_.piece(passage.to), setup_)
                                                   : setup_.interface.roughness;
    const double per_length = near.friction_velocity / viscosity_;
    return near.friction_velocity * distance /
           law_.resistance((distance + near.shift) * per_length,
                           roughness ? roughness->height * per_length : 0);
}

// SST's eddy viscosity fades as y^5 and the real one as y^3. Momentum does not feel that, but at a high
// Schmidt number all of the resistance is there. So within the sublayer the wall's law is a lower bound.
double EddyMixing::least_near_wall(Index cell, Index other) const {
    constexpr double sublayer = 6;
    const auto y_plus = [&](Index site) {
        const NearWall near = closure_.near_wall(site);
        return near.distance * near.friction_velocity / viscosity_;
    };
    const auto [inner, outer] = std::minmax({y_plus(cell), y_plus(other)});
    return viscosity_ * law_.diffusivity(std::min(inner, sublayer), std::min(outer, 2 * sublayer));
}

// As for momentum, the mean is that of the eddies' part alone. A little of the molecular part goes with it,
// so that it has a slope where they die.
Linearized<2> EddyMixing::factor(const Passage& passage) const {
    if (passage.kind == Passage::Kind::overlap_contact ||
        (passage.kind == Passage::Kind::outer && domain_.piece(passage.to).has_wall_law)) {
        return {across_wall_layer(passage) / diffusivity_, {}};
    }
    if (passage.crossing.kind != Crossing::Kind::free_face) {
        return {1, {}};
    }
    const Index other = passage.kind == Passage::Kind::inner ? passage.to : passage.from;
    const Variable near = closure_.eddy_viscosity(passage.from);
    const Variable far = closure_.eddy_viscosity(other);
    constexpr double little = 0.01;
    const auto [at_near, near_slope] = eddy_diffusivity(near.value);
    const auto [at_far, far_slope] = eddy_diffusivity(far.value);
    const auto [mean, by_near, by_far] = logarithmic_mean(little + at_near, little + at_far);
    const double modelled = 1 - little + mean;
    const double least = least_near_wall(passage.from, other) / diffusivity_;
    const double share = modelled > least ? 1 : 0;
    return {std::max(modelled, least),
            {{{near.unknown, share * by_near * near_slope}, {far.unknown, share * by_far * far_slope}}}};
}

}  // namespace seamflow
