#include "seamflow/case/warning_table.hpp"

#include <algorithm>

namespace seamflow {
namespace {

using Warnings = std::vector<WarningInfo>;

Warnings about_input() {
    return {// The case file
            {"unused_setting", "A key, a condition or an output time has no effect"},
            {"unused_parameter", "No expression uses a parameter"},
            {"hidden_name", "A parameter has the name of a species"},
            {"time_in_steady_case", "A steady case uses `t`"},
            {"fluid_range", "The fluid's model does not hold at this temperature or pressure"},
            {"no_buoyancy", "Heat does not change the density of the fluid's model"},
            {"initial_temperature", "A temperature has no initial value"},
            {"permeability_unit", "A permeability looks as if it were in another unit"},
            {"forchheimer_unit", "Forchheimer's coefficient looks as if it were in 1/m"},
            {"retention_unit", "Van Genuchten's α looks as if it were in another unit"},
            {"plugin_skipped", "A library among the plugins cannot be used"},
            // Meshes and rasters
            {"box_cuts_cells", "A box does not lie on grid lines"},
            {"inner_faces", "A box holds both inner and boundary faces"},
            {"isolated_cells", "Cells are cut off from every boundary condition"},
            {"loose_faces", "Elements of a physical group are no faces of the mesh"},
            {"single_precision", "A mesh's coordinates have too few digits"},
            {"mesh_unit", "A mesh looks as if it were not in metres"},
            {"non_orthogonality", "Faces lie far askew to the line between their cells"},
            {"decimal_comma", "A raster's commas are taken as decimal marks, and may mark thousands"},
            {"raster_shape", "A raster's lines contradict `cells`"},
            {"eclipse_geometry", "An Eclipse file's geometry is not used"},
            {"layer_order", "An Eclipse file's layers may be upside down"},
            {"raster_sampled", "A raster is finer than the mesh"},
            {"raster_section", "A raster may be a vertical section or a map"}};
}

Warnings about_flow_and_species() {
    return {// Flow
            {"turbulent_flow", "A laminar case has the Reynolds number of turbulent flow"},
            {"laminar_flow", "A turbulent case has the Reynolds number of laminar flow"},
            {"numerical_viscosity", "Upwind convection damps the flow"},
            {"central_wiggles", "Central convection oscillates"},
            {"euler_damping", "Implicit Euler damps the flow"},
            {"backflow", "Fluid enters through an outlet"},
            {"hydrostatic_pressure", "A given pressure leaves out the fluid's weight"},
            {"momentum_flux", "The interface's law for the normal stress is unstable"},
            {"closed_domain_density", "A closed domain cannot follow the fluid's density"},
            {"closed_domain_imbalance", "A closed domain's imbalance rivals the flow through the interface"},
            {"pore_inertia", "Darcy's law understates the drag"},
            {"gas_expansion", "A gas expands much from one cell of the medium to the next"},
            {"porous_scheme", "The porous scheme is inconsistent or unstable on this mesh"},
            {"unstable_layers", "Heavy fluid rests on light fluid"},
            // Turbulence
            {"wall_layers", "The cells at walls do not lie in layers"},
            {"tall_roughness", "A roughness is taller than the cells at its wall"},
            {"permeable_bed", "Eddies would enter the medium"},
            {"turbulent_buoyancy", "Buoyancy would make or damp turbulence"},
            // Species
            {"inflow_without_condition", "Fluid enters where a species has no condition"},
            {"numerical_diffusion", "The scheme for convection mixes a species as diffusion would"},
            {"euler_diffusion", "Implicit Euler's steps mix a species as diffusion would"},
            {"negative_concentration", "A sink or a given flux takes more than there is"},
            {"out_of_bounds", "A species leaves the range of its data"},
            {"diffusion_scheme", "The porous scheme is inconsistent or unstable for a species's diffusion"}};
}

Warnings about_drying_and_solving() {
    return {// Evaporation
            {"trapped_air", "The air in the medium has no way out"},
            {"runoff", "Liquid gathers on the surface, and is taken to run off"},
            {"ponding", "A given inflow of liquid is more than the medium takes"},
            {"unsupplied_flux", "The medium cannot supply a given outflow of liquid"},
            {"overfilled_pores", "A salt would take more room than the pores have"},
            {"air_not_water", "A source or a flux moves air, where water may be meant"},
            {"rain_evaporates", "Rain evaporates on a face with a given humidity"},
            {"held_flow_density", "A held flow leaves out the entering air's temperature and vapour"},
            {"freezing", "Water would freeze"},
            {"boiling", "Water is near boiling"},
            {"held_flow_buoyancy", "A held flow leaves out buoyancy that matters"},
            {"held_flow_ventilation", "A held flow leaves out the air that would blow through dried pores"},
            // The solver
            {"round_off", "Double precision cannot resolve the flow"},
            {"euler_error", "Implicit Euler's steps are too long for how fast the solution changes"},
            {"time_tolerance", "Steps miss `time.tolerance`"},
            {"unresolved_switches", "An expression of `t` switches in ways that the steps cannot follow"},
            {"held_flow_lags", "A held flow's data change faster than the real flow could follow"},
            {"limiter_residual", "Van Leer's limiter did not settle to the tolerance"},
            {"nonlinear_scheme", "A nonlinear porous scheme may be why the run failed"},
            {"not_finite", "A result is not a finite number"},
            // Studies
            {"failed_point", "A point of a sweep failed"},
            {"summary_row", "A table's row looks like a total or a mean, and is skipped"},
            {"column_unit", "A table's column is not converted from its unit"},
            {"time_step_not_refined", "`converge` leaves out the error of the time step"},
            {"levels_differ", "Only some levels of `converge` had their cells cut"},
            {"derivative_accuracy", "A derivative or a map has few correct digits"},
            {"missing_sigma", "A measurement has no stated error, where others have"},
            {"undetermined_parameter", "The data do not determine a parameter"},
            {"parameter_at_bound", "A fitted parameter sits on its bound"},
            {"poor_fit", "The misfit exceeds the stated errors"},
            {"too_few_data", "No data are left over for the uncertainties"}};
}

Warnings all_warnings() {
    Warnings all;
    for (const Warnings& group : {about_input(), about_flow_and_species(), about_drying_and_solving()}) {
        all.insert(all.end(), group.begin(), group.end());
    }
    return all;
}

}  // namespace

const std::vector<WarningInfo>& warning_table() {
    static const Warnings table = all_warnings();
    return table;
}

std::vector<std::string> warning_names() {
    std::vector<std::string> names(warning_table().size());
    std::ranges::transform(warning_table(), names.begin(), &WarningInfo::name);
    return names;
}

}  // namespace seamflow
