#pragma once

#include "seamflow/model/domain/porous_domain.hpp"

namespace seamflow {

/// Null unless the medium's cells could be cut into triangles for its scheme.
const StabilityCheck* stability_check(const Case& setup, const std::optional<MeshData>& mesh);

/// Whether the scheme is unstable on this rank's cells, for the pressure or for a species's diffusion.
bool needs_triangles(const StabilityCheck& check, const PorousDomain& medium, const Case& setup);

}  // namespace seamflow
