#include "seamflow/transport/network.hpp"

namespace seamflow {
namespace {

using enum Passage::Kind;

constexpr UnknownKind node_kind = UnknownKind::concentration;

// The three sorts of node share one range of keys.
Key key_in_grid(const CartesianGrid& grid, const Ijk& cell) {
    return 3 * grid.key(cell);
}

Key key_in_medium(const PorousDomain& medium, Index cell) {
    return 3 * Key{medium.part.originals[cell]} + 1;
}

}  // namespace

Network::Network(const Discretization& parts) : parts_(parts) {
    number_owned_nodes();
    if (parts.grid) {
        add_grid_passages();
    }
    if (parts.medium) {
        number_porous_ghosts();
        add_medium_passages();
    }
    IndexLists node_of_end;
    for (const Passage& passage : passages_) {
        node_of_end.push_back({&passage.from, passage.debits ? 1U : 0U});
        node_of_end.push_back({&passage.to, passage.credits ? 1U : 0U});
    }
    ends_ = node_of_end.inverted(numbering_.owned());
    layout_ = Layout::from_names(parts.layout->communicator(), numbering_.owned(), numbering_.names());
}

Key Network::facet_key(Index index) const {
    constexpr Key most_faces = 8;
    constexpr Key most_facets = 64;
    const PorousDomain& medium = *parts_.medium;
    const Index face = medium.facets[index].face;
    const Key side =
        most_faces * medium.part.originals[medium.cell_of(index)] + medium.mesh().face(face).position;
    return 3 * (most_facets * side + index - medium.facets_of_face[face].front()) + 2;
}

void Network::number_owned_nodes() {
    if (parts_.grid) {
        const CartesianGrid& grid = parts_.grid->grid();
        grid_nodes_.assign(parts_.grid->sites(), none);
        parts_.grid->for_each_owned_cell([&](const Ijk& cell, Index site) {
            grid_nodes_[site] = numbering_.add_owned(node_kind, key_in_grid(grid, cell));
            cells_.push_back({cell, none, grid.centre(cell), grid.volume(cell)});
        });
    }
    if (parts_.medium) {
        const PorousDomain& medium = *parts_.medium;
        porous_nodes_.assign(medium.mesh().cells(), none);
        for (const Index cell : parts_.darcy->solving_order()) {
            porous_nodes_[cell] = numbering_.add_owned(node_kind, key_in_medium(medium, cell));
            cells_.push_back({{}, cell, medium.mesh().centre(cell), medium.mesh().volume(cell)});
        }
        facet_nodes_.assign(medium.facets.size(), none);
        for (Index index = 0; index < count(medium.facets); ++index) {
            if (medium.facet_kinds[index] == FacetKind::interface && medium.owns_facet(index)) {
                facet_nodes_[index] = numbering_.add_owned(node_kind, facet_key(index));
            }
        }
    }
}

// A periodic image of something owned has its node.
void Network::number_porous_ghosts() {
    const PorousDomain& medium = *parts_.medium;
    for (Index cell = medium.part.owned_cells; cell < medium.mesh().cells(); ++cell) {
        const Index own = medium.part.owned_original(cell);
        porous_nodes_[cell] =
            own != none ? porous_nodes_[own] : numbering_.ghost(node_kind, key_in_medium(medium, cell));
    }
    std::unordered_map<Key, Index> owned_facets;
    for (Index node = count(cells_); node < numbering_.owned(); ++node) {
        owned_facets[numbering_.key(node)] = node;
    }
    for (Index index = 0; index < count(medium.facets); ++index) {
        if (medium.facet_kinds[index] == FacetKind::interface) {
            const auto own = owned_facets.find(facet_key(index));
            facet_nodes_[index] =
                own != owned_facets.end() ? own->second : numbering_.ghost(node_kind, facet_key(index));
        }
    }
}

Index Network::reach_grid_node(const Ijk& cell) {
    const CartesianGrid& grid = parts_.grid->grid();
    const Ijk original = grid.wrapped(cell);
    return parts_.grid->owns(original) ? grid_node(original)
                                       : numbering_.ghost(node_kind, key_in_grid(grid, cell));
}

void Network::add_grid_passages() {
    const GridPart& part = *parts_.grid;
    part.for_each_owned_cell([&](const Ijk& cell, Index site) {
        for (int axis = 0; axis < part.grid().dimension; ++axis) {
            for (const GridFace& face : {GridFace{cell, axis, -1}, GridFace{cell, axis, 1}}) {
                const bool is_within_part = part.owns(face.neighbour());
                if (part.is_fluid(face.neighbour()) && (face.side > 0 || !is_within_part)) {
                    passages_.push_back({grid_face, grid_nodes_[site], reach_grid_node(face.neighbour()),
                                         true, is_within_part, none, face});
                }
            }
        }
    });
    for (Index index = 0; index < count(parts_.boundary->owned_faces); ++index) {
        if (const BoundaryFace& face = parts_.boundary->owned_faces[index];
            face.kind != BoundaryKind::interface) {
            passages_.push_back(
                {grid_boundary, grid_node(face.face.cell), none, true, false, index, face.face});
        }
    }
}

void Network::add_medium_passages() {
    const PorousDomain& medium = *parts_.medium;
    const Index owned = medium.part.owned_cells;
    for (Index index = 0; index < medium.mesh().faces(); ++index) {
        if (const Face& face = medium.mesh().face(index); face.outer != none && face.inner < owned) {
            passages_.push_back({mesh_face, porous_nodes_[face.inner], porous_nodes_[face.outer], true,
                                 face.outer < owned, index});
        }
    }
    for (Index index = 0; index < count(medium.facets); ++index) {
        if (medium.owns_facet(index)) {
            passages_.push_back({facet, porous_nodes_[medium.cell_of(index)], facet_nodes_[index], true,
                                 facet_nodes_[index] != none, index});
        }
    }
    for (Index index = 0; index < count(medium.interface.overlaps); ++index) {
        const Overlap& overlap = medium.interface.overlaps[index];
        const GridFace& face = medium.interface.faces[overlap.face];
        const bool debits = parts_.grid->owns(face.cell);
        if (const bool credits = medium.owns_facet(overlap.facet); debits || credits) {
            const Index from = reach_grid_node(face.cell);
            passages_.push_back({overlap_flow, from, porous_nodes_[medium.cell_of(overlap.facet)], debits,
                                 credits, index, face});
            passages_.push_back(
                {overlap_contact, from, facet_nodes_[overlap.facet], debits, credits, index, face});
            add_tangential_shift(face, overlap.centre);
        }
        shifts_.end_row();
    }
}

void Network::add_tangential_shift(const GridFace& face, const Vec3& point) {
    const CartesianGrid& grid = parts_.grid->grid();
    for (int axis = 0; axis < grid.dimension; ++axis) {
        const auto beside = [&](Index step) {
            return shifted(face.cell, axis, grid.is_fluid(shifted(face.cell, axis, step)) ? step : 0);
        };
        const double offset = point[axis] - grid.centre(face)[axis];
        const double spacing = grid.centre(beside(1))[axis] - grid.centre(beside(-1))[axis];
        if (axis != face.axis && spacing > 0 && std::abs(offset) > 1e-9 * spacing) {
            shifts_.add(reach_grid_node(beside(1)), offset / spacing);
            shifts_.add(reach_grid_node(beside(-1)), -offset / spacing);
        }
    }
}

std::vector<double> Network::mass_fluxes() const {
    std::vector<double> fluxes;
    fluxes.reserve(passages_.size());
    for (const Passage& passage : passages_) {
        double& flux = fluxes.emplace_back(0);
        if (passage.kind == grid_face || passage.kind == grid_boundary) {
            flux = parts_.free_flow->mass_flux(passage.face);
        } else if (passage.kind == mesh_face) {
            flux = parts_.darcy->mass_flux(passage.index);
        } else if (passage.kind == facet && passage.to == none) {
            flux = parts_.darcy->facet_mass_flux(passage.index);
        } else if (passage.kind == overlap_flow) {
            flux = parts_.exchange->mass_flux(passage.index);
        }
    }
    return fluxes;
}

}  // namespace seamflow
