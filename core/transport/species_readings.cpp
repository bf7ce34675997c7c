#include "seamflow/transport/species_readings.hpp"

#include "seamflow/model/mass_budget.hpp"

namespace seamflow {
namespace {

/// The sum of `flux(passage)` out of the cell through this face.
template <class Flux>
double through(const Network& network, const GridFace& face, const Flux& flux) {
    double sum = 0;
    for (const Index end : network.ends_at(network.grid_node(face.cell))) {
        const GridFace& own = network.passages()[end / 2].face;
        const int sign = end % 2 == 0 ? 1 : -1;
        sum += own.axis == face.axis && sign * own.side == face.side ? sign * flux(end / 2) : 0;
    }
    return sum;
}

/// The sum of the fluxes along those passages of a porous node for which `counts` holds.
template <class Predicate>
double sum_at(const SpeciesEquation& equation, Index node, const Predicate& counts) {
    double sum = 0;
    for (const Index end : equation.network().ends_at(node)) {
        sum += counts(equation.network().passages()[end / 2]) ? equation.flux(end / 2) : 0;
    }
    return equation.species().capacity * sum;
}

void add_passages(const SpeciesEquation& equation, SpeciesBudget& budget) {
    const std::vector<Passage>& passages = equation.network().passages();
    for (Index index = 0; index < count(passages); ++index) {
        if (passages[index].to == none) {
            split_by_sign(equation.species().capacity * equation.flux(index), budget.outflow, budget.inflow);
        } else if (passages[index].kind == Passage::Kind::overlap_flow && passages[index].credits) {
            split_by_sign(species_exchange(equation, passages[index].index), budget.into_porous,
                          budget.out_of_porous);
        }
    }
}

}  // namespace

SpeciesBudget species_budget(const SpeciesEquation& equation) {
    const Network& network = equation.network();
    const double capacity = equation.species().capacity;
    SpeciesBudget budget{.lowest = infinity, .highest = -infinity};
    add_passages(equation, budget);
    double turnover = 0;  // what moves within a closed domain, or else the round-off of the terms
    const SparseRows matrix = equation.matrix();
    for (Index node = 0; node < count(network.cells()); ++node) {
        const SpeciesEquation::CellTerms terms = equation.terms(node);
        split_by_sign(capacity * terms.source, budget.sources, budget.sinks);
        budget.decay += capacity * terms.decay;
        budget.storage_rate += capacity * terms.storage_rate;
        (network.cells()[node].porous_cell == none ? budget.free_flow_amount : budget.porous_amount) +=
            capacity * terms.amount;
        turnover += capacity * (std::abs(terms.storage_rate) / 2 +
                                1e-7 * std::abs(matrix.at(node, node) * equation.value(node)));
        budget.lowest = std::min(budget.lowest, equation.value(node));
        budget.highest = std::max(budget.highest, equation.value(node));
    }
    const Communicator& communicator = network.layout()->communicator();
    for (double* part : {&budget.inflow, &budget.outflow, &budget.sources, &budget.sinks, &budget.decay,
                         &budget.storage_rate, &budget.into_porous, &budget.out_of_porous,
                         &budget.free_flow_amount, &budget.porous_amount, &turnover}) {
        *part = communicator.sum(*part);
    }
    budget.lowest = communicator.min(budget.lowest);
    budget.highest = communicator.max(budget.highest);
    const double gains = budget.inflow + budget.sources;
    const double losses = budget.outflow + budget.sinks + budget.decay;
    const double throughput = std::max({gains, losses, turnover});
    budget.imbalance = throughput > 0 ? std::abs(gains - losses - budget.storage_rate) / throughput : 0;
    return budget;
}

double concentration_at(const SpeciesEquation& equation, const Ijk& cell, const Vec3& point) {
    const CartesianGrid& grid = equation.network().parts().grid->grid();
    const Vec3 offset = point - grid.centre(cell);
    double value = equation.value(equation.network().grid_node(cell));
    for (int axis = 0; axis < grid.dimension && equation.species().diffusivity > 0; ++axis) {
        const GridFace face{cell, axis, offset[axis] > 0 ? 1 : -1};
        const double flux = through(equation.network(), face,
                                    [&](Index passage) { return equation.diffusive_flux(passage); });
        value -= std::abs(offset[axis]) * flux / (equation.species().diffusivity * grid.area(face));
    }
    return value;
}

double species_flux(const SpeciesEquation& equation, const GridFace& face) {
    return equation.species().capacity *
           through(equation.network(), face, [&](Index passage) { return equation.flux(passage); });
}

double species_flux(const SpeciesEquation& equation, Index face) {
    const PorousDomain& medium = *equation.network().parts().medium;
    double exchange = 0;
    for (const Index facet : medium.facets_of_face[face]) {
        if (medium.facet_kinds[facet] == FacetKind::interface) {
            for (const Index overlap : medium.interface.overlaps_of_facet[facet]) {
                exchange -= species_exchange(equation, overlap);
            }
        }
    }
    return exchange + sum_at(equation, equation.network().porous_node(medium.mesh().face(face).inner),
                             [&](const Passage& passage) {
                                 const bool is_open_facet = passage.kind == Passage::Kind::facet &&
                                                            passage.to == none &&
                                                            medium.facets[passage.index].face == face;
                                 return is_open_facet ||
                                        (passage.kind == Passage::Kind::mesh_face && passage.index == face);
                             });
}

double species_exchange(const SpeciesEquation& equation, Index overlap) {
    const Network& network = equation.network();
    const PorousDomain& medium = *network.parts().medium;
    const Index facet = medium.interface.overlaps[overlap].facet;
    const auto is_this = [&](const Passage& passage) {
        return passage.kind >= Passage::Kind::overlap_flow && passage.index == overlap;
    };
    return sum_at(equation, network.porous_node(medium.cell_of(facet)), is_this) +
           sum_at(equation, network.facet_node(facet), is_this);
}

}  // namespace seamflow
