#include "seamflow/study/sensitivity/response.hpp"

#include <list>
#include <sstream>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/parameters.hpp"
#include "seamflow/solver/time_stepper.hpp"
#include "seamflow/study/sensitivity/tangent.hpp"

namespace seamflow {
namespace {

/// Relative. Its square is the error of the difference, and round-off is ten thousand times magnified.
constexpr double usual_shift = 1e-4;
constexpr int most_attempts = 4;

/// By how much a shift may move a jump, relative to the steps beside it. Its square is the error, too.
constexpr double most_delay = 1e-2;

/// One input on its way to its derivatives.
struct Shift {
    Index index;  ///< among the response's
    double size;
    int attempts = 0;
    std::unique_ptr<Tangent> tangent = {};
};

class Responder {
public:
    Responder(CaseSolver& solver, const Inquiry& inquiry) : solver_(solver), inquiry_(inquiry) {}

    // A steady case takes one input at a time, to save memory. All follow the same run through time.
    Response run() {
        std::list<Shift> pending;
        for (const Input& input : inquiry_.inputs) {
            pending.push_back(
                {count(response_.by_inputs), usual_shift * (input.scale > 0    ? input.scale
                                                            : input.value == 0 ? 1
                                                                               : std::abs(input.value))});
            response_.by_inputs.push_back({input, {}});
        }
        solve_steady_part();
        do {
            std::list<Shift> batch;
            batch.splice(batch.end(), pending, pending.begin(),
                         solver_.setup.time || pending.empty() ? pending.end() : std::next(pending.begin()));
            batch.remove_if([&](Shift& shift) { return !set_up(shift); });
            follow(batch);
            batch.remove_if([&](Shift& shift) { return !needs_other_size(shift); });
            pending.splice(pending.begin(), batch);
        } while (!pending.empty());
        std::erase_if(response_.by_inputs, [](const auto& by_input) { return by_input.of_monitors.empty(); });
        solver_.advice.on_result(budget_of(solver_.solution().flow, solver_.solution().domain).imbalance);
        return std::move(response_);
    }

private:
    void solve_steady_part() {
        response_.steady_states = solver_.solve_steady_systems(inquiry_.guesses);
        for (Index system = 0; system < solver_.steady_systems(); ++system) {
            solver_.model.system(system).assemble(response_.steady_states[system], {}, Derivatives::renewed);
        }
        if (!solver_.setup.time) {
            solver_.advice.on_state(0);
            add_values(0);
        }
    }

    std::unique_ptr<Tangent> between(const Input& input, double below, double above) const {
        const auto at = [&](double value) {
            return inquiry_.changed_case({input.key, all_digits(value), "--of"});
        };
        return std::make_unique<Tangent>(solver_, at(below), at(above), above - below);
    }

    /// At the end of an input's range, the difference is one-sided and shorter.
    std::unique_ptr<Tangent> tangent_for(const Input& input, double size) const {
        try {
            return between(input, input.value - size, input.value + size);
        } catch (const InputError&) {
            for (const double side : {size, -size}) {
                try {
                    between(input, input.value + side / 2, input.value + side);
                    return between(input, input.value, input.value + side / 50);
                } catch (const InputError&) {
                    continue;
                }
            }
            throw;
        }
    }

    bool set_up(Shift& shift) {
        auto& [input, of_monitors] = response_.by_inputs[shift.index];
        of_monitors.clear();
        try {
            shift.tangent = tangent_for(input, shift.size);
        } catch (const InputError& error) {
            if (!input.is_optional) {
                throw InputError(
                    input.key,
                    "the case has no derivative by this, since a small change is refused:", error.what());
            }
            solver_.log.inform(
                fmt::format("note: {} cannot change by a small amount, and is left out", input.key));
        }
        return shift.tangent != nullptr;
    }

