#include "seamflow/base/aggregation.hpp"

#include <algorithm>
#include <cmath>

namespace seamflow {
namespace {

/// The couplings -a_ij that are strong for row i, and not negligible for row j: aggregates then follow the
/// direction of high permeability, and do not straddle a jump in it.
SparseRows strong_couplings(const SparseRows& matrix, Index first, Index end) {
    const Index size = end - first;
    const auto for_each_neighbour = [&](Index row, const auto& visit) {
        for (std::size_t entry = matrix.begin(first + row); entry < matrix.end(first + row); ++entry) {
            if (const Index column = matrix.columns[entry] - first;
                column >= 0 && column < size && column != row) {
                visit(column, -matrix.values[entry]);
            }
        }
    };
    std::vector<double> strongest(size, 0);
    for (Index row = 0; row < size; ++row) {
        for_each_neighbour(row, [&](Index /*column*/, double coupling) {
            strongest[row] = std::max(strongest[row], coupling);
        });
    }
    SparseRows strong;
    for (Index row = 0; row < size; ++row) {
        for_each_neighbour(row, [&](Index column, double coupling) {
            if (coupling > 0.25 * strongest[row]) {
                strong.add(column, coupling);
            }
        });
        strong.end_row();
    }
    return strong;
}

/// An unknown whose strong neighbours are all free starts an aggregate with them; the rest join their
/// strongest.
std::vector<Index> form_aggregates(const SparseRows& strong, Index& aggregates) {
    std::vector<Index> aggregate_of(strong.rows(), none);
    for (Index row = 0; row < strong.rows(); ++row) {
        const auto* begin = strong.columns.data() + strong.begin(row);
        const auto* end = strong.columns.data() + strong.end(row);
        if (aggregate_of[row] == none &&
            std::all_of(begin, end, [&](Index other) { return aggregate_of[other] == none; })) {
            std::for_each(begin, end, [&](Index other) { aggregate_of[other] = aggregates; });
            aggregate_of[row] = aggregates++;
        }
    }
    const std::vector<Index> seeded = aggregate_of;
    for (Index row = 0; row < strong.rows(); ++row) {
        double best = 0;
        for (std::size_t entry = strong.begin(row); seeded[row] == none && entry < strong.end(row); ++entry) {
            if (seeded[strong.columns[entry]] != none && strong.values[entry] > best) {
                best = strong.values[entry];
                aggregate_of[row] = seeded[strong.columns[entry]];
            }
        }
    }
    return aggregate_of;
}

}  // namespace

// One damped Jacobi step with the strong couplings turns the aggregates' steps into ramps. Each row still
// sums to one, even in single precision, so the coarse level holds a constant pressure exactly.
Aggregation aggregate(const SparseRows& matrix, Index first, Index end) {
    constexpr double damping = 2.0 / 3;
    constexpr double grains = 1 << 20;
    const SparseRows strong = strong_couplings(matrix, first, end);
    Aggregation result;
    const std::vector<Index>& aggregate_of = result.aggregate_of = form_aggregates(strong, result.aggregates);
    RowAccumulator weights(result.aggregates);
    for (Index row = 0; row < strong.rows(); ++row) {
        double total = 0;
        for (std::size_t entry = strong.begin(row); entry < strong.end(row); ++entry) {
            total += strong.values[entry];
        }
        weights.add(aggregate_of[row], 1);
        for (std::size_t entry = strong.begin(row); entry < strong.end(row); ++entry) {
            const double share = static_cast<int>(grains * damping * strong.values[entry] / total) / grains;
            weights.add(aggregate_of[strong.columns[entry]], share);
            weights.add(aggregate_of[row], -share);
        }
        weights.move_to(result.prolongation);
    }
    return result;
}

Aggregation singletons(Index unknowns) {
    Aggregation result;
    while (result.aggregates < unknowns) {
        result.prolongation.add(result.aggregates++, 1);
        result.prolongation.end_row();
    }
    return result;
}

}  // namespace seamflow
