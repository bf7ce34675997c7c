#include "seamflow/case/read_subdomains.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/read_cell_value.hpp"
#include "seamflow/case/read_mesh.hpp"
#include "seamflow/case/read_tensor.hpp"
#include "seamflow/coupling/mesh_flow_scheme.hpp"
#include "seamflow/coupling/porous_scheme.hpp"
#include "seamflow/mesh/box_mesh.hpp"
#include "seamflow/mesh/collapsed_cells.hpp"
#include "seamflow/physics/permeability.hpp"

namespace seamflow {
namespace {

SchemeOptions read_options(const Setting& table, const PluginDescriptor& plugin) {
    std::vector<std::string> names;
    for (const SchemeOption& option : plugin.options) {
        names.emplace_back(option.name);
    }
    SchemeOptions options;
    for (const Setting& setting : table.members()) {
        const auto known = std::ranges::find(names, setting.name());
        if (known == names.end()) {
            setting.fail_as_unknown(names);
        }
        const SchemeOption& option = plugin.options[known - names.begin()];
        const double value = options[setting.name()] = setting.number();
        if (value < option.minimum || value >= option.limit) {
            setting.fail(
                fmt::format("the value is {:g}", value),
                fmt::format("It must be at least {:g} and below {:g}.", option.minimum, option.limit));
        }
    }
    return options;
}

const Plugin& find_plugin(const Setting& scheme, const std::string& name, SchemeKind kind,
                          const PluginCatalog& catalog) {
    const Plugin* plugin = catalog.find(kind, name);
    if (plugin == nullptr) {
        std::vector<std::string> folders(catalog.folders().begin(), catalog.folders().end());
        scheme.fail(fmt::format("no plugin provides the scheme '{}' (searched: {})", name, join(folders)),
                    suggest(name, catalog.names(kind)) + " Or name the plugin's folder with --plugin-dir.");
    }
    return *plugin;
}

/// Checks the options of every scheme that has a table, so that switching schemes brings no surprise. The
/// table of the scheme that the file was written for may outlive its plugin.
template <class Interface>
std::shared_ptr<const Interface> read_scheme(const Setting& subdomain, const std::string& name,
                                             SchemeKind kind, const std::string& written_scheme,
                                             const CaseContext& context) {
    const Plugin& chosen = find_plugin(subdomain["scheme"], name, kind, context.plugins);
    SchemeOptions options;
    for (const Setting& table : subdomain.members()) {
        if (const Plugin* plugin = table.is_known() ? nullptr : context.plugins.find(kind, table.name());
            plugin == &chosen) {
            options = read_options(table, *plugin->descriptor);
        } else if (plugin != nullptr) {
            read_options(table, *plugin->descriptor);
            context.log.inform(fmt::format("note: {} has no effect with the scheme {}", table.place(),
                                           chosen.descriptor->name));
        } else if (!table.is_known() && table.name() != written_scheme &&
                   table.name() != find_key(subdomain.name(), "scheme")->fallback) {
            table.fail_as_unknown(context.plugins.names(kind));
        }
    }
    return chosen.create<Interface>(options);
}

/// In memory, with its mesh and its reconstruction.
constexpr int unknowns_per_meshed_cell = 7;

void read_free_flow_scheme(const Setting& table, bool needs_mesh, const CaseContext& context,
                           FreeFlowCase& result) {
    const Setting scheme = table["scheme"];
    result.scheme_name = !scheme && needs_mesh ? "collocated" : lower_case(scheme.text());
    result.scheme = read_scheme<Scheme>(table, result.scheme_name, SchemeKind::free_flow, "", context);
    result.is_meshed = dynamic_cast<const MeshFlowScheme*>(result.scheme.get()) != nullptr;
    if (needs_mesh && !result.is_meshed) {
        scheme.fail(
            "the scheme '" + result.scheme_name + "' needs a box grid, and takes neither a mesh nor a warp",
            "Leave out the scheme, or choose collocated.");
    }
    const Setting convection = table["convection"];
    result.convection =
        !convection && result.is_meshed ? Convection::quadratic : convection.choice<Convection>();
    if (result.convection == Convection::quadratic && !result.is_meshed) {
        convection.fail("the scheme '" + result.scheme_name + "' has no quadratic convection",
                        "Choose van_leer, or the scheme collocated.");
    }
    if (result.is_meshed) {
        result.diffusion_scheme =
            find_plugin(scheme, "nltpfa", SchemeKind::porous, context.plugins).create<PorousScheme>({});
    }
}

FreeFlowCase read_free_flow(const Setting& table, bool is_warped, const Resolution& resolution,
                            const CaseContext& context) {
    FreeFlowCase result;
    result.place = table.place();
    read_free_flow_scheme(table, is_warped || table["mesh"], context, result);
    if (table["mesh"]) {
        table.one_of({"mesh", "min"});
        result.mesh = read_mesh(table, {}, unknowns_per_meshed_cell, resolution, context.log);
    } else {
        result.grid = read_free_flow_grid(table, read_dimension(table), resolution);
    }
    result.force = table["force"].laws(result.grid ? result.grid->dimension : result.mesh.dimension);
    result.mass_source = table["mass_source"].law();
    return result;
}

/// A raster is stretched over a box, which a warp would bend.
void refuse_rasters(const Setting& setting) {
    if (!setting.is(Node::Kind::table)) {
        return;
    }
    if (setting["file"] && setting["cells"]) {
        setting.fail("a raster cannot be combined with geometry.warp",
                     "Give the values as a cell array of a VTK mesh, as regions or as an expression.");
    }
    std::ranges::for_each(setting.members(), refuse_rasters);
}

Warp read_warp(const Setting& root, const Case& setup) {
    Periods periods;
    if (const auto& free_flow = setup.free_flow) {
        periods = {free_flow->is_meshed ? free_flow->mesh.bounds() : free_flow->grid->bounds(),
                   root["free_flow"]["periodic"].axes(setup.dimension)};
    }
    const Setting warp = root["geometry"]["warp"];
    if (!warp) {
        return Warp(periods);
    }
    refuse_rasters(root["porous"]);
    refuse_rasters(root["species"]);
    VectorField positions;
    std::ranges::transform(warp.items(setup.dimension), positions.begin(), &Setting::steady_field);
    return {periods, positions, warp.place(), setup.dimension};
}

/// In m^2.
double unit_of(const Setting& permeability) {
    constexpr std::array units{1.0, one_darcy, 1e-3 * one_darcy, 1.0, 1.0};
    return permeability.is(Node::Kind::table) ? units.at(permeability["unit"].choice<std::size_t>()) : 1.0;
}

/// Of a number, a field or a tensor in any form.
bool may_be_zero(const Setting& setting) {
    if (setting.is(Node::Kind::table)) {
        return setting["field"] || setting["file"] ||
               may_be_zero(setting[setting["value"] ? "value" : "principal"]);
    }
    if (setting.is(Node::Kind::list)) {
        return std::ranges::all_of(setting.items(), may_be_zero);
    }
    const Field field = setting.steady_field();
    return !field.is_constant() || field.is_zero();
}

/// What the medium's own material does not give takes its default; what a region's does not give stays unset.
Material read_material(const Setting& table, bool is_region, const MeshData& mesh, const Box& extent,
                       Log& log) {
    Material material;
    if (const Setting given = table["permeability"]) {
        material.permeability = read_tensor(given, mesh, extent, unit_of(given), log);
        material.may_vanish = may_be_zero(given);
    }
    if (const Setting given = table["porosity"]; given || !is_region) {
        material.porosity = read_cell_value(given, mesh, extent, log);
        material.may_vanish = material.may_vanish || may_be_zero(given);
    }
    if (const Setting given = table["forchheimer"]; given || !is_region) {
        material.forchheimer = read_cell_value(given, mesh, extent, log);
        material.has_drag = !is_zero_everywhere(given);
    }
    const auto read_law = [&](const Setting& given, double neutral, std::optional<Law>& law,
                              CellValue& by_cell) {
        if (given.is(Node::Kind::table)) {
            law = Law(Field(neutral));
            by_cell = read_cell_value(given, mesh, extent, log);
        } else if (given || !is_region) {
            law = given.law();
        }
    };
    read_law(table["permeability_factor"], 1, material.permeability_factor, material.cell_factor);
    read_law(table["mass_source"], 0, material.mass_source, material.cell_source);
    return material;
}

void read_materials(const Setting& table, PorousCase& porous, Log& log) {
    const MeshData& mesh = porous.mesh;
    porous.material = read_material(table, false, mesh, mesh.bounds(), log);
    for (const Setting& region : table["region"].members()) {
        const Selection& cells = porous.regions.selections.emplace_back(
            read_selection(region, mesh.dimension, names_in(mesh.cell_groups), false));
        if (cells.kind == Selection::Kind::group && mesh.cell_groups.at(cells.name).empty()) {
            region.fail("none of this group's cells is in the medium",
                        "Add it to `group`, or remove this region.");
        }
        porous.regions.values.push_back(read_material(region, true, mesh, extent_of(cells, mesh), log));
    }
    porous.has_forchheimer =
        porous.material.has_drag || std::ranges::any_of(porous.regions.values, &Material::has_drag);
}

/// A binary of version 1 has its own table of shapes, which lacks these.
void refuse_shapes_unknown_to(const Plugin& plugin, const MeshData& mesh) {
    for (Index cell = 0; plugin.descriptor->interface_version == 1 && cell < mesh.cells(); ++cell) {
        if (const bool collapsed = is_collapsed(mesh.corners[cell]);
            collapsed || mesh.shapes[cell] >= CellShape::pyramid) {
            throw InputError(mesh.place(cell),
                             fmt::format("the plugin {} was compiled for a Seamflow that had no {}{}",
                                         plugin.descriptor->name, collapsed ? "collapsed " : "",
                                         shape_info(mesh.shapes[cell]).name),
                             "Compile it again, or use another scheme.");
        }
    }
}

PorousCase read_porous(const Setting& table, const Document& document, const Resolution& resolution,
                       const CaseContext& context, Case& setup) {
    PorousCase result;
    result.place = table.place();
    result.scheme_name = lower_case(table["scheme"].text());
    result.scheme = read_scheme<PorousScheme>(table, table["scheme"].text(), SchemeKind::porous,
                                              document.written_scheme, context);
    std::optional<FreeFlowCase>& free_flow = setup.free_flow;
    CartesianGrid* grid = free_flow && free_flow->grid ? &*free_flow->grid : nullptr;
    const Setting geometry = table.one_of({"boxes", "mesh"});
    if (geometry.name() == "mesh") {
        result.mesh = read_mesh(table, grid == nullptr ? Planes() : bounding_planes(*grid),
                                unknowns_per_porous_cell, resolution, context.log);
        refuse_shapes_unknown_to(
            find_plugin(table["scheme"], result.scheme_name, SchemeKind::porous, context.plugins),
            result.mesh);
        if (free_flow) {
            warn_of_unit_slip(table, result.mesh.bounds(),
                              grid != nullptr ? grid->bounds() : free_flow->mesh.bounds(), "the free flow",
                              context.log);
        }
    } else {
        const int dimension = free_flow                  ? setup.dimension
                              : geometry.items().empty() ? 2
                                                         : read_dimension(geometry.items().front());
        result.mesh =
            read_porous_boxes(geometry, dimension, grid, result.scheme->carving_ratio(), resolution);
    }
    if (free_flow && setup.dimension != result.mesh.dimension) {
        geometry.fail(
            fmt::format("the mesh is {}D and the free flow {}D", result.mesh.dimension, setup.dimension),
            "Give both the same dimension.");
    }
    read_materials(table, result, context.log);
    return result;
}

}  // namespace

Box extent_of(const Selection& region, const MeshData& mesh) {
    Box extent = region.box;
    if (region.kind == Selection::Kind::group) {
        for (const Index cell : mesh.cell_groups.at(region.name)) {
            extent.include(mesh.bounds(cell).min);
            extent.include(mesh.bounds(cell).max);
        }
    }
    return extent;
}

std::vector<std::string> side_names(int dimension) {
    std::vector<std::string> names{"all", "xmin", "xmax", "ymin", "ymax", "zmin", "zmax"};
    names.resize(1 + 2 * dimension);
    return names;
}

Selection read_selection(const Setting& setting, int dimension, const std::vector<std::string>& groups,
                         bool sides) {
    Selection selection{setting.name(), setting.place(), Selection::Kind::box, 0, 0, {}};
    if (setting["min"] || setting["max"]) {
        selection.box = setting.box(dimension);
        return selection;
    }
    if (std::ranges::find(groups, setting.name()) != groups.end()) {
        selection.kind = Selection::Kind::group;
        return selection;
    }
    if (sides && setting.name() == "solids") {
        selection.kind = Selection::Kind::solids;
        return selection;
    }
    const std::vector<std::string> fixed = sides ? side_names(dimension) : std::vector<std::string>();
    const auto position =
        static_cast<int>(std::ranges::find(fixed, lower_case(setting.name())) - fixed.begin());
    if (position == count(fixed)) {
        if (!sides) {
            setting.fail("no physical group of cells has this name",
                         suggest(setting.name(), groups) + box_remedy);
        }
        selection.kind = Selection::Kind::named;
        return selection;
    }
    selection.kind = position == 0 ? Selection::Kind::all : Selection::Kind::side;
    selection.axis = (position - 1) / 2;
    selection.side = position % 2 == 0 ? 1 : -1;
    return selection;
}

void read_subdomains(const Setting& root, const Document& document, const CaseContext& context,
                     Case& result) {
    if (!root["free_flow"] && !root["porous"]) {
        root.fail("the case has nothing to solve", "Give it [free_flow], [porous] or both.");
    }
    const Resolution resolution{root["refine"].integer(), context.memory};
    const bool is_warped = static_cast<bool>(root["geometry"]["warp"]);
    if (root["free_flow"]) {
        const FreeFlowCase& free_flow =
            result.free_flow.emplace(read_free_flow(root["free_flow"], is_warped, resolution, context));
        result.dimension = free_flow.grid ? free_flow.grid->dimension : free_flow.mesh.dimension;
    }
    if (root["porous"]) {
        result.porous = read_porous(root["porous"], document, resolution, context, result);
        result.porous->keeps_cells = !root["porous"]["mesh"] && !is_warped;
        result.dimension = result.porous->mesh.dimension;
    }
    if (auto& free_flow = result.free_flow; free_flow && free_flow->is_meshed && free_flow->grid) {
        free_flow->mesh = fluid_cells_as_mesh(*free_flow->grid, free_flow->place);
    }
    result.warp = read_warp(root, result);
}

}  // namespace seamflow
