#include "seamflow/model/flow/flow_variables.hpp"

#include "seamflow/coupling/force_extension.hpp"

namespace seamflow {
namespace {

Variable cell_velocity(const Discretization& parts, std::span<const double> state, Index cell, int axis,
                       LawEvaluator& laws) {
    const Domain& domain = parts.domain;
    if (!domain.is_porous(cell)) {
        const bool is_known = cell < domain.free_flow()->near_cells() ||
                              dynamic_cast<const ForceExtension*>(parts.free_flow.get()) != nullptr;
        return is_known ? free_flow_velocity(parts, cell, axis, laws) : Variable();
    }
    if (const Index unknown = parts.darcy->velocity_unknown(domain.porous_cell(cell), axis);
        unknown != none) {
        return {state[unknown], unknown};
    }
    return !domain.owns(cell) ? Variable() : laws.define_sum([&](Dependents& sum) {
        parts.darcy->add_mean_velocity(domain.porous_cell(cell), axis, sum);
    });
}

}  // namespace

Variable free_flow_velocity(const Discretization& parts, Index site, int axis, LawEvaluator& laws) {
    return laws.define_sum([&](Dependents& sum) {
        parts.domain.is_cell(site)
            ? parts.free_flow->add_cell_velocity(site, axis, sum)
            : parts.free_flow->add_wall_velocity(site - parts.domain.pieces().front().site, axis, sum);
    });
}

void publish_pressure(const Discretization& parts, std::span<const double> state, double time,
                      LawEvaluator& laws) {
    std::vector<Variable>* column = laws.column(StateVariable::pressure);
    const auto from_cell = [&](Index cell, const Vec3& point) {
        const Index unknown = parts.pressures[cell];
        return unknown == none ? Variable()
                               : Variable{state[unknown] + parts.fluid.resting_pressure(point), unknown};
    };
    for (Index site = 0; column != nullptr && site < parts.domain.sites(); ++site) {
        if (parts.domain.is_cell(site)) {
            (*column)[site] = from_cell(site, parts.domain.position(site));
        } else if (const Piece& piece = parts.domain.piece(site);
                   piece.is_open && !parts.pressure_on(piece).follows_state()) {
            (*column)[site] = {parts.pressure_on(piece).given()(piece.centre, time)};
        } else {
            (*column)[site] = from_cell(piece.cell, piece.centre);
        }
    }
}

void publish_velocity(const Discretization& parts, std::span<const double> state, LawEvaluator& laws) {
    for (int axis = 0; axis < parts.setup.dimension; ++axis) {
        std::vector<Variable>* column = laws.column(StateVariable::velocity + axis);
        for (Index site = 0; column != nullptr && site < parts.domain.sites(); ++site) {
            if (parts.domain.is_cell(site)) {
                (*column)[site] = cell_velocity(parts, state, site, axis, laws);
            } else if (const Piece& piece = parts.domain.piece(site); piece.is_porous()) {
                (*column)[site] = (*column)[piece.cell];
            } else {
                (*column)[site] = free_flow_velocity(parts, site, axis, laws);
            }
        }
    }
}

}  // namespace seamflow
