// The keywords of Eclipse's grid files, as a list of what they do to arrays.
#pragma once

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
    std::vector<Run> runs = {};  ///< of a list
    double value = 0;
    std::string source = {};  ///< of a copy
};

struct Grdecl {
    std::vector<ArrayEdit> edits;
    std::string geometry;  ///< a keyword that shapes the cells, if there is one
};

/// Whether the text has one of Eclipse's keywords for rock properties, with data.
bool is_grdecl(const std::string& text);

/// Throws InputError for a keyword that may change the flow and is not understood.
Grdecl parse_grdecl(RasterWords words, const Ijk& cells);

}  // namespace seamflow
