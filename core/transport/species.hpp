#pragma once

#include "seamflow/linear/linear_solver.hpp"
#include "seamflow/stepping/evolving.hpp"
#include "seamflow/transport/species_equation.hpp"

namespace seamflow {

/// Solves for one species on the flow's present state. With upwinding that is a linear system; van Leer's
/// limiter is iterated on top of the same matrix.
class Species final : public Evolving {
public:
    Species(const Network& network, const SpeciesCase& species, const Case& setup, Log& log);

    const SpeciesEquation& equation() const { return equation_; }
    int linear_iterations() const { return linear_iterations_; }
    double seconds() const { return seconds_; }

    const Numbering& numbering() const override { return equation_.network().numbering(); }
    State initial_state() const override;
    void set_state(State& state, const Instant& instant) override;
    bool solve(State& state, const Instant& instant) override;
    std::string failure() const override { return equation_.species().name + ": " + failure_; }
    std::vector<double> stored() const override { return equation_.stored(); }
    int field_of(Index node) const override { return node < count(equation_.network().cells()) ? 0 : none; }

private:
    /// Residuals, and their norm relative to the concentration.
    struct Defect {
        std::vector<double> residuals;
        double size;
    };

    void update_matrix();
    Defect evaluate(State& state, bool limits);
    std::vector<double> step_from(Defect defect, double reduction);
    bool solve_linear(State& state);
    bool iterate_limiter(State& state);

    double seconds_ = 0;
    SpeciesEquation equation_;
    const Layout& layout_;
    SolverSettings settings_;
    Log& log_;
    bool matrix_is_current_ = false;
    std::unique_ptr<Matrix> matrix_;
    std::unique_ptr<LinearSolver> solver_;
    std::vector<double> weights_;  ///< turn a residual into a concentration
    int linear_iterations_ = 0;
    std::string failure_;
};

/// All species of a case.
struct Transport {
    /// Collective.
    Transport(const CoupledModel& model, Log& log);

    double setup_seconds = 0;
    std::unique_ptr<Network> network;  ///< null if there is no species
    std::vector<std::unique_ptr<Species>> species;
};

}  // namespace seamflow
