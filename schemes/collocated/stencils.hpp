#pragma once

#include <vector>

#include "collocated/nodes.hpp"
#include "collocated/polynomial.hpp"

namespace seamflow {

/// For each active cell, the weights of two fits by least squares to the nodes at its corners: a quadratic
/// for the velocity, and a plane for the pressure, which only cells have. The pressure's difference to a cell
/// is the sum of the drops across the faces on the way there, so a fluid in which those vanish feels no
/// slope.
struct Stencils {
    Stencils(const Mesh& mesh, const Nodes& all);

    std::vector<std::size_t> starts{0};
    std::vector<Index> nodes;
    std::vector<Index> faces;  ///< for each of `nodes`, the last on the way to it

    /// For each of `nodes`: its rise's weight in each of the velocity's terms, and then that of its face's
    /// drop in the pressure's slope.
    std::vector<double> weights;
};

}  // namespace seamflow
