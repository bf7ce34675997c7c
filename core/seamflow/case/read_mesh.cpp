#include "seamflow/case/read_mesh.hpp"

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/input_file.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/mesh/gmsh_reader.hpp"
#include "seamflow/mesh/subdivision.hpp"
#include "seamflow/mesh/vtk/vtk_reader.hpp"

namespace seamflow {
namespace {

std::vector<std::string> read_group_names(const Setting& group) {
    const std::vector<Setting> items = group.is(Node::Kind::list) ? group.items() : std::vector{group};
    if (items.empty()) {
        group.fail("the list is empty", "Name a group, or leave out this key to take all cells.");
    }
    std::vector<std::string> names;
    names.reserve(items.size());
    for (const Setting& item : items) {
        names.push_back(item.is(Node::Kind::number) ? std::to_string(item.integer()) : item.text());
    }
    return names;
}

MeshRequest read_request(const Setting& table, const Planes& planes) {
    MeshRequest request{.place = table.place(), .scale = table["scale"].number(), .planes = planes};
    if (table["group"]) {
        request.groups = read_group_names(table["group"]);
    }
    if (table["group_field"]) {
        request.group_field = table["group_field"].text();
    }
    request.mentioned.insert(request.groups.begin(), request.groups.end());
    for (const char* selections : {"region", "boundary"}) {
        for (const Setting& selection : table[selections].members()) {
            if (!selection["min"]) {
                request.mentioned.insert(selection.name());
            }
        }
    }
    return request;
}

/// By the content; the name decides only whose message a damaged file gets.
MeshData parse_mesh(std::string bytes, const std::filesystem::path& path, const MeshRequest& request,
                    Log& log) {
    const std::string file = path.lexically_normal().string();
    if (bytes.empty()) {
        throw InputError(file, "the file is empty", "Export the mesh again.");
    }
    const std::string extension = lower_case(path.extension().string());
    const bool has_gmsh_header = bytes.substr(0, 8192).find("$MeshFormat") != std::string::npos;
    if (!has_gmsh_header &&
        (is_vtk(bytes) || extension.starts_with(".vt") || extension.starts_with(".pvt"))) {
        return parse_vtk(bytes, file, log, request);
    }
    if (has_gmsh_header || extension.starts_with(".msh") || extension == ".geo" ||
        bytes.substr(0, 4).find('$') != std::string::npos) {
        return parse_gmsh(std::move(bytes), file, log, request);
    }
    throw InputError(
        file, "this is neither a Gmsh nor a VTK mesh",
        extension == ".grdecl" || extension == ".inc"
            ? "An Eclipse file gives materials: permeability = { file = ..., cells = [...] }. To use "
              "its geometry, export the grid as a .vtu file."
            : "Convert it to .msh or .vtu, as with meshio.");
}

}  // namespace

MeshData read_mesh(const Setting& table, const Planes& planes, int unknowns_per_cell,
                   const Resolution& resolution, Log& log) {
    const Setting file = table["mesh"];
    MeshData mesh =
        parse_mesh(read_bytes(file.text(), file.place()), file.text(), read_request(table, planes), log);
    refuse_if_too_large(file, mesh.cells(), unknowns_per_cell, mesh.dimension, resolution);
    for (int halving = 0; halving < resolution.halvings; ++halving) {
        mesh = subdivided(mesh);
    }
    return mesh;
}

Planes bounding_planes(const CartesianGrid& grid) {
    std::vector<CellRange> boxes = grid.blocks;
    boxes.push_back(grid.cells());
    Planes planes;
    for (const CellRange& box : boxes) {
        for (int axis = 0; axis < grid.dimension; ++axis) {
            planes[axis].insert(planes[axis].end(), {grid.bounds(box).min[axis], grid.bounds(box).max[axis]});
        }
    }
    return planes;
}

// Centimetres give a hundred. A small sample in a long channel is usual, so that side has more room.
void warn_of_unit_slip(const Setting& table, const Box& mesh, const Box& other, const std::string& other_name,
                       Log& log) {
    const double ratio = mesh.diagonal() / other.diagonal();
    if (!table["scale"] && (ratio > 50 || ratio < 1 / 300.0)) {
        log.warn("mesh_unit",
                 fmt::format(
                     "{}: the mesh is {:.3g} m across, and {} {:.3g} m; if the file is not in metres, give "
                     "its unit, such as scale = {:g}, and else scale = 1",
                     table["mesh"].place(), mesh.diagonal(), other_name, other.diagonal(),
                     ratio < 1     ? 1e3
                     : ratio < 300 ? 1e-2
                     : ratio < 3e4 ? 1e-3
                                   : 1e-6));
    }
}

}  // namespace seamflow
