#include "seamflow/model/model.hpp"

#include <algorithm>

#include "seamflow/model/evaporation/evaporation.hpp"
#include "seamflow/model/flow/flow.hpp"
#include "seamflow/model/groups.hpp"
#include "seamflow/model/species/species.hpp"
#include "seamflow/model/turbulence/transport.hpp"

namespace seamflow {
namespace {

StateTable state_table(const Case& setup, Index sites) {
    std::vector<const Law*> laws = setup.flow_laws();
    for (const SpeciesCase& species : setup.species) {
        std::ranges::copy(species.laws(), std::back_inserter(laws));
    }
    if (!setup.evaporation) {
        return {laws, count(setup.species), sites};
    }
    laws.insert(laws.end(), {&setup.evaporation->radiation, &setup.evaporation->activity});
    StateTable table(laws, count(setup.species), sites);
    table.require(StateVariable::pressure);
    table.require(setup.evaporation->variable(Moist::temperature));
    return table;
}

/// Whether its laws can be tried on the flow at rest.
bool can_be_tried(const Case& setup, const std::vector<Index>& group) {
    bool result = setup.evaporation.has_value();
    for (const Index index : group) {
        const std::vector<const Law*> laws = setup.species[index].laws();
        result = (result || !laws.empty()) && std::ranges::none_of(laws, &Law::uses_velocity);
    }
    return result;
}

std::unique_ptr<Turbulence> add_turbulence(BalanceSystem& system, const Case& setup, const Domain& domain,
                                           Flow& flow) {
    Relay& viscosities = system.add<Relay>(domain);
    auto turbulence =
        std::make_unique<Turbulence>(setup, domain, flow, viscosities, system.add<Relay>(domain));
    system.add<TurbulentEnergy>(domain, flow, *turbulence);
    system.add<SpecificDissipation>(domain, flow, *turbulence);
    flow.set_closure(*turbulence);
    return turbulence;
}

}  // namespace

Model::Model(const Case& setup, Meshes meshes, const Communicator& communicator, Log& log, bool inspects)
    : domain_(setup, std::move(meshes), communicator, log),
      table_(state_table(setup, domain_.sites())),
      network_(setup.species.empty() ? nullptr : std::make_unique<Network>(domain_)),
      scalars_(setup.species.size()) {
    Flow* flow = nullptr;
    const std::vector<std::vector<Index>> groups = group_species(setup);
    for (const std::vector<Index>& group : groups) {
        BalanceSystem& system = *systems_.emplace_back(std::make_unique<BalanceSystem>(
            flow == nullptr ? setup.file.string() : setup.species[group.front()].place, table_, domain_));
        if (flow == nullptr) {
            flow = &system.add<Flow>(setup, domain_, log);
            turbulence_ = setup.turbulence ? add_turbulence(system, setup, domain_, *flow) : nullptr;
        }
        add_species(setup, group, *flow, log);
        system.connect();
    }
    start(setup, groups, inspects);
    solution_.emplace(Solution{setup, domain_, *flow, scalars_, turbulence_.get()});
}

// To the last system.
void Model::add_species(const Case& setup, const std::vector<Index>& group, Flow& flow, Log& log) {
    BalanceSystem& system = *systems_.back();
    std::vector<Species*>& added = species_.emplace_back();
    if (setup.evaporation && !group.empty()) {
        evaporation_ = std::make_unique<Evaporation>(system, setup, *network_, flow, log);
        flow.set_pores(evaporation_->pores());
        added = evaporation_->species();
        scalars_ = evaporation_->scalars();
        return;
    }
    for (const Index index : group) {
        scalars_[index] =
            added.emplace_back(&system.add<Species>(setup, index, *network_, flow, systems() == 1, log));
    }
}

void Model::publish_followers() {
    for (Index index = 1; index < systems(); ++index) {
        system(index).publish_initial();
    }
}

// A flow that is held takes the water as it is at first.
void Model::hold_flow_at(double time) {
    publish_followers();
    system(0).hold_time(time);
}

void Model::start(const Case& setup, const std::vector<std::vector<Index>>& groups, bool inspects) {
    publish_followers();
    for (Index index = 0; index < systems(); ++index) {
        if (index == 0 || can_be_tried(setup, groups[index])) {
            system(index).start(inspects && index == 0);
        }
    }
}

Model::~Model() = default;

void Model::require_steady_state(Index system) const {
    for (Species* species : species_[system]) {
        species->require_level(system > 0);
    }
}

}  // namespace seamflow
