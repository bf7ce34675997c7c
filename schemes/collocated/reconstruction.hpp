#pragma once

#include <vector>

#include "collocated/stencils.hpp"

namespace seamflow {

/// The values from which the flow is reconstructed, or changes of them.
struct NodeValues {
    std::vector<Vec3> velocities;  ///< for each node
    std::vector<double> drops;     ///< for each face: the pressure's rise across it, less the force's work
};

/// What the polynomials add to the plain two-point terms of a face. All is linear in the values.
struct Corrections {
    double flow = 0;       ///< m^3/s: of the two polynomials' mean, beyond that of the two cells' values
    double flow_jump = 0;  ///< the outer polynomial's part less the inner one's
    Vec3 inner_rise;  ///< each cell's polynomial on the face, less that cell's value, as convection takes it
    Vec3 outer_rise;
    Vec3 shear;           ///< (grad v) A, with a penalty on the polynomials' mismatch, less conductance times
                          ///< difference
    Vec3 transposed;      ///< (grad v)^T A
    double pressure = 0;  ///< the mean of the two cells' rises, beyond what the force accounts for
    double pressure_jump = 0;  ///< the outer one's less the inner one's
};

/// A Vec3 that fills a vector register.
struct PaddedVec3 {
    using Lanes [[gnu::vector_size(32), gnu::aligned(8)]] = double;
    Lanes lanes{};

    PaddedVec3() = default;
    explicit PaddedVec3(const Vec3& vector) { lanes = Lanes{vector[0], vector[1], vector[2], 0}; }
    Vec3 vec3() const { return {lanes[0], lanes[1], lanes[2]}; }
    void add(double factor, const PaddedVec3& other) { lanes += factor * other.lanes; }
};

/// The velocity as a quadratic in each active cell, and the pressure less the force's potential as a plane.
class Reconstruction {
public:
    /// Its coefficients: for each cell the velocity's terms, and then the pressure's slope.
    using Polynomials = std::vector<PaddedVec3>;

    Reconstruction(const Mesh& mesh, const Nodes& nodes, Convection convection);

    void fit(const NodeValues& values, Polynomials& polynomials) const;

    /// For a face of an owned cell. On the boundary only the inner cell counts.
    Corrections corrections(Index face, const Polynomials& polynomials) const;

    /// From the cell's centre along `way`.
    FlowSample rise(Index cell, const Vec3& way, const Polynomials& polynomials) const;

private:
    template <int Dimension>
    void fit_in(const NodeValues& values, Polynomials& polynomials) const;
    template <int Dimension>
    Corrections corrections_in(Index face, const Polynomials& polynomials) const;

    const Mesh& mesh_;
    const Nodes& nodes_;
    Stencils stencils_;
    int terms_;
    bool carries_linear_part_;
    std::vector<double> spreads_;  ///< for each owned face and term
};

}  // namespace seamflow
