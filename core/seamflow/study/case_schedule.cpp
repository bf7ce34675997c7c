#include "seamflow/study/case_schedule.hpp"

#include <algorithm>
#include <tuple>

#include <fmt/core.h>

#include "seamflow/base/checksum.hpp"
#include "seamflow/case/expression_in_time.hpp"
#include "seamflow/case/switch_search.hpp"

namespace seamflow {
namespace {

/// Of an expression that uses the position too. Its switches are found once, and its signals are tested at
/// each step.
constexpr int positions_for_switches = 256;
constexpr int positions_for_signals = 32;

/// Of the domain's size: positions closer than this are one.
constexpr double position_resolution = 1e-9;

bool uses_position(const Expression& formula) {
    return formula.uses(0) || formula.uses(1) || formula.uses(2);
}

/// The order of the checksums is as good as random, and the same on any number of ranks.
struct DrawnPosition {
    std::uint32_t lot;
    Vec3 point;
};

void keep_first_lots(std::vector<DrawnPosition>& drawn, const auto& is_wanted) {
    std::ranges::sort(drawn, {},
                      [](const DrawnPosition& one) { return std::tie(one.lot, one.point.components); });
    drawn.erase(std::ranges::unique(drawn, {}, &DrawnPosition::lot).begin(), drawn.end());
    std::vector<DrawnPosition> kept;
    for (const DrawnPosition& one : drawn) {
        if (count(kept) <= positions_for_switches && is_wanted(one.point)) {
            kept.push_back(one);
        }
    }
    drawn = std::move(kept);
}

/// Collective. Centres of cells or faces at which the datum varies, and which differ in the coordinates that
/// it uses. If there are too many, a sample of one more than `positions_for_switches`.
std::vector<Vec3> positions_of(const TimeDatum& datum, const Domain& domain, double end) {
    const double spacing = position_resolution * domain.bounds().diagonal();
    std::vector<DrawnPosition> drawn;
    const auto add = [&](Index cell, const Vec3& point) {
        std::array<long long, 3> rounded{};
        for (int axis = 0; axis < 3; ++axis) {
            rounded[axis] = datum.formula.uses(axis) ? std::llround(point[axis] / spacing) : 0;
        }
        if (!datum.is_porous_only || domain.is_porous(cell)) {
            drawn.push_back(
                {checksum({reinterpret_cast<const char*>(rounded.data()), sizeof rounded}), point});
        }
    };
    for (const Piece& piece : domain.pieces()) {
        if (datum.is_on_faces && piece.is_owned) {
            add(piece.cell, piece.centre);
        }
    }
    for (const Index cell : domain.owned_cells()) {
        if (!datum.is_on_faces) {
            add(cell, domain.position(cell));
        }
    }
    const auto varies_at = [&](const Vec3& point) {
        return course_of(datum.formula, {0, end}, point).varies;
    };
    keep_first_lots(drawn, varies_at);
    drawn = domain.communicator().gather_all(drawn);
    keep_first_lots(drawn, varies_at);
    std::vector<Vec3> positions(drawn.size());
    std::ranges::transform(drawn, positions.begin(), &DrawnPosition::point);
    return positions;
}

Signal signal_at(const Expression& part, const Vec3& point) {
    return {[=](double time) {
                return part.value(std::array{point[0], point[1], point[2], time});
            },
            [=](Interval times) { return course_of(part, times, point).values; }};
}

class ScheduleBuilder {
public:
    ScheduleBuilder(const TimeSettings& settings, const Domain& domain, Log& log)
        : settings_(settings), domain_(domain), log_(log) {}

    void add(const TimeDatum& datum) {
        const std::vector<Vec3> positions =
            uses_position(datum.formula) ? positions_of(datum, domain_, settings_.end) : std::vector<Vec3>();
        if (!add_switches(datum, positions)) {
            log_.warn("unresolved_switches",
                      fmt::format("{}: steps may pass over its switches, since it has more than {}, or "
                                  "compares two values that stay too close to tell where they cross; give "
                                  "the mean of what switches that often, or compare t with a number",
                                  datum.place, most_switches));
            return;
        }
        for (const Expression& part : parts_of_time(datum.formula)) {
            if (!uses_position(part)) {
                signals_.push_back(signal_at(part, {}));
                continue;
            }
            for (Index index = 0; index < std::min(count(positions), positions_for_signals); ++index) {
                signals_.push_back(signal_at(part, positions[index]));
            }
        }
    }

    Schedule finish() { return Schedule(settings_, std::move(switches_), std::move(signals_)); }

private:
    bool add_switches(const TimeDatum& datum, const std::vector<Vec3>& positions) {
        std::vector<std::optional<Vec3>> places{std::nullopt};
        if (course_of(datum.formula, {0, settings_.end}, std::nullopt).switches_by_position) {
            places.insert(places.end(), positions.begin(), positions.end());
        }
        std::vector<Switch> all;
        double shortest_pulse = infinity;
        for (const std::optional<Vec3>& place : places) {
            const std::optional<std::vector<Switch>> found = find_switches(datum.formula, place, settings_);
            if (!found || count(all) + count(*found) > most_switches) {
                return false;
            }
            for (Index next = 2; place && next < count(*found); ++next) {
                shortest_pulse = std::min(shortest_pulse, (*found)[next].time - (*found)[next - 1].time);
            }
            all.insert(all.end(), found->begin(), found->end());
        }
        if (count(positions) > positions_for_switches && std::isfinite(shortest_pulse)) {
            judge_sample(datum, all, shortest_pulse);
        }
        switches_.insert(switches_.end(), all.begin(), all.end());
        return true;
    }

    // Zones share their switches, so a sample finds them all. A travelling pulse has its own at each
    // position, and the steps between those of the sample must be short enough for the others.
    void judge_sample(const TimeDatum& datum, std::vector<Switch> all, double pulse) {
        constexpr double steps_in_pulse = 4;
        std::ranges::sort(all, {}, &Switch::time);
        all.erase(std::ranges::unique(all, {}, &Switch::time).begin(), all.end());
        if (count(all) < positions_for_switches / 2) {
            return;
        }
        const double spacing = (all.back().time - all[1].time) / count(all);
        const double longest = settings_.adaptive ? settings_.max_step : settings_.step;
        if (steps_in_pulse * std::min(spacing, longest) > pulse) {
            log_.warn(
                "unresolved_switches",
                fmt::format("{}: a pulse of {:.3g} s passes more positions than the {} whose switches the "
                            "steps end on, and may be missed at the others; set time.{} below {:.3g}",
                            datum.place, pulse, positions_for_switches,
                            settings_.adaptive ? "max_step" : "step", pulse / steps_in_pulse));
        }
    }

    const TimeSettings& settings_;
    const Domain& domain_;
    Log& log_;
    std::vector<Switch> switches_;
    std::vector<Signal> signals_;
};

}  // namespace

Schedule schedule_of(const Case& setup, const Domain& domain, Log& log) {
    ScheduleBuilder builder(*setup.time, domain, log);
    for (const TimeDatum& datum : setup.time_data) {
        builder.add(datum);
    }
    return builder.finish();
}

}  // namespace seamflow
