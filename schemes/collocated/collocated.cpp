#include "collocated/collocated.hpp"

#include "collocated/coarse_meshes.hpp"
#include "collocated/momentum.hpp"

namespace seamflow {
namespace {

class CollocatedEquations final : public FreeFlowEquations, public ForceExtension {
public:
    CollocatedEquations(const MeshFlowProblem& problem, Numbering& numbering)
        : problem_(problem),
          mesh_(problem.part.mesh),
          nodes_(problem_, numbering),
          flow_(problem_, nodes_),
          momentum_(problem_, nodes_, flow_) {}

    void connect(Numbering& numbering) override { nodes_.connect(numbering); }

    Index interface_velocity_unknown(const CellFace& face, Numbering& numbering) const override {
        return nodes_.face_unknown(face, 0, numbering);
    }
    Index pressure_unknown(Index cell, Numbering& /*numbering*/) const override {
        return nodes_.cell(cell).pressure;
    }

    void for_each_unknown(const UnknownVisitor& visit) const override {
        for (Index cell = 0; cell < problem_.part.owned_cells; ++cell) {
            for (Index unknown = nodes_.cell(cell).velocity[0]; unknown <= nodes_.cell(cell).pressure;
                 ++unknown) {
                visit(unknown, mesh_.centre(cell), mesh_.volume(cell));
            }
        }
    }

    std::vector<GridTransfer> coarse_grids() const override { return coarse_meshes(problem_, nodes_); }

    void follow_force_laws(std::span<const LawForce> forces, bool may_have_drag) override {
        flow_.follow_force_laws(forces, may_have_drag);
    }

    void update_velocities(std::span<const double> state, double time) override {
        flow_.update_velocities(state, time);
    }
    void add_cell_velocity(Index cell, int axis, Dependents& sum) const override {
        sum.add(flow_.velocity(cell, axis));
    }
    void add_wall_velocity(Index wall, int axis, Dependents& sum) const override {
        sum.add(flow_.wall_velocity(wall, axis));
    }

    void update(std::span<const double> state, const Instant& instant,
                const InterfaceState& interface) override {
        flow_.update(state, instant, interface);
        momentum_.update(instant);
    }

    void assemble(const Instant& instant, Equations& equations) const override {
        for (Index cell = 0; cell < problem_.part.owned_cells; ++cell) {
            add_conditions(cell, instant, equations);
            for (int axis = 0; axis < mesh_.dimension(); ++axis) {
                momentum_.add_cell(cell, axis, instant, equations);
                equations.end_row();
            }
            add_mass_balance(cell, instant, equations);
        }
    }

    bool has_corrections() const override { return true; }
    void add_wide_derivative(std::span<const double> changes, double* residuals,
                             std::vector<double>& corrections) const override {
        flow_.vary(changes, corrections, [&](Index face, const Corrections& change, const Vec3& across) {
            momentum_.add_correction(face, change, across, residuals);
        });
    }

    void store(std::span<double> stored) const override {
        for (Index cell = 0; cell < problem_.part.owned_cells; ++cell) {
            for (int axis = 0; axis < mesh_.dimension(); ++axis) {
                stored[nodes_.cell(cell).velocity[axis]] = momentum_.stored(cell, axis).value;
            }
            stored[nodes_.cell(cell).pressure] = stored_mass(cell).value;
        }
    }

    double mass_flux(const CellFace& face) const override { return outflow(face.cell, index_of(face)).value; }
    void add_mass_flux(const CellFace& face, Dependents& sum) const override {
        sum.add(outflow(face.cell, index_of(face)));
    }
    double mass_source(Index cell) const override { return flow_.mass_source(cell).value; }
    FlowSample cell_mean(Index cell) const override { return flow_.sample(cell, mesh_.centre(cell)); }
    FlowSample sample(Index cell, const Vec3& point) const override { return flow_.sample(cell, point); }
    Vec3 force(const CellFace& face) const override {
        return momentum_.force(nodes_.wall_of(index_of(face)));
    }

private:
    Index index_of(const CellFace& face) const { return mesh_.faces_of(face.cell)[face.position]; }
    Unary<Dependent> outflow(Index cell, Index face) const {
        return mesh_.face(face).sign(cell) * flow_.mass_flux(face);
    }
    Unary<Property> stored_mass(Index cell) const {
        return mesh_.volume(cell) * flow_.fluid(cell).varying_density;
    }

    void add_conditions(Index cell, const Instant& instant, Equations& equations) const {
        for (const Index face : mesh_.faces_of(cell)) {
            for (int direction = 0; nodes_.wall_of(face) != none && direction < mesh_.dimension();
                 ++direction) {
                if (nodes_.walls()[nodes_.wall_of(face)].velocity[direction] != none) {
                    momentum_.add_condition(nodes_.wall_of(face), direction, instant, equations);
                    equations.end_row();
                }
            }
        }
    }

    void add_mass_balance(Index cell, const Instant& instant, Equations& equation) const {
        if (!instant.is_steady()) {
            equation.add(instant.rate_of_change(stored_mass(cell), equation.row()));
        }
        for (const Index face : mesh_.faces_of(cell)) {
            equation.add(outflow(cell, face));
        }
        equation.add(-1.0 * flow_.mass_source(cell));
        equation.end_row();
    }

    MeshFlowProblem problem_;
    const Mesh& mesh_;
    Nodes nodes_;
    MeshFlow flow_;
    Momentum momentum_;
};

}  // namespace

std::unique_ptr<FreeFlowEquations> Collocated::discretize(const MeshFlowProblem& problem,
                                                          Numbering& numbering) const {
    return std::make_unique<CollocatedEquations>(problem, numbering);
}

}  // namespace seamflow
