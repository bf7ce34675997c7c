#include "seamflow/transport/diffusion.hpp"

#include "seamflow/physics/dispersion.hpp"

namespace seamflow {
namespace {

using Condition = SpeciesCondition::Kind;

constexpr double least_diffusivity = 1e-30;

/// For all cells; those of other ranks get theirs from there, since their faces' fluxes are not known here.
std::vector<Vec3> darcy_velocities(const Network& network) {
    const Discretization& parts = network.parts();
    std::vector<Vec3> velocities(parts.medium->mesh().cells());
    for (Index cell = 0; cell < parts.medium->part.owned_cells; ++cell) {
        velocities[cell] = parts.darcy->velocity(cell, parts.medium->mesh().centre(cell));
    }
    for (int axis = 0; axis < 3; ++axis) {
        std::vector<double> at_nodes(network.layout()->size());
        for (Index cell = 0; cell < parts.medium->part.owned_cells; ++cell) {
            at_nodes[network.porous_node(cell)] = velocities[cell][axis];
        }
        network.layout()->update_ghosts(at_nodes);
        for (Index cell = 0; cell < count(velocities); ++cell) {
            velocities[cell][axis] = at_nodes[network.porous_node(cell)];
        }
    }
    return velocities;
}

std::vector<Tensor> porous_tensors(const Network& network, const SpeciesCase& species) {
    const PorousDomain& medium = *network.parts().medium;
    const Mesh& mesh = medium.mesh();
    const std::vector<Vec3> velocities =
        species.disperses() ? darcy_velocities(network) : std::vector<Vec3>(mesh.cells());
    std::vector<Tensor> tensors;
    for (Index cell = 0; cell < mesh.cells(); ++cell) {
        const Tensor molecular =
            species.porous_diffusivity
                ? species.porous_diffusivity(mesh.data(), cell,
                                             medium.original_position(cell, mesh.centre(cell)))
                : diagonal_tensor(medium.porosity[cell] * species.diffusivity * Vec3(1, 1, 1));
        Tensor& tensor = tensors.emplace_back(dispersion_tensor(velocities[cell], species.dispersivity));
        const double floor =
            least_diffusivity + 1e-9 * norm(velocities[cell]) * species.dispersivity.longitudinal;
        for (int axis = 0; axis < 3; ++axis) {
            tensor[axis] =
                axis < mesh.dimension() ? tensor[axis] + molecular[axis] + floor * unit_vector(axis) : Vec3();
        }
    }
    return tensors;
}

class DiffusionWriter {
public:
    DiffusionWriter(const Network& network, const SpeciesBoundary& boundary, const SpeciesCase& species)
        : network_(network),
          parts_(network.parts()),
          boundary_(boundary),
          species_(species),
          row_(boundary.columns()) {}

    /// The interface is a given value to the scheme: that of the facet's node.
    void discretize_medium(const PorousScheme& scheme) {
        const PorousDomain& medium = *parts_.medium;
        for (Index cell = 0; cell < medium.mesh().cells(); ++cell) {
            inputs_.push_back(network_.porous_node(cell));
        }
        for (Index facet = 0; facet < count(medium.facets); ++facet) {
            const SpeciesBoundary::Piece& piece = boundary_.of_facet(facet);
            const Index node = network_.facet_node(facet);
            kinds_.push_back(node != none || piece.kind == Condition::value ? FacetKind::value
                                                                            : FacetKind::flux);
            inputs_.push_back(piece.kind == Condition::value || diffuses_given_flux(piece) ? piece.column
                                                                                           : node);
        }
        maps_ = scheme.discretize({medium.mesh(), porous_tensors(network_, species_), medium.facets, kinds_,
                                   parts_.darcy->samples()});
    }

