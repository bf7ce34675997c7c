#include "seamflow/case/read_raster.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "seamflow/base/input_file.hpp"
#include "seamflow/base/memory.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/grdecl_includes.hpp"
#include "seamflow/case/grdecl_parser.hpp"
#include "seamflow/case/raster.hpp"
#include "seamflow/case/raster_doubts.hpp"

namespace seamflow {
namespace {

/// In 2D, three counts are those of a vertical section, or else of layers of which one is taken.
void read_layout(const Setting& table, Raster& raster, Log& log) {
    const bool has_layers = raster.dimension == 2 && table["cells"].items().size() == 3;
    std::ranges::transform(table["cells"].items(has_layers ? 3 : raster.dimension), raster.cells.begin(),
                           &Setting::integer);
    raster.is_flipped = table["flip"].axes(raster.dimension);
    if (!has_layers || (raster.cells[2] == 1 && !table["layer"])) {
        return;
    }
    if (!table["layer"] && (raster.cells[0] == 1 || raster.cells[1] == 1)) {
        raster.axes = {raster.cells[1] == 1 ? 0 : 1, 2, 0};
        log.inform(
            fmt::format("note: {0} is a section in the {1}-z plane; its {1} is x in the case, and its z is y",
                        raster.file, axis_name(raster.axes[0])));
        return;
    }
    raster.layer = table["layer"].integer() - 1;
    if (raster.layer >= raster.cells[2]) {
        table["layer"].fail("the raster has no such layer",
                            fmt::format("Choose from 1 to {}.", raster.cells[2]));
    }
}

}  // namespace

Ijk Raster::cell_at(const Vec3& point) const {
    Ijk cell{0, 0, layer};
    for (int axis = 0; axis < dimension; ++axis) {
        const Index along = cells[axes[axis]];
        // The nudge gives centres that lie on raster lines the same side of them, whatever the round-off.
        const double position = (point[axis] - extent.min[axis]) / extent.extent(axis) * along + 1e-9;
        const Index index = std::clamp(static_cast<Index>(position), 0, along - 1);
        cell[axes[axis]] = is_flipped[axis] ? along - 1 - index : index;
    }
    return cell;
}

Raster read_raster(const Setting& table, const MeshData& mesh, const Box& extent,
                   const std::set<std::string>& keywords, Log& log) {
    Raster raster{.file = table["file"].text(), .dimension = mesh.dimension, .extent = extent};
    read_layout(table, raster, log);
    const double cells = static_cast<double>(raster.cells[0]) * raster.cells[1] * raster.cells[2];
    if (const double most = memory_limit() / 100; cells > most) {
        table["cells"].fail(fmt::format("a raster may have at most {:.3g} cells, to fit in memory", most),
                            "Coarsen it.");
    }
    const std::string text = with_includes(read_text(raster.file, table["file"].place()), raster.file).text;
    if (is_grdecl(text)) {
        raster.arrays =
            read_grdecl(text, raster.file, raster.cells,
                        table["keyword"] ? std::set{upper_case(table["keyword"].text())} : keywords, log);
    } else {
        raster.arrays[""] = parse_raster(text, raster.file, raster.cells, log);
    }
    warn_of_doubts(table, raster, mesh, log);
    return raster;
}

// One array serves all axes, and PERMX stands in for PERMY. With two counts in `cells`, the keywords alone
// say which plane is meant.
std::array<const std::vector<double>*, 3> diagonal_of(const Raster& raster, const Setting& table, Log& log) {
    const NamedArrays& arrays = raster.arrays;
    const bool has_two_counts = table["cells"].items().size() == 2;
    if (arrays.size() == 1 || has_two_counts) {
        const auto second = std::next(arrays.begin(), arrays.size() == 1 ? 0 : 1);
        if (arrays.size() == 3 && second->second != arrays.at("PERMZ")) {
            log.warn(
                "raster_section",
                fmt::format("{}: y takes PERMY, and PERMZ is not used; for a vertical section give cells = "
                            "[{}, 1, {}], and for a map [{}, {}, 1]",
                            table["cells"].place(), raster.cells[0], raster.cells[1], raster.cells[0],
                            raster.cells[1]));
        } else if (second->first == "PERMZ" && arrays.size() == 2) {
            log.inform(
                fmt::format("note: of {}, x takes {} and y takes PERMZ", raster.file, arrays.begin()->first));
        }
        return {&arrays.begin()->second, &second->second, &second->second};
    }
    std::array<const std::vector<double>*, 3> diagonal{};
    for (int axis = 0; axis < raster.dimension; ++axis) {
        std::string keyword = std::string("PERM") + "XYZ"[raster.axes[axis]];
        if (keyword == "PERMY" && !arrays.contains(keyword)) {
            log.inform("note: " + raster.file + " has no PERMY, so PERMX serves for both horizontal axes");
            keyword = "PERMX";
        }
        if (!arrays.contains(keyword)) {
            table["file"].fail(fmt::format("{} needs {}, and the file has only {}", axis_name(axis), keyword,
                                           join(names_in(arrays))),
                               "Add it, as with COPY, or take one array for all axes with `keyword`.");
        }
        diagonal[axis] = &arrays.at(keyword);
    }
    return diagonal;
}

}  // namespace seamflow
