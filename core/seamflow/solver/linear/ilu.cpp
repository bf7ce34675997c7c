#include "seamflow/solver/linear/ilu.hpp"

#include <algorithm>
#include <numeric>

#include "seamflow/solver/linear/row_exchange.hpp"
#include "seamflow/solver/linear/stabilization.hpp"

namespace seamflow {
namespace {

/// How far a smoother is held back.
struct Caution {
    double free_flow_share = 1;  ///< of its correction that it takes
    double medium_share = 1;
    double compressibility = 0;  ///< as in Stabilization
};

/// With convection, ILU(0) overshoots some modes threefold; damped so, it amplifies none. Forchheimer's drag
/// makes the medium overshoot too.
Caution caution_for(const SparseRows& matrix, std::span<const UnknownKind> kinds, int fill) {
    if (is_viscous(matrix, kinds)) {
        return {0.9, std::ranges::count(kinds, UnknownKind::darcy_velocity) > 0 ? 0.8 : 1, 0.1};
    }
    return fill == 1 ? Caution{0.85, 0.8, 0.08} : Caution{0.6, 0.8, 0.15};
}

/// Factors of a matrix whose columns are divided by the shares give the damped correction at no further cost.
std::vector<float> damping_scales(std::span<const UnknownKind> kinds, const Caution& caution) {
    std::vector<float> scales(kinds.size());
    std::ranges::transform(kinds, scales.begin(), [&](UnknownKind kind) {
        const double outside_medium = is_scalar(kind) ? 1 : caution.free_flow_share;
        return static_cast<float>(1 / (is_porous(kind) ? caution.medium_share : outside_medium));
    });
    return scales;
}

/// Keeping the global order keeps every cell's velocities before its pressure.
std::vector<Index> positions_in_global_order(const Layout& layout) {
    std::vector<Index> order(layout.size());
    std::iota(order.begin(), order.end(), 0);
    const auto is_before = [&](Index a, Index b) { return layout.global(a) < layout.global(b); };
    std::sort(order.begin() + layout.owned(), order.end(), is_before);
    std::inplace_merge(order.begin(), order.begin() + layout.owned(), order.end(), is_before);
    std::vector<Index> position(order.size());
    for (Index place = 0; place < count(order); ++place) {
        position[order[place]] = place;
    }
    return position;
}

}  // namespace

Ilu::Ilu(Matrix& matrix, std::vector<UnknownKind> kinds, const Settings& settings)
    : matrix_(matrix), kinds_(kinds), settings_(settings) {
    if (const Layout& layout = matrix.layout(); layout.communicator().size() > 1) {
        position_ = positions_in_global_order(layout);
        for (Index local = 0; local < layout.size(); ++local) {
            kinds_[position_[local]] = kinds[local];
        }
        in_block_.resize(layout.size());
        ghosts_.resize(layout.ghosts().size());
    }
}

SparseRows Ilu::overlapping_block() const {
    const Layout& layout = matrix_.layout();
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
    SparseRows block;
    block.reserve(layout.size(), matrix_.entries().columns.size() + ghost_rows.columns.size());
    RowAccumulator sorted(layout.size());
    for (const Index local : order) {
        const SparseRows& source = local < layout.owned() ? matrix_.entries() : ghost_rows;
        const Index row = local < layout.owned() ? local : local - layout.owned();
        // A row without ghosts keeps the order of its columns.
        const bool is_in_order =
            local < layout.owned() && source.columns[source.end(row) - 1] < layout.owned();
        for (std::size_t entry = source.begin(row); entry < source.end(row); ++entry) {
            is_in_order ? block.add(position_[source.columns[entry]], source.values[entry])
                        : sorted.add(position_[source.columns[entry]], source.values[entry]);
        }
        sorted.move_to(block);
    }
    return block;
}

// A rank's block is a copy, and is dropped once it is factored.
bool Ilu::refresh() {
    const bool is_shared = matrix_.layout().communicator().size() > 1;
    SparseRows block = is_shared ? overlapping_block() : SparseRows();
    if (matrix_.layout().owned() > 0) {
        factor(is_shared ? block : matrix_.entries());
    }
    return true;
}

void Ilu::factor(SparseRows& local) {
    if (!factors_) {
        factors_ = std::make_unique<BlockSweep>(kinds_, settings_.fill, settings_.splits_balances);
    }
    if (settings_.solves_medium_exactly) {
        medium_ = medium_ ? std::move(medium_) : std::make_unique<MediumSolver>(local, kinds_);
        medium_->refresh(local);
    }
    const Caution caution = settings_.is_smoother ? caution_for(local, kinds_, settings_.fill) : Caution();
    Stabilization changes(local, kinds_);
    changes.add_upwinding();
    if (settings_.is_smoother) {
        changes.add_inflow_damping();
        changes.lump_darcy_velocities();
    }
    if (settings_.is_smoother && !settings_.is_collocated) {
        changes.add_compressibility(caution.compressibility);
    }
    if (medium_) {
        changes.freeze_medium();
    }
    factors_->factor(local, damping_scales(kinds_, caution), position_.empty());
    changes.undo();
}

void Ilu::solve_locally(const double* residual, double* correction) {
    const bool keeps_residual = medium_ && residual == correction;
    kept_residual_.assign(residual, residual + (keeps_residual ? kinds_.size() : 0));
    factors_->solve(residual, correction);
    if (medium_) {
        medium_->correct(keeps_residual ? kept_residual_.data() : residual, correction);
    }
}

// The owned unknowns stand together in the block, between the ghosts of lower and of higher ranks.
void Ilu::apply(const double* residual, double* correction) {
    if (matrix_.layout().communicator().size() == 1) {
        solve_locally(residual, correction);
        return;
    }
    const Layout& layout = matrix_.layout();
    layout.fetch_ghosts(residual, ghosts_.data());
    if (factors_) {
        double* owned = &in_block_[position_.front()];
        std::copy_n(residual, layout.owned(), owned);
        for (Index ghost = 0; ghost < count(ghosts_); ++ghost) {
            in_block_[position_[layout.owned() + ghost]] = ghosts_[ghost];
        }
        solve_locally(in_block_.data(), in_block_.data());
        std::copy_n(owned, layout.owned(), correction);
    }
}

}  // namespace seamflow
