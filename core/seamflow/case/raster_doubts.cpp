#include "seamflow/case/raster_doubts.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace seamflow {
namespace {

/// A value that changes by less is not worth a warning.
constexpr double noticeable_change = 0.01;

double relative_change(double from, double to) {
    return from == to ? 0 : std::abs(to - from) / std::max(std::abs(from), std::abs(to));
}

bool changes_upside_down(const std::vector<double>& values, const Ijk& cells) {
    const std::size_t layer = values.size() / cells[2];
    for (std::size_t cell = 0; cell < values.size(); ++cell) {
        const std::size_t mirrored = (cells[2] - 1 - cell / layer) * layer + cell % layer;
        if (relative_change(values[cell], values[mirrored]) > noticeable_change) {
            return true;
        }
    }
    return false;
}

/// Pairs of a raster cell in which no mesh cell has its centre, and the one whose value stands in for it.
/// Those that are their own pair are in use.
std::vector<std::pair<std::size_t, std::size_t>> stand_ins(const Raster& raster, const MeshData& mesh) {
    constexpr auto unused = std::numeric_limits<std::size_t>::max();
    std::vector<std::size_t> stand_in(raster.arrays.begin()->second.size(), unused);
    for (Index cell = 0; cell < mesh.cells(); ++cell) {
        const Vec3 centre = mesh.mean_corner(cell);
        if (!raster.extent.contains(centre, 0)) {
            continue;
        }
        const std::size_t own = raster.entry(centre);
        const Box bounds = mesh.bounds(cell);
        const Vec3 margin = matching_tolerance * (bounds.max - bounds.min);
        const Ijk first = raster.cell_at(bounds.min + margin);
        const Ijk last = raster.cell_at(bounds.max - margin);
        CellRange covered;
        for (int axis = 0; axis < 3; ++axis) {
            covered.begin[axis] = std::min(first[axis], last[axis]);
            covered.end[axis] = std::max(first[axis], last[axis]) + 1;
        }
        covered.for_each([&](const Ijk& at) {
            std::size_t& other = stand_in[raster.entry_of(at)];
            other = other == unused ? own : other;
        });
        stand_in[own] = own;
    }
    std::vector<std::pair<std::size_t, std::size_t>> pairs;
    for (std::size_t entry = 0; entry < stand_in.size(); ++entry) {
        if (stand_in[entry] != unused) {
            pairs.emplace_back(entry, stand_in[entry]);
        }
    }
    return pairs;
}

/// By what share the sampling changes an array's arithmetic or harmonic mean. These bound what a medium
/// conducts, along its layers and across them.
double sampling_error(const Raster& raster, const MeshData& mesh) {
    const auto pairs = stand_ins(raster, mesh);
    const auto inverse = [](double value) { return value > 0 ? 1 / value : 0; };
    double error = 0;
    for (const auto& [name, values] : raster.arrays) {
        std::array<double, 4> sums{};
        for (const auto& [own, taken] : pairs) {
            sums = {sums[0] + values[own], sums[1] + values[taken], sums[2] + inverse(values[own]),
                    sums[3] + inverse(values[taken])};
        }
        error = std::max({error, relative_change(sums[0], sums[1]), relative_change(sums[2], sums[3])});
    }
    return error;
}

}  // namespace

void warn_of_doubts(const Setting& table, const Raster& raster, const MeshData& mesh, Log& log) {
    const auto has_layers = [&](const auto& array) {
        return changes_upside_down(array.second, raster.cells);
    };
    for (int axis = 0; axis < raster.dimension; ++axis) {
        if (raster.axes[axis] == 2 && !raster.arrays.contains("") && !table["flip"] &&
            std::ranges::any_of(raster.arrays, has_layers)) {
            log.warn("layer_order",
                     fmt::format("{0}: Eclipse counts layers downward, and here the first is at {1}min; "
                                 "flip = [\"{1}\"] puts it on top, and flip = [] leaves it",
                                 table["file"].place(), axis_name(axis)));
        }
    }
    if (const double error = sampling_error(raster, mesh); error > noticeable_change) {
        log.warn(
            "raster_sampled",
            fmt::format(
                "{}: the raster is finer than the porous mesh, which samples it at its cell centres, and so "
                "misses its arithmetic or harmonic mean by {:.0f} %; give the mesh the raster's cells",
                table["file"].place(), 100 * error));
    }
}

}  // namespace seamflow
