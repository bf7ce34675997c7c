#include "seamflow/model/mass_budget.hpp"

namespace seamflow {
namespace {

void add_free_flow(const Discretization& parts, MassBudget& budget) {
    for (const BoundaryFace& face : parts.boundary->owned_faces) {
        if (face.kind != BoundaryKind::interface) {
            split_by_sign(parts.free_flow->mass_flux(face.face), budget.outflow, budget.inflow);
        }
    }
    parts.grid->for_each_owned_cell([&](const Ijk& cell, Index /*site*/) {
        split_by_sign(parts.free_flow->mass_source(cell), budget.sources, budget.sinks);
    });
}

void add_medium(const Discretization& parts, MassBudget& budget) {
    const PorousDomain& medium = *parts.medium;
    for (Index facet = 0; facet < count(medium.facets); ++facet) {
        if (medium.owns_facet(facet) && medium.facet_kinds[facet] != FacetKind::interface) {
            split_by_sign(parts.darcy->facet_mass_flux(facet), budget.outflow, budget.inflow);
        }
    }
    for (Index cell = 0; cell < medium.part.owned_cells; ++cell) {
        split_by_sign(parts.darcy->mass_source(cell), budget.sources, budget.sinks);
    }
    for (Index overlap = 0; overlap < count(medium.interface.overlaps); ++overlap) {
        if (medium.owns_facet(medium.interface.overlaps[overlap].facet)) {
            split_by_sign(parts.exchange->mass_flux(overlap), budget.into_porous, budget.out_of_porous);
        }
    }
}

}  // namespace

MassBudget mass_budget(const Discretization& parts) {
    MassBudget own;
    if (parts.free_flow) {
        add_free_flow(parts, own);
    }
    if (parts.darcy) {
        add_medium(parts, own);
    }
    std::vector<double> sums{own.inflow, own.outflow,     own.sources,
                             own.sinks,  own.into_porous, own.out_of_porous};
    parts.layout->communicator().sum_each(sums);
    return {sums[0], sums[1], sums[2], sums[3], sums[4], sums[5]};
}

}  // namespace seamflow
