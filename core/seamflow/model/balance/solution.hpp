#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "seamflow/base/instant.hpp"
#include "seamflow/coupling/derivatives.hpp"
#include "seamflow/model/domain/domain.hpp"

namespace seamflow {

/// Where a quantity stands in the whole domain. Rates are per second, and none but the storage rate is
/// negative.
struct Budget {
    double inflow = 0;
    double outflow = 0;
    double sources = 0;
    double sinks = 0;
    double decay = 0;
    double storage_rate = 0;
    double into_porous = 0;
    double out_of_porous = 0;
    double free_flow_amount = 0;
    double porous_amount = 0;
    double imbalance = 0;  ///< over the throughput

    double surplus() const { return inflow - outflow + sources - sinks - decay - storage_rate; }
    double throughput() const { return std::max(inflow + sources, outflow + sinks + decay); }
};

inline void split_by_sign(double value, double& positive, double& negative) {
    (value > 0 ? positive : negative) += std::abs(value);
}

/// sqrt(sum of volume * error^2) at the unknowns' own positions, for what the case gives as exact.
struct ErrorNorm {
    std::string name;
    std::vector<double> components;
};

/// Mass, or a species, in the present state.
class Conserved {
public:
    virtual ~Conserved() = default;

    virtual std::string amount_unit() const = 0;

    /// Per second, as the balance has it. The crossing must belong to an owned cell.
    virtual double flux(const Crossing& crossing) const = 0;

    /// Adds what happens within the owned cells.
    virtual void add_cells(Budget& budget) const = 0;

    /// Collective. What moves within the domain, which is the measure if little enters and leaves.
    virtual double turnover() const = 0;

    /// Collective. The flow moves nothing of it to speak of.
    virtual bool is_still() const = 0;

    /// Per second: what was spread over a closed domain to make its books balance.
    virtual double correction() const { return 0; }

    /// Collective.
    virtual std::vector<ErrorNorm> errors(double time) const = 0;
};

/// Collective.
Budget budget_of(const Conserved& quantity, const Domain& domain);

struct LocalFlow {
    double pressure = 0;         ///< static
    double excess_pressure = 0;  ///< over the fluid at rest
    Vec3 velocity;
};

class FlowReadings : public Conserved {
public:
    virtual LocalFlow at(const Spot& spot) const = 0;
    virtual double density(Index cell) const = 0;

    /// In the medium, over the permeability's factor.
    virtual double viscosity(Index cell) const = 0;
    virtual double permeability_factor(Index cell) const = 0;
    virtual double resting_pressure(const Vec3& point) const = 0;

    /// What the case prescribes on a wall, as far as that does not follow the state.
    virtual Vec3 given_velocity(const Piece& wall, double time) const = 0;

    /// N, on an owned wall.
    virtual Vec3 force(const Piece& wall) const = 0;

    /// Collective. Why the porous scheme may be wrong on this mesh, in its own words; or nothing.
    virtual std::string porous_scheme_warning() const = 0;

    /// Nothing sets the level of the pressure.
    virtual bool is_closed() const = 0;

    /// Collective. Heavy fluid lies above light fluid, by the species that it holds.
    virtual bool is_top_heavy() const = 0;
};

/// A cell's place in the layer at the nearest wall.
struct NearWall {
    double friction_velocity = 0;  ///< from its own stress; at a wall, from k if that gives more
    double distance = 0;
    double shift = 0;  ///< what roughness adds to that, in a cell at a wall
};

/// What a turbulence model gives the free flow and what that carries. The viscosities are in m^2/s, for any
/// cell.
class Closure {
public:
    virtual ~Closure() = default;

    /// Collective. The flow calls it as soon as it has its velocities and its fluid.
    virtual void close(const Instant& instant) = 0;

    virtual Variable eddy_viscosity(Index cell) const = 0;
    virtual double kinematic_viscosity(Index cell) const = 0;
    virtual NearWall near_wall(Index cell) const = 0;

    /// As in BoundaryState.
    virtual std::optional<Variable> wall_viscosity(const Piece& wall) const = 0;
};

/// What a liquid leaves of the pores to the fluid.
class PoreSpace {
public:
    virtual ~PoreSpace() = default;

    struct Opening {
        Variable share;
        Variable permeability;  ///< relative
    };

