#pragma once

#include <vector>

#include "seamflow/model/turbulence/cell_links.hpp"
#include "seamflow/model/turbulence/relay.hpp"
#include "seamflow/model/turbulence/seed.hpp"
#include "seamflow/model/turbulence/wall_layers.hpp"
#include "seamflow/model/turbulence/wall_profiles.hpp"

namespace seamflow {

/// The eddy viscosity, and all else that follows from k, omega and the velocity.
class Turbulence final : public Closure, public TurbulenceReadings {
public:
    /// Collective. The relays are in the flow's system, for the eddy viscosity and for F1.
    Turbulence(const Case& setup, const Domain& domain, const Carrier& flow, Relay& viscosities,
               Relay& blendings);

    /// In an owned cell, per unit of mass.
    struct Sources {
        Variable production;
        Variable omega_production;
        Variable cross_diffusion;
        Variable blending;
        std::optional<Variable> wall_omega;  ///< in a cell at a wall, where it replaces the balance
    };

    const CellLinks& links() const { return links_; }
    const Seed& seed() const { return seed_; }
    double wall_distance(Index cell) const { return walls_.distances[cell]; }
    const ProfileFactors& factors(std::size_t link) const { return factors_[link]; }
    const InflowTurbulence& inflow(Index patch) const { return inflows_[patch]; }
    const Sources& sources(Index cell) const { return sources_[cell]; }
    Variable blending(Index cell) const { return blendings_.variable(cell, shared_[cell][1]); }

    /// Of a cell, or of a piece that fluid may enter by.
    const std::array<Variable, 3>& velocity(Index site) const { return velocities_[site]; }

    /// By cell. The transports write them.
    std::vector<Variable>& k() { return k_; }
    std::vector<Variable>& omega() { return omega_; }

    void close(const Instant& instant) override;
    Variable eddy_viscosity(Index cell) const override {
        return viscosities_.variable(cell, shared_[cell][0]);
    }
    double kinematic_viscosity(Index cell) const override { return shared_[cell][2]; }
    std::optional<Variable> wall_viscosity(const Piece& wall) const override;
    NearWall near_wall(Index cell) const override {
        return {near_wall_[cell][0], near_wall_[cell][1], near_wall_[cell][2]};
    }

    LocalTurbulence in(Index cell) const override;
    WallFriction on(const Piece& wall) const override;

private:
    Index owned_cells() const { return domain_.free_flow()->owned_cells(); }
    void take_velocities();
    Variable squared_strain(Index cell) const;
    Variable gradient_product(Index cell) const;
    void close_cell(Index cell);
    template <class Quantity>
    Variable mean_over_walls(Index cell, const Quantity& quantity) const;
    Variable wall_omega(Index cell, const WallLayers::Layer& layer) const;

    const Domain& domain_;
    const Carrier& flow_;
    LawEvaluator& laws_;
    Relay& viscosities_;
    Relay& blendings_;
    CellLinks links_;
    NearestWalls walls_;
    std::vector<ProfileFactors> factors_;    ///< for each link
    std::vector<InflowTurbulence> inflows_;  ///< for each patch
    std::vector<double> wall_areas_;         ///< of each owned cell
    Seed seed_;
    WallLayers layers_;

    std::vector<Variable> k_;
    std::vector<Variable> omega_;
    std::vector<std::array<Variable, 3>> velocities_;
    std::vector<Sources> sources_;
    std::vector<Vec3> shared_;     ///< by site, from their owners: nu_t, F1 and nu
    std::vector<Vec3> near_wall_;  ///< the same for NearWall
};

}  // namespace seamflow
