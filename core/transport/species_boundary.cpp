#include "seamflow/transport/species_boundary.hpp"

#include "seamflow/model/selection_use.hpp"

namespace seamflow {

using enum SpeciesCondition::Kind;

SpeciesBoundary::SpeciesBoundary(const Network& network, const SpeciesCase& setup, Log& log)
    : setup_(setup), first_column_(network.layout()->size()) {
    if (network.parts().grid) {
        add_free_flow(network.parts(), log);
    }
    first_facet_ = count(pieces_);
    if (network.parts().medium) {
        add_medium(network.parts(), log);
    }
}

void SpeciesBoundary::add(const SpeciesCondition* condition, const Field& initial, const Vec3& point,
                          double area, bool is_wall) {
    pieces_.push_back({condition == nullptr ? open : condition->kind,
                       condition == nullptr ? &initial : &condition->value, point, area, is_wall, columns()});
}

void SpeciesBoundary::add_free_flow(const Discretization& parts, Log& log) {
    const CartesianGrid& grid = parts.grid->grid();
    SelectionUse patches(setup_.boundary.selections);
    for (const auto& [face, kind, entry] : parts.boundary->owned_faces) {
        if (kind == BoundaryKind::interface) {
            pieces_.emplace_back();
            continue;
        }
        const Index picked = patches.pick(as_candidate(grid, face));
        const bool is_wall =
            kind != BoundaryKind::pressure && parts.boundary->conditions[entry].velocity[face.axis].is_zero();
        add(picked == none ? nullptr : &setup_.boundary.values[picked], setup_.initial, grid.centre(face),
            grid.area(face), is_wall);
    }
    patches.report("boundary face", parts.layout->communicator(), log);
}

void SpeciesBoundary::add_medium(const Discretization& parts, Log& log) {
    const PorousDomain& medium = *parts.medium;
    const std::vector<Index> picked =
        medium.select_facets(setup_.porous_boundary.selections, parts.layout->communicator(), log);
    for (Index index = 0; index < count(medium.facets); ++index) {
        if (medium.facet_kinds[index] == FacetKind::interface) {
            pieces_.emplace_back();
            continue;
        }
        const Facet& facet = medium.facets[index];
        const SpeciesCondition* condition =
            picked[index] == none ? nullptr : &setup_.porous_boundary.values[picked[index]];
        const Vec3 point =
            condition != nullptr && condition->kind == value ? facet.value_point : facet.outline.centroid();
        const Field* flow = medium.facet_values[index];
        const bool is_wall =
            medium.facet_kinds[index] == FacetKind::flux && (flow == nullptr || flow->is_zero());
        add(condition, setup_.porous_initial, medium.original_position(medium.cell_of(index), point),
            facet.outline.area(), is_wall);
    }
}

void SpeciesBoundary::evaluate(double time, std::vector<double>& values) const {
    values.resize(columns());
    for (const Piece& piece : pieces_) {
        if (piece.value != nullptr) {
            values[piece.column] =
                (*piece.value)(piece.point, time) * (piece.kind == flux ? piece.area / setup_.capacity : 1);
        }
    }
}

}  // namespace seamflow
