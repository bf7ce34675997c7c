#include "seamflow/model/species/species.hpp"

namespace seamflow {
namespace {

/// The part of a flow that goes against its passage, which is negative or zero.
Unary<Unary<Variable>> backward(const Unary<Variable>& flow) {
    return (flow.value < 0 ? 1.0 : 0.0) * flow;
}

/// Takes terms as Equations does, for their value alone.
struct PlainSum {
    double value = 0;

    template <Differentiable Term>
    void add(const Term& term) {
        value += term.value;
    }
};

}  // namespace

void Species::MolecularFlux::propagate(double weight, Gradient& gradient) const {
    const Diffusion& diffusion = species->diffusion_;
    const SparseRows& map = diffusion.weighed ? diffusion.weighed->slopes() : diffusion.fluxes;
    for (std::size_t entry = map.begin(passage); entry < map.end(passage); ++entry) {
        species->variable(map.columns[entry]).propagate(weight * map.values[entry], gradient);
    }
}

double Species::face_conductance(Index passage) const {
    return mixing(passage).value * std::abs(diffusion_.fluxes.at(passage, network_.passages()[passage].to));
}

// Before a membrane the profile is exponential, and may be thinner than the half cell. With the Peclet number
// P = |Q| / conductance, the factor P / (e^P - 1) on the diffusive flux makes the upwinded one exact for
// that.
Binary<Unary<Variable>, Species::DiffusiveFlux> Species::flux_to_face(Index passage) const {
    Unary<Variable> factor{1, 0, carriage_.flows[passage]};
    if (boundary_[network_.passages()[passage].to].kind == SpeciesCondition::Kind::rejection) {
        const double per_flow = std::copysign(1 / (reference_density_ * face_conductance(passage)),
                                              carriage_.flows[passage].value);
        const double peclet = std::min(per_flow * carriage_.flows[passage].value, 20.0);
        factor.value = peclet < 1e-6 ? 1 - peclet / 2 : peclet / std::expm1(peclet);
        factor.slope = per_flow * (peclet < 1e-6  ? -0.5
                                   : peclet == 20 ? 0
                                                  : factor.value * ((1 - factor.value) / peclet - 1));
    }
    return factor * diffusive_flux(passage);
}

// Upwinding adds the conductance |Q| / 2, which has a kink at Q = 0. A layered fluid at rest sits on that
// kink at every face, and Newton's method cannot close in. This takes it back below a Peclet number of 0.1.
Unary<Variable> Species::rounding_of_upwind(Index passage) const {
    const double flow = std::abs(carriage_.flows[passage].value) / reference_density_;
    const double fading = std::max(0.0, 1 - flow / (0.1 * face_conductance(passage) + 1e-300));
    const double direction = carriage_.flows[passage].value < 0 ? -1 : 1;
    return {flow / 2 * fading * fading, direction * fading * (3 * fading - 2) / (2 * reference_density_),
            carriage_.flows[passage]};
}

// The flux along a passage (sign 1) or against it (-1), less Q times the value in the cell that it leaves.
// Fluid that enters the domain brings the given or the initial value, or at an outflow boundary the cell's.
// Where the flux is given, it brings nothing beyond that.
template <class Sum>
void Species::add_surplus_flux(Index passage, double sign, Sum& sum) const {
    const Passage& way = network_.passages()[passage];
    const auto rise = variable(way.to) - variable(way.from);
    if (way.kind != Passage::Kind::outer) {
        if (way.carries_fluid() || carriage_.flows[passage].unknown != none) {
            const double is_entering = sign * carriage_.flows[passage].value < 0 ? 1 : 0;
            sum.add(flow(passage) *
                    (is_entering * rise + (van_leer_ ? sign * van_leer_->surplus(passage) : 0)));
        }
        if (is_layered_ && way.kind == Passage::Kind::inner) {
            sum.add(sign * (rounding_of_upwind(passage) * rise));
        }
        sum.add(sign * diffusive_flux(passage));
        return;
    }
    const SpeciesBoundary::Condition& condition = boundary_[way.to];
    sum.add(flux_to_face(passage));
    if (condition.has_value() || condition.kind == SpeciesCondition::Kind::open) {
        sum.add(backward(flow(passage)) * rise);
    } else if (condition.kind == SpeciesCondition::Kind::flux && !condition.is_diffusive) {
        sum.add(variable(way.to) - backward(flow(passage)) * variable(way.from));
    }
}

double Species::passage_flux(Index passage) const {
    PlainSum sum{flow(passage).value * values_[network_.passages()[passage].from]};
    add_surplus_flux(passage, 1, sum);
    return sum.value;
}

Variable Species::flux_along(Index passage) const {
    return laws().define_sum([&](Dependents& sum) {
        sum.add(flow(passage) * variable(network_.passages()[passage].from));
        add_surplus_flux(passage, 1, sum);
    });
}

// With s written out, d(m c)/dt - c dm/dt leaves only the histories.
void Species::add_cell(Index row, const Instant& instant, Equations& equation) const {
    const Coefficients& own = rows_[row];
    const Variable value = variable(row_sites()[row]);
    if (!instant.is_steady() && is_conservative_) {
        equation.add(instant.storage_weight * (capacity(row) * value) - own.amount_history);
    } else if (!instant.is_steady()) {
        equation.add(own.capacity_history * value - own.amount_history);
    }
    if (is_conservative_) {
        equation.add(own.outflow * value);
    }
    if (species_.decay > 0) {
        equation.add(species_.decay * (capacity(row) * value));
    }
    if (species_.injected) {
        equation.add(own.injection * (value - own.injected));
    }
    equation.add(-1.0 * own.source);
}

// What the law lets out equals what reaches the face, and what arises on it.
void Species::add_face_condition(Index row, Equations& equation) const {
    const Piece& piece = domain().piece(row_sites()[row]);
    const Index passage = network_.passage_to(piece);
    const Variable on_face = variable(piece.site);
    const Variable& given = rows_[row].given;
    const SpeciesCondition::Kind kind = boundary_[piece.site].kind;
    if (kind == SpeciesCondition::Kind::value) {
        equation.add(face_conductance(passage) * (on_face - given));
        return;
    }
    equation.add(-1.0 * flux_to_face(passage));
    equation.add(-1.0 * rows_[row].source);
    if (kind == SpeciesCondition::Kind::flux) {
        const double is_whole = boundary_[piece.site].is_diffusive ? 0 : 1;
        equation.add((piece.area() / species_.capacity) * given -
                     is_whole * backward(flow(passage)) * on_face);
    } else if (kind == SpeciesCondition::Kind::rejection) {
        equation.add((flow(passage) - backward(flow(passage))) * (on_face - variable(piece.cell)));
        equation.add(-1.0 * (flow(passage) * given * on_face));
    }
}

// While the flow is given its first guess, a species stays as it is.
[[gnu::flatten]] void Species::assemble(const Instant& instant, Equations& equations) const {
    for (Index row = 0; row < rows(); ++row) {
        const Index site = row_sites()[row];
        if (instant.inertia == 0) {
            equations.add(Unary<Variable>{0, 1, {values_[site], unknown(site)}});
        } else if (row < cell_rows()) {
            add_cell(row, instant, equations);
        } else if (!domain().piece(site).is_interface) {
            add_face_condition(row, equations);
        } else {
            equations.add(-1.0 * rows_[row].source);
        }
        for (const Index end :
             species_.is_mobile&& instant.inertia != 0 ? network_.ends_at(site) : std::span<const Index>()) {
            add_surplus_flux(end / 2, Network::sign(end), equations);
        }
        equations.end_row();
    }
}

}  // namespace seamflow
