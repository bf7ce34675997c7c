#include "seamflow/model/free_flow_boundary.hpp"

#include <map>

#include "seamflow/model/selection_use.hpp"

namespace seamflow {

Candidate as_candidate(const CartesianGrid& grid, const GridFace& face) {
    const bool is_outer = !grid.cells().contains(grid.wrapped(face.neighbour()));
    return {grid.centre(GridFace{grid.wrapped(face.cell), face.axis, face.side}),
            grid.smallest_width(face.cell),
            is_outer,
            is_outer ? face.axis : none,
            face.side,
            {}};
}

FreeFlowBoundary::FreeFlowBoundary(const GridPart& part, const FreeFlowCase& setup,
                                   const std::vector<GridFace>& interface_faces,
                                   const Communicator& communicator, Log& log)
    : conditions(setup.boundary.values) {
    const Index wall = count(conditions);
    conditions.emplace_back();
    std::map<GridFace, Index> interface;
    for (const GridFace& face : interface_faces) {
        interface.emplace(face, count(interface));
    }
    SelectionUse patches(setup.boundary.selections);
    const auto classify = [&](const GridFace& face) -> BoundaryFace {
        if (const auto found = interface.find(face); found != interface.end()) {
            return {face, BoundaryKind::interface, found->second};
        }
        const Index picked = patches.pick(as_candidate(part.grid(), face));
        const Index condition = picked == none ? wall : picked;
        return {face, conditions[condition].kind, condition};
    };
    part.for_each_cell(GridPart::reach, [&](const Ijk& cell, Index site) {
        for (int axis = 0; axis < part.grid().dimension; ++axis) {
            for (const int side : {-1, 1}) {
                if (!part.is_fluid(site + side * part.stride(axis))) {
                    faces.push_back(classify({cell, axis, side}));
                }
            }
        }
    });
    std::ranges::copy_if(faces, std::back_inserter(owned_faces),
                         [&](const BoundaryFace& face) { return part.owns(face.face.cell); });
    patches.report("boundary face", communicator, log);
}

}  // namespace seamflow
