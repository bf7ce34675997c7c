#include "seamflow/solver/step_errors.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace seamflow {
namespace {

/// Of a field's largest size so far: the least that counts as its range.
constexpr double least_range = 0.1;

/// A total's change is noise below these shares of what its cells exchange, and of what they hold.
constexpr double least_net_share = 1e-6;
constexpr double least_change_of_total = 1e-11;

/// Calls `visit(field, unknown)` for the owned unknowns that have a memory, and are no velocity.
void visit_amounts(const System& system, const auto& visit) {
    for (Index unknown = 0; const int field : system.fields()) {
        if (field != none && !is_velocity(system.numbering().kind(unknown))) {
            visit(field, unknown);
        }
        ++unknown;
    }
}

}  // namespace

double distance_between(const System& system, const State& values, const State& others,
                        std::span<double> largest_sizes) {
    std::vector<double> distances(largest_sizes.size(), 0);
    std::vector<double> sizes = distances;
    for (Index unknown = 0; const int field : system.fields()) {
        if (field != none) {
            distances[field] += std::pow(values[unknown] - others[unknown], 2);
            sizes[field] += values[unknown] * values[unknown];
        }
        ++unknown;
    }
    system.communicator().sum_each(distances);
    system.communicator().sum_each(sizes);
    double result = 0;
    for (std::size_t field = 0; field < sizes.size(); ++field) {
        const double largest = largest_sizes[field] = std::max(largest_sizes[field], sizes[field]);
        result = std::max(result, largest > 0 ? std::sqrt(distances[field] / largest) : 0);
    }
    return result;
}

// A drying medium has no maximum principle: each cell that dries sets new extremes of water and temperature.
double overshoot_of(const System& system, const ThreeLevels& states, const BackwardDifference& difference,
                    std::span<const double> largest_sizes) {
    if (system.traits().takes_full_steps) {
        return 0;
    }
    enum Least { last_value, last_negative, rising_value, falling_negative, kinds };
    const State next = system.gauged(states.next);
    const State last = system.gauged(states.last);
    const State older = system.gauged(states.older);
    std::vector<double> least(kinds * largest_sizes.size(), infinity);
    std::vector<double> cells(largest_sizes.size(), 0);
    visit_amounts(system, [&](int field, Index unknown) {
        const auto lower = [&](Least kind, double value) {
            least[kinds * field + kind] = std::min(least[kinds * field + kind], value);
        };
        lower(last_value, last[unknown]);
        lower(last_negative, -last[unknown]);
        const bool rises = difference.rate(next[unknown], last[unknown], older[unknown]) > 0;
        lower(rises ? rising_value : falling_negative, rises ? next[unknown] : -next[unknown]);
        ++cells[field];
    });
    system.communicator().min_each(least);
    system.communicator().sum_each(cells);
    double result = 0;
    for (std::size_t field = 0; field < cells.size(); ++field) {
        if (const double* own = &least[kinds * field]; cells[field] > 0 && largest_sizes[field] > 0) {
            const double range = std::max(-own[last_negative] - own[last_value],
                                          least_range * std::sqrt(largest_sizes[field] / cells[field]));
            result = std::max({result, (own[last_value] - own[rising_value]) / range,
                               (own[last_negative] - own[falling_negative]) / range});
        }
    }
    return result;
}

double relative_error_of_euler(const System& system, const State& by_euler, const State& by_bdf2,
                               const State& last, double steps, std::span<const double> largest_sizes) {
    constexpr double weight_of_bdf2 =
        1.5;  // its storage term is so much larger, and takes up less of a defect
    constexpr double least_way = 0.1;
    constexpr double noise = 1e-6;
    enum Sum { error, change, way, start, kinds };
    const State next = system.gauged(by_euler);
    const std::array others{system.gauged(by_bdf2), system.gauged(last),
                            system.gauged(system.initial_state())};
    std::vector<double> sums(kinds * largest_sizes.size(), 0);
    for (Index unknown = 0; const int field : system.fields()) {
        for (int sum = error; sum < kinds && field != none; ++sum) {
            sums[kinds * field + sum] +=
                std::pow(sum == start ? others[way][unknown] : next[unknown] - others.at(sum)[unknown], 2);
        }
        ++unknown;
    }
    system.communicator().sum_each(sums);
    std::ranges::transform(sums, sums.begin(), [](double square) { return std::sqrt(square); });
    double result = 0;
    for (std::size_t field = 0; field < largest_sizes.size(); ++field) {
        const double* own = &sums[kinds * field];
        const double farthest = std::max(own[way], std::sqrt(largest_sizes[field]) - own[start]);
        if (steps * own[change] > least_way * farthest && own[change] > noise * own[start] + 1e-60) {
            result = std::max(result, weight_of_bdf2 * own[error] / own[change]);
        }
    }
    return result;
}

std::vector<bool> reversed_rates(const System& system, const ThreeLevels& stored,
                                 const BackwardDifference& difference) {
    enum Sum { rate, change, noise, kinds };
    std::vector<double> sums(kinds * std::size_t(system.field_count()), 0);
    visit_amounts(system, [&](int field, Index row) {
        const double own = stored.last[row] - stored.older[row];
        sums[kinds * field + rate] += difference.rate(stored.next[row], stored.last[row], stored.older[row]);
        sums[kinds * field + change] += own;
        sums[kinds * field + noise] +=
            least_net_share * std::abs(own) + least_change_of_total * std::abs(stored.last[row]);
    });
    system.communicator().sum_each(sums);
    std::vector<bool> reversed;
    for (const double* own = sums.data(); count(reversed) < system.field_count(); own += kinds) {
        reversed.push_back(std::abs(own[change]) > own[noise] && own[rate] * own[change] < 0);
    }
    return reversed;
}

}  // namespace seamflow
