#pragma once

#include <optional>
#include <vector>

#include "seamflow/model/balance/kept_bound.hpp"
#include "seamflow/model/balance/site_balance.hpp"
#include "seamflow/model/species/diffusion.hpp"
#include "seamflow/model/species/eddy_mixing.hpp"
#include "seamflow/model/species/van_leer.hpp"

namespace seamflow {

/// The balance of one species in each cell, over its capacity in the free flow:
///
///     d(m c)/dt + sum over passages of (Q c^up + F) + lambda m c = V q + s c.
///
/// Q is the mass flux over the reference density, and F the diffusive flux. m is the fluid's volume at that
/// density, plus the solid's share. s is the fluid that arises in the cell, taken from the same discrete Q
/// and m, so a uniform concentration solves this exactly. An immobile species has no passages. Vapour and
/// what is dissolved in a liquid have no s: evaporation changes their concentration.
///
/// species.cpp has it as a balance, species_carriage.cpp takes m and Q from the flow, species_equation.cpp
/// has its terms, species_bound.cpp what a nonlinear scheme keeps, species_readings.cpp what others may read,
/// and species_diagnostics.cpp what it knows of its own accuracy.
class Species : public SiteBalance, public ScalarReadings {
public:
    /// `acts_on_flow` says that it is in the flow's system.
    Species(Assembly& assembly, const Case& setup, Index index, const Network& network, const Carrier& flow,
            bool acts_on_flow, Log& log);

    /// Collective. Throws InputError if nothing sets the level of the steady concentration: on the flow's
    /// present state if that is its solution, and else on any.
    void require_level(bool knows_flow);

    void attach() override { first_capacity_ = add_stores(); }
    void describe(Traits& traits) const override;
    void write_initial(State& state) const override;
    void take(const State& state, const Instant& instant) override;
    void update(const Instant& instant) override;
    bool keeps_jacobian(const Instant& instant) const override;
    void assemble(const Instant& instant, Equations& equations) const override;
    void finish(const Instant& instant, bool has_new_jacobian) override;
    void describe(LinearSystem& system) const override;
    void store(std::vector<double>& stored) const override;
    void weigh(double tolerance, Floor floor, std::vector<double>& weights) const override;
    double relative_change(const std::vector<double>& step, const State& state) const override;
    void restrain(const State& start, State& trial) const override;
    bool is_at_rest() const override { return is_still(); }
    void disturb(State& state) const override;

    const SpeciesCase& species() const override { return species_; }
    std::string amount_unit() const override { return species_.amount_unit(); }
    bool lives_in(Index cell) const override {
        return !species_.is_porous_only() || domain().is_porous(cell);
    }
    double at(const Spot& spot) const override;
    double flux(const Crossing& crossing) const override;
    void add_cells(Budget& budget) const override;
    bool is_still() const override;
    double turnover() const override;
    std::vector<ErrorNorm> errors(double time) const override;
    DataRange range_of_data(double time, bool with_initial) const override;
    double unconditioned_inflow() const override;
    Mixing mixing_rates() const override;

protected:
    /// What holds and moves it.
    struct Carriage {
        std::vector<Variable> capacities;  ///< m, by row
        std::vector<Variable> flows;       ///< kg/s, by passage
        std::vector<Variable> mixings;     ///< a factor on each passage's diffusion; it may be empty
    };

    /// Sets `carriage()`. By default the fluid alone holds and moves it.
    virtual void update_carriage();

    /// The concentration that an unknown stands for.
    virtual Variable value_for(Index /*site*/, const Variable& unknown) { return unknown; }

    /// V q in a cell, or what arises on a face.
    virtual Variable source_in(Index row, const Instant& instant);
    virtual std::vector<Tensor> porous_tensors() const;

    /// Collective. Makes `carriage` that of the fluid, if the flow has changed.
    void follow_flow(Carriage& carriage);
    Carriage& carriage() { return carriage_; }

    const Network& network() const { return network_; }
    const Carrier& fluid() const { return flow_; }
    double reference_density() const { return reference_density_; }
    Variable variable(Index site) const { return {values_[site], indices_[site]}; }
    void set_variable(Index site, const Variable& value) {
        values_[site] = value.value;
        indices_[site] = value.unknown;
    }
    const SpeciesBoundary::Condition& condition_on(Index piece) const { return boundary_[piece]; }
    bool has_value(Index piece) const { return boundary_[piece].has_value(); }

