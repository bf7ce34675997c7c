// The interface of a scheme for the porous medium. It discretizes the flux
//
//     F = integral of -K (grad u - f) . n
//
// of a potential u with a tensor K and a body force f, both constant in each cell. It does so once, as sparse
// linear maps. Fluid laws, upwinding, storage and the free flow are the core's business.
#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "seamflow/base/sparse_rows.hpp"
#include "seamflow/coupling/plugin.hpp"
#include "seamflow/mesh/mesh.hpp"

namespace seamflow {

/// A piece of a boundary face with a boundary datum of its own: the whole face, or a sub-face of MPFA.
struct Facet {
    Index face = none;
    Polygon outline;   ///< with its normal out of the medium
    Vec3 value_point;  ///< where the scheme wants a given value to be taken
};

/// Which datum a facet has. `interface` is a given flux, whose value the free flow supplies. Where the core
/// gives the interface a value instead, its facets are of the kind `value`.
enum class FacetKind : std::uint8_t { value, flux, interface };

/// A point in an active cell at which the potential and its gradient are wanted.
struct Sample {
    Index cell = none;
    Index facet = none;  ///< the facet that the point lies on, if any
    Vec3 point;
};

struct DiffusionProblem {
    const Mesh& mesh;
    std::span<const Tensor> tensors;  ///< for each cell
    std::span<const Facet> facets;    ///< as PorousScheme::facets gave them
    std::span<const FacetKind> facet_kinds;
    std::span<const Sample> samples;
    std::array<bool, 3> has_force{};  ///< the components of f that may differ from zero

    /// The columns of all maps. A facet's datum is its value, or its flux F out of the medium.
    static Index cell_column(Index cell) { return cell; }
    Index facet_column(Index facet) const { return mesh.cells() + facet; }
    Index force_column(Index cell, int axis) const {
        return mesh.cells() + count(facets) + axis * mesh.cells() + cell;
    }
    Index columns() const { return force_column(0, mesh.dimension()); }
};

/// Rows that belong to no active cell may be empty, as may `facet_flux` where the flux is given.
struct FluxMaps {
    SparseRows face_flux;        ///< F along each face's normal; empty for a boundary face
    SparseRows facet_flux;       ///< F out of the medium through each facet
    SparseRows sample_value;     ///< u at each sample
    SparseRows sample_gradient;  ///< grad u: three rows for each sample
    std::string warning;         ///< why the result may be doubted on this mesh, or nothing
};

class PorousScheme : public Scheme {
public:
    /// How many cells of the free-flow grid, along each axis, make one cell of a box that is carved out of
    /// it.
    virtual int carving_ratio() const = 0;

    /// The facets of all of `mesh.boundary_faces()`, face by face.
    virtual std::vector<Facet> facets(const Mesh& mesh) const = 0;

    virtual FluxMaps discretize(const DiffusionProblem& problem) const = 0;
};

/// One facet for each boundary face.
std::vector<Facet> whole_faces(const Mesh& mesh);

/// Each flux twice, as its two sides see it. Both count along the face's normal, and each must be consistent.
struct OneSidedMaps {
    FluxMaps inner;               ///< from the inner cell, with the samples and the warning
    SparseRows outer_face_flux;   ///< from the outer cell
    SparseRows outer_facet_flux;  ///< from a facet with a given value; any row may be empty
};

/// A nonlinear two-point scheme. The core weighs the two sides so that all but the face's own two values
/// cancel. That keeps the solution's bound if each side's flux is a sum of c (u_own - u_other) with c >= 0.
///
/// Its mesh has one more layer of active cells, so both sides may use all cells at their corners.
class OneSidedScheme : public PorousScheme {
public:
    virtual OneSidedMaps discretize_sides(const DiffusionProblem& problem) const = 0;

    /// With the weights of a solution that is far from its bound.
    FluxMaps discretize(const DiffusionProblem& problem) const final;
};

/// A scheme that is stable on triangles, but not on all other cells, may derive from this too. If it objects
/// to a 2D mesh, the core cuts that into triangles.
class StabilityCheck {
public:
    virtual ~StabilityCheck() = default;
    virtual bool needs_triangles(const DiffusionProblem& problem) const = 0;
};

}  // namespace seamflow
