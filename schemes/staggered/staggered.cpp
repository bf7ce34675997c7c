#include "staggered/staggered.hpp"

#include <algorithm>

#include "staggered/coarse_grids.hpp"
#include "staggered/momentum_balance.hpp"

namespace seamflow {
namespace {

class StaggeredDiscretization final : public FreeFlowDiscretization, public FreeFlowExtension {
public:
    StaggeredDiscretization(FreeFlowProblem problem, Numbering& numbering)
        : problem_(std::move(problem)),
          grid_(problem_.part, problem_.boundary, numbering),
          field_(problem_, grid_, reach()),
          momentum_(problem_, grid_, field_),
          sources_(has_sources() ? numbering.owned() : 0) {}

    void connect(Numbering& numbering) override { grid_.connect(reach(), numbering); }

    Index interface_velocity_unknown(const GridFace& face, Numbering& numbering) const override {
        return grid_.open_velocity_unknown(face, numbering);
    }

    Index pressure_unknown(const Ijk& cell, Numbering& numbering) const override {
        return grid_.pressure_unknown(cell, numbering);
    }

    void for_each_unknown(const UnknownVisitor& visit) const override {
        Index unknown = 0;
        grid_.for_each_owned(
            [&](const Cell& cell, int axis, int side) {
                visit(unknown++, grid_.face_centre(cell, axis, side),
                      control_volume({cell, axis, side}).volume);
            },
            [&](const Cell& cell) { visit(unknown++, grid_.centre(cell.position), grid_.volume(cell)); });
    }

    std::vector<GridTransfer> coarse_grids(std::span<const BoundaryFace> open_boundary) const override {
        return make_coarse_grids(grid_, open_boundary);
    }

    void update(std::span<const double> state, double time, const InterfaceState& interface) override {
        field_.update(state, time, interface);
        const bool sources_vary = problem_.mass_source.depends_on_time() ||
                                  std::ranges::any_of(problem_.force, &Field::depends_on_time);
        if (!sources_.empty() && (!time_ || (sources_vary && time_ != time))) {
            integrate_sources(time);
        }
        time_ = time;
    }

    void assemble(const Instant& instant, Equations& equations) const override {
        const auto end_row = [&] {
            equations.add(-given_source(equations.row()));
            equations.end_row();
        };
        grid_.for_each_owned(
            [&](const Cell& cell, int axis, int side) {
                momentum_.add({cell, axis, side}, instant, equations);
                end_row();
            },
            [&](const Cell& cell) {
                add_mass_balance(cell, instant, equations);
                end_row();
            });
    }

    void store(std::span<double> stored) const override {
        Index row = 0;
        grid_.for_each_owned(
            [&](const Cell& cell, int axis, int side) {
                stored[row++] = momentum_.momentum({cell, axis, side}).value;
            },
            [&](const Cell& cell) { stored[row++] = stored_mass(cell).value; });
    }

    double mass_flux(const GridFace& face) const override {
        double flux = 0;
        with_mass_flux(grid_.cell(face.cell), face.axis, face.side, true,
                       [&](const auto& term) { flux = term.value; });
        return flux;
    }

    double mass_source(const Ijk& cell) const override {
        return given_source(grid_.pressure_unknown(grid_.cell(cell).site)) +
               local_source(grid_.cell(cell)).value;
    }

    FlowSample cell_mean(const Ijk& position) const override {
        const Cell cell = grid_.cell(position);
        FlowSample mean{field_.fluid(cell).excess_pressure.value, {}};
        for (int axis = 0; axis < grid_.dimension(); ++axis) {
            mean.velocity[axis] =
                (field_.velocity(cell, axis, -1).value + field_.velocity(cell, axis, 1).value) / 2;
        }
        return mean;
    }

    /// Linear from the nearest unknowns; toward a boundary, from the value that the boundary condition gives.
    FlowSample sample(const Ijk& position, const Vec3& point) const override {
        const Cell cell = grid_.cell(position);
        const Vec3 offset = point - grid().centre(position);
        FlowSample result{field_.fluid(cell).excess_pressure.value, {}};
        for (int axis = 0; axis < grid_.dimension(); ++axis) {
            result.excess_pressure += offset[axis] * pressure_slope(cell, axis, offset[axis] > 0 ? 1 : -1);
            for (const int side : {-1, 1}) {
                const double share = 0.5 + side * offset[axis] / grid_.width(cell, axis);
                result.velocity[axis] += share * face_velocity_at({cell, axis, side}, offset);
            }
        }
        return result;
    }

    const FreeFlowExtension* extension() const override { return this; }

    Variable velocity(const GridFace& face) const override {
        return field_.velocity(grid_.cell(face.cell), face.axis, face.side);
    }

    void add_mass_flux(const GridFace& face, Dependents& sum) const override {
        with_mass_flux(grid_.cell(face.cell), face.axis, face.side, true,
                       [&](const auto& term) { sum.add(term); });
    }

    Vec3 force(const GridFace& face) const override {
        const HalfCell half{grid_.cell(face.cell), face.axis, face.side};
        const ControlVolume region = control_volume(half);
        return momentum_.force(half, region.volume * problem_.force[face.axis](region.centre, *time_));
    }

private:
    bool has_sources() const {
        return !problem_.mass_source.is_zero() || !std::ranges::all_of(problem_.force, &Field::is_zero);
    }

