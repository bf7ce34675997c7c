#pragma once

#include "seamflow/model/turbulence/turbulence.hpp"
#include "seamflow/physics/sst.hpp"

namespace seamflow {

/// The balance of k or of omega. Convection is upwinded, and diffusion has two points, so both stay positive.
/// Neither diffuses through a boundary. Instant::feedback scales each derivative that does not add to an
/// M-matrix.
class TurbulenceTransport : public CellBalance {
public:
    void write_initial(State& state) const override;
    void take(const State& state, const Instant& instant) override;
    void update(const Instant& instant) override;
    void assemble(const Instant& instant, Equations& equations) const override;
    void store(std::vector<double>& stored) const override;
    double relative_change(const std::vector<double>& step, const State& state) const override;
    void restrain(const State& start, State& trial) const override;

protected:
    TurbulenceTransport(Assembly& assembly, const Domain& domain, const Carrier& flow, Turbulence& turbulence,
                        std::vector<Variable>& values, sst::Blended sigma);

    virtual double seed(double wall_distance) const = 0;

    /// What a change of the value is judged against.
    virtual double size(Index cell, const State& state) const = 0;

    /// What entering fluid brings, if it has this k and eddies of this length.
    virtual Variable entering(const Variable& k, double length) const = 0;

    /// Adds minus the sources, for a cell of this mass; or a whole row, and then returns false.
    virtual bool add_sources(Index cell, double mass, const Instant& instant, Equations& equation) const = 0;

    /// For the link with this position among all.
    virtual ProfileFactors diffusion_factors(std::size_t /*link*/) const { return {}; }

    double mass(Index cell) const { return flow_.readings().density(cell) * domain().volume(cell); }

    Turbulence& turbulence_;

private:
    void add_link(Index cell, const Link& link, std::size_t index, const Instant& instant,
                  Equations& equation) const;
    Variable brought_through(const Piece& piece) const;

    const Carrier& flow_;
    std::vector<Variable>& values_;
    sst::Blended sigma_;
    std::vector<Variable> outflows_;  ///< kg/s, for each link
    std::vector<Variable> brought_;   ///< for each wall
};

class TurbulentEnergy final : public TurbulenceTransport {
public:
    TurbulentEnergy(Assembly& assembly, const Domain& domain, const Carrier& flow, Turbulence& turbulence)
        : TurbulenceTransport(assembly, domain, flow, turbulence, turbulence.k(), sst::sigma_k) {}

    void mark_fields(int first, std::vector<int>& fields) const override;

private:
    double seed(double wall_distance) const override { return turbulence_.seed().k(wall_distance); }
    Variable entering(const Variable& k, double /*length*/) const override { return k; }
    bool add_sources(Index cell, double mass, const Instant& instant, Equations& equation) const override;
    double size(Index cell, const State& state) const override {
        return state[unknown(cell)] + negligible(cell);
    }
    double least_terms(Index cell) const override;

    /// The k whose eddy viscosity is a small part of the fluid's.
    double negligible(Index cell) const;
};

class SpecificDissipation final : public TurbulenceTransport {
public:
    SpecificDissipation(Assembly& assembly, const Domain& domain, const Carrier& flow, Turbulence& turbulence)
        : TurbulenceTransport(assembly, domain, flow, turbulence, turbulence.omega(), sst::sigma_omega) {}

    /// It is greatest at the walls, where it has no memory.
    void mark_fields(int /*first*/, std::vector<int>& /*fields*/) const override {}

private:
    double seed(double wall_distance) const override { return turbulence_.seed().omega(wall_distance); }
    Variable entering(const Variable& k, double length) const override;
    bool add_sources(Index cell, double mass, const Instant& instant, Equations& equation) const override;
    ProfileFactors diffusion_factors(std::size_t link) const override { return turbulence_.factors(link); }
    double size(Index cell, const State& state) const override { return state[unknown(cell)]; }
    double least_terms(Index /*cell*/) const override { return 0; }
};

}  // namespace seamflow
