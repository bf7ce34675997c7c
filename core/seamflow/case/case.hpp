// A case as the rest of the program sees it: typed, validated, in SI units.
#pragma once

#include <filesystem>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "seamflow/case/evaporation_case.hpp"
#include "seamflow/case/identity.hpp"
#include "seamflow/case/monitor_case.hpp"
#include "seamflow/case/selection.hpp"
#include "seamflow/case/species_case.hpp"
#include "seamflow/case/time_datum.hpp"
#include "seamflow/case/turbulence_case.hpp"
#include "seamflow/mesh/cartesian_grid.hpp"
#include "seamflow/mesh/mesh_data.hpp"
#include "seamflow/mesh/warp.hpp"
#include "seamflow/physics/flow_conditions.hpp"
#include "seamflow/physics/fluid.hpp"
#include "seamflow/physics/hydrostatics.hpp"
#include "seamflow/solver/settings.hpp"

namespace seamflow {

class PorousScheme;
class Scheme;

/// The fluid's own laws, where the case gives them.
struct FluidLaws {
    Law density;
    Law viscosity;
    std::optional<Law> laden_density = {};  ///< with the vapour, which gravity pulls on too
    bool has_local_weight = false;   ///< it depends on more than the pressure, or differs from the inertia
    bool has_local_density = false;  ///< the same, and it is the inertia too
    bool has_local_viscosity = false;

    const Law& weight() const { return laden_density ? *laden_density : density; }
};

struct FreeFlowPatch {
    BoundaryKind kind = BoundaryKind::velocity;
    std::array<Law, 3> velocity = {};     ///< m/s
    Law pressure = {};                    ///< Pa: the normal stress
    std::optional<Field> flow_rate = {};  ///< kg/s inward, in place of the velocity
    std::optional<Roughness> roughness = {};
    InflowTurbulence turbulence = {};
};

struct PorousPatch {
    bool is_pressure = false;
    Law value;  ///< the pressure in Pa, or else the outward Darcy velocity in m/s
};

struct FreeFlowCase {
    std::string place;
    std::string scheme_name;
    std::shared_ptr<const Scheme> scheme;  ///< a MeshFlowScheme if `is_meshed`, else a FreeFlowScheme
    bool is_meshed = false;
    std::optional<CartesianGrid> grid;  ///< unless the cells come from a file
    MeshData mesh;                      ///< if `is_meshed`: the whole of it, until Case::release_meshes
    std::shared_ptr<const PorousScheme> diffusion_scheme;  ///< for species on that mesh
    Assignments<FreeFlowPatch> boundary;
    Convection convection = Convection::upwind;
    std::array<Law, 3> force;
    Law mass_source;
    std::set<GridFace> sealed_faces;  ///< those at inactive cells of the medium
};

struct PorousCase {
    std::string place;
    std::string scheme_name;
    std::shared_ptr<const PorousScheme> scheme;
    MeshData mesh;  ///< the whole of it, until Case::release_meshes
    Material material;
    Assignments<Material> regions;
    Assignments<PorousPatch> boundary;
    bool has_forchheimer = false;
    bool keeps_cells = false;  ///< even if the scheme would rather have triangles

    /// Optional, for a map of sensitivities: factors on the permeability, by the key of each cell of the mesh
    /// that is solved on.
    std::vector<double> permeability_scales;

    /// Whether its scheme is a nonlinear one.
    bool is_one_sided() const;

    /// The material from which a region's cells have this property; `region` may be none.
    template <class Property>
    const Material& giver(Property Material::*property, Index region) const {
        return region != none && regions.values[region].*property ? regions.values[region] : material;
    }
};

enum class NormalStress { total_pressure, momentum_flux };

struct InterfaceCase {
    NormalStress normal_stress = NormalStress::total_pressure;
    SlipLaw slip = SlipLaw::saffman;
    Field alpha{1.0};
    bool symmetric = false;
    std::optional<Roughness> roughness;
};

/// An initial state or an exact solution, as far as it is given.
struct GivenFlow {
    std::optional<VectorField> velocity;
    std::optional<Field> free_flow_pressure;
    std::optional<Field> porous_pressure;
};

/// The whole meshes, of which each rank keeps only its part.
struct Meshes {
    std::optional<MeshData> free_flow;
    std::optional<MeshData> porous;
};

struct Case {
    std::filesystem::path file;
    std::string text;  ///< the case as run, in TOML
    Identity identity;
    std::string title;
    std::map<std::string, double> parameters;
    int dimension = 2;

    std::shared_ptr<const Fluid>
        fluid;  ///< if it follows the state: as it is at first, in the domain's middle
    FluidLaws fluid_laws;
    std::shared_ptr<const Layers>
        layers;  ///< of the first density less that of `fluid`; null unless it is local
    Vec3 gravity;
    bool has_inertia = true;
    std::optional<FreeFlowCase> free_flow;
    std::optional<TurbulenceCase> turbulence;  ///< none if laminar
    std::optional<PorousCase> porous;
    std::optional<EvaporationCase> evaporation;
    InterfaceCase interface;
    Warp warp;  ///< with the periods

    std::optional<TimeSettings> time;  ///< none if steady
    std::vector<TimeDatum> time_data;
    GivenFlow initial;
    GivenFlow exact;
    SolverSettings solver;
    std::vector<SpeciesCase> species;
    std::vector<Monitor> monitors;

    /// The part of gravity that a pressure can balance: none along a periodic axis.
    Vec3 balanced_gravity() const;

    /// Those of the flow that follow the state, or that Fluid cannot stand for.
    std::vector<const Law*> flow_cell_laws() const;
    std::vector<const Law*> flow_boundary_laws() const;
    std::vector<const Law*> flow_laws() const;

    /// Whether viscosity or permeability in the medium are given by such laws, or follow the water.
    bool has_local_resistance() const;

    /// Whether the flow may differ from step to step: it is stepped, or it is held and its data depend on t.
    bool flow_changes_in_time() const;

    /// Their places, in the order of their names.
    std::vector<Index> species_by_name() const;

    Meshes release_meshes();

    /// Whether the medium's unknown is p + rho v^2 / 2.
    bool has_total_pressure() const {
        return free_flow && porous && has_inertia && interface.normal_stress == NormalStress::total_pressure;
    }
};

}  // namespace seamflow
