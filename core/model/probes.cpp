#include "seamflow/model/probes.hpp"

namespace seamflow {

std::vector<Probe> locate_probes(const std::vector<Vec3>& points, const GridPart* free_flow,
                                 const MeshPart* porous, std::vector<Sample>& samples,
                                 const Communicator& communicator) {
    const std::vector<Index> holders = porous == nullptr ? std::vector<Index>(points.size(), none)
                                                         : porous->mesh.locate(points, porous->owned_cells);
    const auto name_of = [&](Index cell) { return cell == none ? infinity : porous->originals[cell]; };
    // A point on a face goes to the cell that comes first in the whole mesh, on any number of ranks.
    std::vector<double> first_holders(points.size());
    std::ranges::transform(holders, first_holders.begin(), name_of);
    communicator.min_each(first_holders);

    std::vector<Probe> probes;
    for (std::size_t index = 0; index < points.size(); ++index) {
        const std::optional<Ijk> cell =
            free_flow == nullptr ? std::nullopt : free_flow->grid().fluid_cell_at(points[index]);
        Probe& probe = probes.emplace_back(Probe{points[index], cell || first_holders[index] < infinity, {}});
        if (cell && free_flow->owns(*cell)) {
            probe.grid_cell = cell;
        } else if (!cell && holders[index] != none && name_of(holders[index]) == first_holders[index]) {
            probe.porous_cell = holders[index];
            probe.sample = count(samples);
            samples.push_back({holders[index], none, points[index]});
        }
    }
    return probes;
}

}  // namespace seamflow
