#include "seamflow/model/species/species.hpp"

#include <algorithm>
#include <numbers>

#include "seamflow/base/errors.hpp"

namespace seamflow {

Species::Species(Assembly& assembly, const Case& setup, Index index, const Network& network,
                 const Carrier& flow, bool acts_on_flow, Log& log)
    : Species(assembly, setup, index, network, flow, acts_on_flow, log,
              std::make_shared<SpeciesBoundary>(setup, index, network.domain(), log)) {}

Species::Species(Assembly& assembly, const Case& setup, Index index, const Network& network,
                 const Carrier& flow, bool acts_on_flow, Log& log,
                 const std::shared_ptr<const SpeciesBoundary>& boundary)
    : SiteBalance(assembly, network.domain(), [boundary](Index site) { return boundary->has_unknown(site); }),
      setup_(setup),
      species_(setup.species[index]),
      index_(index),
      network_(network),
      flow_(flow),
      acts_on_flow_(acts_on_flow),
      has_laws_(!species_.laws().empty()),
      acts_on_itself_(std::ranges::any_of(
          species_.laws(), [&](const Law* law) { return law->uses(StateVariable::species + index); })),
      is_conservative_(species_.role == SpeciesCase::Role::dissolved ||
                       species_.role == SpeciesCase::Role::vapour),
      keeps_bound_(species_.is_mobile && species_.role <= SpeciesCase::Role::dissolved && setup.porous &&
                   setup.porous->is_one_sided()),
      is_layered_(!species_.uses_van_leer && norm(setup.gravity) > 0 &&
                  setup.fluid_laws.density.uses(StateVariable::species + index)),
      log_(log),
      reference_density_(setup.fluid->at(0).density),
      boundary_(*boundary),
      values_(domain().sites(), 0),
      indices_(domain().sites(), none),
      rows_(rows()) {
    if (species_.uses_van_leer) {
        van_leer_.emplace(network, species_.negligible_difference);
    }
    if (van_leer_ && norm(setup.gravity) > 0 &&
        setup.fluid_laws.density.uses(StateVariable::species + index)) {
        van_leer_->conserve_potential_energy(network, boundary_, species_.diffusivity);
    }
    if (flow.closure() != nullptr && !species_.is_porous_only()) {
        eddies_.emplace(*flow.closure(), domain(), setup, species_);
    }
}

void Species::require_level(bool knows_flow) {
    using enum SpeciesCondition::Kind;
    bool is_set = species_.role != SpeciesCase::Role::carried || species_.decay > 0 || species_.injected ||
                  acts_on_itself_;
    for (const Piece& piece : domain().pieces()) {
        if (const SpeciesCondition::Kind kind = boundary_[piece.site].kind;
            species_.is_mobile && piece.is_owned && !piece.is_interface) {
            const bool lets_in = knows_flow ? flow_.readings().flux(piece.crossing) < 0 : !piece.is_shut;
            is_set = is_set || kind == value || (kind != outflow && lets_in);
        }
    }
    if (!domain().communicator().any(is_set)) {
        throw InputError(
            species_.place, "nothing sets the level of the steady concentration",
            species_.is_mobile
                ? "Give a boundary a value, or the species a decay, or the case a [time] table."
                : "Give the species a decay or a source that depends on it, or the case a [time] table.");
    }
}

// Evaporation is too nonlinear for a limiter to be left to a slower iteration.
void Species::describe(Traits& traits) const {
    traits.is_linear = traits.is_linear && !van_leer_ && !acts_on_itself_ && !keeps_bound_;
    traits.has_fixed_matrix = traits.has_fixed_matrix && !acts_on_itself_ && !keeps_bound_;
    traits.has_limiter = traits.has_limiter || (van_leer_ && !setup_.evaporation);
    traits.prefers_matrix_alone =
        traits.prefers_matrix_alone || (van_leer_ && !acts_on_flow_ && !setup_.evaporation);
    traits.has_feedback = traits.has_feedback || keeps_bound_ || (van_leer_ && acts_on_flow_);
    const Box bounds = domain().bounds();
    double diffusivity = species_.diffusivity;
    if (const PorousDomain* medium = domain().medium();
        species_.porous_diffusivity && medium->part.owned_cells > 0) {
        diffusivity = std::max(diffusivity, species_.porous_diffusivity(medium->mesh().data(), 0,
                                                                        medium->mesh().centre(0))[0][0]);
    }
    const double time = std::pow(std::min(bounds.extent(0), bounds.extent(1)), 2) /
                        std::max(domain().communicator().max(diffusivity), 1e-12);
    traits.shortest_time = std::min(traits.shortest_time, time);
    traits.longest_time = std::max(traits.longest_time, time);
}

void Species::write_initial(State& state) const {
    for (const Index site : row_sites()) {
        const Index cell = domain().is_cell(site) ? site : domain().piece(site).cell;
        state[unknown(site)] = species_.initial_in(domain().is_porous(cell))(domain().position(cell));
    }
}

double Species::outside_value(const Piece& piece, double time) const {
    const SpeciesBoundary::Condition& condition = boundary_[piece.site];
    if (condition.law != nullptr) {
        return condition.law->given()(condition.point, time);
    }
    const bool is_fresh_air = species_.role == SpeciesCase::Role::heat && !piece.is_shut;
    return species_.initial_in(piece.is_porous() && !is_fresh_air)(condition.point);
}

void Species::take_given_values(double time) {
    for (const Piece& piece : domain().pieces()) {
        const SpeciesBoundary::Condition& condition = boundary_[piece.site];
        if (condition.law == nullptr && (!piece.is_shut || setup_.evaporation) && !piece.is_interface) {
            values_[piece.site] = outside_value(piece, time);
        } else if (condition.law != nullptr && !condition.has_unknown) {
            values_[piece.site] =
                outside_value(piece, time) *
                (condition.kind == SpeciesCondition::Kind::flux ? piece.area() / species_.capacity : 1);
        }
    }
}

Variable Species::on_face(const Piece& piece) const {
    return variable(boundary_[piece.site].has_value() ? piece.site : piece.cell);
}

void Species::take(const State& state, const Instant& instant) {
    if (std::exchange(given_time_, instant.time) != instant.time) {
        take_given_values(instant.time);
    }
    for (Index site = 0; site < count(values_); ++site) {
        if (unknown(site) != none) {
            set_variable(site, value_for(site, {state[unknown(site)], unknown(site)}));
        }
    }
    std::vector<Variable>* column = laws().column(StateVariable::species + index_);
    for (Index site = 0; column != nullptr && site < count(values_); ++site) {
        (*column)[site] = domain().is_cell(site) ? variable(site) : on_face(domain().piece(site));
    }
}

Variable Species::source_in(Index row, const Instant& /*instant*/) {
    const Index cell = row_sites()[row];
    const Law& source = domain().is_porous(cell) ? species_.porous_source : species_.source;
    if (row >= cell_rows() || source.is_zero()) {
        return {};
    }
    const auto total = (domain().volume(cell) / species_.capacity) * laws().evaluate(source, cell);
    return source.follows_state() ? laws().define(total) : Variable{total.value};
}

void Species::update_cell(Index row, const Instant& instant) {
    const Index cell = row_sites()[row];
    Coefficients& own = rows_[row];
    own.amount_history = instant.is_steady() ? 0 : instant.history[first_row() + row];
    own.capacity_history = instant.is_steady() ? 0 : instant.history[first_capacity_ + row];
    own.source = source_in(row, instant);
    if (is_conservative_) {
        own.outflow = laws().define_sum([&](Dependents& sum) {
            for (const Index end : network_.ends_at(cell)) {
                sum.add(Network::sign(end) * flow(end / 2));
            }
        });
    }
    if (species_.injected) {
        const Variable added = flow_.mass_source(cell, acts_on_flow_);
        own.injection = laws().define((added.value > 0 ? 1 / reference_density_ : 0) * added);
        own.injected = laws().evaluate(*species_.injected, cell);
    }
}

void Species::update(const Instant& instant) {
    update_carriage();
    storage_weight_ = instant.storage_weight;
    for (Index row = 0; row < rows(); ++row) {
        if (row < cell_rows()) {
            update_cell(row, instant);
            continue;
        }
        if (const SpeciesBoundary::Condition& condition = boundary_[row_sites()[row]];
            condition.law != nullptr) {
            rows_[row].given = laws().evaluate(*condition.law, row_sites()[row], condition.point);
        }
        rows_[row].source = source_in(row, instant);
    }
    if (keeps_bound_) {
        keep_bound(instant);
    }
    if (van_leer_) {
        van_leer_->update(values_, carriage_.flows, reference_density_, bound_,
                          instant.inertia == 0 ? std::nullopt : std::optional(instant.feedback));
    }
}

bool Species::keeps_jacobian(const Instant& instant) const {
    const auto is_rejection = [](const SpeciesCondition& condition) {
        return condition.kind == SpeciesCondition::Kind::rejection;
    };
    return !has_laws_ && !keeps_bound_ && !species_.injected && assembled_for_.first == flow_.revision() &&
           std::abs(instant.storage_weight - assembled_for_.second) <= 1e-12 * instant.storage_weight &&
           std::ranges::none_of(species_.boundary.values, is_rejection) &&
           std::ranges::none_of(species_.porous_boundary.values, is_rejection);
}

void Species::finish(const Instant& instant, bool has_new_jacobian) {
    SiteBalance::finish(instant, has_new_jacobian);
    assembled_for_ = has_new_jacobian ? std::pair(flow_.revision(), instant.storage_weight) : assembled_for_;
}

void Species::describe(LinearSystem& system) const {
    if (!van_leer_) {
        return;
    }
    system.unassembled = [this, others = system.unassembled, changes = values_, outflows = values_,
                          entries = std::vector<double>()](const double* x, double* y) mutable {
        if (others) {
            others(x, y);
        }
        if (domain().communicator().size() > 1) {
            entries.assign(x, x + assembly().layout->owned());
            assembly().layout->update_ghosts(entries);
            x = entries.data();
        }
        for (Index site = 0; site < count(changes); ++site) {
            changes[site] = unknown(site) == none ? 0 : x[unknown(site)];
        }
        std::ranges::fill(outflows, 0);
        van_leer_->add_derivative(changes, outflows);
        for (Index row = 0; row < cell_rows(); ++row) {
            y[first_row() + row] += outflows[row_sites()[row]];
        }
    };
}

// m c in the rows, and m beyond them.
void Species::store(std::vector<double>& stored) const {
    stored.resize(first_capacity_ + cell_rows());
    for (Index row = 0; row < cell_rows(); ++row) {
        stored[first_row() + row] = capacity(row).value * values_[row_sites()[row]];
        stored[first_capacity_ + row] = capacity(row).value;
    }
}

// Against its terms, which a uniform concentration does not have; so also against a thousandth of its size. A
// row's residual is the curvature of the solution, and on a fine grid the error is thousands of times larger.
void Species::weigh(double tolerance, Floor /*floor*/, std::vector<double>& weights) const {
    constexpr double round_off = 16 * std::numeric_limits<double>::epsilon();
    std::vector<double> sums{0, static_cast<double>(rows())};
    for (const Index site : row_sites()) {
        sums[0] += values_[site] * values_[site];
    }
    domain().communicator().sum_each(sums);
    const double allowed =
        std::max({tolerance * root_mean_square(assembly().residuals.term_sizes),
                  std::max(1e-3 * tolerance, 1e-14) * std::sqrt(sums[0] / std::max(sums[1], 1.0)), 1e-100});
    for (Index row = 0; row < rows(); ++row) {
        weights[first_row() + row] =
            1 / (std::sqrt(sums[1]) *
                 (allowed * scale(row) + round_off * assembly().residuals.operand_sizes[first_row() + row]));
    }
}

double Species::relative_change(const std::vector<double>& step, const State& state) const {
    std::vector<double> least(3, infinity);  // of the value, of its negative, and of the change's
    for (Index row = first_row(); row < first_row() + cell_rows(); ++row) {
        least[0] = std::min(least[0], state[row]);
        least[1] = std::min(least[1], -state[row]);
        least[2] = std::min(least[2], -std::abs(step[row]));
    }
    domain().communicator().min_each(least);
    return least[2] == 0 ? 0
                         : -least[2] / std::max({-least[1] - least[0], -least[2], 1e-6 * std::abs(least[0])});
}

// Saturating kinetics such as c / (K + c) have a pole just below zero, and false solutions beyond it. So one
// step takes at most 99 % of a concentration, until next to nothing is left.
void Species::restrain(const State& start, State& trial) const {
    if (!acts_on_itself_ || species_.capacity != 1) {
        return;
    }
    const auto before = std::span(start).subspan(first_row(), rows_.size());
    const double largest = domain().communicator().max(before.empty() ? 0 : std::ranges::max(before));
    if (domain().communicator().any(!before.empty() && std::ranges::min(before) < -1e-3 * largest)) {
        return;
    }
    for (Index row = first_row(); row < first_row() + rows(); ++row) {
        trial[row] = start[row] > 1e-7 * largest && trial[row] < 0 ? 0.01 * start[row] : trial[row];
    }
}

// By rolls about as wide as they are high.
void Species::disturb(State& state) const {
    const auto [lowest, highest] = range_of(*this, domain());
    const Box bounds = domain().bounds();
    const auto up = static_cast<int>(
        std::ranges::max_element(setup_.gravity.components, {}, [](double g) { return std::abs(g); }) -
        setup_.gravity.components.begin());
    int along = up == 0 ? 1 : 0;
    along = setup_.dimension == 3 && bounds.extent(3 - up - along) > bounds.extent(along) ? 3 - up - along
                                                                                          : along;
    const double step = setup_.free_flow && domain().free_flow()->is_periodic(along) ? 2 : 1;
    const double rolls = step * std::max(1.0, std::round(bounds.extent(along) / bounds.extent(up) / step));
    for (const Index cell : row_sites().first(cell_rows())) {
        const Vec3 way = std::numbers::pi * (domain().position(cell) - bounds.min);
        state[unknown(cell)] += 0.1 * (highest - lowest) * std::sin(way[up] / bounds.extent(up)) *
                                std::cos(rolls * way[along] / bounds.extent(along));
    }
}

}  // namespace seamflow
