#include "seamflow/case/read_case.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/identity.hpp"
#include "seamflow/case/inactive_cells.hpp"
#include "seamflow/case/inner_faces.hpp"
#include "seamflow/case/read_boundaries.hpp"
#include "seamflow/case/read_evaporation.hpp"
#include "seamflow/case/read_fluid.hpp"
#include "seamflow/case/read_monitors.hpp"
#include "seamflow/case/read_species.hpp"
#include "seamflow/case/read_subdomains.hpp"
#include "seamflow/case/read_turbulence.hpp"
#include "seamflow/case/warning_table.hpp"

namespace seamflow {
namespace {

void check_format(const Setting& format) {
    if (format.integer() > case_format) {
        format.fail(fmt::format("the case has format {}, and this program reads up to format {}",
                                format.integer(), case_format),
                    "Use a newer Seamflow.");
    }
}

void read_ignored_warnings(const Setting& names, Log& log) {
    const std::vector<std::string> known = warning_names();
    for (const Setting& item : names.is(Node::Kind::text) ? std::vector{names} : names.items()) {
        const std::string name = lower_case(item.text());
        if (std::ranges::count(known, name) == 0) {
            const std::optional<std::string> near = near_choice(name, known);
            item.fail("no warning is named '" + item.text() + "'",
                      (near ? "Did you mean '" + *near + "'? " : "") +
                          "A warning ends with its name, and `seamflow keys` lists them all.");
        }
        log.ignore(name);
    }
}

InterfaceCase read_interface(const Setting& table, bool has_inertia) {
    InterfaceCase result;
    if (has_inertia) {
        result.normal_stress = table["normal_stress"].choice<NormalStress>();
    }
    result.slip = table["slip"].choice<SlipLaw>();
    if (result.slip != SlipLaw::no_slip) {
        result.alpha = table["alpha"].steady_field();
        result.symmetric = table["symmetric"].flag();
    }
    return result;
}

std::vector<double> read_output_times(const Setting& list, double end, Log& log) {
    const double slack = 1e-12 * end;
    std::vector<double> times{end};
    for (const Setting& item : list.items()) {
        const double time = item.number();
        if (time > end + slack) {
            log.warn("unused_setting", fmt::format("{}: the run ends before t = {:g}", item.place(), time));
        } else if (time < end - slack) {
            times.push_back(time);
        }
    }
    std::ranges::sort(times);
    times.erase(std::ranges::unique(times, [&](double a, double b) { return b - a <= slack; }).begin(),
                times.end());
    return times;
}

TimeSettings read_time(const Setting& table, bool has_species, Log& log) {
    TimeSettings time;
    time.has_steady_flow = table["steady_flow"].flag();
    if (time.has_steady_flow && !has_species) {
        table["steady_flow"].fail("nothing would change in time", "Add a species, or leave out [time].");
    }
    time.checkpoint_interval = table["checkpoint_interval"].number();
    time.end = table["end"].number();
    time.step = table["step"].number();
    time.scheme = table["scheme"].choice<TimeScheme>();
    time.adaptive = table["adaptive"].flag();
    if (time.adaptive) {
        time.tolerance = table["tolerance"].number();
        time.max_step = table["max_step"] ? table["max_step"].number() : infinity;
    }
    if (time.step < (time.adaptive ? 1e-15 : 1e-9) * time.end) {
        table["step"].fail(fmt::format("the end is {:.3g} such steps away", time.end / time.step),
                           "Take a longer step.");
    }
    time.outputs = read_output_times(table["outputs"], time.end, log);
    return time;
}

/// Only what belongs to a subdomain of the case is read; the rest is reported as unused.
GivenFlow read_flow(const Setting& velocity, const Setting& free_flow_pressure,
                    const Setting& porous_pressure, const Case& setup) {
    GivenFlow flow;
    if (setup.free_flow && velocity) {
        flow.velocity = velocity.vector_field(setup.dimension);
    }
    if (setup.free_flow && free_flow_pressure) {
        flow.free_flow_pressure = free_flow_pressure.field();
    }
    if (setup.porous && porous_pressure) {
        flow.porous_pressure = porous_pressure.field();
    }
    return flow;
}

void read_given_species(const Setting& root, Case& setup, Log& log) {
    for (const Setting& table : root["species"].members()) {
        if (root["evaporation"] && std::ranges::count(moist_names, table.name()) > 0) {
            table.fail("evaporation has a quantity of this name already",
                       "Leave this table out, and give its conditions in [evaporation]; or rename it.");
        }
        setup.species.push_back(read_species(table, setup, log));
        if (setup.species.back().role == SpeciesCase::Role::dissolved && !root["evaporation"]) {
            table["phase"].fail("the case has no liquid beside its fluid",
                                "Add [evaporation], or leave out the phase.");
        }
    }
}

/// With evaporation a permeability_factor acts on the liquid, while the air's flow may be held.
bool acts_on_liquid(const Law* law, const Case& setup) {
    const auto has_it = [&](const Material& material) {
        return material.permeability_factor && law == &*material.permeability_factor;
    };
    return setup.evaporation &&
           (has_it(setup.porous->material) || std::ranges::any_of(setup.porous->regions.values, has_it));
}

void refuse_laws_that_cannot_act(const Setting& steady_flow, const Case& setup) {
    for (const Law* law : setup.flow_laws()) {
        if (acts_on_liquid(law, setup) && law->uses_velocity()) {
            throw InputError(law->place(), "with evaporation this cannot depend on the velocity",
                             "Use the position, t, p and the species.");
        }
        if (setup.time && setup.time->has_steady_flow && law->follows_state() &&
            !acts_on_liquid(law, setup) && law->state_variables().back() >= StateVariable::species) {
            steady_flow.fail(
                "the flow cannot be held steady, since a species acts on it through " + law->place(),
                "Leave out steady_flow.");
        }
    }
}

void warn_of_unused(const Setting& root, const Parameters& parameters, Log& log) {
    std::vector<std::string> places;
    for (const Setting& member : root.members()) {
        if (member.name() != "parameters") {
            member.collect_unused(places);
        }
    }
    for (const std::string& place : places) {
        log.warn("unused_setting", place + " has no effect in this case");
    }
    for (const Node* parameter : parameters.unused()) {
        log.warn("unused_parameter",
                 fmt::format("{}: the parameter '{}' is not used", parameter->origin, parameter->name));
    }
}

void read_physics(const Setting& root, Case& result) {
    if (const Setting gravity = root["physics"]["gravity"]) {
        result.gravity = gravity.vector(result.dimension);
    }
    if (result.free_flow) {
        result.has_inertia = root["physics"]["inertia"].flag();
    }
    result.turbulence = read_turbulence(root["turbulence"], result);
    if (result.free_flow && result.porous) {
        result.interface = read_interface(root["interface"], result.has_inertia);
        result.interface.roughness = read_roughness(root["interface"], result);
    }
    const Setting initial = root["initial"];
    const Setting exact = root["exact"];
    result.initial = read_flow(initial["velocity"], initial["pressure"], initial["pressure"], result);
    result.exact =
        read_flow(exact["velocity"], exact["free_flow_pressure"], exact["porous_pressure"], result);
}

}  // namespace

void check_keys(const Document& document) {
    Parameters no_parameters(nullptr);
    const Setting unevaluated(document.root, no_parameters);
    check_format(unevaluated["format"]);  // first, since a later format may have keys that are unknown here
    unevaluated.refuse_unknown_keys();
    unevaluated["parameters"].members();  // refuses anything but a table
}

Case read_case(const Document& document, const CaseContext& context) {
    check_keys(document);
    Parameters parameters(document.root.find("parameters"));
    Case result;
    const Setting root(document.root, parameters, &result.time_data);

    read_ignored_warnings(root["warnings"]["ignore"], context.log);

    result.file = document.file;
    result.text = document.text;
    result.title = root["title"] ? root["title"].text() : document.file.stem().string();
    result.parameters = parameters.values();
    read_subdomains(root, document, context, result);
    read_physics(root, result);
    if (root["time"]) {
        result.time =
            read_time(root["time"], !root["species"].members().empty() || root["evaporation"], context.log);
    }
    const Setting solver = root["solver"];
    result.solver = {solver["preconditioner"].choice<PreconditionerChoice>(), solver["tolerance"].number(),
                     solver["max_iterations"].integer()};
    read_given_species(root, result, context.log);
    read_fluid(root["fluid"], result, context.log);
    read_evaporation(root, result, context.log);
    read_precipitates(root["species"], result);
    read_boundaries(root, result);
    if (result.porous) {
        cut_inner_faces(result, context.log);
        remove_inactive_cells(result, context.log);
    }
    refuse_laws_that_cannot_act(root["time"]["steady_flow"], result);
    result.monitors = read_monitors(root["monitor"], result);
    warn_of_unused(root, parameters, context.log);
    result.identity = identity_of(document);
    return result;
}

}  // namespace seamflow
