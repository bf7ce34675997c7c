#include "seamflow/solver/linear/multigrid.hpp"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "seamflow/base/aggregation.hpp"
#include "seamflow/solver/linear/ilu.hpp"
#include "seamflow/solver/linear/replicated_solver.hpp"

namespace seamflow {
namespace {

constexpr Key largest_replicated = 5000;

void append_rows(SparseRows& map, const SparseRows& block, Index first_column) {
    for (Index row = 0; row < block.rows(); ++row) {
        for (std::size_t entry = block.begin(row); entry < block.end(row); ++entry) {
            map.add(first_column + block.columns[entry], block.values[entry]);
        }
        map.end_row();
    }
}

/// For when the free flow's grid is as coarse as it gets, and the medium's is not.
GridTransfer unchanged(const Matrix& matrix, Index unknowns, const std::vector<UnknownKind>& kinds) {
    GridTransfer transfer;
    for (Index unknown = 0; unknown < unknowns; ++unknown) {
        transfer.prolongation.add(transfer.coarse.add_owned(kinds[unknown], matrix.layout().global(unknown)),
                                  1);
        transfer.prolongation.end_row();
    }
    transfer.transposed_restriction = transfer.prolongation;
    return transfer;
}

/// A run of owned unknowns of one kind, with the way to its coarse ones.
struct Block {
    UnknownKind kind;
    std::shared_ptr<const Aggregation> aggregation;
};

/// Appends the aggregated rows. The aggregates go between the free flow's owned coarse unknowns and its
/// ghosts.
GridTransfer joined(GridTransfer free_flow, const std::vector<Block>& blocks, Key first_key,
                    std::vector<UnknownKind>& coarse_kinds) {
    const Numbering& grid = free_flow.coarse;
    Numbering coarse;
    coarse_kinds.clear();
    for (Index unknown = 0; unknown < grid.owned(); ++unknown) {
        coarse.add_owned(coarse_kinds.emplace_back(grid.kind(unknown)), grid.key(unknown));
    }
    for (const auto& [kind, aggregation] : blocks) {
        for (Index unknown = 0; unknown < aggregation->aggregates; ++unknown) {
            coarse_kinds.push_back(kind);
            coarse.add_owned(std::min(kind, UnknownKind::concentration), first_key++);
        }
    }
    const Index added = coarse.owned() - grid.owned();
    for (Index ghost = grid.owned(); ghost < grid.size(); ++ghost) {
        coarse.ghost(grid.kind(ghost), grid.key(ghost));
    }
    for (SparseRows* map : {&free_flow.prolongation, &free_flow.transposed_restriction}) {
        for (Index& column : map->columns) {
            column += column < grid.owned() ? 0 : added;
        }
        for (Index first = grid.owned(); const Block& block : blocks) {
            append_rows(*map, block.aggregation->prolongation, first);
            first += block.aggregation->aggregates;
        }
    }
    free_flow.coarse = std::move(coarse);
    return free_flow;
}

/// Extends the aggregation of the cells, whose rows start at `first`, to the `faces` rows that follow theirs.
/// Each takes the mean of its cells, weighed by its couplings. One that has no cell on this rank is an
/// aggregate by itself.
Aggregation with_faces(Aggregation aggregation, const SparseRows& matrix, Index first, Index faces) {
    constexpr double grains = 1 << 20;  // so that each row sums to one in single precision too
    const Index cells = aggregation.prolongation.rows();
    RowAccumulator mean(aggregation.aggregates);
    for (Index row = first + cells; row < first + cells + faces; ++row) {
        double total = 0;
        for (std::size_t entry = matrix.begin(row); entry < matrix.end(row); ++entry) {
            if (const Index cell = matrix.columns[entry] - first;
                cell >= 0 && cell < cells && matrix.values[entry] < 0) {
                mean.add_row(aggregation.prolongation, cell, -matrix.values[entry]);
                total -= matrix.values[entry];
            }
        }
        std::vector<RowAccumulator::Entry> shares = mean.entries();
        mean.clear();
        std::ranges::sort(shares, {}, &RowAccumulator::Entry::value);
        double rest = 1;
        for (const auto& [column, value] : std::span(shares).first(shares.empty() ? 0 : shares.size() - 1)) {
            if (const double share = std::floor(grains * value / total) / grains; share > 0) {
                aggregation.prolongation.add(column, share);
                rest -= share;
            }
        }
        aggregation.prolongation.add(shares.empty() ? aggregation.aggregates++ : shares.back().column, rest);
        aggregation.prolongation.end_row();
    }
    return aggregation;
}

/// The Darcy velocities are coarsened like the cells' pressures. `faces` is the number of further pressures,
/// on this level and then on the next.
std::vector<Block> medium_blocks(const SparseRows& matrix, std::span<const UnknownKind> owned,
                                 bool keeps_medium, Index& faces) {
    const auto first =
        static_cast<Index>(std::ranges::find(owned, UnknownKind::porous_pressure) - owned.begin());
    const auto cells = static_cast<Index>(std::ranges::count(owned, UnknownKind::porous_pressure)) - faces;
    const auto of_cells = std::make_shared<const Aggregation>(
        keeps_medium ? singletons(cells) : aggregate(matrix, first, first + cells));
    std::vector<Block> blocks(cells == 0 ? 0 : std::ranges::count(owned, UnknownKind::darcy_velocity) / cells,
                              {UnknownKind::darcy_velocity, of_cells});
    const auto of_all =
        faces == 0
            ? of_cells
            : std::make_shared<const Aggregation>(keeps_medium ? singletons(cells + faces)
                                                               : with_faces(*of_cells, matrix, first, faces));
    blocks.push_back({UnknownKind::porous_pressure, of_all});
    faces = of_all->aggregates - of_cells->aggregates;
    return blocks;
}

/// A scalar that acts on the flow must stay about as fine as that is, so it waits on a level where it has no
/// more than `enough` unknowns. One whose cells do not feel each other is left to the smoother.
void add_scalar_blocks(const SparseRows& matrix, std::span<const UnknownKind> owned, Index enough,
                       std::vector<Block>& blocks) {
    for (auto start = std::ranges::find_if(owned, is_scalar); start != owned.end();) {
        const auto first = static_cast<Index>(start - owned.begin());
        const auto size = static_cast<Index>(std::ranges::count(owned, *start));
        Aggregation aggregation = aggregate(matrix, first, first + size);
        if (aggregation.aggregates == size && size < count(owned)) {
            aggregation = {0, {std::vector<std::size_t>(size + 1, 0), {}, {}}};
        } else if (size <= enough) {
            aggregation = singletons(size);
        }
        blocks.push_back({*start, std::make_shared<const Aggregation>(std::move(aggregation))});
        start += size;
    }
}

}  // namespace

template <class Job>
void Multigrid::with_scaled_columns(const Job& job) {
    if (!system_.smooth_scales) {
        return job();
    }
    scales_.assign(system_.matrix->layout().size(), 1);
    system_.smooth_scales(scales_);
    SparseRows& entries = system_.matrix->entries();
    const std::vector<double> values = entries.values;
    std::ranges::transform(values, entries.columns, entries.values.begin(),
                           [&](double value, Index column) { return value * scales_[column]; });
    job();
    std::ranges::copy(values, entries.values.begin());
}

Multigrid::Multigrid(const LinearSystem& system, const Settings& settings) : system_(system) {
    with_scaled_columns([&] { build(settings); });
}

void Multigrid::build(const Settings& settings) {
    const Communicator& communicator = system_.matrix->layout().communicator();
    std::vector<GridTransfer> free_flow_grids = system_.free_flow_grids();
    Matrix* fine = system_.matrix.get();
    std::vector<UnknownKind> kinds = system_.kinds;
    Index mortar_unknowns = system_.mortar_unknowns;
    while (stages_.empty() || fine->layout().total() > settings.coarsest_size) {
        const auto owned = std::span(kinds).first(fine->layout().owned());
        const auto free_flow_unknowns = static_cast<Index>(std::ranges::count_if(
            owned, [](UnknownKind kind) { return kind <= UnknownKind::free_flow_pressure; }));
        GridTransfer grid = stages_.size() < free_flow_grids.size()
                                ? std::move(free_flow_grids[stages_.size()])
                                : unchanged(*fine, free_flow_unknowns, kinds);
        std::vector<Block> blocks =
            medium_blocks(fine->entries(), owned, settings.keeps_medium, mortar_unknowns);
        add_scalar_blocks(fine->entries(), owned, grid.coarse.owned() / 2, blocks);
        std::vector<UnknownKind> coarse_kinds;
        GridTransfer transfer = joined(std::move(grid), blocks, fine->layout().first(), coarse_kinds);
        if (communicator.sum(transfer.coarse.owned()) > 0.8 * static_cast<double>(fine->layout().total())) {
            break;
        }
        const Ilu::Settings smoothing{settings.fill, true, settings.solves_medium_exactly,
                                      transfer.collocated_density > 0, system_.splits_balances};
        stages_.push_back({fine, std::make_unique<Ilu>(*fine, kinds, smoothing),
                           std::make_unique<CoarseLevel>(*fine, std::move(transfer), coarse_kinds)});
        fine = &stages_.back().coarse->matrix();
        kinds = stages_.back().coarse->kinds();
    }
    if (fine->layout().total() <= largest_replicated) {
        coarsest_ = std::make_unique<ReplicatedSolver>(*fine);
    } else {
        coarsest_ = std::make_unique<DirectSolver>(*fine);
    }
}

bool Multigrid::refresh() {
    if (!std::exchange(products_are_current_, false)) {
        with_scaled_columns(
            [&] { std::ranges::for_each(stages_, [](Stage& stage) { stage.coarse->refresh(); }); });
    }
    for (Stage& stage : stages_) {
        stage.smoother->refresh();
    }
    return coarsest_->refresh();
}

// Each level has two smoothings and two defects, and passes over its vectors 24 times.
double Multigrid::traffic() const {
    double bytes = 0;
    for (const Stage& stage : stages_) {
        bytes += 2 * stage.smoother->traffic() +
                 static_cast<double>(2 * stage.matrix->entries().bytes() + stage.coarse->transfer_bytes() +
                                     24 * sizeof(double) * stage.matrix->layout().owned());
    }
    return bytes;
}

void Multigrid::cycle(int level, const double* right_side, double* solution) {
    if (level == count(stages_)) {
        coarsest_->apply(right_side, solution);
        return;
    }
    Stage& stage = stages_[level];
    const Layout& layout = stage.matrix->layout();
    std::vector<double>& guess = stage.guess;
    guess.resize(layout.size());
    double* defect = solution;  // until the end that has no other use
    const auto update_defect = [&] {
        layout.update_ghosts(guess);
        stage.matrix->entries().add_product(right_side, -1, guess.data(), defect);
    };
    stage.smoother->apply(right_side, guess.data());
    update_defect();
    stage.coarse->restrict_to(defect, stage.coarse_defect);
    stage.coarse_update.resize(stage.coarse_defect.size());
    cycle(level + 1, stage.coarse_defect.data(), stage.coarse_update.data());
    if (level == 0 && !scales_.empty()) {
        stage.coarse->prolong(nullptr, stage.coarse_update, solution);
        for (Index row = 0; row < layout.owned(); ++row) {
            guess[row] += scales_[row] * solution[row];
        }
    } else {
        stage.coarse->prolong(guess.data(), stage.coarse_update, guess.data());
    }
    update_defect();
    stage.smoother->apply(defect, solution);
    std::transform(solution, solution + layout.owned(), guess.begin(), solution, std::plus());
}

}  // namespace seamflow
