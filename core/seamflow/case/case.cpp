#include "seamflow/case/case.hpp"

#include <algorithm>
#include <numeric>

#include "seamflow/coupling/porous_scheme.hpp"

namespace seamflow {
namespace {

void add_if_of_state(const Law& law, std::vector<const Law*>& laws) {
    if (law.follows_state()) {
        laws.push_back(&law);
    }
}

bool has_local_factor(const Material& material) {
    const std::optional<Law>& factor = material.permeability_factor;
    return factor && (factor->follows_state() || factor->given().depends_on_time());
}

void add_laws_of(const Material& material, std::vector<const Law*>& laws) {
    if (material.mass_source) {
        add_if_of_state(*material.mass_source, laws);
    }
    if (has_local_factor(material)) {
        laws.push_back(&*material.permeability_factor);
    }
}

}  // namespace

bool PorousCase::is_one_sided() const {
    return dynamic_cast<const OneSidedScheme*>(scheme.get()) != nullptr;
}

Vec3 Case::balanced_gravity() const {
    Vec3 result = gravity;
    for (int axis = 0; axis < 3; ++axis) {
        result[axis] = warp.periods().axes[axis] ? 0 : result[axis];
    }
    return result;
}

std::vector<const Law*> Case::flow_cell_laws() const {
    std::vector<const Law*> laws;
    if (fluid_laws.has_local_weight) {
        laws.push_back(&fluid_laws.density);
    }
    if (fluid_laws.has_local_viscosity) {
        laws.push_back(&fluid_laws.viscosity);
    }
    if (free_flow) {
        std::ranges::for_each(free_flow->force, [&](const Law& law) { add_if_of_state(law, laws); });
        add_if_of_state(free_flow->mass_source, laws);
    }
    if (porous) {
        add_laws_of(porous->material, laws);
        std::ranges::for_each(porous->regions.values,
                              [&](const Material& region) { add_laws_of(region, laws); });
    }
    return laws;
}

std::vector<const Law*> Case::flow_boundary_laws() const {
    std::vector<const Law*> laws;
    for (Index patch = 0; free_flow && patch < count(free_flow->boundary.values); ++patch) {
        const FreeFlowPatch& given = free_flow->boundary.values[patch];
        std::ranges::for_each(given.velocity, [&](const Law& law) { add_if_of_state(law, laws); });
        add_if_of_state(given.pressure, laws);
    }
    for (Index patch = 0; porous && patch < count(porous->boundary.values); ++patch) {
        add_if_of_state(porous->boundary.values[patch].value, laws);
    }
    return laws;
}

std::vector<const Law*> Case::flow_laws() const {
    std::vector<const Law*> laws = flow_cell_laws();
    std::ranges::copy(flow_boundary_laws(), std::back_inserter(laws));
    return laws;
}

bool Case::has_local_resistance() const {
    return porous && (evaporation || fluid_laws.has_local_viscosity || has_local_factor(porous->material) ||
                      std::ranges::any_of(porous->regions.values, has_local_factor));
}

bool Case::flow_changes_in_time() const {
    return time && (!time->has_steady_flow || std::ranges::any_of(time_data, &TimeDatum::is_of_flow));
}

std::vector<Index> Case::species_by_name() const {
    std::vector<Index> order(species.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Index one) { return species[one].name; });
    return order;
}

Meshes Case::release_meshes() {
    return {free_flow && free_flow->is_meshed ? std::optional(std::move(free_flow->mesh)) : std::nullopt,
            porous ? std::optional(std::move(porous->mesh)) : std::nullopt};
}

std::vector<const Law*> SpeciesCase::boundary_laws() const {
    std::vector<const Law*> result;
    for (const auto* conditions : {&boundary.values, &porous_boundary.values}) {
        for (const SpeciesCondition& condition : *conditions) {
            add_if_of_state(condition.value, result);
        }
    }
    return result;
}

std::vector<const Law*> SpeciesCase::laws() const {
    std::vector<const Law*> result = boundary_laws();
    add_if_of_state(source, result);
    add_if_of_state(porous_source, result);
    if (injected) {
        add_if_of_state(*injected, result);
    }
    return result;
}

double SpeciesCase::bulk_capacity(const MeshData& mesh, Index cell, const Vec3& centre,
                                  double porosity) const {
    if (!is_mobile || porous_capacity) {
        return is_mobile ? porous_capacity(mesh, cell, centre) / capacity : 1;
    }
    return retardation ? porosity * retardation(mesh, cell, centre) : porosity;
}

std::string SpeciesCase::amount_unit() const {
    for (const std::string_view volume : {"/m³", "/m^3", "/m3"}) {
        if (unit.ends_with(volume) && capacity == 1) {
            return unit.substr(0, unit.size() - volume.size());
        }
    }
    return unit == "K" || unit == "°C" ? "J" : "amount";
}

}  // namespace seamflow
