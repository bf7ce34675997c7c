#include "seamflow/model/flow/flow.hpp"

#include <algorithm>

#include "seamflow/model/flow/flow_variables.hpp"

namespace seamflow {
namespace {

/// The most by which a free-flow cell at the interface is longer along it than across it.
double interface_aspect_ratio(const FreeFlowDomain& cells) {
    double largest = 0;
    for (const FreeFlowDomain::Wall& wall : cells.interface_walls()) {
        const Face face = cells.face(wall.face);
        largest = std::max(largest, face.area() * face.area() / cells.volume(face.inner));
    }
    return largest;
}

}  // namespace

Flow::Flow(Assembly& assembly, const Case& setup, const Domain& domain, Log& log)
    : assembly_(assembly),
      setup_(setup),
      domain_(domain),
      log_(log),
      parts_(setup, domain, assembly.numbering),
      laws_read_velocity_(std::ranges::any_of(setup.flow_laws(), &Law::uses_velocity)),
      norm_(parts_, assembly) {}

void Flow::connect() {
    parts_.connect(assembly_.numbering);
}

void Flow::attach() {
    assembly_.has_corrections = parts_.free_flow && parts_.free_flow->has_corrections();
    if (parts_.exchange) {
        parts_.exchange->share_conductances(*assembly_.layout);
    }
    laws_.emplace(parts_, assembly_.laws, assembly_.numbering.size());
}

bool Flow::is_buoyant() const {
    const Law& density = setup_.fluid_laws.density;
    return norm(setup_.gravity) > 0 && density.follows_state() &&
           density.state_variables().back() >= StateVariable::species;
}

// At rest beside a given inflow, convection takes from the Jacobian's diagonal what no outflow gives back, so
// Stokes flow is a better start. With buoyancy that is far too fast, and only time finds the way.
void Flow::describe(Traits& traits) const {
    const bool convects = setup_.free_flow && setup_.has_inertia;
    traits.approach = is_buoyant() ? Traits::Approach::pseudo_time
                      : convects   ? Traits::Approach::relaxation
                                   : Traits::Approach::newton;
    traits.is_linear = traits.has_fixed_matrix = false;
    traits.has_feedback = convects || (parts_.darcy && parts_.darcy->weighs_sides());
    // On a mesh a drag that no pressure balances drives great flows through the faces.
    const bool lacks_pressure = convects && parts_.free_flow->has_corrections() &&
                                !setup_.initial.free_flow_pressure &&
                                std::ranges::any_of(setup_.free_flow->force, &Law::uses_velocity);
    traits.needs_first_guess =
        (convects || assembly_.scalars > 0) && !is_buoyant() && (!setup_.initial.velocity || lacks_pressure);
    if (convects) {
        const Box bounds = domain_.free_flow()->bounds();
        const double narrowest = std::min(
            {bounds.extent(0), bounds.extent(1), setup_.dimension == 3 ? bounds.extent(2) : infinity});
        traits.shortest_time = traits.longest_time =
            setup_.fluid->at(0).density * narrowest * narrowest / setup_.fluid->at(0).viscosity;
    }
}

// By default the fluid is at rest. Where its pressure matters, because it is compressible and time runs, and
// no gravity gives it a profile, that pressure is the reference pressure.
void Flow::write_initial(State& state) const {
    const GivenFlow& given = setup_.initial;
    const bool starts_at_reference =
        setup_.time && parts_.fluid.is_compressible() && norm(setup_.gravity) == 0;
    if (!given.velocity && !given.free_flow_pressure && !given.porous_pressure && !starts_at_reference) {
        return;
    }
    parts_.for_each_unknown([&](Index unknown, const Vec3& position, double /*volume*/) {
        const UnknownKind what = kind(unknown);
        const std::optional<Field>& pressure =
            what == UnknownKind::porous_pressure ? given.porous_pressure : given.free_flow_pressure;
        if (is_velocity(what)) {
            state[unknown] = given.velocity ? (*given.velocity)[static_cast<int>(what)](position) : 0;
        } else if (pressure || starts_at_reference) {
            state[unknown] = pressure.value_or(Field())(position) - parts_.fluid.resting_pressure(position);
        }
    });
}

void Flow::normalize(State& state) const {
    if (closed_) {
        closed_->centre_pressure(state);
    }
}

void Flow::take(const State& state, const Instant& instant) {
    state_ = state;
    ++revision_;
    publish_pressure(parts_, state_, instant.time, assembly_.laws);
}

void Flow::update(const Instant& instant) {
    laws_->update_wall_velocities(state_, instant.time);
    if (parts_.free_flow && (laws_read_velocity_ || closure_ != nullptr)) {
        parts_.free_flow->update_velocities(state_, instant.time);
    }
    if (laws_read_velocity_) {
        publish_velocity(parts_, state_, assembly_.laws);
    }
    laws_->update_rest(state_, pores_);
    if (closure_ != nullptr) {
        closure_->close(instant);
        laws_->stir(*closure_, state_);
    }
    own_intermediates_ = assembly_.laws.intermediates().size();
    parts_.update(state_, instant);
    if (!laws_read_velocity_) {
        publish_velocity(parts_, state_, assembly_.laws);
    }
    measure_storage(instant);
}

void Flow::measure_storage(const Instant& instant) {
    storage_rate_ = 0;
    if (instant.is_steady() || !(parts_.fluid.is_compressible() || setup_.fluid_laws.has_local_density)) {
        return;
    }
    for (const Index cell : domain_.owned_cells()) {
        const double pores =
            domain_.volume(cell) *
            (domain_.is_porous(cell) ? domain_.medium()->porosity[domain_.porous_cell(cell)] : 1) *
            parts_.fluid.local({0, parts_.pressures[cell]}).open_share.value;
        storage_rate_ += instant.rate_of_change(pores * parts_.fluid_in(cell, state_).varying_density.value,
                                                parts_.pressures[cell]);
    }
}

void Flow::assemble(const Instant& instant, Equations& equations) const {
    if (parts_.free_flow) {
        parts_.free_flow->assemble(instant, equations);
    }
    if (parts_.darcy) {
        parts_.darcy->assemble(instant, equations);
    }
    if (parts_.exchange) {
        parts_.exchange->assemble(state_, equations);
    }
}

void Flow::finish(const Instant& instant, bool has_new_jacobian) {
    if (has_new_jacobian) {
        norm_.measure_scales();
    }
    if (closed_) {
        closed_->balance(assembly_.residuals.values, *this, instant.time);
    }
    if (closed_ && has_new_jacobian) {
        closed_->pin(assembly_.jacobian->entries(), norm_.scales());
    }
}

// No law of the flow depends on a correction.
void Flow::spread_changes(const double* owned, std::vector<double>& changes) const {
    changes.assign(owned, owned + assembly_.layout->owned());
    assembly_.layout->update_ghosts(changes);
    const Dependents& intermediates = assembly_.laws.intermediates();
    for (Index item = 0; item < own_intermediates_; ++item) {
        double change = 0;
        for (const Partial& partial : intermediates[item].partials) {
            change += partial.unknown >= 0 ? partial.derivative * changes[partial.unknown] : 0;
        }
        changes.push_back(change);
    }
}

void Flow::describe(LinearSystem& system) const {
    if (setup_.time && setup_.fluid_laws.has_local_density && !parts_.fluid.is_compressible()) {
        system.unassembled = [this](const double* x, double* y) {
            if (closed_) {
                closed_->add_balancing_derivative(x, y, norm_.scales());
            }
        };
    }
    if (setup_.porous && setup_.porous->has_forchheimer) {
        system.drag_ratio = [this] { return parts_.darcy->drag_ratio(); };
    }
    // In 3D the exact solve of the medium costs too much to be taken on suspicion.
    system.medium_is_planar = setup_.dimension == 2;
    if (!parts_.free_flow) {
        return;
    }
    if (parts_.exchange) {
        parts_.exchange->for_each_unknown(
            [&](Index /*unknown*/, Index /*face*/) { ++system.mortar_unknowns; });
    }
    system.free_flow_grids = [this] { return parts_.free_flow->coarse_grids(); };
    if (parts_.free_flow->has_corrections()) {
        system.corrections = [this, changes = State(), corrections = State()](const double* x,
                                                                              double* y) mutable {
            spread_changes(x, changes);
            parts_.free_flow->add_wide_derivative(changes, y, corrections);
            for (Index row = 0; row < assembly_.by_corrections.rows(); ++row) {
                y[row] += assembly_.by_corrections.product(row, corrections);
            }
        };
    }
    system.has_stretched_interface =
        system.medium_is_planar &&
        domain_.communicator().max(interface_aspect_ratio(*domain_.free_flow())) > 5;
}

void Flow::store(std::vector<double>& stored) const {
    if (parts_.free_flow) {
        parts_.free_flow->store(stored);
    }
    if (parts_.darcy) {
        parts_.darcy->store(stored);
    }
}

// Laws of the pressure alone are part of Fluid, which has no way to tell.
std::optional<Breach> Flow::find_breach() const {
    std::vector<double> variables(StateVariable::species + setup_.species.size(), 0);
    for (const Law* law : {&setup_.fluid_laws.density, &setup_.fluid_laws.viscosity}) {
        for (const Index cell : std::span(domain_.owned_cells())
                                    .first(law->state_variables() == std::vector{StateVariable::pressure}
                                               ? domain_.owned_cells().size()
                                               : 0)) {
            std::ranges::copy(domain_.position(cell).components, variables.begin());
            variables[StateVariable::pressure] =
                state_[parts_.pressures[cell]] + resting_pressure(domain_.position(cell));
            if (const double value = law->value(variables); !law->allows(value)) {
                return Breach{law->place(), law->describe(value, variables), law->requirement()};
            }
        }
    }
    return std::nullopt;
}

// Of the velocity; for a medium by itself, of the pressure.
double Flow::relative_change(const std::vector<double>& step, const State& state) const {
    if (pores_ != nullptr && !setup_.evaporation->holds_flow && !carries_vapour()) {
        return 0;
    }
    double change = 0;
    double size = 0;
    for (Index unknown = 0; unknown < parts_.unknowns; ++unknown) {
        if (setup_.free_flow ? is_velocity(kind(unknown)) : kind(unknown) == UnknownKind::porous_pressure) {
            change = std::max(change, std::abs(step[unknown]));
            size = std::max(size, std::abs(state[unknown]));
        }
    }
    change = domain_.communicator().max(change);
    return change == 0 ? 0 : change / domain_.communicator().max(size);
}

// Unlike the air that only takes the place of what evaporates, whose Peclet number is far below 1.
bool Flow::carries_vapour() const {
    double fastest = 0;
    for (Index unknown = 0; unknown < parts_.free_flow_unknowns; ++unknown) {
        fastest = std::max(fastest, is_velocity(kind(unknown)) ? std::abs(state_[unknown]) : 0);
    }
    return domain_.communicator().max(fastest) * domain_.bounds().diagonal() >
           0.1 * setup_.species[setup_.evaporation->species(Moist::vapour)].diffusivity;
}

// The velocity has a memory, and so has the pressure of a compressible fluid in the medium. Beside a liquid
// that memory is too short to matter.
void Flow::mark_fields(int first, std::vector<int>& fields) const {
    const bool moves = !is_at_rest() && (pores_ == nullptr || carries_vapour());
    parts_.for_each_unknown([&](Index unknown, const Vec3& /*position*/, double volume) {
        if (is_velocity(kind(unknown)) && moves) {
            fields[unknown] = first;
        } else if (kind(unknown) == UnknownKind::porous_pressure && volume > 0 &&
                   parts_.fluid.is_compressible() && pores_ == nullptr) {
            fields[unknown] = first + 1;
        }
    });
}

bool Flow::settle(const State& state) {
    if (!parts_.darcy || !parts_.darcy->holds_inflows()) {
        return false;
    }
    double largest = 0;
    for (Index unknown = parts_.free_flow_unknowns; unknown < parts_.unknowns; ++unknown) {
        largest =
            std::max(largest, kind(unknown) == UnknownKind::porous_pressure ? std::abs(state[unknown]) : 0);
    }
    return parts_.darcy->settle_inflows(100 * setup_.solver.tolerance * domain_.communicator().max(largest),
                                        domain_.communicator());
}

void Flow::disturb(State& /*state*/) const {
    log_.inform(
        "note: heavy fluid rests above light fluid, so it is disturbed; if it starts to move, other patterns "
        "may be steady too");
}

std::vector<double> Flow::implied() const {
    return parts_.darcy ? parts_.darcy->implied_heads() : std::vector<double>();
}

void Flow::hold(std::span<const double> values) {
    if (parts_.darcy) {
        parts_.darcy->hold_heads(values);
    }
}

// A cell's velocities stand before its pressure.
void Flow::locate(std::vector<Index>& cells) const {
    Index next = 0;
    for (const Index cell : domain_.owned_cells()) {
        for (; next < parts_.free_flow_unknowns && next <= parts_.pressures[cell]; ++next) {
            cells[next] = cell;
        }
        cells[parts_.pressures[cell]] = cell;
        for (int axis = 0; domain_.is_porous(cell) && axis < setup_.dimension; ++axis) {
            if (const Index velocity = parts_.darcy->velocity_unknown(domain_.porous_cell(cell), axis);
                velocity != none) {
                cells[velocity] = cell;
            }
        }
    }
    if (parts_.exchange) {
        parts_.exchange->for_each_unknown(
            [&](Index unknown, Index face) { cells[unknown] = domain_.free_flow()->face(face).inner; });
    }
}

}  // namespace seamflow
