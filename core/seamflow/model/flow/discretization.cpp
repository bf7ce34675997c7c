#include "seamflow/model/flow/discretization.hpp"

#include <algorithm>

#include "seamflow/base/errors.hpp"
#include "seamflow/model/flow/grid_equations.hpp"

namespace seamflow {
namespace {

/// The problem's boundary, where `faces` has each wall's.
template <class Boundary, class Faces>
std::vector<Boundary> boundary_of(const FreeFlowDomain& cells, const Faces& faces, Index plain_wall) {
    std::vector<Boundary> boundary;
    for (const FreeFlowDomain::Wall& wall : cells.walls()) {
        boundary.push_back({faces[boundary.size()], wall.kind,
                            wall.kind == BoundaryKind::interface ? wall.interface_face
                            : wall.patch == none                 ? plain_wall
                                                                 : wall.patch});
    }
    return boundary;
}

VectorField given_part(const std::array<Law, 3>& laws) {
    return {laws[0].given(), laws[1].given(), laws[2].given()};
}

bool has_flow_rate(const Case& setup) {
    return setup.free_flow &&
           std::ranges::any_of(setup.free_flow->boundary.values,
                               [](const FreeFlowPatch& patch) { return patch.flow_rate.has_value(); });
}

bool needs_extension(const Case& setup) {
    const auto reads_velocity = [](const SpeciesCase& species) {
        return std::ranges::any_of(species.laws(), &Law::uses_velocity);
    };
    const auto reads_forces = [](const Monitor& monitor) {
        return monitor.kind == Monitor::Kind::force || monitor.kind == Monitor::Kind::profile;
    };
    return !setup.flow_laws().empty() || setup.turbulence || setup.evaporation || has_flow_rate(setup) ||
           std::ranges::any_of(setup.species, reads_velocity) ||
           std::ranges::any_of(setup.monitors, reads_forces);
}

}  // namespace

LocalLaws local_laws_of(const Case& setup) {
    LocalLaws laws{.has_weight = setup.fluid_laws.has_local_weight,
                   .has_viscosity = setup.fluid_laws.has_local_viscosity || setup.turbulence};
    for (int axis = 0; axis < 3; ++axis) {
        laws.has_force[axis] = (laws.has_weight && setup.gravity[axis] != 0) ||
                               (setup.free_flow && setup.free_flow->force[axis].follows_state());
    }
    return laws;
}

Discretization::Discretization(const Case& whole_case, const Domain& whole_domain, Numbering& numbering)
    : setup(whole_case), domain(whole_domain), fluid(*setup.fluid, setup.gravity, setup.warp.periods().axes) {
    if (setup.layers) {
        fluid.set_layers([&layers = *setup.layers](const Vec3& point) { return layers.pressure(point); });
    }
    fluid.set_local_laws(local_laws_of(setup));
    choose_pressure_level();
    const bool has_states =
        has_flow_rate(setup) || !setup.flow_boundary_laws().empty() || setup.fluid_laws.has_local_density;
    if (setup.free_flow) {
        wall_states.resize(has_states || setup.turbulence ? domain.free_flow()->walls().size() : 0);
        discretize_free_flow(numbering);
        free_flow_unknowns = numbering.owned();
    }
    if (setup.porous) {
        facet_states.resize(has_states ? domain.medium()->facets.size() : 0);
        darcy = std::make_unique<DarcyFlow>(domain, setup, fluid, facet_states, numbering);
    }
    if (free_flow && darcy) {
        exchange = std::make_unique<Exchange>(domain, *darcy, fluid, setup, numbering);
    }
    unknowns = numbering.owned();
}

template <class Part, class Boundary>
FlowProblemOn<Part, Boundary> Discretization::problem_on(const Part& part,
                                                         const std::vector<Boundary>& boundary) const {
    const FreeFlowCase& given = *setup.free_flow;
    return {part,
            fluid,
            boundary,
            conditions,
            slip_lengths,
            setup.interface.symmetric,
            setup.has_inertia,
            given.convection,
            given_part(given.force),
            given.mass_source.given(),
            wall_states,
            setup.solver.needs_exact_jacobian};
}

void Discretization::discretize_free_flow(Numbering& numbering) {
    const FreeFlowCase& given = *setup.free_flow;
    for (const FreeFlowPatch& patch : given.boundary.values) {
        conditions.push_back({patch.kind, given_part(patch.velocity), patch.pressure.given()});
    }
    conditions.emplace_back();
    if (setup.porous) {
        slip_lengths = Exchange::slip_lengths(domain, setup.interface);
    }
    const Index plain_wall = count(given.boundary.values);
    if (const MeshPart* part = domain.free_flow()->mesh_part()) {
        mesh_boundary_ =
            boundary_of<MeshBoundary>(*domain.free_flow(), part->mesh.boundary_faces(), plain_wall);
        for (Index wall = 0; wall < count(mesh_boundary_); ++wall) {
            mesh_boundary_[wall].has_wall_law = domain.pieces()[wall].has_wall_law;
        }
        free_flow =
            static_cast<const MeshFlowScheme&>(*given.scheme)
                .discretize({problem_on(*part, mesh_boundary_), setup.turbulence.has_value()}, numbering);
        return;
    }
    const auto& cells = static_cast<const GridDomain&>(*domain.free_flow());
    std::vector<BoundaryFace> boundary = boundary_of<BoundaryFace>(cells, cells.wall_faces(), plain_wall);
    const FreeFlowProblem problem{problem_on(cells.part(), boundary)};
    auto equations =
        std::make_unique<GridEquations>(static_cast<const FreeFlowScheme&>(*given.scheme), problem,
                                        std::move(boundary), cells, domain.communicator(), numbering);
    if (!equations->has_extension() && needs_extension(setup)) {
        throw InputError(
            given.place + ".scheme",
            "the scheme '" + given.scheme_name +
                "' cannot follow laws of the state or a flow_rate, nor measure forces and profiles",
            "Use the scheme staggered, or give this one a FreeFlowExtension.");
    }
    free_flow = std::move(equations);
}

void Discretization::connect(Numbering& numbering) {
    pressures.assign(domain.sites() - count(domain.pieces()), none);
    if (darcy) {
        darcy->connect(numbering);
        for (Index cell = 0; cell < domain.medium()->mesh().cells(); ++cell) {
            pressures[domain.porous_site(cell)] = darcy->unknown(cell);
        }
    }
    if (free_flow) {
        free_flow->connect(numbering);
        const FreeFlowDomain& cells = *domain.free_flow();
        const Index known = needs_extension(setup) ? cells.cells() : cells.owned_cells();
        for (Index cell = 0; cell < known; ++cell) {
            pressures[cells.namesake(cell)] = free_flow->pressure_unknown(cell, numbering);
        }
    }
    if (exchange) {
        exchange->connect(*free_flow, numbering);
    }
}

const Law& Discretization::pressure_on(const Piece& piece) const {
    return piece.is_porous() ? setup.porous->boundary.values[piece.patch].value
                             : setup.free_flow->boundary.values[piece.patch].pressure;
}

FluidState Discretization::fluid_in(Index cell, std::span<const double> state) const {
    return fluid.state({state[pressures[cell]], pressures[cell]}, domain.position(cell));
}

// The fluid at rest stands at the lowest head that a boundary prescribes, or without one has zero pressure in
// the middle of the domain.
void Discretization::choose_pressure_level() {
    double lowest = infinity;
    for (const Piece& piece : domain.pieces()) {
        if (piece.is_open && piece.is_owned && !pressure_on(piece).follows_state()) {
            const Vec3 point =
                piece.is_porous() ? domain.medium()->facets[piece.crossing.index].value_point : piece.centre;
            lowest = std::min(lowest, pressure_on(piece).given()(point, 0) - fluid.resting_pressure(point));
        }
    }
    lowest = domain.communicator().min(lowest);
    const Box bounds = setup.free_flow ? domain.free_flow()->bounds() : domain.medium()->part.bounds;
    fluid.set_level(lowest < infinity ? lowest : -fluid.resting_pressure(0.5 * (bounds.min + bounds.max)));
}

void Discretization::update(std::span<const double> state, const Instant& instant) {
    if (darcy) {
        darcy->update(state, instant, exchange ? &exchange->update_facet_data(state) : nullptr);
        darcy->update_facet_fluxes(exchange ? &exchange->update_mass_fluxes(state) : nullptr);
    }
    if (free_flow) {
        free_flow->update(state, instant,
                          exchange ? exchange->update_pressures(state, instant) : no_interface_);
    }
}

void Discretization::for_each_unknown(const UnknownVisitor& visit) const {
    if (free_flow) {
        free_flow->for_each_unknown(visit);
    }
    if (darcy) {
        darcy->for_each_unknown(visit);
    }
    if (exchange) {
        exchange->for_each_unknown(
            [&](Index unknown, Index face) { visit(unknown, domain.free_flow()->face(face).centre, 0); });
    }
}

}  // namespace seamflow
