#pragma once

#include <vector>

#include "seamflow/coupling/fluid_law.hpp"

namespace seamflow {

/// The viscosity on a face or an edge of a turbulent free flow, from the cells around it.
///
/// The layers between two centres resist shear in series, so an eddy viscosity that is linear between them
/// acts with its logarithmic mean. Near a wall it grows many times from one cell to the next, and the
/// arithmetic mean would make the friction up to 10 % too high. The cube of the mean cube root is within 3 %
/// of the logarithmic mean up to a ratio of 40, and exists for any number of cells. The fluid's own viscosity
/// is added to it.
class MeanViscosity {
public:
    /// Until a cell with an eddy viscosity has been taken.
    bool is_laminar() const { return cells_.empty(); }

    /// `cell` is the scheme's own index of it, and `excess` its pressure.
    void take(Index cell, const FluidLaw& fluid, const Variable& excess, const Vec3& centre) {
        const std::optional<Property>& whole = fluid.local(excess).stirred_viscosity;
        if (!whole) {
            return;
        }
        const Property molecular = fluid.state(excess, centre).viscosity;
        const double root = std::cbrt(whole->value - kept_apart * molecular.value);
        cells_.resize(std::max<std::size_t>(cells_.size(), cell + 1));
        cells_[cell] = {*whole, molecular, root, 1 / (root * root)};
    }

    /// Entries that are `none` are left out.
    template <std::size_t Size>
    Linearized<2 * Size> between(const std::array<Index, Size>& cells) const {
        double present = 0;
        double roots = 0;
        for (const Index cell : cells) {
            present += cell == none ? 0 : 1;
            roots += cell == none ? 0 : cells_[cell].root;
        }
        const double share = 1 / present;
        const double root = share * roots;
        Linearized<2 * Size> mean{root * root * root, {}};
        for (std::size_t slot = 0; const Index cell : cells) {
            if (cell != none) {
                const Cell& own = cells_[cell];
                const double by_eddies = share * root * root * own.inverse_square;
                mean.value += share * kept_apart * own.molecular.value;
                mean.partials[slot++] = {own.whole.unknown, by_eddies * own.whole.slope};
                mean.partials[slot++] = {own.molecular.unknown,
                                         kept_apart * (share - by_eddies) * own.molecular.slope};
            }
        }
        return mean;
    }

private:
    /// Of the fluid's viscosity. The rest counts with the eddies, so that the root has a slope where they
    /// die.
    static constexpr double kept_apart = 0.99;

    struct Cell {
        Property whole;
        Property molecular;
        double root = 0;
        double inverse_square = 0;  ///< of the root
    };

    std::vector<Cell> cells_;
};

}  // namespace seamflow
