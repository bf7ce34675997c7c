#include "collocated/drag.hpp"

#include <algorithm>

#include "seamflow/base/tensor_algebra.hpp"

namespace seamflow {

// Darcy's velocity jumps along the edge of a zone, and a polynomial through the cells on both sides would
// carry the fast flow into it. So a cell's polynomials fade as drag takes over from viscosity and convection.
void Drag::start(std::span<const Linearized<5>> mobilities) {
    shares_.clear();
    flows_.clear();
    pressures_.clear();
    weights_.clear();
    for (Index cell = 0; cell < count(mobilities); ++cell) {
        const auto ratio = least_drag(cell) * mobilities[cell];
        shares_.push_back(Variable{1} / Unary<std::remove_const_t<decltype(ratio)>>{
                                            1 + ratio.value * ratio.value, 2 * ratio.value, ratio});
    }
}

// The sum of the tensor's entries times their weights, unless that is negative.
Linearized<9> Drag::weighted_drag(Index cell, const Tensor& weights) const {
    Linearized<9> sum{};
    for (int row = 0; row < mesh_.dimension(); ++row) {
        for (int column = 0; column < mesh_.dimension(); ++column) {
            const Variable& entry = forces_.drag(cell, row)[column];
            sum.value += weights[row][column] * entry.value;
            sum.partials[3 * row + column] = {entry.unknown, weights[row][column]};
        }
    }
    if (sum.value < 0) {
        sum.value = 0;
        std::ranges::for_each(sum.partials, [](Partial& partial) { partial.derivative = 0; });
    }
    return sum;
}

// The harmonic mean H of the principal values of the symmetric part S, so that a flow along guide vanes keeps
// its polynomials. Its derivative by S is (H / S)^2 / dimension, and that times S is H again.
Linearized<9> Drag::least_drag(Index cell) const {
    const int dimension = mesh_.dimension();
    Tensor drag = {};
    for (int row = 0; row < dimension; ++row) {
        for (int column = 0; column < dimension; ++column) {
            drag[row][column] =
                (forces_.drag(cell, row)[column].value + forces_.drag(cell, column)[row].value) / 2;
        }
    }
    const Vec3 minors = cross(drag[0], drag[1]);
    Tensor weights = {};
    if (drag[0][0] > 0 && minors[2] > 0 && (dimension == 2 || dot(minors, drag[2]) > 0)) {
        const Tensor freedom = inverse(drag, dimension);
        const double trace = freedom[0][0] + freedom[1][1] + (dimension == 3 ? freedom[2][2] : 0);
        for (int axis = 0; axis < dimension; ++axis) {
            add_dyad((dimension / trace) * freedom[axis], freedom[axis] / trace, weights);
        }
    }
    return weighted_drag(cell, weights);
}

// Pa s/m^3: r . (drag r) / (r . A), with r from the cell's centre to the face's.
Linearized<9> Drag::resistance(Index cell, const Face& face) const {
    const Vec3 way = face.centre - mesh_.centre(cell);
    Tensor weights = {};
    add_dyad(way, way / std::abs(dot(way, face.area_vector)), weights);
    return weighted_drag(cell, weights);
}

void Drag::add_face(const Sides& sides, const Corrections& wide) {
    const Face& face = mesh_.face(flows_.size());
    const Dependent inner_share = shares_[face.inner];
    const Linearized<9> inner = resistance(face.inner, face);
    const Dependent outer_share = shares_[face.outer];
    const Linearized<9> outer = resistance(face.outer, face);
    const auto leakage = sides.leakage / (sides.leakage * (inner + outer) + 1);
    const auto tilt = 0.5 * (leakage * (inner - outer));  // w - 1/2
    const auto penalty = leakage * inner * outer;
    const auto inner_flow = sides.inner_flow + (wide.flow - wide.flow_jump / 2) * inner_share;
    const auto outer_flow = sides.outer_flow + (wide.flow + wide.flow_jump / 2) * outer_share;
    const auto inner_rise = (wide.pressure - wide.pressure_jump / 2) * inner_share;
    const auto outer_rise = (wide.pressure + wide.pressure_jump / 2) * outer_share;
    const auto jump = sides.drop + outer_rise - inner_rise;
    weights_.push_back(
        {inner_share.value, outer_share.value, tilt.value + 0.5, leakage.value, penalty.value});
    flows_.push_back(0.5 * (inner_flow + outer_flow) + tilt * (inner_flow - outer_flow) - leakage * jump);
    pressures_.push_back(0.5 * (inner_rise + outer_rise) - wide.pressure + tilt * jump +
                         penalty * (inner_flow - outer_flow));
}

Drag::Change Drag::vary(Index face, const Corrections& change) const {
    const Weights& own = weights_[face];
    if (mesh_.face(face).outer == none) {
        return {0, own.inner_share * (change.pressure + own.penalty * change.flow) - change.pressure};
    }
    const double inner_flow = own.inner_share * (change.flow - change.flow_jump / 2);
    const double outer_flow = own.outer_share * (change.flow + change.flow_jump / 2);
    const double inner_rise = own.inner_share * (change.pressure - change.pressure_jump / 2);
    const double jump = own.outer_share * (change.pressure + change.pressure_jump / 2) - inner_rise;
    return {outer_flow + own.inner * (inner_flow - outer_flow) - own.leakage * jump,
            inner_rise + own.inner * jump + own.penalty * (inner_flow - outer_flow) - change.pressure};
}

}  // namespace seamflow
