#include "seamflow/results/advice/advice.hpp"

#include <utility>

#include <fmt/core.h>

#include "seamflow/results/advice/boundary_doubts.hpp"
#include "seamflow/results/advice/medium_doubts.hpp"
#include "seamflow/results/advice/mesh_quality.hpp"
#include "seamflow/results/advice/resolution_doubts.hpp"
#include "seamflow/results/advice/turbulence_doubts.hpp"

namespace seamflow {

Advice::Advice(const Solution& solution, Log& log) : solution_(solution), setup_(solution.setup), log_(log) {
    for (const ScalarReadings* scalar : solution.scalars) {
        species_.emplace_back(solution, *scalar, log);
    }
}

std::vector<double> Advice::totals() const {
    std::vector<double> all = evaporation_.totals();
    for (const SpeciesDiagnostics& species : species_) {
        std::ranges::copy(species.totals(), std::back_inserter(all));
    }
    return all;
}

void Advice::resume(double time, std::span<const double> totals) {
    constexpr std::size_t each = SpeciesDiagnostics::totals_size;
    const std::size_t first = evaporation_.totals().size();
    const bool has_totals = totals.size() == first + each * species_.size();
    if (has_totals) {
        evaporation_.resume(time, totals.first(first));
    }
    for (std::size_t index = 0; index < species_.size(); ++index) {
        species_[index].resume(time,
                               has_totals ? totals.subspan(first + each * index, each) : totals.first(0));
    }
}

void Advice::before_solving() {
    double speed = 0;
    if (setup_.free_flow) {
        judge_regime(given_inflow(solution_));
        speed = largest_given_speed(solution_);
        if (const MeshPart* part = solution_.domain.free_flow()->mesh_part()) {
            MeshQuality::of(*part, solution_.communicator()).warn(log_);
        }
    }
    if (setup_.turbulence) {
        judge_roughness(solution_, log_);
        warn_of_unlayered_walls(solution_, log_);
    }
    if (setup_.porous) {
        warn_of_odd_material(solution_, log_);
    }
    fights_gravity_ = warn_of_sides_against_gravity(solution_, speed, log_);
}

void Advice::after_failure() {
    if (std::ranges::any_of(species_, &SpeciesDiagnostics::is_far_out_of_bounds)) {
        return;  // Newton's method has converged, and the error says what is wrong
    }
    evaporation_.after_failure();
    if (setup_.porous && setup_.porous->is_one_sided()) {
        log_.warn("nonlinear_scheme",
                  "Newton's method may fail with " + setup_.porous->scheme_name +
                      " on thin cells or at a high contrast; try --porous-scheme=mpfa, which is linear");
    }
    foresee_failure();
}

void Advice::without_solution() {
    foresee_failure();
    if (!has_inertia()) {
        return;
    }
    const double speed = expected_speed();
    if (setup_.turbulence && setup_.porous) {
        warn_of_permeable_bed(solution_, largest_given_speed(solution_) / 20, log_);
    } else if (!setup_.turbulence && setup_.free_flow->convection == Convection::upwind) {
        foresee_coarse_cells(solution_, speed, log_);
    }
    judge_time_scheme({speed, present_flow(solution_).length});
}

double Advice::expected_speed() const {
    return std::max(largest_given_speed(solution_), driven_flow(solution_).speed);
}

// What only costs accuracy is left out, since it would mislead after a failure.
void Advice::foresee_failure() {
    if (const std::string warning = solution_.flow.porous_scheme_warning(); !warning.empty()) {
        log_.warn("porous_scheme", warning);
    }
    if (setup_.free_flow) {
        judge_regime(driven_flow(solution_));
    }
    if (has_inertia()) {
        const double speed = expected_speed();
        if (!setup_.turbulence && setup_.free_flow->convection == Convection::central) {
            foresee_coarse_cells(solution_, speed, log_);
        }
        has_unsafe_interface_ = has_unsafe_interface_ || warn_of_unsafe_interface(solution_, speed, log_);
    }
}

// Derivatives may take a second pass over the same steps, which has nothing new to say.
void Advice::on_state(double time) {
    if (last_time_ && time <= *last_time_) {
        return;
    }
    if (!std::exchange(last_time_, time) || setup_.flow_changes_in_time()) {
        has_pore_inertia_ = has_pore_inertia_ || (setup_.porous && warn_of_pore_inertia(solution_, log_));
        if (!solution_.scalars.empty() && !solution_.flow.is_still()) {
            std::ranges::for_each(solution_.scalars,
                                  [&](const ScalarReadings* scalar) { judge_inflow(*scalar); });
        }
        if (setup_.free_flow) {
            const FlowScale flow = present_flow(solution_);
            fastest_ = flow.speed > fastest_.speed ? flow : fastest_;
            judge_regime(flow);
        }
        has_unsafe_interface_ = has_unsafe_interface_ ||
                                (has_inertia() && warn_of_unsafe_interface(solution_, std::nullopt, log_));
    }
    for (SpeciesDiagnostics& species : species_) {
        species.on_state(time);
    }
    if (setup_.evaporation) {
        evaporation_.judge(time);
    }
}

void Advice::on_result(double mass_balance) {
    std::ranges::for_each(species_, &SpeciesDiagnostics::on_result);
    judge_stability();
    if (solution_.flow.is_still()) {
        return;
    }
    if (mass_balance > std::max(1e-4, 100 * setup_.solver.tolerance)) {
        log_.warn(
            "round_off",
            fmt::format(
                "the mass balance is off by {:.2g} % of the throughput, and so may every flux be: double "
                "precision cannot resolve this flow; lower the contrast in permeability, or the cells' "
                "aspect "
                "ratio",
                100 * mass_balance));
    }
    if (setup_.porous) {
        warn_of_porous_scheme(solution_, log_);
        warn_of_steep_expansion(solution_, log_);
    }
    if (setup_.turbulence) {
        warn_of_permeable_bed(solution_, std::nullopt, log_);
        warn_of_stratification(solution_, log_);
        judge_turbulent_regime();
    }
    if (has_inertia()) {
        if (!fights_gravity_) {  // else that is its cause
            warn_of_backflow(solution_, log_);
        }
        warn_of_coarse_cells(solution_, log_);
        judge_time_scheme(fastest_);
    }
}

// The limits are those of a pipe. Without inertia the equations hold only far below them.
void Advice::judge_regime(const FlowScale& flow) {
    const FluidProperties fluid = setup_.fluid->at(0);
    const double reynolds = fluid.density * flow.speed * flow.length / fluid.viscosity;
    const std::string number =
        fmt::format("the Reynolds number is about {:.0f} ({:.2g} m/s, a hydraulic diameter of {:.2g} m)",
                    reynolds, flow.speed, flow.length);
    if (setup_.turbulence) {
        return;
    }
    if (reynolds > 4000 && !std::exchange(is_turbulent_, true)) {
        log_.warn("turbulent_flow",
                  number +
                      ", at which real flow is turbulent; this laminar model may find no steady state, and "
                      "one that it "
                      "finds understates drag, mixing and exchange; add [turbulence] with model = \"sst\"");
    } else if (reynolds > 2300 && !is_turbulent_ && !std::exchange(is_transitional_, true)) {
        log_.inform("note: " + number + ", at which a disturbed flow may no longer be laminar");
    }
}

void Advice::judge_turbulent_regime() {
    const FluidProperties fluid = setup_.fluid->at(0);
    if (const double reynolds = fluid.density * fastest_.speed * fastest_.length / fluid.viscosity;
        reynolds > 0 && reynolds < 2300) {
        log_.warn(
            "laminar_flow",
            fmt::format("{}: the Reynolds number is only about {:.0f}, at which real flow is laminar; leave "
                        "out the model",
                        setup_.turbulence->place, reynolds));
    }
}

// Implicit Euler acts along the flow as a viscosity of u^2 dt / 2. Adaptive steps keep that error in check,
// and a slow flow has no waves to damp.
void Advice::judge_time_scheme(const FlowScale& flow) {
    if (!setup_.time || setup_.time->scheme != TimeScheme::euler || setup_.time->adaptive ||
        setup_.time->has_steady_flow || setup_.turbulence) {
        return;
    }
    const FluidProperties fluid = setup_.fluid->at(0);
    if (const double ratio =
            fluid.density * flow.speed * flow.speed * setup_.time->step / (2 * fluid.viscosity);
        ratio > 1 && fluid.density * flow.speed * flow.length > 100 * fluid.viscosity) {
        log_.warn("euler_damping", fmt::format("implicit Euler's numerical viscosity is {:.3g} times the "
                                               "real one, and damps waves and vortex "
                                               "shedding; set time.scheme = \"bdf2\", or shorten time.step",
                                               ratio));
    }
}

// In a steady case an initial value can only be meant for that fluid.
void Advice::judge_inflow(const ScalarReadings& scalar) {
    const Field& initial = scalar.species().initial;
    if ((setup_.time || (initial.is_constant() && initial({}) == 0)) &&
        scalar.unconditioned_inflow() > 0.01) {
        log_.warn("inflow_without_condition",
                  scalar.species().place +
                      ": fluid enters where the species has no boundary condition, and brings the initial "
                      "concentration");
    }
}

void Advice::judge_stability() {
    if (setup_.time && solution_.flow.is_top_heavy() &&
        std::ranges::all_of(solution_.scalars, &Conserved::is_still) && may_convect(solution_)) {
        log_.warn(
            "unstable_layers",
            "heavy fluid has stayed at rest above light fluid, which may be unstable; to see whether it "
            "turns over, "
            "add a small wave to a species's `initial`");
    }
}

}  // namespace seamflow
