#pragma once

#include <span>

#include "seamflow/base/sparse_rows.hpp"

namespace seamflow {

inline std::span<const Index> columns_of(const SparseRows& matrix, Index row) {
    return std::span(matrix.columns).subspan(matrix.begin(row), matrix.end(row) - matrix.begin(row));
}

}  // namespace seamflow
