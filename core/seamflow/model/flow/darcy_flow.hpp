#pragma once

#include <optional>
#include <span>
#include <vector>

#include "seamflow/base/numbering.hpp"
#include "seamflow/coupling/free_flow_scheme.hpp"
#include "seamflow/coupling/weighed_fluxes.hpp"
#include "seamflow/model/domain/domain.hpp"
#include "seamflow/model/flow/boundary_head.hpp"
#include "seamflow/model/flow/forchheimer.hpp"

namespace seamflow {

/// What follows the state on a facet. Whatever is set replaces the given value.
struct FacetState {
    std::optional<Variable> value;    ///< the excess pressure, or the outflow in m^3/s
    std::optional<Property> density;  ///< of fluid that enters
};

/// The medium's mass balance, for any porous scheme:
///
///     phi |K| d(rho)/dt + sum over faces of (rho / mu)^up F = Q_K.
class DarcyFlow {
public:
    /// Numbers the owned unknowns, and discretizes. `facet_states` has an entry for each facet, or none, and
    /// must outlive this.
    DarcyFlow(const Domain& whole, const Case& setup, const FluidLaw& fluid,
              std::span<const FacetState> facet_states, Numbering& numbering);

    void connect(Numbering& numbering);
    Index unknown(Index cell) const { return unknowns_[cell]; }

    /// `none` unless the velocity is an unknown.
    Index velocity_unknown(Index cell, int axis) const {
        return drag_ ? drag_->velocity(cell, axis).unknown : none;
    }

    /// Whether the fluid's resistance is the mean over both cells of a face, in place of the upstream one's.
    bool averages_viscosity() const { return averages_viscosity_; }

    /// Gives the rows of a cell's velocity, if it is an unknown, the scale of the cell's mass balance.
    void share_scales(std::vector<double>& scales) const;

    /// Collective. See LinearSystem::drag_ratio.
    double drag_ratio() const {
        return communicator_.sum(drag_ ? drag_->sum_of_ratios(states_) : 0) /
               communicator_.sum(domain_.part.owned_cells);
    }

    /// Visits the pressures.
    void for_each_unknown(const UnknownVisitor& visit) const;
    const std::string& warning() const { return maps_.warning; }

    /// Collective. The two together set the state to which the members below refer. Each takes an item for
    /// each facet, or null if there is no interface: the scheme's datum, and the mass flux out of the medium.
    void update(std::span<const double> state, const Instant& instant, const Dependents* interface_data);
    void update_facet_fluxes(const Dependents* interface_fluxes);

    /// Collective. See BoundaryHead::settle.
    bool settle_inflows(double slack, const Communicator& communicator);
    std::vector<double> implied_heads() const {
        return head_ ? head_->implied(facet_mass_flux_, states_, communicator_) : std::vector<double>();
    }
    void hold_heads(std::span<const double> heads) {
        if (head_) {
            head_->hold(heads);
        }
    }
    bool weighs_sides() const { return weighed_.has_value(); }
    bool holds_inflows() const { return head_.has_value(); }

    void assemble(const Instant& instant, Equations& equations) const;
    void store(std::span<double> stored) const;

    const FluidState& fluid(Index cell) const { return states_[cell]; }
    MappedValue excess_pressure(Index sample) const { return {maps_.sample_value, sample, inputs_}; }

    /// F = mu v.n |sigma| out of a facet whose value the scheme is given.
    MappedValue darcy_flux(Index facet) const { return {maps_.facet_flux, facet, inputs_}; }

    /// With the static pressure, whatever the unknown is. `cell` and the sample's cell must be owned.
    FlowSample flow_at(Index cell, const Vec3& point) const;
    FlowSample flow_at(Index sample) const;

    /// Adds the product of `weights` and -K/mu (grad p - rho g) at the sample to the open item of `sum`.
    void add_velocity(Index sample, const Vec3& weights, Dependents& sum) const;

    /// For owned cells and their faces; fluxes are along the face's normal.
    double mass_flux(Index face) const;
    double facet_mass_flux(Index facet) const { return facet_mass_flux_[facet].value; }
    auto mass_source(Index cell) const {
        return mesh_.volume(cell) * fluid_.local(states_[cell].excess_pressure).mass_source + sources_[cell];
    }

    /// The same with derivatives, added to the open item of `sum`: for an inner face, a facet, and a cell's
    /// mean.
    void add_mass_flux(Index face, Dependents& sum) const;
    void add_facet_mass_flux(Index facet, Dependents& sum) const { sum.add(facet_mass_flux_[facet]); }
    void add_mean_velocity(Index cell, int axis, Dependents& sum) const;

    Vec3 velocity(Index cell, const Vec3& point) const;

private:
    void discretize(const Case& setup);
    void update_given_values(double time);
    std::optional<double> find_bound() const;
    void weigh_sides(double feedback);
    Tensor inverse_moments(Index cell) const;
    void write_inputs(const Dependents* interface_data, const Dependents* static_inputs,
                      Dependents& inputs) const;
    FlowSample static_flow(Index cell, const Vec3& point, double unknown) const;
    bool has_force(int axis) const {
        return axis < mesh_.dimension() && (!domain_.forchheimer.empty() || fluid_.has_body_force(axis));
    }
    template <class Visit>
    void for_each_outflow(Index cell, const Visit& visit) const;
    void define_velocity(Index cell, int axis, Equations& equations) const;
    Binary<Unary<Property>, Variable> stored_mass(Index cell) const;
    auto face_mass_flux(Index face) const;
    double volume_flux(Index face) const;
    Variable facet_value(Index facet) const;

    const PorousDomain& domain_;
    const Mesh& mesh_;
    const FluidLaw& fluid_;
    std::span<const Sample> samples_;
    std::span<const FacetState> facet_states_;
    bool averages_viscosity_;
    Communicator communicator_;
    FluxMaps maps_;
    std::optional<WeighedFluxes>
        weighed_;  ///< in place of its fluxes between cells, if the scheme is to keep a bound
    std::optional<double> bound_;
    const std::vector<Index>& order_;
    std::vector<double> inner_shares_;  ///< of each face's resistance, if the viscosity is averaged
    std::vector<Index> unknowns_;       ///< for each cell

    std::optional<ForchheimerDrag> drag_;
    bool is_total_;  ///< the unknown is p + rho v^2 / 2
    std::optional<BoundaryHead> head_;
    double inertia_ = 1;
    std::optional<double> time_;
    std::vector<double> sources_;       ///< kg/s, for each owned cell
    std::vector<double> facet_values_;  ///< the excess pressure, or the outflow in m^3/s
    std::vector<FluidState> states_;
    Dependents inputs_;         ///< of the scheme's maps
    Dependents static_inputs_;  ///< the same without the head of leaving fluid
    Dependents facet_mass_flux_;
};

}  // namespace seamflow
