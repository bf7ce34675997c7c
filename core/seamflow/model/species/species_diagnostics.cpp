// What a species can say of its own accuracy: the bounds that its data set, and what mixes it.

#include <algorithm>
#include <cmath>

#include "seamflow/model/species/species.hpp"

namespace seamflow {
namespace {

const std::string& place_of(const Law* law, const Assignments<SpeciesCondition>& boundary) {
    const auto found =
        std::ranges::find(boundary.values, law, [](const SpeciesCondition& given) { return &given.value; });
    return boundary.selections.at(found - boundary.values.begin()).place;
}

}  // namespace

// A source lifts the upper bound. A sink lowers the lower one to zero, or without end for heat, or if it goes
// on taking where nothing is left. One that follows a species without a unit may well be meant to draw it
// below zero.
void Species::include_source(double source, double value, const Law& law, const std::string& place,
                             DataRange& range) const {
    const bool is_amount = species_.capacity == 1 && amount_unit() != "J";
    const bool follows_species = law.uses(StateVariable::species + index_);
    if (source > 0) {
        // A sink such as -k c turns into a source where the solver's noise is negative, and stops at zero.
        if (follows_species && value < 0) {
            range.highest = std::max(range.highest, 0.0);
        } else {
            range.highest = infinity;
        }
    } else if (source < 0 && (!is_amount || (value < 0 && species_.unit.empty() && follows_species))) {
        range.lowest = -infinity;
    } else if (source < 0) {
        range.include(0);
        range.overdrawn_by = value < 0 ? place : range.overdrawn_by;
    }
}

// Fluid that enters with a given flux brings that flux over its volume flow, as in Danckwerts's condition.
void Species::include_boundary_data(const Piece& piece, DataRange& range) const {
    using enum SpeciesCondition::Kind;
    const SpeciesBoundary::Condition& condition = boundary_[piece.site];
    const Index passage = network_.passage_to(piece);
    const double leaving = flow(passage).value;
    if (condition.kind == flux && !condition.is_diffusive && leaving < 0 && passage_flux(passage) <= 0) {
        range.include(passage_flux(passage) / leaving);
    } else if (condition.kind == flux || condition.kind == rejection) {
        include_source(
            leaving * values_[piece.cell] - passage_flux(passage), on_face(piece).value, *condition.law,
            place_of(condition.law, piece.is_porous() ? species_.porous_boundary : species_.boundary), range);
    } else if (condition.kind == value || (condition.kind == open && leaving < 0)) {
        range.include(values_[piece.site]);
    }
}

// Evaporation cools, and thickens a solution. A steady state that only laws hold in place is where they
// vanish, so their signs say nothing.
DataRange Species::range_of_data(double time, bool with_initial) const {
    if (species_.role > SpeciesCase::Role::dissolved) {
        return {-infinity, infinity};
    }
    const std::string source = species_.place + ".source";
    const std::string porous_source = species_.place + ".porous_source";
    DataRange range = species_.role == SpeciesCase::Role::dissolved ? DataRange{0, infinity} : DataRange();
    bool has_values = setup_.time || species_.decay > 0 || species_.injected;
    for (Index row = 0; row < cell_rows(); ++row) {
        const Index cell = row_sites()[row];
        const bool is_porous = domain().is_porous(cell);
        if (with_initial && setup_.time) {
            range.include(species_.initial_in(is_porous)(domain().position(cell), time));
        }
        include_source(rows_[row].source.value, values_[cell],
                       is_porous ? species_.porous_source : species_.source,
                       is_porous ? porous_source : source, range);
        if (rows_[row].injection.value > 0) {
            range.include(rows_[row].injected.value);
        }
    }
    if (species_.decay > 0) {
        range.include(0);
    }
    for (const Piece& piece : domain().pieces()) {
        if (species_.is_mobile && piece.is_owned && !piece.is_interface) {
            include_boundary_data(piece, range);
            has_values = has_values || boundary_[piece.site].kind == SpeciesCondition::Kind::value ||
                         flow(network_.passage_to(piece)).value < 0;
        }
    }
    return domain().communicator().any(has_values) ? range : DataRange{-infinity, infinity};
}

// Central differences take nothing. A passage that only one of its cells has counts half.
void Species::add_mixing_along(Index index, Mixing& mixing) const {
    const Passage& passage = network_.passages()[index];
    Mixing::Rates& rates = domain().is_porous(passage.from) ? mixing.porous : mixing.free_flow;
    const double drop = values_[passage.from] - values_[passage.to];
    if (passage.kind == Passage::Kind::inner) {
        const double share = passage.credits ? 1 : 0.5;
        const double surplus = van_leer_ ? van_leer_->surplus(index) : 0;
        rates.convection +=
            share * (std::abs(flow(index).value) * drop / 2 + flow(index).value * surplus) * drop;
        rates.diffusion += share * diffusive_flux(index).value * drop;
    } else if (passage.kind == Passage::Kind::outer ? boundary_[passage.to].has_value()
                                                    : !passage.carries_fluid() && passage.debits) {
        rates.diffusion += diffusive_flux(index).value * drop;
    }
}

// Implicit Euler takes dt/2 m (dc/dt)^2. Only the part of dc/dt that convection causes acts as a diffusion.
double Species::mixing_by_step(Index row) const {
    const Index cell = row_sites()[row];
    double brought = 0;
    for (const Index end : network_.ends_at(cell)) {
        const Passage& passage = network_.passages()[end / 2];
        const double inflow = -Network::sign(end) * flow(end / 2).value;
        if (inflow > 0 && passage.kind != Passage::Kind::outer) {
            brought += inflow * (values_[end % 2 == 0 ? passage.to : passage.from] - values_[cell]);
        }
    }
    const double stored = storage_rate(row, values_[cell]);
    return stored * brought > 0
               ? std::min(stored * stored, brought * brought) / (2 * storage_weight_ * capacity(row).value)
               : 0;
}

Mixing Species::mixing_rates() const {
    Mixing mixing;
    for (Index passage = 0; passage < count(carriage_.flows); ++passage) {
        add_mixing_along(passage, mixing);
    }
    const bool takes_euler_steps =
        species_.is_mobile && storage_weight_ > 0 && setup_.time && setup_.time->scheme == TimeScheme::euler;
    for (Index row = 0; takes_euler_steps && row < cell_rows(); ++row) {
        (domain().is_porous(row_sites()[row]) ? mixing.porous : mixing.free_flow).time_steps +=
            mixing_by_step(row);
    }
    return mixing;
}

double Species::unconditioned_inflow() const {
    std::vector<double> sums{0, 0};
    for (const Piece& piece : domain().pieces()) {
        if (species_.is_mobile && species_.role <= SpeciesCase::Role::dissolved && piece.is_owned &&
            !piece.is_interface) {
            const double outflow = carriage_.flows[network_.passage_to(piece)].value;
            sums[0] +=
                boundary_[piece.site].kind == SpeciesCondition::Kind::open ? std::max(-outflow, 0.0) : 0;
            sums[1] += std::abs(outflow);
        }
    }
    domain().communicator().sum_each(sums);
    return sums[0] > 0 ? sums[0] / sums[1] : 0;
}

}  // namespace seamflow