    /// For any porous cell. Neither is ever zero.
    virtual Opening opening(Index cell) const = 0;
};

/// The flow as it carries a scalar. The variables have derivatives if that is in the flow's system.
class Carrier {
public:
    virtual ~Carrier() = default;

    virtual const FlowReadings& readings() const = 0;

    /// It goes up whenever the flow changes.
    virtual int revision() const = 0;

    /// kg/s, kg/m^3, and kg/s.
    virtual Variable mass_flux(const Crossing& crossing, bool with_derivatives) const = 0;
    virtual Variable density(Index cell, bool with_derivatives) const = 0;
    virtual Variable mass_source(Index cell, bool with_derivatives) const = 0;

    /// For a closure. Of a free-flow cell that is owned or next to one, or of such a cell's piece.
    virtual Variable velocity(Index site, int axis) const = 0;

    /// m, in the mean over the directions along an interface face.
    virtual double slip_length(Index interface_face) const = 0;

    /// Null if the flow is laminar.
    virtual const Closure* closure() const = 0;
};

struct LocalTurbulence {
    double k = 0;               ///< m^2/s^2
    double omega = 0;           ///< 1/s
    double eddy_viscosity = 0;  ///< m^2/s
    double wall_distance = 0;
};

struct TurbulenceQuantity {
    const char* name;
    const char* unit;
    double LocalTurbulence::*member;
};

/// What fields, profiles and pictures show of it.
inline constexpr std::array turbulence_quantities{
    TurbulenceQuantity{"k", "m²/s²", &LocalTurbulence::k},
    TurbulenceQuantity{"eddy_viscosity", "m²/s", &LocalTurbulence::eddy_viscosity},
    TurbulenceQuantity{"omega", "1/s", &LocalTurbulence::omega}};

/// By the wall's law.
struct WallFriction {
    double shear = 0;     ///< Pa
    double velocity = 0;  ///< the root of the shear stress over the density
    double y_plus = 0;
    double distance = 0;  ///< of the cell's centre
};

class TurbulenceReadings {
public:
    virtual ~TurbulenceReadings() = default;

    /// For an owned cell of the free flow, and for an owned piece with a wall law.
    virtual LocalTurbulence in(Index cell) const = 0;
    virtual WallFriction on(const Piece& wall) const = 0;
};

/// The bounds that given values set to a species's exact solution. The default one is empty.
struct DataRange {
    double lowest = infinity;
    double highest = -infinity;
    std::string overdrawn_by =
        {};  ///< the place of a sink or a flux that takes from a negative concentration

    void include(double value) {
        lowest = std::min(lowest, value);
        highest = std::max(highest, value);
    }
};

/// What each cause takes from half the square of a species's concentration, per second.
struct Mixing {
    struct Rates {
        double diffusion = 0;   ///< the real one, with dispersion and eddies
        double convection = 0;  ///< the scheme for it
        double time_steps = 0;  ///< implicit Euler's

        double total() const { return diffusion + convection + time_steps; }
    };
    Rates free_flow;
    Rates porous;
};

class ScalarReadings : public Conserved {
public:
    virtual const SpeciesCase& species() const = 0;
    virtual bool lives_in(Index cell) const = 0;
    virtual double at(const Spot& spot) const = 0;

    /// Collective. Of this rank's given values, with the initial ones if asked.
    virtual DataRange range_of_data(double time, bool with_initial) const = 0;

    /// Collective. The share of the flow through the boundary that enters where it has no condition.
    virtual double unconditioned_inflow() const = 0;

    /// On this rank.
    virtual Mixing mixing_rates() const = 0;
};

/// All that results may know of the model: its present state, read by cells and faces.
struct Solution {
    const Case& setup;
    const Domain& domain;
    const FlowReadings& flow;
    std::vector<const ScalarReadings*> scalars;  ///< in the case's order
    const TurbulenceReadings* turbulence;        ///< null if the flow is laminar

    const Communicator& communicator() const { return domain.communicator(); }

    /// The flow for `none`.
    const Conserved& quantity(Index scalar) const {
        return scalar == none ? static_cast<const Conserved&>(flow) : *scalars[scalar];
    }

    /// The values of StateVariable.
    std::vector<double> state_at(const Spot& spot, double time) const;
};

/// Collective. The least and the greatest value in any cell.
std::pair<double, double> range_of(const ScalarReadings& scalar, const Domain& domain);

}  // namespace seamflow
