#pragma once

#include <memory>
#include <vector>

#include "seamflow/base/compact_rows.hpp"
#include "seamflow/base/grid_transfer.hpp"
#include "seamflow/solver/linear/row_exchange.hpp"
#include "seamflow/solver/trilinos/matrix.hpp"

namespace seamflow {

/// A coarser version of a distributed matrix, R A P, with the ways to and from it.
class CoarseLevel {
public:
    /// `fine` must outlive this. `owned_kinds` are those of the coarse unknowns.
    CoarseLevel(const Matrix& fine, GridTransfer transfer, const std::vector<UnknownKind>& owned_kinds);

    Matrix& matrix() { return *matrix_; }
    const std::vector<UnknownKind>& kinds() const { return kinds_; }

    /// Forms R A P anew from the fine matrix's present values.
    void refresh();

    /// The coarse vectors get room for ghosts. `fine` becomes the sum with `start`, which may be null.
    void restrict_to(const double* fine, std::vector<double>& coarse) const;
    void prolong(const double* start, std::vector<double>& coarse, double* fine) const;
    std::size_t transfer_bytes() const { return prolongation_.bytes() + restriction_.bytes(); }

private:
    void multiply_row(Index coarse_row, RowAccumulator& fine_row, RowAccumulator& result) const;
    std::size_t estimate_entries() const;
    SparseRows exchange_contributions();
    void stabilize();
    void form_product(SparseRows& product);

    const Matrix& fine_;
    double collocated_density_;
    std::shared_ptr<const Layout> layout_;  ///< of the transfers' columns
    LocalIndices columns_;                  ///< of the product: those, and more ghosts
    std::vector<UnknownKind> kinds_;        ///< of the product's columns
    CompactRows prolongation_;
    CompactRows restriction_;         ///< with rows for the ghosts too
    CompactRows ghost_prolongation_;  ///< the rows of P for the fine matrix's ghosts
    std::unique_ptr<Matrix> matrix_;
};

}  // namespace seamflow
