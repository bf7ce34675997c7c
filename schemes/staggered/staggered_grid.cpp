#include "staggered/staggered_grid.hpp"

namespace seamflow {

StaggeredGrid::StaggeredGrid(const GridPart& part, std::span<const BoundaryFace> boundary,
                             Numbering& numbering)
    : part_(&part), pressures_(part.sites(), none) {
    for (const BoundaryFace& entry : boundary) {
        if (entry.kind != BoundaryKind::velocity) {
            boundary_kinds_[key(entry.face)] = entry.kind;
        }
    }
    for (int axis = 0; axis < 3; ++axis) {
        for (Index cell = -margin; cell < grid().axes[axis].cells() + margin; ++cell) {
            widths_[axis].push_back(grid().axes[axis].width(cell));
            centres_[axis].push_back(grid().axes[axis].centre(cell));
        }
    }
    for (int axis = 0; axis < dimension(); ++axis) {
        velocities_[axis].assign(part.sites(), none);
    }
    for_each_owned(
        [&](const Cell& cell, int axis, int side) {
            velocities_[axis][face_site(cell, axis, side)] =
                numbering.add_owned(velocity_along(axis), key({cell.position, axis, side}));
        },
        [&](const Cell& cell) {
            pressures_[cell.site] =
                numbering.add_owned(UnknownKind::free_flow_pressure, grid().key(cell.position));
        });
}

void StaggeredGrid::connect(int reach, Numbering& numbering) {
    part_->for_each_cell(reach, [&](const Ijk& position, Index site) {
        for (int axis = 0; axis < dimension(); ++axis) {
            for (const int side : {-1, 1}) {
                Index& unknown = velocities_[axis][face_site({position, site}, axis, side)];
                if (unknown == none) {
                    unknown = velocity_unknown({position, axis, side}, numbering);
                }
            }
        }
        if (pressures_[site] == none) {
            pressures_[site] = pressure_unknown(position, numbering);
        }
    });
}

Index StaggeredGrid::velocity_unknown(const GridFace& face, Numbering& numbering) const {
    if (part_->window().contains(face.cell) && part_->window().contains(face.neighbour())) {
        if (const Index known = velocities_[face.axis][face_site(cell(face.cell), face.axis, face.side)];
            known != none) {
            return known;
        }
    }
    return part_->is_fluid(face.neighbour()) || is_open(face) ? open_velocity_unknown(face, numbering) : none;
}

Index StaggeredGrid::open_velocity_unknown(const GridFace& face, Numbering& numbering) const {
    const bool is_inside = part_->is_fluid(face.neighbour());
    const bool neighbour_owns = is_inside && face.side < 0;
    const GridFace owned{grid().wrapped(neighbour_owns ? face.neighbour() : face.cell), face.axis,
                         is_inside ? 1 : face.side};
    return part_->owns(owned.cell)
               ? velocities_[face.axis][face_site(cell(owned.cell), face.axis, owned.side)]
               : numbering.ghost(velocity_along(face.axis), key(owned));
}

Index StaggeredGrid::pressure_unknown(const Ijk& cell, Numbering& numbering) const {
    const Ijk original = grid().wrapped(cell);
    return part_->owns(original) ? pressures_[part_->site(original)]
                                 : numbering.ghost(UnknownKind::free_flow_pressure, grid().key(original));
}

BoundaryKind StaggeredGrid::boundary_kind(const GridFace& face) const {
    const auto found = boundary_kinds_.find(key(face));
    return found == boundary_kinds_.end() ? BoundaryKind::velocity : found->second;
}

Key StaggeredGrid::key(const GridFace& face) const {
    return 6 * grid().key(face.cell) + 2 * Key{face.axis} + (face.side > 0 ? 1 : 0);
}

}  // namespace seamflow