    bool shrink_for_jumps(Shift& shift, double delay) const {
        if (++shift.attempts > most_attempts) {
            throw InputError(
                response_.by_inputs[shift.index].input.key,
                "the case has no derivative by this, since the least change moves a switch past a step",
                "Start from a value at which no switch lies just beside another, or an output.");
        }
        shift.size *= most_delay / delay / 2;
        return true;
    }

    /// The input's value says nothing of its scale if it is zero, or counts from far off, as kelvins do.
    bool needs_other_size(Shift& shift) const {
        const Input& input = response_.by_inputs[shift.index].input;
        const std::unique_ptr<Tangent> tangent = std::move(shift.tangent);
        if (tangent->largest_delay() > most_delay) {
            return shrink_for_jumps(shift, tangent->largest_delay());
        }
        if (tangent->has_missed_data()) {
            solver_.log.warn("derivative_accuracy",
                             fmt::format("the derivatives by {} may be far off, since a change in it makes a "
                                         "pulse or a switch that the steps do not follow; start from a value "
                                         "at which the pulse is there, and at which no two switches coincide",
                                         input.key));
        }
        const auto [first, left] = tangent->sizes();
        const double effect =
            std::max(first / 3, tangent->largest_change()) * std::abs(2 * shift.size / tangent->width());
        const bool is_too_large =
            effect > (input.value == 0 ? 5 : 30) * usual_shift + 2 * tangent->largest_delay() &&
            shift.size > 1e-7 * std::abs(input.value);
        const bool is_too_small = input.value == 0 && effect > 0 && effect < 1e-3 * usual_shift;
        if ((is_too_large || is_too_small) && ++shift.attempts < most_attempts) {
            shift.size = std::max(shift.size * std::clamp(usual_shift / effect, 1e-5, 1e4),
                                  1e-8 * std::abs(input.value));
            return true;
        }
        if (effect < 1e-13) {
            solver_.log.inform(
                fmt::format("note: a small change in {} does not show in the solution; if that is because it "
                            "is tiny, set it to zero",
                            input.key));
        }
        if (!(left < 1e-5)) {
            solver_.log.warn(
                "derivative_accuracy",
                fmt::format("the derivatives by {} are good to only about {:.0f} digits, since their "
                            "equations did not converge further",
                            input.key, std::max(0.0, std::floor(-std::log10(left)))));
        }
        return false;
    }

    void follow(const std::list<Shift>& batch) {
        if (solver_.held_flow) {  // an earlier run has left it at its end
            solver_.model.hold_flow_at(0);
            solver_.model.system(0).assemble(response_.steady_states[0], {}, Derivatives::renewed);
        }
        for (const Shift& shift : batch) {
            solver_.log.progress("  derivatives by " + response_.by_inputs[shift.index].input.key);
            for (Index system = 0; system < solver_.steady_systems(); ++system) {
                shift.tangent->follow(system, response_.steady_states[system]);
            }
            shift.tangent->start_steps();
            add_derivatives(shift);
        }
        if (solver_.setup.time) {
            march(batch);
        }
    }

    void march(const std::list<Shift>& batch) {
        TimeStepper stepper = solver_.start_steps(response_.steady_states);
        response_.times.clear();
        response_.monitors.clear();
        add_values(0);
        while (!stepper.is_finished() && stepper.time() < inquiry_.last_time) {
            const double start = stepper.time();
            stepper.advance();
            solver_.log.progress(
                fmt::format("t = {:.6g} s of {:g}", stepper.time(), solver_.setup.time->end));
            solver_.advice.on_state(stepper.time());
            add_values(stepper.time());
            const TakenStep step{{start, stepper.time()},
                                 stepper.order_of(stepper.history().steps - 1),
                                 solver_.schedule->jumps_at(stepper.time())};
            for (const Shift& shift : batch) {
                follow_step(shift, step, stepper);
            }
        }
        solver_.finish_steps();
    }

