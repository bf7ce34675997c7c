#include <algorithm>

#include "seamflow/model/species/species.hpp"

namespace seamflow {

void Species::update_carriage() {
    follow_flow(carriage_);
}

void Species::follow_flow(Carriage& carriage) {
    if (flow_revision_ == flow_.revision()) {
        return;
    }
    carriage.capacities.resize(cell_rows());
    std::ranges::transform(row_sites().first(cell_rows()), carriage.capacities.begin(),
                           [&](Index cell) { return capacity_in_fluid(cell); });
    if (species_.is_mobile) {
        follow_passages(carriage);
    }
    flow_revision_ = flow_.revision();
}

Variable Species::capacity_in_fluid(Index cell) const {
    const PorousDomain* medium = domain().is_porous(cell) ? domain().medium() : nullptr;
    const Index porous = domain().porous_cell(cell);
    const double porosity = medium == nullptr ? 1 : medium->porosity[porous];
    const double bulk = medium == nullptr ? 1
                                          : species_.bulk_capacity(medium->mesh().data(), porous,
                                                                   medium->material_point(porous), porosity);
    const Variable density =
        species_.is_porous_only() ? Variable{reference_density_} : flow_.density(cell, acts_on_flow_);
    const auto total =
        domain().volume(cell) * ((porosity / reference_density_) * (density - reference_density_) + bulk);
    return density.unknown == none ? Variable{total.value} : laws().define(total);
}

void Species::follow_passages(Carriage& carriage) {
    carriage.flows.resize(network_.passages().size());
    std::ranges::transform(network_.passages(), carriage.flows.begin(), [&](const Passage& passage) {
        return passage.carries_fluid() && !species_.is_porous_only()
                   ? flow_.mass_flux(passage.crossing, acts_on_flow_)
                   : Variable();
    });
    carriage.mixings.resize(eddies_ ? carriage.flows.size() : 0);
    for (Index passage = 0; passage < count(carriage.mixings); ++passage) {
        const Linearized<2> factor = eddies_->factor(network_.passages()[passage]);
        carriage.mixings[passage] = acts_on_flow_ ? laws().define(factor) : Variable{factor.value};
    }
    if (species_.disperses() || flow_revision_ == none) {
        diffusion_ =
            discretize_diffusion(network_, boundary_, species_, setup_,
                                 setup_.porous ? porous_tensors() : std::vector<Tensor>(), keeps_bound_);
        if (const std::string warning = domain().communicator().first_text(diffusion_.warning);
            !warning.empty() && !std::exchange(has_warned_, true)) {
            log_.warn("diffusion_scheme", species_.place + ", for its diffusion in the medium: " + warning);
        }
    }
}

std::vector<Tensor> Species::porous_tensors() const {
    return dispersion_tensors(domain(), species_, flow_.readings());
}

}  // namespace seamflow
