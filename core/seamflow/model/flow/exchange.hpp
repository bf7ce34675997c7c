#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "seamflow/coupling/mesh_flow_scheme.hpp"
#include "seamflow/model/domain/domain.hpp"
#include "seamflow/model/flow/darcy_flow.hpp"
#include "seamflow/model/flow/mortar.hpp"

namespace seamflow {

/// The coupling conditions. Where each face of the free flow lies on one cell of the medium, as in the paper,
/// its normal velocity gives the medium its flux, and the medium's pressure goes back into its momentum
/// balance. Otherwise the cells under a face are in parallel, and a Mortar divides the flow among them.
class Exchange {
public:
    /// m, for each interface face and each tangent of its frame.
    static std::vector<Vec3> slip_lengths(const Domain& whole, const InterfaceCase& setup);

    /// Numbers the owned unknowns, if it has any.
    Exchange(const Domain& whole, const DarcyFlow& darcy, const FluidLaw& fluid, const Case& setup,
             Numbering& numbering);

    /// Collective.
    void connect(const FreeFlowEquations& free_flow, Numbering& numbering);

    /// Collective. Only a face's owner is sure to see all its overlaps, so it tells the other ranks their
    /// conductance.
    void share_conductances(const Layout& layout);

    /// The three steps of an update. The first gives the datum of each facet, for DarcyFlow::update; the
    /// second its mass flux out of the medium; and the third what the free flow needs.
    const Dependents& update_facet_data(std::span<const double> state);
    const Dependents& update_mass_fluxes(std::span<const double> state);
    const InterfaceState& update_pressures(std::span<const double> state, const Instant& instant);

    /// The mortar's rows: the overlaps of a face pass what its velocity says.
    void assemble(std::span<const double> state, Equations& equations) const;

    /// Calls `visit(unknown, face)` for the mortar's owned unknowns, with the free flow's face.
    void for_each_unknown(const std::function<void(Index unknown, Index face)>& visit) const;

    /// kg/s into the medium.
    Dependent mass_flux(Index overlap) const { return overlap_mass_flux_[overlap]; }

private:
    struct FaceLink {
        Index velocity;
        Index pressure;
        double conductance;   ///< of its overlaps together
        double outward_area;  ///< of the whole face, along the velocity
        Vec3 cell_centre;
        Frame frame;
    };

    /// m^3: the overlap's area over its facet's resistance.
    double conductance(Index overlap) const;
    FluidState free_fluid(std::span<const double> state, Index face) const;
    FluidState porous_fluid(std::span<const double> state, Index overlap) const;
    Linearized<2> upwind_viscosity(std::span<const double> state, Index overlap, double inflow) const;

    /// m^3/s into the medium, by the face's velocity.
    Unary<Variable> face_flow(std::span<const double> state, Index face) const;

    void update_face_mass_fluxes(std::span<const double> state);
    void add_overlap_pressure(Index overlap, double weight);
    void add_mortar_pressure(std::span<const double> state, Index face);
    void update_medium_velocities();

    const Domain& whole_;
    const PorousDomain& domain_;
    const Interface& interface_;
    const DarcyFlow& darcy_;
    const FluidLaw& fluid_;
    SlipLaw slip_;
    bool is_total_;
    bool has_one_density_;
    std::vector<double> resistances_;  ///< of each facet
    std::optional<Mortar> mortar_;
    std::vector<FaceLink> links_;

    // All three count into the medium.
    Dependents overlap_flow_;        ///< v |overlap|
    Dependents overlap_darcy_flux_;  ///< mu^up v |overlap|
    Dependents overlap_mass_flux_;

    Dependents facet_data_;
    Dependents facet_mass_flux_;
    InterfaceState state_;
};

}  // namespace seamflow
