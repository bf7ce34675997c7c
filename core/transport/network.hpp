#pragma once

#include <memory>
#include <unordered_map>

#include "seamflow/model/discretization.hpp"

namespace seamflow {

/// A way for a species from one node to another, or out of the domain.
struct Passage {
    enum class Kind : std::uint8_t {
        grid_face,        ///< between two cells of the free flow
        grid_boundary,    ///< `index` is among the owned boundary faces
        mesh_face,        ///< between two cells of the medium
        facet,            ///< out of the medium, or from its cell to the node of an interface facet
        overlap_flow,     ///< advection from the free flow's cell into the medium's
        overlap_contact,  ///< diffusion from the free flow's cell to the facet's node
    };

    Kind kind;
    Index from;
    Index to;      ///< none out of the domain
    bool debits;   ///< whether it enters the balance of `from` on this rank
    bool credits;  ///< and that of `to`
    Index index = none;
    GridFace face = {};  ///< of the free flow's cell, if there is one

    bool is_inner() const { return kind == Kind::grid_face || kind == Kind::mesh_face; }
};

/// The unknowns of a species, and the passages between them. There is a *node* in each cell of either
/// subdomain, and one on each facet of the interface, whose balance makes the diffusive flux continuous
/// there.
class Network {
public:
    /// Collective.
    explicit Network(const Discretization& parts);

    struct Cell {
        Ijk position;       ///< in the free flow
        Index porous_cell;  ///< none in the free flow
        Vec3 centre;
        double volume;
    };

    const Discretization& parts() const { return parts_; }
    const Numbering& numbering() const { return numbering_; }
    const std::shared_ptr<const Layout>& layout() const { return layout_; }

    /// The first owned nodes are those of these cells.
    const std::vector<Cell>& cells() const { return cells_; }
    const std::vector<Passage>& passages() const { return passages_; }

    /// The ends of passages in an owned node's balance: 2 p where passage p starts, and 2 p + 1 where it
    /// arrives.
    std::span<const Index> ends_at(Index node) const { return ends_[node]; }

    /// `cell` must be owned.
    Index grid_node(const Ijk& cell) const { return grid_nodes_[parts_.grid->site(cell)]; }
    Index porous_node(Index cell) const { return porous_nodes_[cell]; }

    /// None off the interface.
    Index facet_node(Index facet) const { return facet_nodes_[facet]; }

    /// For each overlap with a passage here, the free flow's value over the overlap's centre less its cell's
    /// value, as a map from the nodes. Without it, a face that several facets share would conduct between
    /// them.
    const SparseRows& tangential_shifts() const { return shifts_; }

    /// The flow solver's mass flux along each passage, in kg/s.
    std::vector<double> mass_fluxes() const;

private:
    void number_owned_nodes();
    void number_porous_ghosts();
    Index reach_grid_node(const Ijk& cell);
    Key facet_key(Index index) const;
    void add_grid_passages();
    void add_medium_passages();
    void add_tangential_shift(const GridFace& face, const Vec3& point);

    const Discretization& parts_;
    Numbering numbering_;
    std::shared_ptr<const Layout> layout_;
    std::vector<Cell> cells_;
    std::vector<Index> grid_nodes_;  ///< by site
    std::vector<Index> porous_nodes_;
    std::vector<Index> facet_nodes_;
    std::vector<Passage> passages_;
    IndexLists ends_;
    SparseRows shifts_;
};

}  // namespace seamflow
