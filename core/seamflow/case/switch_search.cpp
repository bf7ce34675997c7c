#include "seamflow/case/switch_search.hpp"

#include <algorithm>
#include <cstdlib>

#include <fmt/core.h>

#include "seamflow/base/index.hpp"
#include "seamflow/case/expression_in_time.hpp"

namespace seamflow {
namespace {

/// A switch takes about a hundred. Far more go to two sides of a comparison that run close together.
constexpr int most_tests_for_one = 200'000;

/// The search goes beyond the end, to where a slight change of a parameter may move a switch at the end.
constexpr double searched_share = 1.01;

/// Where a smooth function only touches zero, round-off holds it there for about 1e-8 of the time. Kinks
/// closer than this are one.
constexpr double kink_resolution = 1e-7;

/// The first step of a ramp is at most this share of it. It is of first order, and so puts in up to the
/// square of that too much.
constexpr double first_share_of_ramp = 1.0 / 16;

/// `t < 1800` switches just before 1800, and `t <= 1800` just after.
double without_last_digits(double time) {
    return std::strtod(fmt::format("{:.15g}", time).c_str(), nullptr);
}

class SwitchSearch {
public:
    SwitchSearch(const Expression& formula, const std::optional<Vec3>& position)
        : formula_(formula), position_(position) {}

    /// By bisection, down to neighbouring numbers. False if it gives up.
    bool search(Interval times) {
        if (times.high <= switches_.back().time * (1 + time_resolution)) {
            return true;
        }
        const TimeCourse course = course_of(formula_, times, position_);
        if (!course.may_jump && !course.may_bend) {
            return true;
        }
        if (const double middle = times.middle(); times.low < middle && middle < times.high) {
            return ++tests_ < most_tests_for_one && search({times.low, middle}) &&
                   search({middle, times.high});
        }
        if (course.may_jump || times.high > switches_.back().time * (1 + kink_resolution)) {
            switches_.push_back({without_last_digits(times.high), course.may_jump});
            tests_ = 0;
        }
        return count(switches_) <= most_switches;
    }

    // BDF2 carries the slope before a kink into the step after it, so the shorter side counts there.
    std::vector<Switch> finish(double end) {
        for (Index index = 0; index < count(switches_); ++index) {
            Switch& own = switches_[index];
            const bool is_last = index + 1 == count(switches_);
            const double after = (is_last ? end : switches_[index + 1].time) - own.time;
            const Interval middle{own.time + after / 4, own.time + 3 * after / 4};
            const double ramp =
                !own.is_jump ? std::min(is_last ? infinity : after, own.time - switches_[index - 1].time)
                : !is_last && course_of(formula_, middle, position_).varies ? after
                                                                            : infinity;
            own.first_step = first_share_of_ramp * ramp;
        }
        return std::move(switches_);
    }

private:
    const Expression& formula_;
    std::optional<Vec3> position_;
    std::vector<Switch> switches_{Switch()};
    int tests_ = 0;
};

}  // namespace

std::optional<std::vector<Switch>> find_switches(const Expression& formula,
                                                 const std::optional<Vec3>& position,
                                                 const TimeSettings& settings) {
    const Interval times{time_resolution * std::min(settings.step, settings.end),
                         searched_share * settings.end};
    SwitchSearch search(formula, position);
    return search.search(times) ? std::optional(search.finish(times.high)) : std::nullopt;
}

}  // namespace seamflow