    Diffusion write() {
        Diffusion result{{}, {}, maps_.warning};
        for (const Passage& passage : network_.passages()) {
            add_flux(passage);
            row_.move_to(result.fluxes);
        }
        for (Index sample = 0; sample < maps_.sample_value.rows(); ++sample) {
            add_mapped(maps_.sample_value, sample, 1);
            row_.move_to(result.samples);
        }
        return result;
    }

private:
    static bool diffuses_given_flux(const SpeciesBoundary::Piece& piece) {
        return piece.kind == Condition::flux && piece.is_wall;
    }

    void add_mapped(const SparseRows& map, Index row, double factor) {
        for (std::size_t entry = map.begin(row); entry < map.end(row); ++entry) {
            if (const Index column = inputs_[map.columns[entry]]; column != none) {
                row_.add(column, factor * map.values[entry]);
            }
        }
    }

    /// D |sigma| / d, with d from the cell's centre to the face, or on to the next cell's.
    double conductance(const Passage& passage, double area) const {
        const GridFace& face = passage.face;
        const GridAxis& lines = parts_.grid->grid().axes[face.axis];
        const double beyond =
            passage.kind == Passage::Kind::grid_face ? lines.width(face.neighbour()[face.axis]) : 0;
        return 2 * free_flow_diffusivity(species_) * area / (lines.width(face.cell[face.axis]) + beyond);
    }

    void add_difference(const Passage& passage, Index beyond) {
        const double factor = conductance(passage, parts_.grid->grid().area(passage.face));
        row_.add(passage.from, factor);
        row_.add(beyond, -factor);
    }

    // The value on the overlap is the scheme's reconstruction. Where a scheme has one value for a whole face
    // and advection is of first order anyway, it is that value, which keeps the matrix an M-matrix at any
    // ratio of the grids.
    void add_contact(const Passage& passage) {
        const PorousDomain& medium = *parts_.medium;
        const Overlap& overlap = medium.interface.overlaps[passage.index];
        const double factor = conductance(passage, overlap.area);
        row_.add(passage.from, factor);
        if (!species_.uses_van_leer && medium.facets_of_face[medium.facets[overlap.facet].face].size() == 1) {
            row_.add(passage.to, -factor);
        } else {
            add_mapped(maps_.sample_value, parts_.exchange->sample_of(passage.index), -factor);
            row_.add_row(network_.tangential_shifts(), passage.index, factor);
        }
    }

    void add_flux(const Passage& passage) {
        if (passage.kind == Passage::Kind::grid_face) {
            add_difference(passage, passage.to);
        } else if (passage.kind == Passage::Kind::mesh_face) {
            add_mapped(maps_.face_flux, passage.index, 1);
        } else if (passage.kind == Passage::Kind::overlap_contact) {
            add_contact(passage);
        } else if (passage.kind == Passage::Kind::facet && kinds_[passage.index] == FacetKind::value) {
            add_mapped(maps_.facet_flux, passage.index, 1);
        } else if (passage.to == none && boundary_.of(passage).kind == Condition::value) {
            add_difference(passage, boundary_.of(passage).column);
        } else if (passage.to == none && diffuses_given_flux(boundary_.of(passage))) {
            row_.add(boundary_.of(passage).column, 1);
        }
    }

    const Network& network_;
    const Discretization& parts_;
    const SpeciesBoundary& boundary_;
    const SpeciesCase& species_;
    RowAccumulator row_;
    std::vector<FacetKind> kinds_;
    std::vector<Index> inputs_;  ///< for each column of the scheme's maps, the one that it stands for here
    FluxMaps maps_;
};

}  // namespace

double free_flow_diffusivity(const SpeciesCase& species) {
    return std::max(species.diffusivity, least_diffusivity);
}

Diffusion discretize_diffusion(const Network& network, const SpeciesBoundary& boundary,
                               const SpeciesCase& species, const Case& setup) {
    DiffusionWriter writer(network, boundary, species);
    if (setup.porous) {
        writer.discretize_medium(*setup.porous->scheme);
    }
    return writer.write();
}

}  // namespace seamflow
