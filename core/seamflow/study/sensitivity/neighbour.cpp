#include "seamflow/study/sensitivity/neighbour.hpp"

#include <unordered_map>
#include <utility>

#include "seamflow/base/errors.hpp"
#include "seamflow/solver/backward_difference.hpp"
#include "seamflow/study/case_schedule.hpp"

namespace seamflow {
namespace {

/// Relative to its time: as far as a jump is looked for, and a hundred times what a parameter is changed by.
constexpr double farthest_jump = 0.01;

Case with_cells_of(const CaseSolver& solved, Case setup) {
    if (setup.time && setup.time->end != solved.setup.time->end) {
        throw InputError("time.end", "it would change", "Take a parameter that leaves the end as it is.");
    }
    if (setup.porous) {
        setup.porous->keeps_cells = !solved.solution().domain.has_cut_cells();
        setup.porous->has_forchheimer = setup.porous->has_forchheimer || solved.setup.porous->has_forchheimer;
    }
    return setup;
}

/// Cells that have moved a little may be numbered in another order.
std::vector<Index> order_among(const Numbering& solved, const Numbering& own,
                               const Communicator& communicator) {
    bool is_alike = solved.owned() == own.owned();
    std::vector<Index> order;
    if (is_alike &&
        !std::equal(own.names().begin(), own.names().begin() + own.owned(), solved.names().begin())) {
        std::unordered_map<Key, Index> places;
        for (Index unknown = 0; unknown < solved.owned(); ++unknown) {
            places[solved.names()[unknown]] = unknown;
        }
        for (Index unknown = 0; unknown < own.owned() && is_alike; ++unknown) {
            is_alike = places.contains(own.names()[unknown]);
            order.push_back(places[own.names()[unknown]]);
        }
    }
    if (communicator.any(!is_alike)) {
        throw InputError(
            "the grid",
            communicator.size() > 1 ? "it, or its division among the ranks, would change" : "it would change",
            "Give each axis a fixed number of cells, or let geometry.warp change the shape.");
    }
    return order;
}

}  // namespace

Neighbour::Neighbour(Case setup, const CaseSolver& solved)
    : setup_(with_cells_of(solved, std::move(setup))),
      model_(setup_, setup_.release_meshes(), solved.solution().communicator(), silence_,
             solved.solution().flow.is_closed()),
      monitors_(model_.solution()),
      steady_systems_(solved.steady_systems()),
      pasts_(model_.systems()) {
    if (model_.systems() != solved.model.systems()) {
        throw InputError("the balances", "they would act on each other in another way",
                         "Start from a value other than this one.");
    }
    for (Index system = 0; system < model_.systems(); ++system) {
        orders_.push_back(order_among(solved.model.system(system).numbering(),
                                      model_.system(system).numbering(), solved.solution().communicator()));
    }
    if (setup_.time) {
        schedule_ = schedule_of(setup_, model_.solution().domain, silence_);
    }
}

void Neighbour::start_steps() {
    for (Index system = steady_systems_; system < model_.systems(); ++system) {
        State state = model_.system(system).initial_state();
        model_.system(system).set_state(state, {});
    }
}

// The nearest jump stands for the solved case's.
double Neighbour::end_of(const TakenStep& step) const {
    const double end = step.times.high;
    const std::vector<double> jumps =
        schedule_->jumps_in({end * (1 - farthest_jump), end * (1 + farthest_jump)});
    return !step.ends_on_jump || jumps.empty()
               ? end
               : std::ranges::min(jumps, {}, [&](double jump) { return std::abs(jump - end); });
}

void Neighbour::take(const TakenStep& taken) {
    const double end = end_of(taken);
    const double last_delay = std::exchange(delay_, end - taken.times.high);
    largest_delay_ =
        std::max(largest_delay_, std::max(std::abs(last_delay), std::abs(delay_)) / taken.times.width());
    const Interval inner{std::nextafter(time_, infinity), std::nextafter(end, 0.0)};
    has_missed_data_ = has_missed_data_ || !schedule_->jumps_in(inner).empty() ||
                       (setup_.time->adaptive && schedule_->misses_signal({time_, end}));
    const double step = end - std::exchange(time_, end);
    const BackwardDifference difference(step, taken.order == 2 ? step / last_step_ : 0);
    last_step_ = step;
    storage_weight_ = difference.weight();
    for (Index system = steady_systems_; system < model_.systems(); ++system) {
        Past& past = pasts_[system];
        past.history = std::exchange(past.last, model_.system(system).stored());
        past.history.resize(past.last.size());
        std::ranges::transform(past.last, past.history, past.history.begin(),
                               [&](double last, double older) { return difference.history(last, older); });
    }
    if (setup_.time->has_steady_flow && setup_.flow_changes_in_time()) {
        model_.hold_flow_at(schedule_->data_time(time_));
    }
}

Instant Neighbour::instant(Index system) const {
    return system < steady_systems_
               ? Instant()
               : Instant{schedule_->data_time(time_), storage_weight_, pasts_[system].history};
}

State Neighbour::own_state(Index system, const State& state) const {
    State own = state;
    std::ranges::transform(orders_[system], own.begin(), [&](Index unknown) { return state[unknown]; });
    own.resize(model_.system(system).layout().size());
    return own;
}

void Neighbour::set_state(Index system, const State& state, std::span<const double> held) {
    State own = own_state(system, state);
    model_.system(system).hold(held);
    model_.system(system).set_state(own, instant(system));
}

std::vector<double> Neighbour::residuals(Index system, const State& state, std::span<const double> held) {
    State own = own_state(system, state);
    model_.system(system).hold(held);
    model_.system(system).assemble(own, instant(system), Derivatives::kept);
    std::vector<double> result = model_.system(system).residuals();
    for (Index row = 0; row < count(orders_[system]); ++row) {
        result[orders_[system][row]] = model_.system(system).residuals()[row];
    }
    return result;
}

std::vector<Reading> Neighbour::readings() const {
    return readings_of(recorded_values(model_.solution(), monitors_, time_));
}

}  // namespace seamflow
