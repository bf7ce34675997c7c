#pragma once

#include <vector>

#include "collocated/forces.hpp"
#include "collocated/reconstruction.hpp"

namespace seamflow {

/// The flow Q through each face and the pressure P on it, where the force holds a drag. Each side has a flow
/// q and a pressure p of its own there, and its half cell has the hydraulic resistance Z. With the resistance
/// R of Rhie and Chow's flux, Y = R + Z_i + Z_o and w = (R / 2 + Z_i) / Y,
///
///     Q = w q_i + (1 - w) q_o - (p_o - p_i) / Y,
///     P = (1 - w) p_i + w p_o + (q_i - q_o) Z_i Z_o / Y.
///
/// Without drag these are the plain means. Where drag outweighs all else they are the two-point scheme for
/// Darcy's law, at any contrast. A boundary face is a side of infinite resistance.
class Drag {
public:
    Drag(const Mesh& mesh, const Forces& forces) : mesh_(mesh), forces_(forces) {}

    /// The two-point terms of an inner face.
    struct Sides {
        Linearized<3> inner_flow;  ///< m^3/s, of the cell's velocity
        Linearized<3> outer_flow;
        Binary<Binary<Variable, Variable>, Dependent> drop;
        Unary<Binary<Linearized<5>, Linearized<5>>> leakage;  ///< 1 / R
    };

    /// Starts anew, from the active cells' mobilities without the drag. The owned faces follow, in their
    /// order.
    void start(std::span<const Linearized<5>> mobilities);
    void add_face(const Sides& sides, const Corrections& wide);

    /// `surplus` is the flow of the cell's velocity less that of the face's.
    template <Differentiable Flow>
    void add_wall(const Flow& surplus, const Corrections& wide) {
        const Face& face = mesh_.face(flows_.size());
        const Dependent share = shares_[face.inner];
        const Linearized<9> inner = resistance(face.inner, face);
        weights_.push_back({share.value, 0, 0, 0, inner.value});
        flows_.end_item();
        pressures_.push_back(wide.pressure * (share - 1) + inner * (surplus + wide.flow * share));
    }

    /// Q, for an inner face; and what P has beyond the mean of the polynomials.
    Dependent flow(Index face) const { return flows_[face]; }
    Dependent pressure(Index face) const { return pressures_[face]; }

    /// The changes of both with a change of the corrections.
    struct Change {
        double flow;
        double pressure;
    };
    Change vary(Index face, const Corrections& change) const;

private:
    struct Weights {
        double inner_share;  ///< of each cell's polynomials
        double outer_share;
        double inner;    ///< w
        double leakage;  ///< 1 / Y
        double penalty;  ///< Z_i Z_o / Y
    };

    Linearized<9> weighted_drag(Index cell, const Tensor& weights) const;
    Linearized<9> least_drag(Index cell) const;
    Linearized<9> resistance(Index cell, const Face& face) const;

    const Mesh& mesh_;
    const Forces& forces_;
    Dependents shares_;  ///< for each active cell
    Dependents flows_;
    Dependents pressures_;
    std::vector<Weights> weights_;
};

}  // namespace seamflow