    /// What the case gives outside an outer piece; without a condition, the initial value.
    double outside_value(const Piece& piece, double time) const;
    Variable on_face(const Piece& piece) const;
    Variable capacity(Index row) const { return carriage_.capacities[row]; }
    Unary<Variable> flow(Index passage) const { return (1 / reference_density_) * carriage_.flows[passage]; }

    /// Q c^up + F.
    Variable flux_along(Index passage) const;

    /// d(m (c - datum))/dt in a cell.
    double storage_rate(Index row, double datum) const {
        return storage_weight_ * capacity(row).value * (values_[row_sites()[row]] - datum) -
               (rows_[row].amount_history - datum * rows_[row].capacity_history);
    }

private:
    /// The numbering keeps `boundary`.
    Species(Assembly& assembly, const Case& setup, Index index, const Network& network, const Carrier& flow,
            bool acts_on_flow, Log& log, const std::shared_ptr<const SpeciesBoundary>& boundary);

    /// For each row. On a face only the first two count.
    struct Coefficients {
        Variable source;   ///< V q
        Variable given;    ///< by the law of an outer face
        Variable outflow;  ///< the sum of Q, if there is no s
        Variable injection;
        Variable injected;
        double capacity_history = 0;
        double amount_history = 0;
    };

    /// One row of the diffusion's map, applied to the values.
    struct MolecularFlux {
        double value;
        const Species* species;
        Index passage;

        void propagate(double weight, Gradient& gradient) const;
    };

    using DiffusiveFlux = Binary<Variable, MolecularFlux>;

    void take_given_values(double time);
    Variable capacity_in_fluid(Index cell) const;
    void follow_passages(Carriage& carriage);
    void update_cell(Index row, const Instant& instant);

    std::optional<KeptBound::Bound> find_bound(const Instant& instant) const;
    void include_boundary(double time, KeptBound& bound) const;
    void keep_bound(const Instant& instant);

    MolecularFlux molecular_flux(Index passage) const {
        return {diffusion_.weighed ? diffusion_.weighed->flux(passage)
                                   : diffusion_.fluxes.product(passage, values_),
                this, passage};
    }
    Variable mixing(Index passage) const {
        return carriage_.mixings.empty() ? Variable{1} : carriage_.mixings[passage];
    }
    DiffusiveFlux diffusive_flux(Index passage) const { return mixing(passage) * molecular_flux(passage); }
    double face_conductance(Index passage) const;
    Binary<Unary<Variable>, DiffusiveFlux> flux_to_face(Index passage) const;
    Unary<Variable> rounding_of_upwind(Index passage) const;
    template <class Sum>
    void add_surplus_flux(Index passage, double sign, Sum& sum) const;
    void add_cell(Index row, const Instant& instant, Equations& equation) const;
    void add_face_condition(Index row, Equations& equation) const;
    double passage_flux(Index passage) const;
    void include_source(double source, double value, const Law& law, const std::string& place,
                        DataRange& range) const;
    void include_boundary_data(const Piece& piece, DataRange& range) const;
    void add_mixing_along(Index index, Mixing& mixing) const;
    double mixing_by_step(Index row) const;

    const Case& setup_;
    const SpeciesCase& species_;
    Index index_;
    const Network& network_;
    const Carrier& flow_;
    bool acts_on_flow_;
    bool has_laws_;
    bool acts_on_itself_;
    bool is_conservative_;  ///< it has no s
    bool keeps_bound_;      ///< by a nonlinear porous scheme
    bool is_layered_;       ///< upwinded, and a part of the fluid's weight
    Log& log_;
    double reference_density_;
    const SpeciesBoundary& boundary_;
    std::optional<VanLeer> van_leer_;
    std::optional<EddyMixing> eddies_;

    Index first_capacity_ = 0;    ///< among the system's stored quantities
    std::vector<double> values_;  ///< by site
    std::vector<Index> indices_;  ///< of their unknowns, or of the intermediates that they are
    Carriage carriage_;
    Diffusion diffusion_;
    std::optional<KeptBound::Bound> bound_;
    std::vector<Coefficients> rows_;
    std::optional<double> given_time_;
    double storage_weight_ = 0;
    bool has_warned_ = false;  ///< of the porous scheme
    int flow_revision_ = none;
    std::pair<int, double> assembled_for_{none, 0};  ///< the flow's revision and the storage weight
};

}  // namespace seamflow
