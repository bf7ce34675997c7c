#include "seamflow/model/turbulence/seed.hpp"

#include "seamflow/physics/sst.hpp"
#include "seamflow/physics/wall_law.hpp"

namespace seamflow {
namespace {

constexpr double usual_u_plus = 20;

/// That of developed flow in a duct. A steady solve starts from it, however calm the inflow is.
constexpr double developed_intensity = 0.07;

double depth_of(const Domain& domain, const std::vector<double>& distances) {
    const Box bounds = domain.free_flow()->bounds();
    const double farthest = domain.communicator().max(distances.empty() ? 0 : std::ranges::max(distances));
    return farthest < bounds.diagonal() ? farthest : std::min(bounds.extent(0), bounds.extent(1));
}

/// A held flow starts from the same seed at later times, and a wind may rise from a calm.
constexpr int later_samples = 50;

double given_speed(const Case& setup, const Domain& domain, const FlowReadings& flow) {
    const bool is_solved_again = setup.flow_changes_in_time() && setup.time->has_steady_flow;
    double speed = 0;
    for (int sample = 0; sample <= (is_solved_again ? later_samples : 0); ++sample) {
        const double time = sample == 0 ? 0 : setup.time->end * sample / later_samples;
        for (const Piece& piece : domain.pieces()) {
            speed = std::max(speed, piece.is_porous() ? 0 : norm(flow.given_velocity(piece, time)));
        }
    }
    for (Index cell = 0; setup.initial.velocity && cell < domain.free_flow()->owned_cells(); ++cell) {
        for (const Field& component : *setup.initial.velocity) {
            speed = std::max(speed, std::abs(component(domain.position(cell))));
        }
    }
    return domain.communicator().max(speed);
}

/// N/m^3: the mean of its size, since a force that drives fluid around a ring has no mean direction.
double mean_force(const Case& setup, const Domain& domain) {
    const FreeFlowDomain& cells = *domain.free_flow();
    const Vec3 weight = setup.fluid->at(0).density * (setup.gravity - setup.balanced_gravity());
    double total = 0;
    double volume = 0;
    for (Index cell = 0; cell < cells.owned_cells(); ++cell) {
        Vec3 force = weight;
        for (int axis = 0; axis < setup.dimension; ++axis) {
            force[axis] += setup.free_flow->force[axis].given()(domain.position(cell));
        }
        total += cells.volume(cell) * norm(force);
        volume += cells.volume(cell);
    }
    return domain.communicator().sum(total) / domain.communicator().sum(volume);
}

/// N/m^3, by forces and by the pressures on the open sides.
double drive(const Case& setup, const Domain& domain, const FlowReadings& flow) {
    const Box bounds = domain.free_flow()->bounds();
    std::vector<double> least(2, infinity);  // of the pressure, and of its negative
    for (const Piece& piece : domain.pieces()) {
        if (piece.is_open && !piece.is_porous()) {
            const double excess =
                setup.free_flow->boundary.values[piece.patch].pressure.given()(piece.centre) -
                flow.resting_pressure(piece.centre);
            least = {std::min(least[0], excess), std::min(least[1], -excess)};
        }
    }
    domain.communicator().min_each(least);
    return mean_force(setup, domain) + std::max(0.0, -least[1] - least[0]) / bounds.diagonal();
}

}  // namespace

Seed::Seed(const Case& setup, const Domain& domain, const FlowReadings& flow,
           const std::vector<double>& distances)
    : viscosity_(setup.fluid->at(0).viscosity / setup.fluid->at(0).density),
      depth_(depth_of(domain, distances)) {
    const double driven =
        usual_u_plus * std::sqrt(drive(setup, domain, flow) * depth_ / setup.fluid->at(0).density);
    const double speed = std::max({given_speed(setup, domain, flow), driven, 1e3 * viscosity_ / depth_});
    const bool is_steady = !setup.time || setup.time->has_steady_flow;
    const InflowTurbulence start =
        is_steady ? InflowTurbulence{developed_intensity} : setup.turbulence->inflow;
    k_ = 1.5 * std::pow(start.intensity * speed, 2);
    length_ = start.length.value_or(0.1 * depth_);
}

double Seed::friction_velocity() const {
    return sst::friction_velocity(k_);
}

double Seed::k(double wall_distance) const {
    const double y_plus = wall_distance * friction_velocity() / viscosity_;
    return least_k() + k_ * std::pow(std::expm1(-y_plus / 15), 2);
}

double Seed::omega(double wall_distance) const {
    return std::hypot(sst::omega_in_sublayer(viscosity_, wall_distance),
                      std::sqrt(k_) * sst::omega_of_length(std::min(karman * wall_distance, length_)));
}

}  // namespace seamflow
