#pragma once

#include "seamflow/case/material.hpp"
#include "seamflow/physics/dispersion.hpp"

namespace seamflow {

struct SpeciesCondition {
    /// `open` stands where the case gives none.
    enum class Kind { value, flux, outflow, open };

    Kind kind = Kind::open;
    Field value;  ///< the concentration, or the outward flux per area
};

/// Conductivities are held as diffusivities, that is, over `capacity`.
struct SpeciesCase {
    std::string name;
    std::string place;
    double capacity = 1;  ///< amount per volume of fluid and unit of concentration
    double diffusivity = 0;
    TensorField porous_diffusivity;  ///< if it is empty, porosity times diffusivity
    Dispersivity dispersivity;
    Field retardation{1.0};
    std::optional<Field> porous_capacity;
    double decay = 0;
    bool uses_van_leer = false;
    Field source;
    Field porous_source;
    std::optional<Field> injected;
    Field initial;
    Field porous_initial;
    std::optional<Field> exact;
    std::optional<Field> porous_exact;
    Assignments<SpeciesCondition> boundary;
    Assignments<SpeciesCondition> porous_boundary;

    bool disperses() const { return dispersivity.longitudinal > 0 || dispersivity.transverse > 0; }
};

}  // namespace seamflow
