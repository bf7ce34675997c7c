#include "seamflow/mesh/mesh_builder.hpp"

#include <algorithm>
#include <optional>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/mesh/collapsed_cells.hpp"
#include "seamflow/mesh/concave_cells.hpp"
#include "seamflow/mesh/cutting.hpp"
#include "seamflow/mesh/doubled_cells.hpp"

namespace seamflow {
namespace {

void repair_cells(MeshData& mesh, Log& log) {
    if (const Index pinched = simplify_collapsed_cells(mesh); mesh.cells() == 0) {
        throw InputError(mesh.source, "all cells are pinched to nothing",
                         "Check the coordinates of their corners.");
    } else if (pinched > 0) {
        log.inform(fmt::format("note: {} has {} cells that are pinched to nothing; their neighbours meet",
                               mesh.source, pinched));
    }
    if (const Index concave = split_concave_cells(mesh); concave > 0) {
        log.inform(fmt::format("note: {} has {} deeply concave cells; they are split into {}", mesh.source,
                               concave, mesh.dimension == 2 ? "triangles" : "prisms"));
    }
    refuse_doubled_cells(mesh);
}

}  // namespace

void MeshBuilder::add_element(CellShape shape, std::span<const Index> nodes, Key label) {
    const ShapeInfo& info = shape_info(shape);
    const Index corners = shape == CellShape::polygon ? count(nodes) : info.corners;
    has_higher_order_ = has_higher_order_ || (info.dimension > 0 && count(nodes) > corners);
    elements_.add_cell(shape, nodes.first(corners), label);
    elements_.dimension = std::max(elements_.dimension, info.dimension);
}

// Format 2.2 of Gmsh repeats a cell for each physical group that it is in, and may reverse it.
std::vector<Index> MeshBuilder::first_copies() const {
    std::vector<std::pair<std::uint64_t, Index>> cells;
    for (Index element = 0; element < elements(); ++element) {
        if (dimension_of(element) == elements_.dimension) {
            cells.emplace_back(fingerprint(elements_.corners[element]), element);
        }
    }
    std::ranges::sort(cells);
    std::vector<Index> first_copy(elements(), none);
    for (std::size_t index = 0; index < cells.size(); ++index) {
        const Index cell = cells[index].second;
        const Index before =
            index > 0 && cells[index - 1].first == cells[index].first ? cells[index - 1].second : none;
        const bool is_copy = before != none && elements_.shapes[before] == elements_.shapes[cell] &&
                             std::ranges::is_permutation(elements_.corners[before], elements_.corners[cell]);
        first_copy[cell] = is_copy ? first_copy[before] : cell;
    }
    return first_copy;
}

std::vector<Index> MeshBuilder::distinct_cells() {
    const std::vector<Index> first_copy = first_copies();
    std::vector<Index> cells;
    for (Index element = 0; element < elements(); ++element) {
        if (first_copy[element] == element) {
            cells.push_back(element);
        }
    }
    for (auto& [name, members] : elements_.cell_groups) {
        std::ranges::transform(members, members.begin(), [&](Index element) { return first_copy[element]; });
        std::erase(members, none);
    }
    std::erase_if(elements_.cell_groups, [](const auto& group) { return group.second.empty(); });
    return cells;
}

std::vector<Index> MeshBuilder::requested(std::vector<Index> cells) const {
    std::vector<bool> is_wanted(elements(), request_.groups.empty());
    for (const std::string& name : request_.groups) {
        if (!elements_.cell_groups.contains(name)) {
            throw InputError(
                request_.place + ".group",
                elements_.face_groups.contains(name)
                    ? fmt::format("'{}' is a group of faces in {}, and not of cells", name, elements_.source)
                    : fmt::format("{} has no group of cells called '{}'", elements_.source, name),
                suggest(name, names_in(elements_.cell_groups)));
        }
        for (const Index cell : elements_.cell_groups.at(name)) {
            is_wanted[cell] = true;
        }
    }
    std::erase_if(cells, [&](Index cell) { return !is_wanted[cell]; });
    return cells;
}

void MeshBuilder::name_faces() {
    for (const auto& [name, members] : elements_.cell_groups) {
        for (const Index element : members) {
            if (dimension_of(element) == elements_.dimension - 1 && elements_.corners[element].size() <= 4) {
                elements_.face_groups[name].push_back(face_name(elements_.corners[element]));
            }
        }
    }
}

// A curve that was drawn in a surface, but not embedded in it, is meshed by itself.
void MeshBuilder::warn_of_loose_faces(Log& log) const {
    std::optional<FaceFinder> finder;
    for (const auto& [name, faces] : elements_.face_groups) {
        if (!request_.mentioned.contains(name)) {
            continue;
        }
        if (!finder) {
            finder.emplace(elements_);
        }
        const auto loose = std::ranges::count_if(faces, [&](const FaceName& face) {
            return std::ranges::none_of(finder->cells_of(face), [&](Index element) {
                return dimension_of(element) == elements_.dimension;
            });
        });
        if (loose > 0) {
            log.warn("loose_faces",
                     fmt::format(
                         "{}: {} of the {} elements of '{}' are no face of any cell, and take no condition; "
                         "embed them in the {}, so that the mesh follows them",
                         elements_.source, loose, faces.size(), name,
                         elements_.dimension == 2 ? "surface" : "volume"));
        }
    }
}

MeshData MeshBuilder::finish(const MeshFormat& format, Log& log) {
    if (elements_.dimension < 2) {
        throw InputError(elements_.source, "the mesh has no cells of two or three dimensions",
                         format.no_cells_remedy);
    }
    std::erase_if(elements_.fields, [&](const auto& entry) {
        return entry.second.values.size() != elements_.shapes.size() * entry.second.components;
    });
    for (Vec3& point : points()) {
        point = request_.scale * point;
    }
    name_faces();
    const std::vector<Index> cells = requested(distinct_cells());
    const RoundOff round_off(elements_, cells, precision_);
    round_off.merge(elements_, format.repeats_points);
    warn_of_loose_faces(log);
    MeshData mesh = extract(elements_, cells);
    if (mesh.dimension == 2 && !lay_flat(mesh, log)) {
        throw InputError(mesh.source,
                         fmt::format("the mesh has only surface cells, and they reach from {} to {}",
                                     to_string(mesh.bounds().min, 3), to_string(mesh.bounds().max, 3)),
                         "A 2D mesh must lie in a plane of constant x, y or z. " + format.no_plane_remedy);
    }
    if (precision_ > usual_precision) {
        round_off.snap(mesh, request_.planes);
        if (round_off.share_of_edge() > 0.1) {
            log.warn(
                "single_precision",
                fmt::format("{}: its coordinates are in single precision, and may be off by {:.0f} % of an "
                            "edge; save them as Float64, or move the mesh nearer to the origin",
                            mesh.source, 100 * round_off.share_of_edge()));
        }
    }
    if (has_higher_order_) {
        log.inform("note: " + mesh.source + " has higher-order cells; they are used by their corners");
    }
    repair_cells(mesh, log);
    return mesh;
}

}  // namespace seamflow
