#pragma once

#include <utility>
#include <vector>

#include "seamflow/model/discretization.hpp"
#include "seamflow/transport/species_readings.hpp"

namespace seamflow {

/// This rank's share of the mass flux through a flat box, as a weighted sum of the solver's own face fluxes.
/// Within a cell that the plane cuts, the flux is what conservation leaves for the cut.
class PlaneFlux {
public:
    PlaneFlux(const Discretization& parts, const Box& plane, int axis);

    bool is_empty() const { return grid_faces_.empty() && mesh_faces_.empty(); }

    /// Of a species, or of the fluid if that is null.
    double value(const SpeciesEquation* species) const;

private:
    void add_grid_faces();
    void add_mesh_face(Index face);
    void add_cut_cell(Index cell);
    bool is_at_seam(Index cell, Index face) const;

    const Discretization* parts_;
    Box plane_;
    int axis_;
    std::vector<std::pair<GridFace, double>> grid_faces_;
    std::vector<std::pair<Index, double>> mesh_faces_;
};

}  // namespace seamflow
