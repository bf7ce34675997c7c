#include "seamflow/model/flow/darcy_flow.hpp"

#include <algorithm>

#include "seamflow/base/tensor_algebra.hpp"
#include "seamflow/model/balance/kept_bound.hpp"

namespace seamflow {
namespace {

/// For each face, the share of its resistance that lies in its inner cell.
std::vector<double> inner_shares(const PorousDomain& domain) {
    const Mesh& mesh = domain.mesh();
    std::vector<double> shares(mesh.faces(), 1);
    for (Index index = 0; index < mesh.faces(); ++index) {
        const Face& face = mesh.face(index);
        const auto resistance = [&](Index cell) {
            return std::abs(dot(face.centre - mesh.centre(cell), face.normal())) /
                   dot(face.normal(), domain.permeability[cell] * face.normal());
        };
        shares[index] = face.outer == none ? 1 : 1 / (1 + resistance(face.outer) / resistance(face.inner));
    }
    return shares;
}

Linearized<2> weighted_mean(double share, const Property& first, const Property& second) {
    return {share * first.value + (1 - share) * second.value,
            {{{first.unknown, share * first.slope}, {second.unknown, (1 - share) * second.slope}}}};
}

}  // namespace

DarcyFlow::DarcyFlow(const Domain& whole, const Case& setup, const FluidLaw& fluid,
                     std::span<const FacetState> facet_states, Numbering& numbering)
    : domain_(*whole.medium()),
      mesh_(domain_.mesh()),
      fluid_(fluid),
      samples_(whole.samples()),
      facet_states_(facet_states),
      averages_viscosity_(setup.has_local_resistance()),
      communicator_(whole.communicator()),
      order_(domain_.order),
      inner_shares_(averages_viscosity_ ? inner_shares(domain_) : std::vector<double>()),
      unknowns_(mesh_.cells(), none),
      is_total_(setup.has_total_pressure()),
      sources_(domain_.part.owned_cells),
      facet_values_(domain_.facets.size()),
      states_(mesh_.cells()) {
    discretize(setup);
    if (const auto& patches = setup.porous->boundary.values;
        is_total_ && std::ranges::any_of(patches, &PorousPatch::is_pressure)) {
        head_.emplace(domain_, maps_.facet_flux, count(patches));
    }
    if (!domain_.forchheimer.empty()) {
        drag_.emplace(domain_, order_, numbering);
    }
    for (const Index cell : order_) {
        unknowns_[cell] = numbering.add_owned(UnknownKind::porous_pressure, domain_.part.originals[cell]);
    }
}

// The pressure has a maximum principle only where its own boundary values and sources drive the flow.
void DarcyFlow::discretize(const Case& setup) {
    const DiffusionProblem problem =
        domain_.darcy_problem(samples_, {has_force(0), has_force(1), has_force(2)});
    const auto* one_sided = dynamic_cast<const OneSidedScheme*>(setup.porous->scheme.get());
    if (one_sided == nullptr || setup.free_flow || setup.porous->has_forchheimer || has_force(0) ||
        has_force(1) || has_force(2) || !setup.flow_laws().empty() || setup.evaporation ||
        (setup.time && !setup.time->has_steady_flow && fluid_.is_compressible())) {
        maps_ = setup.porous->scheme->discretize(problem);
        return;
    }
    OneSidedMaps sides = one_sided->discretize_sides(problem);
    weighed_ = weigh_faces(problem, sides);
    maps_ = std::move(sides.inner);
    maps_.face_flux = {};
}

void DarcyFlow::connect(Numbering& numbering) {
    for (Index cell = domain_.part.owned_cells; cell < mesh_.cells(); ++cell) {
        const Index own = domain_.part.namesakes[cell];
        unknowns_[cell] = own != cell
                              ? unknowns_[own]
                              : numbering.ghost(UnknownKind::porous_pressure, domain_.part.originals[cell]);
    }
    if (drag_) {
        drag_->connect(numbering);
    }
}

void DarcyFlow::share_scales(std::vector<double>& scales) const {
    for (int axis = 0; drag_ && axis < mesh_.dimension(); ++axis) {
        for (const Index cell : order_) {
            scales[drag_->velocity(cell, axis).unknown] = scales[unknowns_[cell]];
        }
    }
}

void DarcyFlow::for_each_unknown(const UnknownVisitor& visit) const {
    for (const Index cell : order_) {
        visit(unknowns_[cell], mesh_.centre(cell), mesh_.volume(cell));
    }
}

void DarcyFlow::update(std::span<const double> state, const Instant& instant,
                       const Dependents* interface_data) {
    inertia_ = instant.inertia;
    if (time_ != instant.time) {
        update_given_values(instant.time);
    }
    for (Index cell = 0; cell < mesh_.cells(); ++cell) {
        states_[cell] = fluid_.state({state[unknowns_[cell]], unknowns_[cell]}, mesh_.centre(cell));
    }
    if (drag_) {
        drag_->update(state);
    }
    if (head_) {
        write_inputs(interface_data, nullptr, static_inputs_);
    }
    write_inputs(interface_data, head_ ? &static_inputs_ : nullptr, inputs_);
    if (weighed_) {
        weigh_sides(instant.feedback);
    }
}

std::optional<double> DarcyFlow::find_bound() const {
    KeptBound bound;
    for (const double source : sources_) {
        bound.include_source(source);
    }
    for (Index facet = 0; facet < count(facet_values_); ++facet) {
        domain_.facet_kinds[facet] == FacetKind::value ? bound.include(facet_values_[facet])
                                                       : bound.include_source(-facet_values_[facet]);
    }
    const auto found = bound.find(communicator_);
    return found ? std::optional(found->value) : std::nullopt;
}

void DarcyFlow::weigh_sides(double feedback) {
    std::vector<double> values(inputs_.size());
    double span = 0;
    for (Index column = 0; column < count(values); ++column) {
        values[column] = inputs_[column].value;
        span = std::max(span, column < mesh_.cells() ? std::abs(values[column] - bound_.value_or(0)) : 0);
    }
    weighed_->update(values, bound_, communicator_.max(span), feedback);
}

bool DarcyFlow::settle_inflows(double slack, const Communicator& communicator) {
    return head_ && head_->settle(facet_mass_flux_, states_, slack, communicator);
}

void DarcyFlow::update_given_values(double time) {
    for (Index cell = 0; cell < count(sources_); ++cell) {
        if (const Field& source = domain_.mass_sources[cell]->given(); !time_ || source.depends_on_time()) {
            sources_[cell] =
                mesh_.volume(cell) * (source(mesh_.centre(cell), time) + domain_.cell_sources[cell]);
        }
    }
    for (Index facet = 0; facet < count(facet_values_); ++facet) {
        const Law* law = domain_.facet_values[facet];
        const Facet& piece = domain_.facets[facet];
        if (domain_.facet_kinds[facet] == FacetKind::value) {
            const Vec3 point = domain_.original_position(domain_.cell_of(facet), piece.value_point);
            facet_values_[facet] = law->given()(point, time) - fluid_.resting_pressure(point);
        } else if (law != nullptr) {
            const Vec3 point = domain_.original_position(domain_.cell_of(facet), piece.outline.centroid());
            facet_values_[facet] = piece.outline.area() * law->given()(point, time);
        }
    }
    bound_ = weighed_ ? find_bound() : std::nullopt;
    time_ = time;
}

Variable DarcyFlow::facet_value(Index facet) const {
    const Variable given{facet_values_[facet]};
    return facet_states_.empty() ? given : facet_states_[facet].value.value_or(given);
}

// In the order of DiffusionProblem's columns.
void DarcyFlow::write_inputs(const Dependents* interface_data, const Dependents* static_inputs,
                             Dependents& inputs) const {
    inputs.clear();
    for (const FluidState& state : states_) {
        inputs.push_back(state.excess_pressure);
    }
    for (Index facet = 0; facet < count(facet_values_); ++facet) {
        if (domain_.facet_kinds[facet] == FacetKind::value) {
            inputs.add(facet_value(facet) + (head_ ? inertia_ * head_->of_inflow(facet) : 0));
            if (head_ && static_inputs != nullptr) {
                head_->add_of_outflow(facet, {maps_.facet_flux, facet, *static_inputs},
                                      states_[domain_.cell_of(facet)], inertia_, inputs);
            }
        } else if (domain_.facet_kinds[facet] == FacetKind::flux) {
            inputs.add(facet_value(facet) * states_[domain_.cell_of(facet)].viscosity);
        } else if (interface_data != nullptr) {
            inputs.add((*interface_data)[facet]);
        }
        inputs.end_item();
    }
    for (int axis = 0; (has_force(0) || has_force(1) || has_force(2)) && axis < mesh_.dimension(); ++axis) {
        for (Index cell = 0; cell < mesh_.cells(); ++cell) {
            inputs.add(fluid_.body_force(states_[cell], axis));
            if (drag_) {
                drag_->add_force(cell, axis, states_[cell],
                                 fluid_.local(states_[cell].excess_pressure).permeability_factor, inputs);
            }
            inputs.end_item();
        }
    }
}

void DarcyFlow::update_facet_fluxes(const Dependents* interface_fluxes) {
    facet_mass_flux_.clear();
    for (Index facet = 0; facet < count(facet_values_); ++facet) {
        const FluidState& inside = states_[domain_.cell_of(facet)];
        const std::optional<Property> entering =
            facet_states_.empty() ? std::nullopt : facet_states_[facet].density;
        if (domain_.facet_kinds[facet] == FacetKind::value) {
            const FluidState outside =
                fluid_.state({facet_value(facet).value}, domain_.facets[facet].value_point);
            const MappedValue flux = darcy_flux(facet);
            facet_mass_flux_.add(
                upwind(flux.value, inside.density, entering.value_or(outside.density)) /
                upwind(averages_viscosity_ ? 1 : flux.value, inside.viscosity, outside.viscosity) * flux);
        } else if (domain_.facet_kinds[facet] == FacetKind::flux) {
            facet_mass_flux_.add(facet_value(facet) * upwind(facet_value(facet).value, inside.density,
                                                             entering.value_or(inside.density)));
        } else if (interface_fluxes != nullptr) {
            facet_mass_flux_.add((*interface_fluxes)[facet]);
        }
        facet_mass_flux_.end_item();
    }
}

Binary<Unary<Property>, Variable> DarcyFlow::stored_mass(Index cell) const {
    return (domain_.porosity[cell] * mesh_.volume(cell)) * states_[cell].varying_density *
           fluid_.local(states_[cell].excess_pressure).open_share;
}

// (rho / mu)^up F. A resistance that follows the state may jump, and those of the two cells lie in series.
auto DarcyFlow::face_mass_flux(Index face) const {
    MappedValue flux(weighed_ ? weighed_->slopes() : maps_.face_flux, face, inputs_);
    flux.value = weighed_ ? weighed_->flux(face) : flux.value;
    const FluidState& inner = states_[mesh_.face(face).inner];
    const FluidState& outer = states_[mesh_.face(face).outer];
    const double share = averages_viscosity_ ? inner_shares_[face] : flux.value >= 0 ? 1 : 0;
    return upwind(flux.value, inner.density, outer.density) /
           weighted_mean(share, inner.viscosity, outer.viscosity) * flux;
}

/// Calls `visit(face, mass flux out of the cell)` for each of its inner faces and facets.
template <class Visit>
void DarcyFlow::for_each_outflow(Index cell, const Visit& visit) const {
    for (const Index face : mesh_.faces_of(cell)) {
        if (mesh_.face(face).outer != none) {
            visit(face, mesh_.face(face).sign(cell) * face_mass_flux(face));
        }
        for (const Index facet : domain_.facets_of_face[face]) {
            visit(face, facet_mass_flux_[facet]);
        }
    }
}

// The sum over faces of (x_sigma - x_K) A^T is |K| times the identity, unless they are warped.
Tensor DarcyFlow::inverse_moments(Index cell) const {
    if (mesh_.dimension() == 2 || mesh_.shape(cell) == CellShape::tetrahedron) {
        return diagonal_tensor(Vec3(1, 1, 1) / mesh_.volume(cell));
    }
    Tensor moments;
    for (const Index face : mesh_.faces_of(cell)) {
        add_dyad(mesh_.face(face).centre - mesh_.centre(cell),
                 mesh_.face(face).sign(cell) * mesh_.face(face).area_vector, moments);
    }
    return inverse(moments, 3);
}

// rho |K| v = sum over faces of the mass flux times (x_sigma - x_K); over the cell's length, which makes it
// kg/s.
void DarcyFlow::define_velocity(Index cell, int axis, Equations& equations) const {
    const double length = mesh_.data().bounds(cell).extent(axis);
    equations.add((mesh_.volume(cell) / length) * (states_[cell].density * drag_->velocity(cell, axis)));
    const Vec3 along = (mesh_.volume(cell) / length) * inverse_moments(cell)[axis];
    for_each_outflow(cell, [&](Index face, const auto& outflow) {
        if (const double arm = dot(along, mesh_.face(face).centre - mesh_.centre(cell));
            std::abs(arm) > 1e-10) {
            equations.add(-arm * outflow);
        }
    });
    equations.end_row();
}

void DarcyFlow::assemble(const Instant& instant, Equations& equations) const {
    for (int axis = 0; drag_ && axis < mesh_.dimension(); ++axis) {
        for (const Index cell : order_) {
            define_velocity(cell, axis, equations);
        }
    }
    for (const Index cell : order_) {
        if (!instant.is_steady()) {
            equations.add(instant.rate_of_change(stored_mass(cell), equations.row()));
        }
        for_each_outflow(cell, [&](Index /*face*/, const auto& outflow) { equations.add(outflow); });
        equations.add(-1.0 * mass_source(cell));
        equations.end_row();
    }
}

void DarcyFlow::store(std::span<double> stored) const {
    for (const Index cell : order_) {
        stored[unknowns_[cell]] = stored_mass(cell).value;
    }
}

void DarcyFlow::add_velocity(Index sample, const Vec3& weights, Dependents& sum) const {
    const Index cell = samples_[sample].cell;
    for (int along = 0; along < mesh_.dimension(); ++along) {
        const Index force_column = mesh_.cells() + count(domain_.facets) + along * mesh_.cells() + cell;
        const auto drive = (has_force(along) ? inputs_[force_column] : Dependent()) -
                           MappedValue(maps_.sample_gradient, 3 * sample + along, inputs_);
        sum.add(dot(weights, domain_.permeability[cell][along]) * (drive / states_[cell].viscosity));
    }
}

FlowSample DarcyFlow::static_flow(Index cell, const Vec3& point, double unknown) const {
    const Vec3 darcy = velocity(cell, point);
    return {unknown - (is_total_ ? states_[cell].density.value * dot(darcy, darcy) / 2 : 0), darcy};
}

FlowSample DarcyFlow::flow_at(Index cell, const Vec3& point) const {
    return static_flow(cell, point, states_[cell].excess_pressure.value);
}

FlowSample DarcyFlow::flow_at(Index sample) const {
    return static_flow(samples_[sample].cell, samples_[sample].point, excess_pressure(sample).value);
}

double DarcyFlow::mass_flux(Index face) const {
    double flux = mesh_.face(face).outer == none ? 0 : face_mass_flux(face).value;
    for (const Index facet : domain_.facets_of_face[face]) {
        flux += facet_mass_flux(facet);
    }
    return flux;
}

void DarcyFlow::add_mass_flux(Index face, Dependents& sum) const {
    sum.add(face_mass_flux(face));
}

void DarcyFlow::add_mean_velocity(Index cell, int axis, Dependents& sum) const {
    const Vec3 along = inverse_moments(cell)[axis];
    for_each_outflow(cell, [&](Index face, const auto& outflow) {
        sum.add(dot(along, mesh_.face(face).centre - mesh_.centre(cell)) * (outflow / states_[cell].density));
    });
}

double DarcyFlow::volume_flux(Index face) const {
    const Face& sides = mesh_.face(face);
    const double flux = mass_flux(face);
    return flux / states_[flux < 0 && sides.outer != none ? sides.outer : sides.inner].density.value;
}

// The mean is the sum of Q_sigma (x_sigma - x_K) / |K|. What the faces' fluxes have beyond it stretches the
// velocity along each axis; in a box, that makes it linear between opposite faces.
Vec3 DarcyFlow::velocity(Index cell, const Vec3& point) const {
    Vec3 mean;
    for (const Index face : mesh_.faces_of(cell)) {
        mean += (mesh_.face(face).sign(cell) * volume_flux(face)) *
                (mesh_.face(face).centre - mesh_.centre(cell));
    }
    mean = inverse_moments(cell) * mean;
    const Vec3 offset = point - mesh_.centre(cell);
    Vec3 result = mean;
    for (const Index face : mesh_.faces_of(cell).first(norm(offset) > 0 ? mesh_.faces_of(cell).size() : 0)) {
        const Face& side = mesh_.face(face);
        const double surplus =
            side.sign(cell) * (volume_flux(face) - dot(mean, side.area_vector)) / mesh_.volume(cell);
        for (int axis = 0; axis < 3; ++axis) {
            result[axis] += surplus * side.normal()[axis] * side.normal()[axis] * offset[axis];
        }
    }
    return result;
}

}  // namespace seamflow
