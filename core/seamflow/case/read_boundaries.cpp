#include "seamflow/case/read_boundaries.hpp"

#include <algorithm>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/read_subdomains.hpp"
#include "seamflow/case/read_turbulence.hpp"
#include "seamflow/physics/hydrostatics.hpp"

namespace seamflow {
namespace {

/// With `at`, the given pressure holds at that point, and elsewhere is that of the fluid at rest.
Law read_pressure(const Setting& patch, const Case& setup) {
    if (!patch["at"]) {
        return patch["pressure"].law();
    }
    const Field given = patch["pressure"].time_field();
    const auto pressure = [given, anchor = patch["at"].vector(setup.dimension), fluid = setup.fluid,
                           layers = setup.layers,
                           gravity = setup.balanced_gravity()](const Vec3& point, double time) {
        return hydrostatic_pressure([&](double at) { return fluid->at(at).density; },
                                    dot(gravity, point - anchor), given(anchor, time)) +
               (layers ? layers->pressure(point) - layers->pressure(anchor) : 0);
    };
    return Law({pressure, given.depends_on_time()});
}

void refuse_circle(const Setting& given, bool is_circular) {
    if (is_circular) {
        given.fail("this value would depend on itself",
                   "A given velocity or flux may use p and the species, and a given pressure the velocity "
                   "and the species.");
    }
}

FreeFlowPatch read_free_flow_patch(const Setting& patch, const Case& setup) {
    if (patch["roughness"] &&
        !(patch["velocity"] || patch["flow_rate"] || patch["pressure"] || patch["symmetry"])) {
        return {};
    }
    const Setting given = patch.one_of({"velocity", "flow_rate", "pressure", "symmetry"});
    if (given.name() == "velocity") {
        const std::array<Law, 3> velocity = given.laws(setup.dimension);
        refuse_circle(given, std::ranges::any_of(velocity, &Law::uses_velocity));
        return {.velocity = velocity};
    }
    if (given.name() == "flow_rate") {
        return {.flow_rate = given.time_field()};
    }
    if (given.name() == "pressure") {
        const Law pressure = read_pressure(patch, setup);
        refuse_circle(given, pressure.uses(StateVariable::pressure));
        return {.kind = BoundaryKind::pressure, .pressure = pressure};
    }
    return {given.flag() ? BoundaryKind::symmetry : BoundaryKind::velocity};
}

void read_turbulence_of(const Setting& patch, const Case& setup, FreeFlowPatch& result) {
    result.roughness = read_roughness(patch, setup);
    if (result.roughness && result.kind != BoundaryKind::velocity) {
        patch["roughness"].fail("only a wall can be rough",
                                "Leave out either the roughness, or the pressure or symmetry.");
    }
    if (!result.roughness && result.kind != BoundaryKind::symmetry) {
        result.turbulence = read_inflow_turbulence(patch, setup);
    }
}

PorousPatch read_porous_patch(const Setting& patch, const Case& setup) {
    const Setting given = patch.one_of({"pressure", "flux"});
    const bool is_pressure = given.name() == "pressure";
    const Law value = is_pressure ? read_pressure(patch, setup) : given.law();
    refuse_circle(given, is_pressure ? value.uses(StateVariable::pressure) : value.uses_velocity());
    return {is_pressure, value};
}

/// The flow's boundaries in one subdomain.
struct FlowBoundaries {
    std::vector<Selection> selections;
    std::vector<std::string> names;  ///< of those, and of the sides and the groups
};

template <class Subdomain>
FlowBoundaries boundaries_of(const std::optional<Subdomain>& subdomain, int dimension) {
    if (!subdomain) {
        return {};
    }
    FlowBoundaries result{subdomain->boundary.selections, names_in(subdomain->mesh.face_groups)};
    std::ranges::copy(side_names(dimension), std::back_inserter(result.names));
    for (const Selection& selection : result.selections) {
        if (selection.kind == Selection::Kind::named) {
            throw InputError(selection.place, "no side or physical group has this name",
                             suggest(selection.name, result.names) + box_remedy);
        }
    }
    for (const Selection& selection : result.selections) {
        if (std::ranges::count(result.names, selection.name) == 0) {
            result.names.push_back(selection.name);
        }
    }
    return result;
}

/// `other` are those of the other subdomain, for whose boundaries a species has the table `other_table`.
void look_up_names(std::vector<Selection>& selections, const FlowBoundaries& own, const FlowBoundaries& other,
                   const std::string& other_table) {
    for (Selection& selection : selections) {
        if (selection.kind != Selection::Kind::named) {
            continue;
        }
        const auto model = std::ranges::find(own.selections, selection.name, &Selection::name);
        if (model == own.selections.end() && std::ranges::count(other.names, selection.name) > 0) {
            throw InputError(selection.place, "this boundary belongs to the other subdomain",
                             "Give its condition under `" + other_table + "`.");
        }
        if (model == own.selections.end()) {
            throw InputError(selection.place, "no side, physical group or boundary of the flow has this name",
                             suggest(selection.name, own.names) + box_remedy);
        }
        selection.kind = model->kind;
        selection.box = model->box;
        std::ranges::copy_if(own.selections, std::back_inserter(selection.rivals),
                             [&](const Selection& rival) { return wins_over(rival, *model); });
    }
}

}  // namespace

void read_boundaries(const Setting& root, Case& setup) {
    if (setup.free_flow) {
        auto& [selections, values] = setup.free_flow->boundary;
        for (const Setting& patch : root["free_flow"]["boundary"].members()) {
            selections.push_back(
                read_selection(patch, setup.dimension, names_in(setup.free_flow->mesh.face_groups), true));
            read_turbulence_of(patch, setup, values.emplace_back(read_free_flow_patch(patch, setup)));
        }
    }
    if (setup.porous) {
        auto& [selections, values] = setup.porous->boundary;
        for (const Setting& patch : root["porous"]["boundary"].members()) {
            selections.push_back(
                read_selection(patch, setup.dimension, names_in(setup.porous->mesh.face_groups), true));
            values.push_back(read_porous_patch(patch, setup));
        }
    }
    const FlowBoundaries free_flow = boundaries_of(setup.free_flow, setup.dimension);
    const FlowBoundaries porous = boundaries_of(setup.porous, setup.dimension);
    for (SpeciesCase& species : setup.species) {
        look_up_names(species.boundary.selections, free_flow, porous, "porous_boundary");
        look_up_names(species.porous_boundary.selections, porous, free_flow, "boundary");
    }
}

}  // namespace seamflow
