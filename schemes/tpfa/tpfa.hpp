#pragma once

#include "seamflow/coupling/porous_scheme.hpp"

namespace seamflow {

/// The two-point flux approximation. It is consistent only on K-orthogonal grids, and says so on others.
class Tpfa final : public PorousScheme {
public:
    int carving_ratio() const override { return 1; }
    std::vector<Facet> facets(const Mesh& mesh) const override;
    FluxMaps discretize(const DiffusionProblem& problem) const override;
};

}  // namespace seamflow
