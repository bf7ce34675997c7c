#include "seamflow/study/sensitivity/tangent.hpp"

#include "seamflow/solver/anderson.hpp"

namespace seamflow {
namespace {

std::vector<double> moved(std::vector<double> values, double sign, const std::vector<double>& change) {
    std::ranges::transform(change, values, values.begin(),
                           [&](double by, double value) { return value + sign * by; });
    return values;
}

std::vector<double> half_difference(std::vector<double> above, const std::vector<double>& below) {
    std::ranges::transform(above, below, above.begin(),
                           [](double high, double low) { return (high - low) / 2; });
    return above;
}

double largest_of(const std::vector<double>& values) {
    return std::abs(std::ranges::max(values, {}, [](double value) { return std::abs(value); }));
}

}  // namespace

Tangent::Tangent(CaseSolver& solved, Case below, Case above, double width)
    : solved_(solved),
      below_(std::move(below), solved),
      above_(std::move(above), solved),
      width_(width),
      changes_(solved.model.systems()) {}

void Tangent::start_steps() {
    below_.start_steps();
    above_.start_steps();
}

// If the parameter moves a jump in time, the short step after the jump has a far larger defect than any
// other. The tolerance of the later steps must not be scaled by it.
void Tangent::take(const TakenStep& step) {
    below_.take(step);
    above_.take(step);
    for (Change& change : changes_) {
        change.sizes.first = largest_delay() > 0 ? 0 : change.sizes.first;
    }
}

std::vector<double> Tangent::held_mismatch(Index system) const {
    return moved(
        changes_[system].held, -1,
        half_difference(above_.model().system(system).implied(), below_.model().system(system).implied()));
}

void Tangent::follow(Index system, const State& state) {
    solve(system, state);
    measure_change(system, state);
}

void Tangent::measure_change(Index system, const State& state) {
    const System& solved = solved_.model.system(system);
    std::vector<double> squares(2 * std::size_t(solved.field_count()), 0);
    for (std::size_t unknown = 0; const int field : solved.fields()) {
        if (field != none) {
            squares[2 * field] += std::pow(changes_[system].unknowns[unknown], 2);
            squares[2 * field + 1] += std::pow(state[unknown], 2);
        }
        ++unknown;
    }
    solved.communicator().sum_each(squares);
    for (std::size_t field = 0; field < squares.size(); field += 2) {
        largest_change_ = std::max(largest_change_,
                                   squares[field] > 0 ? std::sqrt(squares[field] / squares[field + 1]) : 0);
    }
}

// What Newton's method holds fixed is settled around the solve, here as there.
void Tangent::solve(Index system, const State& state) {
    constexpr int most_rounds = 20;
    const std::vector<double> held = solved_.model.system(system).implied();
    Change& change = changes_[system];
    change.unknowns.resize(solved_.model.system(system).layout().owned());
    change.held.resize(held.size());
    const auto defect = [&](const std::vector<double>& by) {
        std::vector<double> above =
            above_.residuals(system, moved(state, 1, by), moved(held, 1, change.held));
        return half_difference(std::move(above),
                               below_.residuals(system, moved(state, -1, by), moved(held, -1, change.held)));
    };
    Anderson settling(Communicator::self());
    for (int round = 1;; ++round) {
        solved_.solvers[system]->solve_nearby(state, defect, change.unknowns, change.sizes);
        const std::vector<double> mismatch = held_mismatch(system);
        if (held.empty() ||
            largest_of(mismatch) <= 1e-6 * largest_of(change.held) + 1e-12 * largest_of(held)) {
            return;
        }
        if (round == most_rounds) {
            change.sizes.left = std::max(change.sizes.left, largest_of(mismatch) / largest_of(change.held));
            return;
        }
        settling.advance(change.held, mismatch, std::vector<double>(held.size(), 1));
    }
}

std::vector<double> Tangent::derivatives() const {
    const std::vector<Reading> below = below_.readings();
    std::vector<double> result;
    for (const Reading& above : above_.readings()) {
        result.push_back((above.value - below[result.size()].value) / width_ + 0.0);  // never -0
    }
    return result;
}

Newton::DefectSizes Tangent::sizes() const {
    Newton::DefectSizes largest;
    for (const Change& change : changes_) {
        largest = {std::max(largest.first, change.sizes.first), std::max(largest.left, change.sizes.left)};
    }
    return largest;
}

}  // namespace seamflow
