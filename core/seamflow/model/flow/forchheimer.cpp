#include "seamflow/model/flow/forchheimer.hpp"

#include "seamflow/physics/permeability.hpp"

namespace seamflow {
namespace {

Key velocity_key(const PorousDomain& domain, Index cell, int axis) {
    return 3 * Key{domain.part.originals[cell]} + axis;
}

}  // namespace

ForchheimerDrag::ForchheimerDrag(const PorousDomain& domain, const std::vector<Index>& order,
                                 Numbering& numbering)
    : domain_(domain), velocities_(domain.mesh().cells()) {
    const int dimension = domain.mesh().dimension();
    for (Index cell = 0; cell < domain.mesh().cells(); ++cell) {
        Tensor& drag = drag_.emplace_back(inverse_square_root(domain.permeability[cell], dimension));
        for (Vec3& row : drag.rows) {
            row = domain.forchheimer[cell] * row;
        }
    }
    for (int axis = 0; axis < dimension; ++axis) {
        for (const Index cell : order) {
            velocities_[cell][axis].unknown =
                numbering.add_owned(UnknownKind::darcy_velocity, velocity_key(domain, cell, axis));
        }
    }
}

void ForchheimerDrag::connect(Numbering& numbering) {
    for (Index cell = domain_.part.owned_cells; cell < count(velocities_); ++cell) {
        const Index own = domain_.part.namesakes[cell];
        for (int axis = 0; axis < domain_.mesh().dimension(); ++axis) {
            velocities_[cell][axis].unknown =
                own != cell ? velocities_[own][axis].unknown
                            : numbering.ghost(UnknownKind::darcy_velocity, velocity_key(domain_, cell, axis));
        }
    }
}

void ForchheimerDrag::update(std::span<const double> state) {
    for (std::array<Variable, 3>& velocity : velocities_) {
        for (Variable& component : velocity) {
            component.value = component.unknown == none ? 0 : state[component.unknown];
        }
    }
}

double ForchheimerDrag::sum_of_ratios(std::span<const FluidState> fluids) const {
    double sum = 0;
    for (Index cell = 0; cell < domain_.part.owned_cells; ++cell) {
        sum += 2 * fluids[cell].density.value / fluids[cell].viscosity.value *
               norm(domain_.permeability[cell] * (drag_[cell] * velocity_in(cell)));
    }
    return sum;
}

Vec3 ForchheimerDrag::velocity_in(Index cell) const {
    return {velocities_[cell][0].value, velocities_[cell][1].value, velocities_[cell][2].value};
}

// d(|v| b.v)/dv = |v| b + (b.v) v / |v|, which vanishes at rest.
void ForchheimerDrag::add_force(Index cell, int axis, const FluidState& fluid,
                                const Variable& permeability_factor, Dependents& sum) const {
    const std::array<Variable, 3>& unknowns = velocities_[cell];
    const Vec3 velocity = velocity_in(cell);
    const Vec3& drag = drag_[cell][axis];
    const double speed = norm(velocity);
    Linearized<3> force{-speed * dot(drag, velocity), {}};
    for (int along = 0; along < 3; ++along) {
        const double turning = speed > 0 ? dot(drag, velocity) * velocity[along] / speed : 0;
        force.partials[along] = {unknowns[along].unknown, -speed * drag[along] - turning};
    }
    const double root = std::sqrt(permeability_factor.value);
    sum.add(fluid.density * force / Unary<Variable>{root, 0.5 / root, permeability_factor});
}

}  // namespace seamflow
