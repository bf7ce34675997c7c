#include "seamflow/solver/linear/coarse_level.hpp"

#include <algorithm>
#include <utility>

#include "seamflow/solver/linear/stabilization.hpp"

namespace seamflow {

CoarseLevel::CoarseLevel(const Matrix& fine, GridTransfer transfer,
                         const std::vector<UnknownKind>& owned_kinds)
    : fine_(fine),
      collocated_density_(transfer.collocated_density),
      layout_(
          Layout::from_names(fine.layout().communicator(), transfer.coarse.owned(), transfer.coarse.names())),
      columns_(*layout_),
      prolongation_(transfer.prolongation),
      restriction_(transposed(std::exchange(transfer.transposed_restriction, {}), layout_->size())) {
    const Communicator& communicator = layout_->communicator();
    const LocalIndices fine_columns(fine.layout());
    std::vector<Triplet> fetched;
    for (const GlobalEntry& entry :
         fetch_ghost_rows(std::exchange(transfer.prolongation, {}), fine.layout(), *layout_)) {
        fetched.push_back({fine_columns.find(entry.row) - fine.layout().owned(),
                           columns_.find_or_add(entry.column), entry.value});
    }
    ghost_prolongation_ = CompactRows(from_triplets(fetched, count(fine.layout().ghosts()), columns_.size()));

    SparseRows product;
    product.reserve(layout_->owned(), estimate_entries());
    form_product(product);
    const auto layout = std::make_shared<Layout>(communicator, layout_->owned(), columns_.ghosts());
    std::vector<double> kinds(layout->owned());
    for (Index unknown = 0; unknown < layout->owned(); ++unknown) {
        kinds[unknown] = static_cast<double>(owned_kinds[unknown]);
    }
    layout->update_ghosts(kinds);
    for (const double kind : kinds) {
        kinds_.push_back(static_cast<UnknownKind>(kind));
    }
    matrix_ = std::make_unique<Matrix>(std::move(product), layout);
    stabilize();
}

void CoarseLevel::restrict_to(const double* fine, std::vector<double>& coarse) const {
    coarse.resize(layout_->size());
    restriction_.add_product(nullptr, fine, coarse.data());
    layout_->add_to_owners(coarse);
}

void CoarseLevel::prolong(const double* start, std::vector<double>& coarse, double* fine) const {
    layout_->update_ghosts(coarse);
    prolongation_.add_product(start, coarse.data(), fine);
}

void CoarseLevel::refresh() {
    form_product(matrix_->entries());
    stabilize();
}

// Each coarsening doubles the cell Reynolds number and halves the upwinding, so that is restored on each
// level.
void CoarseLevel::stabilize() {
    Stabilization changes(matrix_->entries(), kinds_);
    changes.add_upwinding();
    if (collocated_density_ > 0) {
        changes.add_pressure_smoothing(collocated_density_);
    }
}

// Row by row, so that no product of two of the three is ever stored.
void CoarseLevel::multiply_row(Index coarse_row, RowAccumulator& fine_row, RowAccumulator& result) const {
    restriction_.for_each_in(coarse_row,
                             [&](Index row, double share) { fine_row.add_row(fine_.entries(), row, share); });
    const Index owned = fine_.layout().owned();
    for (const RowAccumulator::Entry& entry : fine_row.entries()) {
        const auto pass_on = [&](Index column, double share) { result.add(column, share * entry.value); };
        entry.column < owned ? prolongation_.for_each_in(entry.column, pass_on)
                             : ghost_prolongation_.for_each_in(entry.column - owned, pass_on);
    }
    fine_row.clear();
}

// From a sample of the rows. Too much room would take memory that others have freed, and leave it idle.
std::size_t CoarseLevel::estimate_entries() const {
    constexpr Index stride = 61;
    constexpr double margin = 1.15;
    RowAccumulator fine_row(fine_.layout().size());
    RowAccumulator row(columns_.size());
    double entries = 0;
    for (Index coarse_row = 0; coarse_row < layout_->owned(); coarse_row += stride) {
        multiply_row(coarse_row, fine_row, row);
        entries += stride * count(row.entries());
        row.clear();
    }
    return static_cast<std::size_t>(margin * entries);
}

// What this rank's fine rows add to other ranks' coarse rows goes there; what theirs add to its own comes
// back.
SparseRows CoarseLevel::exchange_contributions() {
    RowAccumulator fine_row(fine_.layout().size());
    RowAccumulator row(columns_.size());
    std::vector<std::vector<GlobalEntry>> outgoing(layout_->communicator().size());
    for (Index ghost = layout_->owned(); ghost < layout_->size(); ++ghost) {
        multiply_row(ghost, fine_row, row);
        const Key global = layout_->global(ghost);
        for (const auto& [column, value] : row.entries()) {
            outgoing[layout_->owner(global)].push_back({global, columns_.global(column), value});
        }
        row.clear();
    }
    std::vector<Triplet> received;
    for (const GlobalEntry& entry : layout_->communicator().exchange(outgoing)) {
        received.push_back({columns_.find(entry.row), columns_.find_or_add(entry.column), entry.value});
    }
    return from_triplets(received, layout_->owned(), columns_.size());
}

void CoarseLevel::form_product(SparseRows& product) {
    const SparseRows received = exchange_contributions();
    const bool has_pattern = product.rows() > 0;
    RowAccumulator fine_row(fine_.layout().size());
    RowAccumulator row(columns_.size());
    for (Index coarse_row = 0; coarse_row < layout_->owned(); ++coarse_row) {
        for (std::size_t entry = has_pattern ? product.begin(coarse_row) : 0;
             has_pattern && entry < product.end(coarse_row); ++entry) {
            row.add(product.columns[entry], 0);  // the sums then come out in the row's order
        }
        multiply_row(coarse_row, fine_row, row);
        row.add_row(received, coarse_row, 1);
        if (has_pattern) {
            std::ranges::transform(row.entries(), &product.values[product.begin(coarse_row)],
                                   &RowAccumulator::Entry::value);
            row.clear();
        } else {
            row.move_to(product);
        }
    }
}

}  // namespace seamflow
