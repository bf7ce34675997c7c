#include <algorithm>

#include "seamflow/case/keys.hpp"
#include "seamflow/physics/retention.hpp"

namespace seamflow {
namespace {

using enum ValueType;
using enum Range;
using Keys = std::vector<KeyInfo>;

void add(Keys& keys, const std::string& prefix, const Keys& members) {
    for (KeyInfo member : members) {
        member.pattern = prefix + member.pattern;
        keys.push_back(std::move(member));
    }
}

Keys box(const std::string& of_what) {
    return {{"min", constants, "Lowest corner of " + of_what, "m"},
            {"max", constants, "Highest corner of " + of_what, "m"}};
}

Keys grid() {
    Keys keys = box("the box");
    keys.push_back({"cells", integers, "Equal cells along each axis", "", "", positive});
    for (const std::string axis : {"x", "y", "z"}) {
        keys.push_back(
            {axis, tables,
             "Graded segments along " + axis + ", from `min` to `max`; for every axis, in place of `cells`"});
        add(keys, axis + ".",
            {{"to", constant, "End of the segment", "m"},
             {"cells", integer, "Cells in the segment", "", "", positive},
             {"ratio", constant, "Width of the last cell over that of the first", "", "1", positive}});
    }
    return keys;
}

/// The keys of a material that comes from a cell array or a raster.
Keys cell_data() {
    return {
        {"field", text, "Name of a cell array in the VTK mesh"},
        {"file", path, "Raster or Eclipse file over the bounding box of the medium or region, x fastest"},
        {"cells", integers, "The raster's cells along each axis; in 2D, `[nx, 1, nz]` is a vertical section",
         "", "", positive},
        {"layer", integer, "In 2D: which layer, from 1, of a raster with three counts in `cells`", "", "",
         positive},
        {"flip", axes, "Axes along which the raster runs from high to low coordinates"},
        {"keyword", text, "The array of an Eclipse file; by default `PORO`, or `PERMX` to `PERMZ`"}};
}

/// The forms of a tensor that take a table.
Keys tensor_forms() {
    Keys keys{{"value", tensor, "A number, diagonal or matrix, to be taken in `unit`"},
              {"principal", fields, "The tensor's principal values"},
              {"angle", field, "Counterclockwise turn of the principal axes about z", "degrees", "0"},
              {"angles", fields, "In 3D: turns about x, then y, then z", "degrees"}};
    add(keys, "", cell_data());
    return keys;
}

Keys wettable_material() {
    std::vector<std::string> classes(soil_classes.size());
    std::ranges::transform(soil_classes, classes.begin(), &SoilClass::name);
    Keys keys{
        {"retention", choice,
         "For `evaporation`: a soil class, which also has a porosity and a permeability; or a table of the "
         "keys below",
         "", "", any, classes},
        {"retention.alpha", field, "Van Genuchten's α; in any form of the porosity, like the next four",
         "1/Pa", "", positive},
        {"retention.n", field, "His n, which is above 1", "", "", positive},
        {"retention.residual", field, "The saturation at which the liquid stops flowing, θ_r/θ_s", "", "0",
         share},
        {"solid", table, "The grains' own thermal properties, for `evaporation`"},
        {"solid.conductivity", field, "Of the grains", "W/(m K)", "2.8", positive},
        {"solid.capacity", field, "Their density times their specific heat", "J/(m³ K)", "2.1e6", positive}};
    for (const char* key : {"retention.alpha.", "retention.n.", "retention.residual.", "solid.conductivity.",
                            "solid.capacity."}) {
        add(keys, key, cell_data());
    }
    return keys;
}

Keys material() {
    Keys keys{{"porosity", field,
               "Pore volume over bulk volume, or a table of the keys below; 0 makes a cell inactive", "",
               "0.4", share}};
    add(keys, "porosity.", cell_data());
    add(keys, "",
        {{"mass_source", law, "Mass added per bulk volume and time; or a table, as for `porosity`",
          "kg/(m³ s)", "0"},
         {"forchheimer", field, "Forchheimer's coefficient c_F, 0.55 for most packed beds; or such a table",
          "", "0", non_negative},
         {"permeability_factor", law, "Multiplies the permeability; or such a table", "", "1", positive},
         {"permeability", tensor,
          "`k`, `[kx, ky]`, `[[kxx, kxy], [kxy, kyy]]`, or a table of the keys below; 0 makes a cell "
          "inactive",
          "m²"}});
    for (const char* key : {"mass_source.", "forchheimer.", "permeability_factor."}) {
        add(keys, key, cell_data());
    }
    add(keys, "", wettable_material());
    add(keys, "permeability.", tensor_forms());
    keys.push_back({"permeability.unit",
                    choice,
                    "Unit of the values; for an Eclipse file the default is mD",
                    "",
                    "m2",
                    any,
                    {"m2", "D", "mD", "m^2", "m²"}});
    return keys;
}

Keys mesh_file() {
    return {{"mesh", path, "Gmsh `.msh` file, or VTK file such as `.vtu`, `.pvtu` or `.vtk`"},
            {"group", names, "The groups of the mesh whose cells are taken; by default all cells are"},
            {"group_field", text, "Cell array of a VTK mesh whose values name its groups"},
            {"scale", constant, "Length of the unit of the mesh's coordinates", "m", "1", positive}};
}

Keys species_condition() {
    Keys keys{
        {"value", law, "Given concentration", "c"},
        {"flux", law, "Given outward flux, beside what leaving fluid carries; entering fluid brings no more",
         "amount/(m² s)"},
        {"rejection", law,
         "Fluid that crosses carries 1 - `rejection` of the concentration on the face, and nothing diffuses",
         "", "", non_negative},
        {"outflow", flag, "`true`: no diffusion, and fluid that flows back has the cell's concentration"}};
    add(keys, "", box("the box that holds the centres of the patch's faces"));
    return keys;
}

Keys species_properties() {
    return {
        {"unit", text, "Of c, for labels; `K` makes amounts joules, and `mol/m³` moles"},
        {"mobile", flag,
         "`false`: an amount per bulk volume that stays in the medium; it takes `porous_source`, `decay` and "
         "`initial`",
         "", "true"},
        {"phase",
         choice,
         "With `evaporation`, `water` dissolves it in the liquid",
         "",
         "fluid",
         any,
         {"fluid", "water"}},
        {"solubility", constant, "What a dissolved species has beyond this precipitates", "c", "", positive},
        {"precipitate", text, "The immobile species that takes it; by default `NAME_solid`"},
        {"diffusivity", constant, "In the free flow, or for a dissolved species in free water", "m²/s", "",
         non_negative},
        {"turbulent_schmidt", constant,
         "The eddy viscosity over the eddy diffusivity; for heat, the turbulent Prandtl number", "", "0.85",
         positive},
        {"porous_diffusivity", tensor,
         "Effective, per bulk area, in any form of the permeability; by default porosity times `diffusivity`",
         "m²/s"},
        {"dispersivity", table, "Mechanical dispersion in the medium"},
        {"dispersivity.longitudinal", field, "Along the flow; in any form of the porosity", "m", "",
         non_negative},
        {"dispersivity.transverse", field, "Across it", "m", "", non_negative},
        {"retardation", field,
         "What the medium stores, over what its pore fluid does; in any form of the porosity", "", "1",
         positive},
        {"decay", constant, "First-order rate, for all that is stored", "1/s", "0", non_negative},
        {"capacity", constant,
         "Amount per volume of fluid and unit of c; for heat, density times specific heat", "J/(m³ K)", "1",
         positive},
        {"porous_capacity", field, "The same per bulk volume, in place of `retardation`", "J/(m³ K)", "",
         positive},
        {"conductivity", constant, "`capacity` times `diffusivity`, in its place", "W/(m K)", "",
         non_negative},
        {"porous_conductivity", tensor, "`capacity` times `porous_diffusivity`, in its place", "W/(m K)"}};
}

Keys species() {
    Keys keys = species_properties();
    add(keys, "",
        {{"convection",
          choice,
          "By default `upwind` if the free flow's is, or there is none, and else `van_leer`",
          "",
          "",
          any,
          {"upwind", "van_leer"}},
         {"source", law, "In the free flow", "amount/(m³ s)", "0"},
         {"porous_source", law, "Per bulk volume of the medium", "amount/(m³ s)", "0"},
         {"injected", law,
          "In the fluid that a `mass_source` adds; by default that fluid has the local concentration", "c"},
         {"initial", field, "At t = 0, and in fluid that enters where no condition is given", "c", "0"},
         {"porous_initial", field, "In the medium, if it differs", "c"},
         {"exact", field, "A known solution; the summary then reports the error", "c"},
         {"porous_exact", field, "In the medium, if it differs", "c"},
         {"boundary", table,
          "Conditions on the free flow's boundary; where none is given, only fluid carries the species "
          "across"},
         {"boundary.*", table,
          "A side, a group, the name of one of the flow's boundaries, or any name with a box"}});
    add(keys, "boundary.*.", species_condition());
    add(keys, "",
        {{"porous_boundary", table, "Likewise for the medium, with the same keys"},
         {"porous_boundary.*", table,
          "A side, a group, the name of one of the flow's boundaries, or any name with a box"}});
    add(keys, "porous_boundary.*.", species_condition());
    add(keys, "porous_diffusivity.", tensor_forms());
    add(keys, "porous_conductivity.", tensor_forms());
    for (const char* key :
         {"retardation.", "porous_capacity.", "dispersivity.longitudinal.", "dispersivity.transverse."}) {
        add(keys, key, cell_data());
    }
    return keys;
}

Keys general() {
    return {{"format", integer, "Version of the case format", "", "1", positive},
            {"title", text, "A line that says what the case is"},
            {"refine", integer, "Halve every cell this many times, in grids and meshes alike", "", "0",
             non_negative},
            {"parameters", table, "Named numbers for use in expressions"},
            {"parameters.*", constant, "A number, or an expression of other parameters"},
            {"fluid", table, "The fluid: a `model`, or `density` and `viscosity`"},
            {"fluid.model",
             choice,
             "Air as an ideal gas, or incompressible water",
             "",
             "",
             any,
             {"air", "water"}},
            {"fluid.temperature", constant, "Temperature of the model fluid", "K", "293.15", positive},
            {"fluid.reference_pressure", constant, "Every other pressure, in and out, is relative to this",
             "Pa", "1e5", non_negative},
            {"fluid.density", law, "Density", "kg/m³", "", positive},
            {"fluid.boussinesq_density", constant, "Replaces the density everywhere but in the weight",
             "kg/m³", "", positive},
            {"fluid.viscosity", law, "Dynamic viscosity", "Pa s", "", positive},
            {"geometry", table, "The shape of both subdomains"},
            {"geometry.warp", fields, "Where each point goes, by its `x`, `y` and `z` as drawn", "m"},
            {"physics", table, "Terms of the equations"},
            {"physics.gravity", constants, "Acceleration of gravity; none by default", "m/s²"},
            {"physics.inertia", flag, "Convection of momentum; `false` gives Stokes flow", "", "true"}};
}

Keys evaporation() {
    Keys keys{{"isothermal", flag, "`true`: everything stays at `fluid.temperature`", "", "false"},
              {"humidity", field,
               "Relative, at `fluid.temperature`: of the air at first, and where it enters", "", "", share},
              {"water_table", constant, "Its height at first, with the water at rest", "m"},
              {"saturation", field, "At first, in place of `water_table`", "", "", share},
              {"porous_temperature", field,
               "Of the medium at first, and of liquid that enters it; by default `fluid.temperature`", "K"},
              {"diffusivity", constant, "Of vapour in air; by default it follows the temperature", "m²/s", "",
               positive},
              {"convection",
               choice,
               "Of vapour and heat; the default is that of a species",
               "",
               "",
               any,
               {"upwind", "van_leer"}},
              {"radiation", law, "Net, absorbed at the interface", "W/m²", "0"},
              {"activity", law, "Of the liquid: it multiplies the vapour's pressure", "", "1", positive},
              {"boundary", table, "Conditions on the free flow's boundary, named as the flow's are"},
              {"boundary.*", table,
               "A side, a group, the name of one of the flow's boundaries, or any name with a box"},
              {"porous_boundary", table,
               "Conditions on the medium's boundary; without one it is closed and insulated"},
              {"porous_boundary.*", table,
               "A side, a group, the name of one of the flow's boundaries, or any name with a box"},
              {"porous_boundary.*.water_pressure", field, "Of the liquid; 0 at a water table", "Pa"},
              {"porous_boundary.*.free_drainage", flag, "`true`: the liquid leaves by its weight alone"},
              {"porous_boundary.*.water_flux", law, "Of the liquid, outward; rain is negative", "kg/(m² s)"}};
    for (const char* patch : {"boundary.*.", "porous_boundary.*."}) {
        add(keys, patch,
            {{"humidity", field, "Of the air, relative, at this patch's `temperature` or else the fluid's",
              "", "", share},
             {"temperature", field, "Given", "K"},
             {"heat_flux", law, "Outward, by conduction", "W/m²"}});
        add(keys, patch, box("the box that holds the centres of the patch's faces"));
    }
    return keys;
}

Keys inflow_turbulence() {
    return {{"intensity", constant, "Fluctuation of entering fluid over its speed: 5 % is 0.05", "", "0.05",
             positive},
            {"length", constant, "Size of its eddies; by default 7 % of the opening's hydraulic diameter",
             "m", "", positive}};
}

Keys free_flow() {
    Keys keys{{"scheme", text,
               "Plugin that discretizes the free flow; with a mesh or a warp the default is `collocated`", "",
               "staggered"}};
    add(keys, "", grid());
    add(keys, "", mesh_file());
    keys.push_back({"solids", tables, "Boxes taken out of the free flow, with their faces on grid lines"});
    add(keys, "solids.", box("the solid"));
    add(keys, "",
        {{"periodic", axes, "Periodic axes, for the porous medium too"},
         {"convection",
          choice,
          "Scheme for the convection of momentum; `quadratic` is for `collocated` only, and its default",
          "",
          "upwind",
          any,
          {"upwind", "central", "van_leer", "quadratic"}},
         {"force", laws, "Body force; none by default", "N/m³"},
         {"mass_source", law, "Mass added per volume and time", "kg/(m³ s)", "0"},
         {"boundary", table, "Boundary conditions; a no-slip wall where none is given"},
         {"boundary.*", table,
          "`xmin` to `zmax`, `all`, `solids`, a physical group of faces, or any name with a box"},
         {"boundary.*.velocity", laws, "Given velocity", "m/s"},
         {"boundary.*.flow_rate", field,
          "Mass flow inward through a flat patch, with its developed laminar profile; it may depend on `t` "
          "only",
          "kg/s"},
         {"boundary.*.pressure", law, "Given normal stress", "Pa"},
         {"boundary.*.at", constants, "Point at which `pressure` holds; elsewhere it is hydrostatic", "m"},
         {"boundary.*.symmetry", flag, "`true` for a plane of symmetry"},
         {"boundary.*.roughness", constant,
          "Makes it a wall with this equivalent sand roughness; it needs `turbulence`", "m", "",
          non_negative},
         {"boundary.*.turbulence", table, "Of fluid that enters here, in place of that in `[turbulence]`"}});
    add(keys, "boundary.*.turbulence.", inflow_turbulence());
    add(keys, "boundary.*.", box("the box that holds the centres of the patch's faces"));
    return keys;
}

Keys porous() {
    Keys keys{{"scheme", text,
               "Plugin that discretizes the medium: `mpfa`, `tpfa`, `nltpfa` or your own; its options go in "
               "`[porous.NAME]`",
               "", "mpfa"}};
    add(keys, "", mesh_file());
    keys.push_back(
        {"boxes", tables, "Boxes, in place of a mesh; one without cells takes the free flow's grid lines"});
    add(keys, "boxes.", grid());
    add(keys, "", material());
    add(keys, "",
        {{"region", table, "Materials that replace the one above in parts of the medium"},
         {"region.*", table,
          "A physical group of cells, or any name with a box; it takes the material's keys"}});
    add(keys, "region.*.", box("the box that holds the centres of the region's cells"));
    add(keys, "region.*.", material());
    add(keys, "",
        {{"boundary", table,
          "Conditions off the interface, also on inner faces; no flow where none is given"},
         {"boundary.*", table, "`xmin` to `zmax`, `all`, a physical group of faces, or any name with a box"},
         {"boundary.*.pressure", law, "Given pressure", "Pa"},
         {"boundary.*.at", constants, "Point at which `pressure` holds; elsewhere it is hydrostatic", "m"},
         {"boundary.*.flux", law, "Given Darcy velocity, outward", "m/s"}});
    add(keys, "boundary.*.", box("the box that holds the centres of the patch's faces"));
    return keys;
}

Keys interface_and_time() {
    return {
        {"interface", table, "The conditions between the free flow and the medium"},
        {"interface.normal_stress",
         choice,
         "What is continuous: p + ρv²/2, or the paper's p + ρv², which is unsafe for fast inflow",
         "",
         "total_pressure",
         any,
         {"total_pressure", "momentum_flux"}},
        {"interface.slip",
         choice,
         "Slip relative to rest, relative to the Darcy velocity, or none",
         "",
         "saffman",
         any,
         {"saffman", "beavers_joseph", "no_slip"}},
        {"interface.alpha", field, "Beavers and Joseph's coefficient", "", "1", positive},
        {"interface.symmetric", flag, "Use the whole shear rate, not the normal derivative alone", "",
         "false"},
        {"interface.roughness", constant, "Equivalent sand roughness; it needs `turbulence`", "m", "",
         non_negative},
        {"time", table, "Time stepping from t = 0; without this table the case is steady"},
        {"time.end", constant, "Final time", "s", "", positive},
        {"time.step", constant, "The step; with `adaptive`, the first one", "s", "", positive},
        {"time.scheme",
         choice,
         "Implicit Euler, or the backward difference formula of second order",
         "",
         "euler",
         any,
         {"euler", "bdf2"}},
        {"time.adaptive", flag, "Choose each step from an estimate of its error", "", "false"},
        {"time.tolerance", constant, "With `adaptive`: error allowed in one step, relative to the solution",
         "", "1e-3", fraction},
        {"time.max_step", constant, "With `adaptive`: the longest step", "s", "", positive},
        {"time.outputs", constants, "Times at which fields are written, besides the end", "s", "",
         non_negative},
        {"time.steady_flow", flag,
         "Solve the flow as steady, again whenever its data change, and step only the species", "", "false"},
        {"time.checkpoint_interval", constant, "Wall time between checkpoints, besides those at the outputs",
         "s", "300", non_negative}};
}

Keys solution() {
    return {{"initial", table, "The state at t = 0, or a steady solve's first guess; at rest by default"},
            {"initial.velocity", fields, "Velocity of the free flow", "m/s"},
            {"initial.pressure", field, "Pressure in both subdomains", "Pa"},
            {"warnings", table, "Each warning ends with its name, in brackets"},
            {"warnings.ignore", names, "Warnings that do not concern this case, from the list at the end"},
            {"solver", table, "Settings that few cases need"},
            {"solver.preconditioner",
             choice,
             "As `--preconditioner`",
             "",
             "auto",
             any,
             {"auto", "ilu", "multigrid", "direct"}},
            {"solver.tolerance", constant, "Residual of each kind of balance, relative to its terms", "",
             "1e-10", fraction},
            {"solver.max_iterations", integer, "Newton iterations in one attempt", "", "25", positive},
            {"exact", table, "A known solution; the summary then reports the errors"},
            {"exact.velocity", fields, "Velocity of the free flow", "m/s"},
            {"exact.free_flow_pressure", field, "Pressure in the free flow", "Pa"},
            {"exact.porous_pressure", field, "Pressure in the medium", "Pa"}};
}

Keys monitor() {
    Keys keys{
        {"interface_flux", table, "Mass flux into the medium through the interface within a box", "kg/s"}};
    add(keys, "interface_flux.", box("the box"));
    keys.push_back(
        {"plane_flux", table, "Mass flux through a flat box, positive along its normal axis", "kg/s"});
    add(keys, "plane_flux.", box("the plane"));
    add(keys, "",
        {{"pressure", constants, "Point at which to interpolate the pressure", "m"},
         {"velocity", constants, "Point at which to interpolate the velocity", "m"},
         {"species", text, "With `at` or a flux: the species to measure"},
         {"at", constants, "Point at which to interpolate its concentration", "m"},
         {"line", table, "Pressure, velocity and all species along a line at the end, in `NAME.csv`"},
         {"line.from", constants, "First point", "m"},
         {"line.to", constants, "Last point", "m"},
         {"line.points", integer, "Number of points", "", "101", positive},
         {"force", text, "Place on which to sum the free flow's pressure and shear; a vector", "N"},
         {"boundary_flux", text,
          "Place through which to sum the flux, outward; on the interface, into the medium", "kg/s"},
         {"profile", text, "Place whose faces get a row each at the end, in `NAME.csv`"},
         {"mean", law, "Quantity to average by volume or area"},
         {"integral", law, "Quantity to integrate"},
         {"min", law, "Quantity whose least value is wanted"},
         {"max", law, "Quantity whose greatest value is wanted"},
         {"over", text, "Place for these four; by default all cells"},
         {"weight", law, "Weight of a `mean`"},
         {"value", text, "Expression of `t`, the parameters and other monitors"}});
    return keys;
}

Keys all_keys() {
    Keys keys = general();
    keys.push_back({"free_flow", table, "The free flow: a box with a tensor-product grid, or a mesh"});
    add(keys, "free_flow.", free_flow());
    add(keys, "",
        {{"turbulence", table, "Reynolds-averaged free flow; without this table it is laminar"},
         {"turbulence.model",
          choice,
          "Menter's shear-stress transport model, or none",
          "",
          "",
          any,
          {"laminar", "sst"}}});
    add(keys, "turbulence.", inflow_turbulence());
    keys.push_back({"porous", table, "The porous medium"});
    add(keys, "porous.", porous());
    keys.push_back(
        {"evaporation", table, "Liquid water in the medium, with vapour and heat in both subdomains"});
    add(keys, "evaporation.", evaporation());
    add(keys, "",
        {{"species", table,
          "Species and heat. A concentration c has any unit, and an amount is `capacity` times c times "
          "volume"},
         {"species.*", table, "One species, or heat"}});
    add(keys, "species.*.", species());
    add(keys, "", interface_and_time());
    add(keys, "", solution());
    add(keys, "",
        {{"monitor", table, "Quantities to report at every step"},
         {"monitor.*", table, "One of the kinds below"}});
    add(keys, "monitor.*.", monitor());
    return keys;
}

}  // namespace

const std::vector<KeyInfo>& key_table() {
    static const Keys keys = all_keys();
    return keys;
}

}  // namespace seamflow