    double given_source(Index row) const { return sources_.empty() ? 0 : sources_[row]; }

    Unary<Variable> local_source(const Cell& cell) const {
        return grid_.volume(cell) * problem_.fluid.local(field_.fluid(cell).excess_pressure).mass_source;
    }

    const CartesianGrid& grid() const { return grid_.grid(); }
    int reach() const { return problem_.convection == Convection::van_leer ? 2 : 1; }

    struct ControlVolume {
        Vec3 centre;
        double volume;
    };

    ControlVolume control_volume(const HalfCell& half) const {
        const Cell other = grid_.neighbour(half.cell, half.axis, half.side);
        const double inner = grid_.width(half.cell, half.axis) / 2;
        const double outer = grid_.is_fluid(other) ? grid_.width(other, half.axis) / 2 : 0;
        return {grid_.face_centre(half.cell, half.axis, half.side) +
                    (half.side * (outer - inner) / 2) * unit_vector(half.axis),
                grid_.area(half.cell, half.axis) * (inner + outer)};
    }

    /// By the midpoint rule.
    void integrate_sources(double time) {
        Index row = 0;
        grid_.for_each_owned(
            [&](const Cell& cell, int axis, int side) {
                const ControlVolume region = control_volume({cell, axis, side});
                sources_[row++] = region.volume * problem_.force[axis](region.centre, time);
            },
            [&](const Cell& cell) {
                sources_[row++] =
                    grid_.volume(cell) * problem_.mass_source(grid_.centre(cell.position), time);
            });
    }

    Unary<Property> stored_mass(const Cell& cell) const {
        return grid_.volume(cell) * field_.fluid(cell).varying_density;
    }

    /// Calls `use` with rho^up v.n |sigma|, out of the cell. Unless it `is_exact`, a flux between cells has
    /// no derivative by the density.
    template <class Use>
    void with_mass_flux(const Cell& cell, int axis, int side, bool is_exact, const Use& use) const {
        Property inside = field_.fluid(cell).density;
        Property outside = inside;
        if (const Cell next = grid_.neighbour(cell, axis, side); grid_.is_fluid(next)) {
            outside = field_.fluid(next).density;
            if (!is_exact) {
                inside.unknown = outside.unknown = none;
            }
        } else if (const auto& boundary = field_.boundary(cell, axis, side);
                   boundary.kind == BoundaryKind::pressure ||
                   (boundary.state != nullptr && boundary.state->density)) {
            outside = boundary.outside.density;
        } else if (boundary.kind == BoundaryKind::interface) {
            use(field_.interface().mass_flux[boundary.entry]);
            return;
        }
        const auto outflow = (side * grid_.area(cell, axis)) * field_.velocity(cell, axis, side);
        use(upwind(outflow.value, inside, outside) * outflow);
    }

    /// d(rho)/dt + div(rho v), over the cell.
    [[gnu::flatten]] void add_mass_balance(const Cell& cell, const Instant& instant,
                                           Equations& equation) const {
        if (!instant.is_steady()) {
            equation.add(instant.rate_of_change(stored_mass(cell), equation.row()));
        }
        equation.add(-1.0 * local_source(cell));
#pragma GCC unroll 3
        for (int axis = 0; axis < 3; ++axis) {
            for (int side = -1; side <= 1 && axis < grid_.dimension(); side += 2) {
                with_mass_flux(cell, axis, side, field_.convection_follows_density(),
                               [&](const auto& flux) { equation.add(flux); });
            }
        }
    }

    /// Toward `side` if there is fluid, else from the other side.
    double pressure_slope(const Cell& cell, int axis, int side) const {
        for (const int direction : {side, -side}) {
            if (const Cell next = grid_.neighbour(cell, axis, direction); grid_.is_fluid(next)) {
                const double rise =
                    field_.fluid(next).excess_pressure.value - field_.fluid(cell).excess_pressure.value;
                return direction * 2 * rise / (grid_.width(cell, axis) + grid_.width(next, axis));
            }
        }
        return 0;
    }

    double face_velocity_at(const HalfCell& half, const Vec3& offset) const {
        double velocity = field_.velocity(half.cell, half.axis, half.side).value;
        for (int across = 0; across < grid_.dimension(); ++across) {
            if (across != half.axis) {
                const Edge edge{half.axis, half.side, across, offset[across] > 0 ? 1 : -1};
                const EdgeDerivative normal = field_.derivative(half.cell, edge);
                const double transverse =
                    edge.side * edge.across_side * field_.derivative(half.cell, edge.transposed()).value;
                velocity += std::abs(offset[across]) * (normal.value - normal.slip_share * transverse);
            }
        }
        return velocity;
    }

    FreeFlowProblem problem_;
    StaggeredGrid grid_;
    FlowField field_;
    MomentumBalance momentum_;
    std::vector<double> sources_;  ///< N or kg/s, for each row; empty if the case gives none
    std::optional<double> time_;
};

}  // namespace

std::unique_ptr<FreeFlowDiscretization> Staggered::discretize(const FreeFlowProblem& problem,
                                                              Numbering& numbering) const {
    return std::make_unique<StaggeredDiscretization>(problem, numbering);
}

}  // namespace seamflow
