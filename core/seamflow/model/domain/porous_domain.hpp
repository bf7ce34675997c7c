#pragma once

#include <vector>

#include "seamflow/base/log.hpp"
#include "seamflow/base/parallel/communicator.hpp"
#include "seamflow/case/case.hpp"
#include "seamflow/coupling/interface.hpp"
#include "seamflow/mesh/mesh_part.hpp"

namespace seamflow {

/// m^2/s, so that every site keeps an equation.
inline constexpr double least_diffusivity = 1e-30;

/// One rank's part of the medium with its materials, boundary conditions and interface: all that does not
/// depend on the state. It refers to the case, which must outlive it.
struct PorousDomain {
    using InterfaceFinder = std::function<Interface(const MeshPart&, std::span<const Facet>)>;

    /// Collective.
    PorousDomain(MeshPart mesh_part, const Case& whole, const InterfaceFinder& find_interface,
                 const Communicator& communicator, Log& log);

    const Mesh& mesh() const { return part.mesh; }
    Index cell_of(Index facet) const { return mesh().face(facets[facet].face).inner; }
    bool owns_facet(Index facet) const { return cell_of(facet) < part.owned_cells; }

    Vec3 original_position(Index cell, const Vec3& point) const {
        return part.original_position(cell, point);
    }

    /// Where the cell's material is taken. The parts of a cell that was cut into triangles share its own.
    Vec3 material_point(Index cell) const;
    Vec3 drawn_centre(Index cell) const;
    bool has_cut_cells() const;

    /// The problem that the porous scheme is set for the flow.
    DiffusionProblem darcy_problem(std::span<const Sample> samples = {},
                                   std::array<bool, 3> has_force = {}) const {
        return {mesh(), permeability, facets, scheme_facet_kinds, samples, has_force};
    }

    /// m^2/s: a species's diffusion in a cell, with the dispersion at this Darcy velocity.
    Tensor diffusion_tensor(const SpeciesCase& species, Index cell, const Vec3& velocity) const;

    /// Collective. For each facet, the selection that picks it; none on the interface and where none does.
    /// With a log, selections that pick nothing are reported.
    std::vector<Index> select_facets(const std::vector<Selection>& selections,
                                     const Communicator& communicator, Log* log) const;

    MeshPart part;
    std::vector<Index> order;  ///< the owned cells, as their unknowns are to be numbered

    std::vector<Tensor> permeability;  ///< for each cell
    std::vector<double> porosity;
    std::vector<double> forchheimer;  ///< c_F; empty unless the velocity is an unknown
    std::vector<Index> regions;
    std::vector<const Law*> mass_sources;
    std::vector<double> cell_sources;              ///< kg/(m^3 s), beside those laws
    std::vector<const Law*> permeability_factors;  ///< null where it is part of the tensor

    std::vector<Facet> facets;
    IndexLists facets_of_face;
    std::vector<FacetKind> facet_kinds;
    std::vector<FacetKind>
        scheme_facet_kinds;                ///< the same for the scheme, to which a mortar is a given value
    std::vector<const Law*> facet_values;  ///< null on the interface and where nothing flows
    std::vector<Index> facet_patches;      ///< among the case's conditions, or none
    Interface interface;
};

}  // namespace seamflow
