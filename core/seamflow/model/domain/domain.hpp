#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "seamflow/model/domain/free_flow_domain.hpp"
#include "seamflow/model/domain/porous_domain.hpp"
#include "seamflow/solver/trilinos/layout.hpp"

namespace seamflow {

/// Something through which a conserved quantity passes, with the direction that counts as positive.
struct Crossing {
    enum class Kind : std::uint8_t {
        free_face,    ///< out of its cell
        porous_face,  ///< between two cells, along its normal
        facet,        ///< out of the medium
        overlap       ///< into the medium
    };

    Kind kind;
    Index index;
};

/// A wall of the free flow or a facet of the medium.
struct Piece {
    Index site;
    Index cell;  ///< its site
    Crossing crossing;
    Index patch;  ///< among its subdomain's conditions on the flow, or none
    Vec3 centre;
    Vec3 area_vector;  ///< outward
    bool is_owned;
    bool is_interface;
    bool is_open;               ///< its pressure is given
    bool is_shut;               ///< no fluid can cross it
    bool has_wall_law = false;  ///< it is a wall to a turbulent free flow

    bool is_porous() const { return crossing.kind == Crossing::Kind::facet; }
    double area() const { return norm(area_vector); }
};

/// Of a piece with a wall law, if the case gives it one.
std::optional<Roughness> roughness_of(const Piece& wall, const Case& setup);

/// A point in an owned cell at which the solution is read.
struct Spot {
    Index cell;  ///< its site
    Vec3 point;
    bool is_centre = false;  ///< it stands for the whole cell
    Index sample = none;     ///< among those that the porous scheme reconstructs
    Index face = none;       ///< the site of the piece that it lies on
};

/// One point of a monitor. One rank has a spot for it, or none does if it is outside.
struct Probe {
    Vec3 point;
    bool is_inside = false;
    std::optional<Spot> spot = {};
};

/// One rank's part of both subdomains: all that does not depend on the state.
///
/// A *site* is anything that can have a value: the free flow's cells, then the medium's, then the pieces.
class Domain {
public:
    /// Collective. The case must outlive this.
    Domain(const Case& setup, Meshes meshes, const Communicator& communicator, Log& log);
    Domain(const Domain&) = delete;
    Domain& operator=(const Domain&) = delete;

    const Communicator& communicator() const { return communicator_; }

    /// Null if the case lacks it.
    const FreeFlowDomain* free_flow() const { return free_flow_.get(); }
    const PorousDomain* medium() const { return medium_.get(); }
    Box bounds() const;

    /// Whether the medium's were cut into triangles. It is the same on a rank that has none.
    bool has_cut_cells() const { return has_cut_cells_; }

    /// Whether several of the medium's cells lie under one face of the free flow, on any rank.
    bool has_mortar() const { return has_mortar_; }

    Index sites() const { return first_piece_ + count(pieces_); }
    bool is_cell(Index site) const { return site < first_piece_; }
    bool is_porous(Index cell) const { return cell >= first_porous_; }
    Index porous_cell(Index site) const { return site - first_porous_; }
    Index porous_site(Index cell) const;
    Index facet_site(Index facet) const { return first_facet_ + facet; }

    /// The sites of the owned cells in the order of their unknowns, and of those that other ranks own.
    const std::vector<Index>& owned_cells() const { return owned_cells_; }
    const std::vector<Index>& halo_cells() const { return halo_cells_; }

    /// The walls in their order, then the facets.
    const std::vector<Piece>& pieces() const { return pieces_; }
    const Piece& piece(Index site) const { return pieces_[site - first_piece_]; }

    bool owns(Index site) const;
    Vec3 position(Index site) const;
    double volume(Index cell) const;

    /// The cell on one side of it; the one that stands for that, if it is a periodic image.
    Index cell_at(const Crossing& crossing) const;

    /// The same on every rank.
    Key key(Index site) const;

    /// Collective. Gives the halo's cells their owners' vectors.
    void share(std::vector<Vec3>& at_sites) const;

    /// Where the porous scheme must reconstruct values.
    const std::vector<Sample>& samples() const { return samples_; }
    Index sample_of_overlap(Index overlap) const { return sample_of_overlap_[overlap]; }

    /// The points of all monitors, in their order.
    const std::vector<Probe>& probes() const { return probes_; }

    Spot centre_of(Index cell) const { return {cell, position(cell), true}; }
    Spot spot_on(const Piece& piece) const;

    /// On the side of the free flow, whose wall there must be owned.
    Spot spot_on_overlap(Index overlap) const;

private:
    void divide(const Case& setup, Meshes meshes, Log& log);
    void list_cells();
    void list_pieces(const Case& setup);
    void place_samples(const Case& setup);
    void place_probes(const std::vector<Vec3>& points);
    void connect_halo();

    Communicator communicator_;
    std::unique_ptr<PorousDomain> medium_;
    std::unique_ptr<FreeFlowDomain> free_flow_;
    bool has_cut_cells_ = false;
    bool has_mortar_ = false;
    Index first_porous_ = 0;
    Index first_piece_ = 0;
    Index first_facet_ = 0;
    std::vector<Index> owned_cells_;
    std::vector<Index> halo_cells_;
    std::vector<Piece> pieces_;
    std::vector<Sample> samples_;
    std::vector<Index> sample_of_overlap_;
    std::vector<Index> sample_of_facet_;
    std::vector<Probe> probes_;
    std::shared_ptr<const Layout>
        cell_layout_;                  ///< of the owned cells and the halo; only for scalars on ranks
    std::vector<Index> halo_entries_;  ///< in that layout
};

}  // namespace seamflow
