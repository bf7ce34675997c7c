#pragma once

#include <set>

#include "seamflow/case/grdecl.hpp"
#include "seamflow/case/setting.hpp"
#include "seamflow/mesh/mesh_data.hpp"

namespace seamflow {

/// A box of equal cells, of which each mesh cell takes the one that holds its centre.
struct Raster {
    std::string file;
    int dimension = 2;
    Box extent;
    Ijk cells{1, 1, 1};
    std::array<int, 3> axes{0, 1, 2};  ///< the raster's own that each of the case's runs along
    std::array<bool, 3> is_flipped{};
    Index layer = 0;
    NamedArrays arrays;  ///< by their keywords; a plain raster has one, without a name

    /// By the raster's own axes. A point outside gets the nearest.
    Ijk cell_at(const Vec3& point) const;

    /// The position in each array.
    std::size_t entry_of(const Ijk& cell) const {
        return cell[0] + Key{cells[0]} * (cell[1] + Key{cells[1]} * cell[2]);
    }
    std::size_t entry(const Vec3& point) const { return entry_of(cell_at(point)); }
};

/// From a table with `file` and `cells`. Of an Eclipse file it takes `keywords`, unless the table names one.
Raster read_raster(const Setting& table, const MeshData& mesh, const Box& extent,
                   const std::set<std::string>& keywords, Log& log);

/// For each axis of the case, the array that has a diagonal tensor's entry.
std::array<const std::vector<double>*, 3> diagonal_of(const Raster& raster, const Setting& table, Log& log);

}  // namespace seamflow
