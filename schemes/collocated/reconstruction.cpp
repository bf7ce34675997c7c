#include "collocated/reconstruction.hpp"

#include "seamflow/base/vectorized.hpp"

namespace seamflow {
namespace {

using Register [[gnu::vector_size(32)]] = double;

/// The derivative along an axis, of the polynomial with these coefficients.
template <int Dimension>
PaddedVec3 slope_at(const Vec3& way, int axis, const PaddedVec3* of) {
    constexpr std::array linear{0, 1, 5};
    constexpr std::array<std::array<int, 3>, 3> quadratic{{{2, 3, 6}, {3, 4, 7}, {6, 7, 8}}};
    PaddedVec3 slope = of[linear[axis]];
    for (int along = 0; along < Dimension; ++along) {
        slope.add(way[along], of[quadratic[axis][along]]);
    }
    return slope;
}

}  // namespace

Reconstruction::Reconstruction(const Mesh& mesh, const Nodes& nodes, Convection convection)
    : mesh_(mesh),
      nodes_(nodes),
      stencils_(mesh, nodes),
      terms_(terms_in(mesh.dimension())),
      carries_linear_part_(convection == Convection::van_leer) {
    spreads_.reserve(static_cast<std::size_t>(nodes.owned_faces()) * terms_);
    for (Index face = 0; face < nodes.owned_faces(); ++face) {
        const Terms spread = spread_over(mesh.polygon(face), mesh.face(face).centre);
        spreads_.insert(spreads_.end(), spread.begin(), spread.begin() + terms_);
    }
}

SEAMFLOW_VECTORIZED void Reconstruction::fit(const NodeValues& values, Polynomials& polynomials) const {
    polynomials.resize(static_cast<std::size_t>(mesh_.active_cells()) * (terms_ + 1));
    mesh_.dimension() == 2 ? fit_in<2>(values, polynomials) : fit_in<3>(values, polynomials);
}

template <int Dimension>
[[gnu::always_inline]] inline void Reconstruction::fit_in(const NodeValues& values,
                                                          Polynomials& polynomials) const {
    constexpr int terms = terms_in(Dimension);
    const double* weights = stencils_.weights.data();
    for (Index cell = 0; cell < mesh_.active_cells(); ++cell) {
        const PaddedVec3 own(values.velocities[cell]);
        std::array<Register, terms + 1> sums;
#pragma GCC unroll 10
        for (auto& sum : sums) {  // cleared or copied as a block, they would leave the registers
            sum = Register{};
        }
        for (std::size_t entry = stencils_.starts[cell]; entry < stencils_.starts[cell + 1];
             ++entry, weights += terms + Dimension) {
            const Index node = stencils_.nodes[entry];
            PaddedVec3 rise(values.velocities[node]);
            rise.add(-1, own);
            const double drop = values.drops[stencils_.faces[entry]];
            prefetch(weights);
            prefetch(weights + terms);
            for (int term = 0; term < terms; ++term) {
                sums[term] += weights[term] * rise.lanes;
            }
            sums[terms] += drop * Register{weights[terms], weights[terms + 1],
                                           Dimension == 3 ? weights[terms + 2] : 0, 0};
        }
#pragma GCC unroll 10
        for (int term = 0; term <= terms; ++term) {
            polynomials[static_cast<std::size_t>(cell) * (terms + 1) + term].lanes = sums[term];
        }
    }
}

SEAMFLOW_VECTORIZED Corrections Reconstruction::corrections(Index face,
                                                            const Polynomials& polynomials) const {
    return mesh_.dimension() == 2 ? corrections_in<2>(face, polynomials)
                                  : corrections_in<3>(face, polynomials);
}

template <int Dimension>
[[gnu::always_inline]] inline Corrections Reconstruction::corrections_in(
    Index face, const Polynomials& polynomials) const {
    constexpr int terms = terms_in(Dimension);
    const Face& shared = mesh_.face(face);
    const double share = shared.outer == none ? 1 : 0.5;
    Corrections result;
    std::array<PaddedVec3, Dimension> slopes{};
    const auto add_side = [&](Index cell, double sign, Vec3& rise) __attribute__((always_inline)) {
        const PaddedVec3* of = &polynomials[static_cast<std::size_t>(cell) * (terms + 1)];
        const Vec3 way = shared.centre - mesh_.centre(cell);
        const Terms at_centre = terms_at(way);
        PaddedVec3 whole;
        for (int term = 0; term < terms; ++term) {
            whole.add(at_centre[term] + spreads_[static_cast<std::size_t>(face) * terms + term], of[term]);
        }
        for (int axis = 0; axis < Dimension; ++axis) {
            slopes[axis].add(share, slope_at<Dimension>(way, axis, of));
        }
        rise = whole.vec3();
        result.shear += (sign * nodes_.conductance(face)) * rise;
        result.flow += share * dot(rise, shared.area_vector);
        result.flow_jump += sign * dot(rise, shared.area_vector);
        if (carries_linear_part_) {
            rise = way[0] * of[0].vec3() + way[1] * of[1].vec3() +
                   (Dimension == 3 ? way[2] * of[terms - 4].vec3() : Vec3());
        }
        result.pressure += share * dot(of[terms].vec3(), way);
        result.pressure_jump += sign * dot(of[terms].vec3(), way);
    };
    add_side(shared.inner, -1, result.inner_rise);
    if (shared.outer != none) {
        add_side(shared.outer, 1, result.outer_rise);
    } else if (nodes_.walls()[nodes_.wall_of(face)].has_wall_law) {
        result.shear = {};
        return result;
    }
    for (int axis = 0; axis < Dimension; ++axis) {
        result.shear += shared.area_vector[axis] * slopes[axis].vec3();
        result.transposed[axis] = dot(slopes[axis].vec3(), shared.area_vector);
    }
    return result;
}

FlowSample Reconstruction::rise(Index cell, const Vec3& way, const Polynomials& polynomials) const {
    const PaddedVec3* of = &polynomials[static_cast<std::size_t>(cell) * (terms_ + 1)];
    FlowSample result{dot(of[terms_].vec3(), way), {}};
    for (int term = 0; term < terms_; ++term) {
        result.velocity += terms_at(way)[term] * of[term].vec3();
    }
    return result;
}

}  // namespace seamflow
