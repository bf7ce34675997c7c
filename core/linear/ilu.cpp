#include "seamflow/linear/ilu.hpp"

#include <algorithm>
#include <numeric>

#include "seamflow/linear/row_exchange.hpp"

namespace seamflow {
namespace {

/// Keeping the global order keeps every cell's velocities before its pressure.
std::vector<Index> positions_in_global_order(const Layout& layout) {
    std::vector<Index> order(layout.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](Index local) { return layout.global(local); });
    std::vector<Index> position(order.size());
    for (Index place = 0; place < count(order); ++place) {
        position[order[place]] = place;
    }
    return position;
}

}  // namespace

Ilu::Ilu(const Matrix& matrix, int fill) : matrix_(matrix) {
    const Layout& layout = matrix.columns();
    if (layout.communicator().size() > 1) {
        position_ = positions_in_global_order(layout);
        SparseRows block;
        write_block(block);
        const auto alone = std::make_shared<Layout>(Communicator::self(), layout.size(), std::vector<Key>());
        block_ = std::make_unique<Matrix>(std::move(block), alone, alone);
        block_residual_.resize(layout.size());
        block_correction_.resize(layout.size());
    }
    if (layout.owned() > 0) {
        factors_ = std::make_unique<IncompleteLu>(block_ ? *block_ : matrix, fill);
    }
}

// The pattern comes out the same each time, so a block that is written again stays where it is in memory.
void Ilu::write_block(SparseRows& block) const {
    const Layout& layout = matrix_.columns();
    const LocalIndices indices(layout);
    std::vector<Triplet> fetched;
    for (const GlobalEntry& entry : fetch_ghost_rows(matrix_.entries(), layout, layout)) {
        if (const Index column = indices.find(entry.column); column != none) {
            fetched.push_back({indices.find(entry.row) - layout.owned(), column, entry.value});
        }
    }
    const SparseRows ghost_rows = from_triplets(fetched, count(layout.ghosts()), layout.size());
    std::vector<Index> order(layout.size());
    for (Index local = 0; local < layout.size(); ++local) {
        order[position_[local]] = local;
    }
    block.clear();
    RowAccumulator sorted(layout.size());
    for (const Index local : order) {
        const SparseRows& source = local < layout.owned() ? matrix_.entries() : ghost_rows;
        const Index row = local < layout.owned() ? local : local - layout.owned();
        for (std::size_t entry = source.begin(row); entry < source.end(row); ++entry) {
            sorted.add(position_[source.columns[entry]], source.values[entry]);
        }
        sorted.move_to(block);
    }
}

bool Ilu::refresh() {
    if (block_) {
        write_block(block_->entries());
    }
    if (factors_) {
        factors_->factor();
    }
    return true;
}

void Ilu::apply(const double* residual, double* correction) {
    if (!block_) {
        factors_->solve(residual, correction);
        return;
    }
    const Layout& layout = matrix_.columns();
    with_ghosts_.assign(residual, residual + layout.owned());
    layout.update_ghosts(with_ghosts_);
    for (Index local = 0; local < layout.size(); ++local) {
        block_residual_[position_[local]] = with_ghosts_[local];
    }
    if (factors_) {
        factors_->solve(block_residual_.data(), block_correction_.data());
        std::copy_n(&block_correction_[position_.front()], layout.owned(), correction);
    }
}

}  // namespace seamflow
