#include "seamflow/model/balance/balance_system.hpp"

#include <algorithm>
#include <utility>

#include "seamflow/base/errors.hpp"

namespace seamflow {

void BalanceSystem::connect() {
    for (const auto& balance : balances_) {
        balance->connect();
    }
    assembly_.layout = Layout::from_names(communicator(), numbering().owned(), numbering().names());
    const std::vector<double> zeros(numbering().owned(), 0);
    assembly_.residuals = {zeros, zeros, zeros};
    for (const auto& balance : balances_) {
        balance->attach();
    }
}

void BalanceSystem::start(bool inspects) {
    awaits_first_guess_ = inspects && balances_.size() == 1 && traits().needs_first_guess;
    const Instant instant{.inertia = awaits_first_guess_ ? 0.0 : 1.0};
    State state = initial_state();
    set_state(state, instant);
    if (const std::optional<Breach> breach = first_breach()) {
        throw InputError(breach->place, breach->cause,
                         breach->remedy + " This is the state at the start: see `initial`.");
    }
    if (inspects) {
        write_jacobian(instant);
        for (const auto& balance : balances_) {
            balance->inspect_pattern();
            balance->finish(instant, true);
        }
    }
}

void BalanceSystem::publish_initial() {
    State state = initial_state();
    publish(state, {});
}

void BalanceSystem::publish(State& state, const Instant& instant) {
    layout().update_ghosts(state);
    assembly_.laws.start(numbering().size(), instant.time);
    for (const auto& balance : balances_) {
        balance->take(state, instant);
    }
    for (const auto& balance : balances_) {
        balance->derive(instant);
    }
}

Traits BalanceSystem::traits() const {
    Traits result{.is_linear = balances_.size() == 1, .has_fixed_matrix = balances_.size() == 1};
    for (const auto& balance : balances_) {
        balance->describe(result);
    }
    return result;
}

State BalanceSystem::initial_state() const {
    State state(layout().size(), 0);
    for (const auto& balance : balances_) {
        balance->write_initial(state);
    }
    return state;
}

Instant BalanceSystem::with_held_time(Instant instant) const {
    instant.time = held_time_.value_or(instant.time);
    return instant;
}

void BalanceSystem::set_state(State& state, const Instant& given) {
    const Instant instant = with_held_time(given);
    for (const auto& balance : std::span(balances_).first(normalizes_ ? balances_.size() : 0)) {
        balance->normalize(state);
    }
    publish(state, instant);
    for (const auto& balance : balances_) {
        balance->update(instant);
    }
}

bool BalanceSystem::is_start_of_first_guess(const State& state, const Instant& instant) const {
    const auto owned = [&](const State& values) { return std::span(values).first(layout().owned()); };
    return instant.is_steady() && instant.inertia == 0 &&
           !communicator().any(!std::ranges::equal(owned(state), owned(initial_state())));
}

void BalanceSystem::assemble(State& state, const Instant& given, Derivatives derivatives) {
    const Instant instant = with_held_time(given);
    set_state(state, instant);
    if (std::exchange(awaits_first_guess_, false) && is_start_of_first_guess(state, instant)) {
        return;
    }
    is_broken_ = communicator().any(assembly_.laws.breach().has_value());
    if (is_broken_) {
        assembly_.residuals.values.assign(layout().owned(), NAN);
        return;
    }
    const bool keeps_jacobian =
        derivatives == Derivatives::kept ||
        (linear_system_ && balances_.size() == 1 && balances_.front()->keeps_jacobian(instant));
    if (keeps_jacobian) {
        write_equations(instant, Equations(assembly_.residuals));
    } else {
        write_jacobian(instant);
    }
    for (const auto& balance : balances_) {
        balance->finish(instant, !keeps_jacobian);
    }
    if (balances_.size() > 1 && linear_system_) {
        add_uncertain_terms();
    }
}

bool BalanceSystem::write_equations(const Instant& instant, Equations equations) const {
    for (const auto& balance : balances_) {
        balance->assemble(instant, equations);
    }
    return !equations.has_outgrown_pattern();
}

// The pattern grows only where a porous scheme's does, with a dispersion tensor, or with the first storage
// term.
void BalanceSystem::write_jacobian(const Instant& instant) {
    const Dependents& intermediates = assembly_.laws.resolved_intermediates();
    const auto write_into = [&](SparseRows& entries) {
        return write_equations(instant, {numbering().size(), assembly_.residuals, entries, &intermediates,
                                         assembly_.has_corrections ? &assembly_.by_corrections : nullptr});
    };
    if (assembly_.jacobian && !communicator().any(!write_into(assembly_.jacobian->entries()))) {
        return;
    }
    SparseRows pattern;
    pattern.reserve(layout().owned(), std::size_t{16} * layout().owned());
    write_into(pattern);
    assembly_.jacobian = std::make_shared<Matrix>(std::move(pattern), assembly_.layout);
    linear_system_ = std::make_shared<LinearSystem>(
        LinearSystem{assembly_.jacobian, {}, [] { return std::vector<GridTransfer>(); }});
    for (Index unknown = 0; unknown < numbering().size(); ++unknown) {
        const Key further =
            is_scalar(numbering().kind(unknown)) ? numbering().key(unknown) / keys_per_scalar : 0;
        linear_system_->kinds.push_back(
            static_cast<UnknownKind>(static_cast<Key>(numbering().kind(unknown)) + further));
    }
    for (const auto& balance : balances_) {
        balance->describe(*linear_system_);
    }
}

// A fluid at rest has no terms by which to judge it, though the heat that is about to reach it will give it
// some.
void BalanceSystem::add_uncertain_terms() {
    std::vector<double> of_kind(static_cast<std::size_t>(UnknownKind::concentration), 0);
    for (const auto& scalar : std::span(balances_).last(assembly_.scalars)) {
        of_kind.push_back(scalar->uncertainty());
    }
    const SparseRows& matrix = assembly_.jacobian->entries();
    const std::vector<UnknownKind>& kinds = linear_system_->kinds;
    for (Index row = 0; row < matrix.rows(); ++row) {
        for (std::size_t entry = matrix.begin(row); entry < matrix.end(row); ++entry) {
            if (const UnknownKind kind = kinds[matrix.columns[entry]]; kind != kinds[row]) {
                assembly_.residuals.term_sizes[row] +=
                    std::abs(matrix.values[entry]) * of_kind[static_cast<std::size_t>(kind)];
            }
        }
    }
}

std::optional<Breach> BalanceSystem::first_breach() const {
    std::optional<Breach> own = assembly_.laws.breach();
    for (const auto& balance : balances_) {
        own = own ? own : balance->find_breach();
    }
    if (!communicator().any(own.has_value())) {
        return std::nullopt;
    }
    const Breach mine = own.value_or(Breach());
    return Breach{communicator().first_text(mine.place), communicator().first_text(mine.cause),
                  communicator().first_text(mine.remedy)};
}

std::string BalanceSystem::trouble() const {
    const std::optional<Breach> breach = first_breach();
    return breach ? "a law left its range: " + breach->place + ": " + breach->cause + ". " + breach->remedy
                  : "";
}

std::vector<double> BalanceSystem::weights(double tolerance, Floor floor) const {
    std::vector<double> result(layout().owned(), 1);
    for (const auto& balance : std::span(balances_).first(is_broken_ ? 0 : balances_.size())) {
        balance->weigh(tolerance, floor, result);
    }
    return result;
}

std::vector<double> BalanceSystem::stored() const {
    std::vector<double> result(layout().owned(), 0);
    for (const auto& balance : balances_) {
        balance->store(result);
    }
    return result;
}

double BalanceSystem::relative_change(const std::vector<double>& step, const State& state) const {
    double largest = 0;
    for (const auto& balance : balances_) {
        largest = std::max(largest, balance->relative_change(step, state));
    }
    return largest;
}

void BalanceSystem::restrain(const State& start, State& trial) const {
    for (const auto& balance : balances_) {
        balance->restrain(start, trial);
    }
}

std::vector<int> BalanceSystem::fields() const {
    std::vector<int> result(layout().owned(), none);
    for (Index index = 0; index < count(balances_); ++index) {
        balances_[index]->mark_fields(2 * index, result);
    }
    return result;
}

std::vector<Index> BalanceSystem::cells_of_rows() const {
    std::vector<Index> cells(layout().owned(),
                             domain_.owned_cells().empty() ? none : domain_.owned_cells().back());
    for (const auto& balance : balances_) {
        balance->locate(cells);
    }
    return cells;
}

State BalanceSystem::gauged(State state) const {
    for (const auto& balance : balances_) {
        balance->gauge(state);
    }
    return state;
}

bool BalanceSystem::settle(const State& state) {
    return std::ranges::count_if(balances_, [&](const auto& balance) { return balance->settle(state); }) > 0;
}

bool BalanceSystem::disturb(State& state) {
    const bool may_be_unstable =
        std::ranges::any_of(balances_, &Balance::may_be_unstable) &&
        std::ranges::all_of(std::span(balances_).last(assembly_.scalars), &Balance::is_at_rest);
    for (const auto& balance : std::span(balances_).first(may_be_unstable ? balances_.size() : 0)) {
        balance->disturb(state);
    }
    return may_be_unstable;
}

}  // namespace seamflow
