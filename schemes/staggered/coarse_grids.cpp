#include "staggered/coarse_grids.hpp"

#include <memory>

#include "staggered/grid_coarsening.hpp"

namespace seamflow {
namespace {

/// Writes the rows of one transfer, fine unknown by fine unknown.
class TransferWriter {
public:
    TransferWriter(const StaggeredGrid& fine, const GridCoarsening& coarsening, const StaggeredGrid& coarse,
                   GridTransfer& transfer)
        : fine_(fine), coarsening_(coarsening), coarse_(coarse), transfer_(transfer) {}

    void add_pressure(const Cell& cell) {
        const Index parent = coarse_.pressure_unknown(coarsening_.parent_of(cell.position), transfer_.coarse);
        transfer_.prolongation.add(parent, 1);
        transfer_.transposed_restriction.add(parent, 1);
        end_row();
    }

    void add_velocity(const Cell& cell, int axis, int side) {
        const Ijk parent = coarsening_.parent_of(cell.position);
        const Vec3 position = fine_.face_centre(cell, axis, side);
        const GridAxis& lines = coarse_.grid().axes[axis];
        const double upper_share = (position[axis] - lines.line(parent[axis])) /
                                   (lines.line(parent[axis] + 1) - lines.line(parent[axis]));
        add_coarse_face({parent, axis, -1}, position, 1 - upper_share);
        add_coarse_face({parent, axis, 1}, position, upper_share);
        end_row();
    }

private:
    void end_row() {
        transfer_.prolongation.end_row();
        transfer_.transposed_restriction.end_row();
    }

    /// Shares the weight between `face` and the next coarse face along each other axis. That is exact for a
    /// linear field; a product of two such rules would only widen the coarse stencils.
    void add_coarse_face(const GridFace& face, const Vec3& position, double share) {
        const Index unknown = share > 0 ? coarse_.velocity_unknown(face, transfer_.coarse) : none;
        if (unknown == none) {
            return;
        }
        transfer_.transposed_restriction.add(unknown, share);
        const std::size_t first = transfer_.prolongation.values.size();
        const bool is_at_interface = is_interface(face);
        double own = 1;
        for (int across = 0; across < coarse_.dimension(); ++across) {
            const double offset =
                across == face.axis ? 0 : position[across] - coarse_.centre(face.cell)[across];
            if (offset == 0) {
                continue;
            }
            const int side = offset > 0 ? 1 : -1;
            const GridFace next{shifted(face.cell, across, side), face.axis, face.side};
            const double half_width = coarse_.width({face.cell, none}, across) / 2;
            // An interface velocity meets the medium's resistance, which may be enormous: it mixes with its
            // like only.
            if (coarse_.part().is_fluid(next.cell) && is_interface(next) == is_at_interface) {
                const double given_up =
                    std::abs(offset) / (half_width + coarse_.width({next.cell, none}, across) / 2);
                own -= given_up;
                if (const Index beside = coarse_.velocity_unknown(next, transfer_.coarse); beside != none) {
                    transfer_.prolongation.add(beside, given_up);
                }
            } else if (!is_at_interface && holds_still({face.cell, across, side})) {
                share *= 1 - std::abs(offset) / half_width;
            }
        }
        transfer_.prolongation.add(unknown, own);
        for (double& weight : std::span(transfer_.prolongation.values).subspan(first)) {
            weight *= share;
        }
    }

    /// Whether a correction to the tangential velocity falls to zero at this side of a cell.
    bool holds_still(const GridFace& side) const {
        const BoundaryKind kind = coarse_.boundary_kind(side);
        return kind == BoundaryKind::velocity || kind == BoundaryKind::interface;
    }

    bool is_interface(const GridFace& face) const {
        return !coarse_.part().is_fluid(face.neighbour()) &&
               coarse_.boundary_kind(face) == BoundaryKind::interface;
    }

    const StaggeredGrid& fine_;
    const GridCoarsening& coarsening_;
    const StaggeredGrid& coarse_;
    GridTransfer& transfer_;
};

struct Level {
    Level(GridPart coarse_part, std::vector<BoundaryFace> open_boundary, Numbering& numbering)
        : part(std::move(coarse_part)), boundary(std::move(open_boundary)), grid(part, boundary, numbering) {}

    GridPart part;
    std::vector<BoundaryFace> boundary;
    StaggeredGrid grid;
};

}  // namespace

std::vector<GridTransfer> make_coarse_grids(const StaggeredGrid& finest,
                                            std::span<const BoundaryFace> open_boundary) {
    constexpr Key fewest_cells = 16;
    std::vector<GridTransfer> transfers;
    std::unique_ptr<Level> level;
    const StaggeredGrid* fine = &finest;
    while (const std::optional<GridCoarsening> coarsening = GridCoarsening::of(fine->grid())) {
        GridPart part = coarsening->coarse_part(fine->part());
        if (const Ijk cells = part.grid().cells().end; Key{cells[0]} * cells[1] * cells[2] < fewest_cells) {
            break;
        }
        GridTransfer& transfer = transfers.emplace_back();
        auto coarse = std::make_unique<Level>(std::move(part), coarsening->coarse_boundary(open_boundary),
                                              transfer.coarse);
        const Index rows = 4 * fine->part().sites();
        transfer.prolongation.reserve(rows, std::size_t{4} * rows);
        transfer.transposed_restriction.reserve(rows, std::size_t{2} * rows);
        TransferWriter writer(*fine, *coarsening, coarse->grid, transfer);
        fine->for_each_owned(
            [&](const Cell& cell, int axis, int side) { writer.add_velocity(cell, axis, side); },
            [&](const Cell& cell) { writer.add_pressure(cell); });
        level = std::move(coarse);
        fine = &level->grid;
        open_boundary = level->boundary;
    }
    return transfers;
}

}  // namespace seamflow
