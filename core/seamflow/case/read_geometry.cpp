#include "seamflow/case/read_geometry.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

#include "seamflow/base/memory.hpp"
#include "seamflow/mesh/box_mesh.hpp"

namespace seamflow {
namespace {

struct Segment {
    double to;
    int cells;
    double ratio;  ///< last cell over first cell
};

std::vector<Segment> read_segments(const Setting& graded, double from, double to) {
    std::vector<Segment> segments;
    for (const Setting& item : graded.items()) {
        const Segment segment{item["to"].number(), item["cells"].integer(), item["ratio"].number()};
        if (segment.to <= (segments.empty() ? from : segments.back().to)) {
            item["to"].fail("this segment has no length",
                            "Let `to` rise from segment to segment, starting above `min`.");
        }
        segments.push_back(segment);
    }
    if (segments.empty() || std::abs(segments.back().to - to) > 1e-9 * (to - from)) {
        graded.fail(
            fmt::format("the segments must end at max, {:g}", to),
            fmt::format("A graded grid lists segments for every axis, such as [{{ to = {:g}, cells = 20 }}].",
                        to));
    }
    segments.back().to = to;
    return segments;
}

/// Within a segment, the widths form a geometric sequence. Halving keeps that, and keeps every line.
std::vector<double> grid_lines(double from, const std::vector<Segment>& segments, int halvings) {
    std::vector<double> lines{from};
    for (const Segment& segment : segments) {
        const double start = lines.back();
        const double growth = std::log(segment.ratio) / std::max(segment.cells - 1, 1);
        for (int line = 1; line < segment.cells << halvings; ++line) {
            const double cells = std::ldexp(line, -halvings);
            const double share = growth == 0
                                     ? cells / segment.cells
                                     : std::expm1(growth * cells) / std::expm1(growth * segment.cells);
            lines.push_back(start + share * (segment.to - start));
        }
        lines.push_back(segment.to);
    }
    return lines;
}

bool has_own_cells(const Setting& box) {
    return box["cells"] || box["x"] || box["y"] || box["z"];
}

Box read_solid_box(const Setting& setting, int dimension) {
    const Box box = setting.box(dimension);
    for (int axis = 0; axis < dimension; ++axis) {
        if (box.extent(axis) <= 0) {
            setting["max"].fail(fmt::format("the box has no extent along {}", axis_name(axis)),
                                "Make max larger than min.");
        }
    }
    return box;
}

/// Segments along an axis take the place of that axis's entry in `cells`.
std::vector<Segment> read_axis(const Setting& setting, const Box& box, int axis, int dimension) {
    const Setting graded = setting[std::string(1, axis_name(axis))];
    if (graded || (has_own_cells(setting) && !setting["cells"])) {
        return read_segments(graded, box.min[axis], box.max[axis]);
    }
    return {{box.max[axis], setting["cells"].items(dimension)[axis].integer(), 1}};
}

CartesianGrid read_grid(const Setting& setting, int dimension, const std::array<bool, 3>& periodic,
                        int unknowns_per_cell, const Resolution& resolution) {
    const Box box = read_solid_box(setting, dimension);
    std::array<std::vector<Segment>, 3> segments;
    double cells = 1;
    for (int axis = 0; axis < dimension; ++axis) {
        segments[axis] = read_axis(setting, box, axis, dimension);
        double along = 0;
        for (const Segment& segment : segments[axis]) {
            along += segment.cells;
        }
        cells *= along;
    }
    refuse_if_too_large(setting["cells"] ? setting["cells"] : setting, cells, unknowns_per_cell, dimension,
                        resolution);
    CartesianGrid grid;
    grid.dimension = dimension;
    for (int axis = 0; axis < dimension; ++axis) {
        grid.axes[axis] =
            GridAxis(grid_lines(box.min[axis], segments[axis], resolution.halvings), periodic[axis]);
        if (std::ranges::adjacent_find(grid.axes[axis].lines(), std::greater_equal()) !=
            grid.axes[axis].lines().end()) {
            setting.fail(
                fmt::format("some cells along {} are too narrow for double precision", axis_name(axis)),
                "Grade less strongly, or move the box nearer to the origin.");
        }
    }
    return grid;
}

/// The part of `box` inside the grid, which must end on grid lines; nothing if no part is.
std::optional<CellRange> covered_cells(const CartesianGrid& grid, const Box& box, const Setting& setting) {
    const Box domain = grid.bounds();
    Box part;
    for (int axis = 0; axis < grid.dimension; ++axis) {
        part.min[axis] = std::max(box.min[axis], domain.min[axis]);
        part.max[axis] = std::min(box.max[axis], domain.max[axis]);
        if (part.extent(axis) <= 1e-9 * domain.extent(axis)) {
            return std::nullopt;
        }
    }
    CellRange cells = grid.cells();
    for (int axis = 0; axis < grid.dimension; ++axis) {
        const GridAxis& lines = grid.axes[axis];
        for (const double x : {part.min[axis], part.max[axis]}) {
            if (!lines.line_at(x)) {
                setting.fail(
                    fmt::format(
                        "the face at {} = {:.8g} is off the free-flow grid, whose nearest line is at {:.8g}",
                        axis_name(axis), x, lines.line(lines.nearest_line(x))),
                    "Change the free flow's cells, or grade it with a segment that ends there.");
            }
        }
        cells.begin[axis] = lines.nearest_line(part.min[axis]);
        cells.end[axis] = lines.nearest_line(part.max[axis]);
    }
    return cells.extent(0) > 0 && cells.extent(1) > 0 && cells.extent(2) > 0 ? std::optional(cells)
                                                                             : std::nullopt;
}

CellRange carved_cells(const CartesianGrid* grid, const Box& box, const Setting& setting) {
    const double slack = grid == nullptr ? 0 : 1e-9 * grid->bounds().diagonal();
    const bool is_inside =
        grid != nullptr && grid->bounds().contains(box.min, slack) && grid->bounds().contains(box.max, slack);
    const std::optional<CellRange> cells = is_inside ? covered_cells(*grid, box, setting) : std::nullopt;
    if (!cells) {
        setting.fail("this box is not inside the free flow's, so it cannot take that grid's lines",
                     "Give it cells = [...] of its own.");
    }
    return *cells;
}

/// The boxes that touch `first`, directly or through others.
std::vector<CellRange> cluster_of(const CellRange& first, std::vector<CellRange> others,
                                  const CartesianGrid& grid) {
    std::vector<CellRange> cluster{first};
    for (std::size_t member = 0; member < cluster.size(); ++member) {
        const Box box = grid.bounds(cluster[member]);
        const auto touching = std::ranges::partition(
            others, [&](const CellRange& other) { return !box.intersects(grid.bounds(other), 0); });
        cluster.insert(cluster.end(), touching.begin(), touching.end());
        others.erase(touching.begin(), touching.end());
    }
    return cluster;
}

/// Boxes that touch must share their lines, so the count starts anew at each face of any of them.
CartesianGrid carved_grid(const CellRange& cells, const std::vector<CellRange>& cluster,
                          const CartesianGrid& free_flow, int ratio) {
    CartesianGrid grid;
    grid.dimension = free_flow.dimension;
    for (int axis = 0; axis < grid.dimension; ++axis) {
        std::set<Index> faces;
        for (const CellRange& box : cluster) {
            faces.insert({box.begin[axis], box.end[axis]});
        }
        std::vector<double> lines;
        for (Index line = cells.begin[axis]; line <= cells.end[axis]; ++line) {
            if ((line - *std::prev(faces.upper_bound(line))) % ratio == 0) {
                lines.push_back(free_flow.axes[axis].line(line));
            }
        }
        grid.axes[axis] = GridAxis(std::move(lines), false);
    }
    return grid;
}

void refuse_overlaps(const std::vector<Setting>& settings, const std::vector<Box>& boxes, int dimension) {
    for (std::size_t second = 1; second < boxes.size(); ++second) {
        for (std::size_t first = 0; first < second; ++first) {
            Box inner = boxes[first];
            for (int axis = 0; axis < dimension; ++axis) {
                inner.min[axis] += 1e-9 * boxes[first].extent(axis);
                inner.max[axis] -= 1e-9 * boxes[first].extent(axis);
            }
            if (inner.intersects(boxes[second], 0)) {
                settings[second].fail(
                    fmt::format("this box overlaps boxes[{}]", first),
                    "Let boxes only touch. For another material within a box, use [porous.region].");
            }
        }
    }
}

}  // namespace

void refuse_if_too_large(const Setting& setting, double cells, int unknowns_per_cell, int dimension,
                         const Resolution& resolution) {
    const double refined = cells * std::exp2(1.0 * dimension * resolution.halvings);
    constexpr double leanest = 600;  // bytes for each unknown, of a slow flow with TPFA
    if (const double needed = 55 * bytes_per_mib + leanest * unknowns_per_cell * refined;
        needed > resolution.memory || refined > 2e9) {
        setting.fail(fmt::format("{:.3g} cells need about {:.3g} MiB of memory, and {:.0f} MiB are available",
                                 refined, needed / bytes_per_mib, resolution.memory / bytes_per_mib),
                     "Use fewer cells, grade the grid toward where they are needed, or run on more machines "
                     "with mpirun.");
    }
}

int read_dimension(const Setting& box) {
    const Index dimension = count(box["min"].items());
    if (dimension != 2 && dimension != 3) {
        box["min"].fail(
            box["min"] ? fmt::format("the list has {} entries", dimension) : "this key is missing",
            "Give the lowest corner as [x, y] or [x, y, z].");
    }
    return dimension;
}

CartesianGrid read_free_flow_grid(const Setting& free_flow, int dimension, const Resolution& resolution) {
    CartesianGrid grid =
        read_grid(free_flow, dimension, free_flow["periodic"].axes(dimension), dimension + 1, resolution);
    for (const Setting& solid : free_flow["solids"].items()) {
        const std::optional<CellRange> cells = covered_cells(grid, read_solid_box(solid, dimension), solid);
        if (!cells) {
            solid.fail("this solid lies outside the free flow", "Move it, or remove it.");
        }
        grid.blocks.push_back(*cells);
    }
    return grid;
}

MeshData read_porous_boxes(const Setting& boxes, int dimension, CartesianGrid* free_flow, int carving_ratio,
                           const Resolution& resolution) {
    const std::vector<Setting> settings = boxes.items();
    std::vector<Box> extents;
    std::vector<CellRange> carved;
    std::vector<CartesianGrid> grids;

    for (const Setting& setting : settings) {
        const Box& box = extents.emplace_back(read_solid_box(setting, dimension));
        if (!has_own_cells(setting)) {
            carved.push_back(carved_cells(free_flow, box, setting));
            free_flow->blocks.push_back(carved.back());
            continue;
        }
        grids.push_back(read_grid(setting, dimension, {}, unknowns_per_porous_cell, resolution));
        if (const auto cells =
                free_flow == nullptr ? std::nullopt : covered_cells(*free_flow, box, setting)) {
            free_flow->blocks.push_back(*cells);
        }
    }
    refuse_overlaps(settings, extents, dimension);
    for (const CellRange& cells : carved) {
        grids.push_back(carved_grid(cells, cluster_of(cells, carved, *free_flow), *free_flow, carving_ratio));
    }
    if (grids.empty()) {
        boxes.fail("the list is empty", "Give at least one box, or leave out [porous].");
    }
    return box_mesh(grids, boxes.place());
}

}  // namespace seamflow
