#pragma once

#include <array>
#include <span>
#include <unordered_map>
#include <vector>

#include "seamflow/coupling/free_flow_scheme.hpp"

namespace seamflow {

/// A cell of the window, by position and by site.
struct Cell {
    Ijk position;
    Index site;
};

/// Where the unknowns are: a pressure in each fluid cell, and a normal velocity on each face unless the
/// boundary prescribes it. A face has the site of the cell above it, and belongs to the fluid cell below it
/// if there is one.
class StaggeredGrid {
public:
    /// Numbers the owned unknowns cell by cell, a cell's velocities before its pressure: incomplete LU then
    /// never meets a zero pivot. A boundary face that is not listed is a wall.
    StaggeredGrid(const GridPart& part, std::span<const BoundaryFace> boundary, Numbering& numbering);

    /// Numbers the unknowns of the cells within `reach` of an owned one.
    void connect(int reach, Numbering& numbering);

    const GridPart& part() const { return *part_; }
    const CartesianGrid& grid() const { return part_->grid(); }
    int dimension() const { return grid().dimension; }

    Cell cell(const Ijk& position) const { return {position, part_->site(position)}; }
    Cell neighbour(const Cell& cell, int axis, int side) const {
        return {shifted(cell.position, axis, side), cell.site + side * part_->stride(axis)};
    }
    bool is_fluid(const Cell& cell) const { return part_->is_fluid(cell.site); }
    double width(const Cell& cell, int axis) const { return widths_[axis][cell.position[axis] + margin]; }
    Vec3 centre(const Ijk& cell) const {
        return {centres_[0][cell[0] + margin], centres_[1][cell[1] + margin], centres_[2][cell[2] + margin]};
    }
    Vec3 face_centre(const Cell& cell, int axis, int side) const {
        const auto along = [&](int other) {
            const Index index = cell.position[other];
            return other == axis ? grid().axes[axis].line(side > 0 ? index + 1 : index)
                                 : centres_[other][index + margin];
        };
        return {along(0), along(1), along(2)};
    }
    double area(const Cell& cell, int axis) const {
        return width(cell, (axis + 1) % 3) * width(cell, (axis + 2) % 3);
    }
    double volume(const Cell& cell) const { return width(cell, 0) * area(cell, 0); }
    Index face_site(const Cell& cell, int axis, int side) const {
        return side > 0 ? cell.site + part_->stride(axis) : cell.site;
    }

    /// `none` if there is no such unknown, or it is not numbered.
    Index velocity_unknown(int axis, Index face_site) const { return velocities_[axis][face_site]; }
    Index pressure_unknown(Index site) const { return pressures_[site]; }

    /// For any fluid cell of the grid and its faces; an unknown outside the window becomes a ghost.
    /// The caller of the second knows that the face is no wall.
    Index velocity_unknown(const GridFace& face, Numbering& numbering) const;
    Index open_velocity_unknown(const GridFace& face, Numbering& numbering) const;
    Index pressure_unknown(const Ijk& cell, Numbering& numbering) const;

    /// For a face between a fluid cell and something else.
    BoundaryKind boundary_kind(const GridFace& face) const;

    /// In the order of the unknowns, calls `on_velocity(cell, axis, side)` and `on_pressure(cell)`.
    template <class OnVelocity, class OnPressure>
    void for_each_owned(const OnVelocity& on_velocity, const OnPressure& on_pressure) const {
        part_->for_each_owned_cell([&](const Ijk& position, Index site) {
            const Cell here{position, site};
            for (int axis = 0; axis < dimension(); ++axis) {
                if (!is_fluid(neighbour(here, axis, -1)) && is_open({position, axis, -1})) {
                    on_velocity(here, axis, -1);
                }
                if (is_fluid(neighbour(here, axis, 1)) || is_open({position, axis, 1})) {
                    on_velocity(here, axis, 1);
                }
            }
            on_pressure(here);
        });
    }

private:
    bool is_open(const GridFace& face) const { return boundary_kind(face) >= BoundaryKind::pressure; }
    Key key(const GridFace& face) const;

    static constexpr Index margin = GridPart::reach + 2;

    const GridPart* part_;
    std::array<std::vector<double>, 3> widths_;  ///< of the grid's cells, and of a margin beyond each end
    std::array<std::vector<double>, 3> centres_;
    std::unordered_map<Key, BoundaryKind> boundary_kinds_;
    std::array<std::vector<Index>, 3> velocities_;
    std::vector<Index> pressures_;
};

}  // namespace seamflow