    // One that has moved a jump too far only looks for how far, and then starts again.
    void follow_step(const Shift& shift, const TakenStep& step, const TimeStepper& stepper) {
        shift.tangent->take(step);
        if (shift.tangent->largest_delay() > most_delay) {
            return;
        }
        if (solver_.held_flow) {
            shift.tangent->follow(0, solver_.held_flow->state());
        }
        for (Index system = solver_.steady_systems();
             const State& state : stepper.history().levels.front().states) {
            shift.tangent->follow(system++, state);
        }
        add_derivatives(shift);
    }

    void add_values(double time) {
        const std::vector<Reading> row =
            readings_of(recorded_values(solver_.solution(), solver_.monitors, time));
        response_.times.push_back(time);
        response_.monitors.resize(row.size());
        for (std::size_t index = 0; Series & monitor : response_.monitors) {
            const Reading& reading = row[index++];
            monitor.name = reading.name;
            monitor.unit = reading.unit;
            monitor.values.push_back(reading.value);
        }
    }

    /// Of a monitor, over the last step.
    double slope_of(std::size_t monitor) const {
        const std::vector<double>& values = response_.monitors[monitor].values;
        return (values.back() - values.end()[-2]) / (response_.times.back() - response_.times.end()[-2]);
    }

    // They are for a fixed time, so what a monitor gains by a later end of the step is taken off.
    void add_derivatives(const Shift& shift) {
        const double delay = shift.tangent->delay();
        const std::vector<double> row = shift.tangent->derivatives();
        std::vector<std::vector<double>>& of_monitors = response_.by_inputs[shift.index].of_monitors;
        of_monitors.resize(row.size());
        for (std::size_t index = 0; index < row.size(); ++index) {
            of_monitors[index].push_back(row[index] - (delay == 0 ? 0 : delay * slope_of(index)));
        }
    }

    CaseSolver& solver_;
    const Inquiry& inquiry_;
    Response response_;
};

}  // namespace

Input input_named(const std::string& key, const Document& document, const std::string& flag) {
    Parameters parameters(document.root.find("parameters"));
    const std::string name = key.starts_with("parameters.") ? key.substr(key.find('.') + 1) : key;
    if (const std::optional<double> value = parameters.find(name)) {
        return {name, *value};
    }
    const Node* node = &document.root;
    std::istringstream dotted(key);
    for (std::string part; node != nullptr && std::getline(dotted, part, '.');) {
        node = node->find(part);
    }
    if (node == nullptr || node->kind != Node::Kind::number) {
        throw InputError(
            flag + " " + key,
            node == nullptr ? "the case has no such parameter, and does not write this key"
                            : "this key holds no plain number",
            suggest(key, parameters.names()) + " Any number can be made a parameter in [parameters].");
    }
    return {key, node->number};
}

std::vector<std::string> require_columns(const Case& setup) {
    std::vector<std::string> columns;
    for (const Monitor& monitor : setup.monitors) {
        std::ranges::copy(monitor.columns(setup.dimension), std::back_inserter(columns));
    }
    columns.insert(columns.end(), drying_columns.begin(),
                   setup.evaporation ? drying_columns.end() : drying_columns.begin());
    if (columns.empty()) {
        throw InputError(setup.file.string(), "the case has no monitor that gives a number",
                         "Add one to [monitor], such as inlet = { mean = \"p\", over = \"xmin\" }.");
    }
    return columns;
}

// Forchheimer's term has unknowns of its own, which a case leaves out while the coefficient is zero.
Case ready_for(const Inquiry& inquiry, Case setup) {
    for (const Input& input : inquiry.inputs) {
        try {
            if (input.value == 0 && setup.porous && !setup.porous->has_forchheimer) {
                setup.porous->has_forchheimer =
                    inquiry.changed_case({input.key, "1e-9"}).porous->has_forchheimer;
            }
        } catch (const InputError&) {
            continue;  // it is said when this input has its turn
        }
    }
    return setup;
}

Response respond(CaseSolver& solver, const Inquiry& inquiry) {
    solver.advice.before_solving();
    try {
        return Responder(solver, inquiry).run();
    } catch (const ConvergenceError&) {
        solver.advice.after_failure();
        throw;
    }
}

}  // namespace seamflow
