// The keywords of Eclipse's grid files, as a list of what they do to arrays.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "seamflow/case/raster_words.hpp"
#include "seamflow/mesh/cartesian_grid.hpp"

namespace seamflow {

struct ArrayEdit {
    enum class Kind { list, equals, add, multiply, at_least, at_most, copy };

    Kind kind;
    std::string place;
    std::string array;
    CellRange box;
    std::vector<Run> runs = {};  ///< of a list; a value that is NaN leaves its cells as they are
    double value = 0;
    std::string source = {};  ///< of a copy
};

struct Grdecl {
    std::vector<ArrayEdit> edits;
    std::vector<ArrayEdit>
        geometry;  ///< of the arrays that shape the cells; a list without runs was not read
};

/// Whether the text has one of Eclipse's keywords for rock properties, with data.
bool is_grdecl(const std::string& text);

/// Throws InputError for a keyword that may change the flow and is not understood. Outside a whole deck's
/// sections GRID and EDIT, only the rock's arrays, the `wanted` ones and their edits are read.
Grdecl parse_grdecl(RasterWords words, const Ijk& cells, const std::set<std::string>& wanted);

}  // namespace seamflow
