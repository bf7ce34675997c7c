#pragma once

#include "seamflow/transport/species_equation.hpp"

namespace seamflow {

/// Where a species stands in the whole domain. Rates are amounts per second, and none but the storage rate is
/// negative.
struct SpeciesBudget {
    double inflow = 0;
    double outflow = 0;
    double sources = 0;
    double sinks = 0;
    double decay = 0;
    double storage_rate = 0;
    double into_porous = 0;
    double out_of_porous = 0;
    double free_flow_amount = 0;
    double porous_amount = 0;
    double lowest = 0;  ///< concentration in a cell
    double highest = 0;
    double imbalance = 0;  ///< over the throughput
};

/// Collective.
SpeciesBudget species_budget(const SpeciesEquation& equation);

// The rest is for owned cells, their faces and their overlaps. Fluxes are amounts per second.

/// Linear toward each face, with the slope that the diffusive flux there implies.
double concentration_at(const SpeciesEquation& equation, const Ijk& cell, const Vec3& point);

/// Out of the cell.
double species_flux(const SpeciesEquation& equation, const GridFace& face);

/// Along the normal of a face of the medium.
double species_flux(const SpeciesEquation& equation, Index face);

/// Into the medium.
double species_exchange(const SpeciesEquation& equation, Index overlap);

}  // namespace seamflow
