#include "seamflow/model/flow/exchange.hpp"

#include "seamflow/physics/permeability.hpp"

namespace seamflow {
namespace {

/// For each list, `sign` times the sum of the items that it names.
void sum_over(const IndexLists& lists, const Dependents& items, double sign, Dependents& sums) {
    sums.clear();
    for (Index list = 0; list < lists.size(); ++list) {
        for (const Index item : lists[list]) {
            sums.add(sign * items[item]);
        }
        sums.end_item();
    }
}

}  // namespace

std::vector<Vec3> Exchange::slip_lengths(const Domain& whole, const InterfaceCase& setup) {
    const PorousDomain& domain = *whole.medium();
    const FreeFlowDomain& cells = *whole.free_flow();
    std::vector<Vec3> lengths(cells.interface_walls().size());
    for (const Overlap& overlap : domain.interface.overlaps) {
        const Index cell = domain.cell_of(overlap.facet);
        const double share = overlap.area / domain.interface.covered_area(overlap.face);
        const double alpha = setup.alpha(domain.original_position(cell, overlap.centre));
        const Frame frame = cells.frame(cells.interface_walls()[overlap.face].face);
        for (int axis = 0; axis < 3 && setup.slip != SlipLaw::no_slip; ++axis) {
            lengths[overlap.face][axis] +=
                share * slip_length(domain.permeability[cell], frame.axes[axis], alpha);
        }
    }
    return lengths;
}

// A flat cell with one value for its whole face would resist a loop through that face too little, so for the
// nonlinear scheme the way is at least that in a square cell.
Exchange::Exchange(const Domain& whole, const DarcyFlow& darcy, const FluidLaw& fluid, const Case& setup,
                   Numbering& numbering)
    : whole_(whole),
      domain_(*whole.medium()),
      interface_(domain_.interface),
      darcy_(darcy),
      fluid_(fluid),
      slip_(setup.interface.slip),
      is_total_(setup.has_total_pressure()),
      has_one_density_(!fluid.is_compressible() && !setup.fluid_laws.has_local_density),
      resistances_(domain_.facets.size()) {
    for (const Overlap& overlap : interface_.overlaps) {
        resistances_[overlap.facet] =
            facet_resistance(domain_, overlap.facet, setup.porous->is_one_sided() ? 0.5 : 0);
    }
    if (whole.has_mortar()) {
        mortar_.emplace(whole, numbering);
    }
}

void Exchange::connect(const FreeFlowEquations& free_flow, Numbering& numbering) {
    const FreeFlowDomain& cells = *whole_.free_flow();
    for (const FreeFlowDomain::Wall& wall : cells.interface_walls()) {
        const CellFace face = cells.cell_face(wall.face);
        const Frame frame = cells.frame(wall.face);
        const Index velocity = free_flow.interface_velocity_unknown(face, numbering);
        links_.push_back({velocity, free_flow.pressure_unknown(face.cell, numbering), 0,
                          dot(cells.face(wall.face).area_vector, frame.axes[frame.normal]),
                          cells.centre(face.cell), frame});
    }
    for (Index overlap = 0; overlap < count(interface_.overlaps); ++overlap) {
        links_[interface_.overlaps[overlap].face].conductance += conductance(overlap);
    }
    if (mortar_) {
        mortar_->connect(numbering);
    }
}

void Exchange::share_conductances(const Layout& layout) {
    std::vector<double> sums(layout.size(), 0);
    for (const FaceLink& link : links_) {
        sums[link.velocity] =
            std::max(sums[link.velocity], link.conductance);  // a periodic image may be cut short
    }
    layout.update_ghosts(sums);
    for (FaceLink& link : links_) {
        link.conductance = sums[link.velocity];
    }
}

double Exchange::conductance(Index overlap) const {
    return interface_.overlaps[overlap].area / resistances_[interface_.overlaps[overlap].facet];
}

FluidState Exchange::free_fluid(std::span<const double> state, Index face) const {
    const FaceLink& link = links_[face];
    return fluid_.state({state[link.pressure], link.pressure}, link.cell_centre);
}

FluidState Exchange::porous_fluid(std::span<const double> state, Index overlap) const {
    const Index cell = domain_.cell_of(interface_.overlaps[overlap].facet);
    return fluid_.state({state[darcy_.unknown(cell)], darcy_.unknown(cell)}, domain_.mesh().centre(cell));
}

Linearized<2> Exchange::upwind_viscosity(std::span<const double> state, Index overlap, double inflow) const {
    return upwind(darcy_.averages_viscosity() ? -1 : inflow,
                  free_fluid(state, interface_.overlaps[overlap].face).viscosity,
                  porous_fluid(state, overlap).viscosity);
}

Unary<Variable> Exchange::face_flow(std::span<const double> state, Index face) const {
    return links_[face].outward_area * Variable{state[links_[face].velocity], links_[face].velocity};
}

// A face's velocity is its mean over the whole face, so its flow passes through the part that the medium
// covers. It is shared by conductance, so that a sliver of a tight neighbour does not seal the face.
const Dependents& Exchange::update_facet_data(std::span<const double> state) {
    if (mortar_) {
        mortar_->write_facet_values(state, facet_data_);
        return facet_data_;
    }
    overlap_flow_.clear();
    overlap_darcy_flux_.clear();
    for (Index overlap = 0; overlap < count(interface_.overlaps); ++overlap) {
        const Index face = interface_.overlaps[overlap].face;
        const auto inflow = (conductance(overlap) / links_[face].conductance) * face_flow(state, face);
        overlap_flow_.push_back(inflow);
        overlap_darcy_flux_.push_back(upwind_viscosity(state, overlap, inflow.value) * inflow);
    }
    sum_over(interface_.overlaps_of_facet, overlap_darcy_flux_, -1, facet_data_);
    return facet_data_;
}

// Both balances take the same upwinded flux, and the exchange cancels exactly.
const Dependents& Exchange::update_mass_fluxes(std::span<const double> state) {
    if (mortar_) {
        mortar_->write_darcy_fluxes(state, darcy_, resistances_, overlap_darcy_flux_);
        overlap_flow_.clear();
        for (Index overlap = 0; overlap < count(interface_.overlaps); ++overlap) {
            const Dependent flux = overlap_darcy_flux_[overlap];
            overlap_flow_.push_back(flux / upwind_viscosity(state, overlap, flux.value));
        }
    }
    overlap_mass_flux_.clear();
    for (Index overlap = 0; overlap < count(interface_.overlaps); ++overlap) {
        const Dependent inflow = overlap_flow_[overlap];
        overlap_mass_flux_.push_back(upwind(inflow.value,
                                            free_fluid(state, interface_.overlaps[overlap].face).density,
                                            porous_fluid(state, overlap).density) *
                                     inflow);
    }
    update_face_mass_fluxes(state);
    sum_over(interface_.overlaps_of_facet, overlap_mass_flux_, -1, facet_mass_flux_);
    return facet_mass_flux_;
}

// With a mortar, the sum over the overlaps less the residual of the mortar's row. The free flow's mass
// balance then holds the face's velocity, as its preconditioner expects, and all rows still sum to zero.
void Exchange::update_face_mass_fluxes(std::span<const double> state) {
    if (!mortar_) {
        sum_over(interface_.overlaps_of_face, overlap_mass_flux_, 1, state_.mass_flux);
        return;
    }
    state_.mass_flux.clear();
    for (Index face = 0; face < count(links_); ++face) {
        const Property density = free_fluid(state, face).density;
        state_.mass_flux.add(density * face_flow(state, face));
        for (const Index overlap :
             has_one_density_ ? std::span<const Index>() : interface_.overlaps_of_face[face]) {
            const Dependent inflow = overlap_flow_[overlap];
            state_.mass_flux.add(
                (upwind(inflow.value, density, porous_fluid(state, overlap).density) - density) * inflow);
        }
        state_.mass_flux.end_item();
    }
}

// The free flow's momentum flux is p - tau + rho v^2. The paper sets it equal to the medium's pressure, which
// makes energy where fluid enters. With the total pressure, p - tau + rho v^2 / 2 = P, none is made or lost.
const InterfaceState& Exchange::update_pressures(std::span<const double> state, const Instant& instant) {
    state_.excess_pressure.clear();
    for (Index face = 0; face < count(links_); ++face) {
        if (const FaceLink& link = links_[face]; is_total_) {
            const Variable velocity{state[link.velocity], link.velocity};
            state_.excess_pressure.add(
                0.5 * (free_fluid(state, face).density * convecting(velocity, instant) * velocity));
        }
        if (mortar_) {
            add_mortar_pressure(state, face);
        } else {
            for (const Index overlap : interface_.overlaps_of_face[face]) {
                add_overlap_pressure(overlap, conductance(overlap) / links_[face].conductance);
            }
        }
        state_.excess_pressure.end_item();
    }
    if (slip_ == SlipLaw::beavers_joseph) {
        update_medium_velocities();
    }
    return state_;
}

// p_f = p_sigma + grad p . (x_f - x_sigma) + (mu d / n.K n) (v_f - mean of v over sigma).
// If several faces shared a facet's pressure, fluid could enter at one and leave at the next with no
// resistance. The last term charges that loop with the way to the cell's centre. With one face on a facet,
// p_f is the paper's p_sigma.
void Exchange::add_overlap_pressure(Index overlap, double weight) {
    const Overlap& piece = interface_.overlaps[overlap];
    if (const Index sample = whole_.sample_of_overlap(overlap); sample != none) {
        const auto surplus = (1 / piece.area) * overlap_darcy_flux_[overlap] +
                             (1 / domain_.facets[piece.facet].outline.area()) * facet_data_[piece.facet];
        state_.excess_pressure.add(weight *
                                   (darcy_.excess_pressure(sample) + resistances_[piece.facet] * surplus));
    }
}

// P_F, plus the pressure that would drive the rest of the face's flow through its overlaps. That part
// vanishes in the solution. It puts the medium's resistance on the diagonal of the momentum balance, where
// the preconditioner needs it.
void Exchange::add_mortar_pressure(std::span<const double> state, Index face) {
    Dependents sums;  // the rest of the flow, and the overlaps' conductance over the viscosity
    sums.add(face_flow(state, face));
    for (const Index overlap : interface_.overlaps_of_face[face]) {
        sums.add(-1.0 * overlap_flow_[overlap]);
    }
    sums.end_item();
    for (const Index overlap : interface_.overlaps_of_face[face]) {
        sums.add(Variable{conductance(overlap)} / porous_fluid(state, overlap).viscosity);
    }
    sums.end_item();
    const Index unknown = mortar_->unknown(face);
    state_.excess_pressure.add(Variable{state[unknown], unknown} + sums[0] / sums[1]);
}

void Exchange::assemble(std::span<const double> state, Equations& equations) const {
    for (const Index face : mortar_ ? std::span(mortar_->owned_faces()) : std::span<const Index>()) {
        const Property density = free_fluid(state, face).density;
        for (const Index overlap : interface_.overlaps_of_face[face]) {
            equations.add(density * overlap_flow_[overlap]);
        }
        equations.add(-1.0 * (density * face_flow(state, face)));
        equations.end_row();
    }
}

void Exchange::for_each_unknown(const std::function<void(Index unknown, Index face)>& visit) const {
    for (const Index face : mortar_ ? std::span(mortar_->owned_faces()) : std::span<const Index>()) {
        visit(mortar_->unknown(face), whole_.free_flow()->interface_walls()[face].face);
    }
}

void Exchange::update_medium_velocities() {
    state_.medium_velocity.clear();
    for (Index face = 0; face < count(links_); ++face) {
        const double covered_area = interface_.covered_area(face);
        for (int axis = 0; axis < 3; ++axis) {
            const Frame& frame = links_[face].frame;
            const bool is_tangent = axis != frame.normal && axis < domain_.mesh().dimension();
            for (const Index overlap : interface_.overlaps_of_face[face]) {
                if (is_tangent && whole_.sample_of_overlap(overlap) != none) {
                    darcy_.add_velocity(whole_.sample_of_overlap(overlap),
                                        interface_.overlaps[overlap].area / covered_area * frame.axes[axis],
                                        state_.medium_velocity);
                }
            }
            state_.medium_velocity.end_item();
        }
    }
}

}  // namespace seamflow
