#pragma once

#include <string>
#include <vector>

#include "seamflow/base/geometry.hpp"
#include "seamflow/base/index.hpp"

namespace seamflow {

/// Picks boundary faces or cells by what the case file called them.
struct Selection {
    /// From the weakest to the strongest: where two pick the same face or cell, the stronger counts. One that
    /// is only `named` picks nothing until it is given the box of the flow's boundary of that name.
    enum class Kind { named, all, solids, side, group, box };

    std::string name;
    std::string place;
    Kind kind = Kind::all;
    int axis = 0;  ///< of a side
    int side = 0;
    Box box;
    bool is_inner = false;            ///< a box that is meant for inner faces
    bool has_inactive_cells = false;  ///< so it may have no others

    /// If this is named after one of the flow's boundaries: those of the flow that take faces from that one.
    std::vector<Selection> rivals = {};

    /// Of two boxes the smaller is the stronger, so the order in the file never matters.
    bool is_weaker_than(const Selection& other) const {
        return kind != other.kind ? kind < other.kind
                                  : kind == Kind::box && box.diagonal() > other.box.diagonal();
    }
};

/// What a selection may go by.
struct Candidate {
    Vec3 centre;
    double size = 0;       ///< of the cell there
    bool is_outer = true;  ///< false for the face of a solid, which `all` does not pick
    int axis = none;       ///< with `side`: the side of the domain's bounding box that it lies on, if any
    int side = 0;
    std::vector<std::string_view> groups;
    Box bounds = {};        ///< its own; empty if its size does not matter
    bool is_inner = false;  ///< a side of an inner face, which only a group or a box of its own picks
    Vec3 widths{infinity, infinity, infinity};  ///< along each axis; a thin cell's are far below its size
};

/// Whether the box holds the point, to within the round-off of a cell that has these widths along the axes.
bool holds(const Box& box, const Vec3& point, const Vec3& widths);

/// Of two selections that pick the same face or cell, whether the first gets it.
bool wins_over(const Selection& one, const Selection& other);

/// The strongest of `selections` that picks the candidate, or none. Throws InputError if two groups tie.
Index strongest_selection(const std::vector<Selection>& selections, const Candidate& candidate);

}  // namespace seamflow
