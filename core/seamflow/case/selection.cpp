#include "seamflow/case/selection.hpp"

#include <algorithm>

#include "seamflow/base/errors.hpp"

namespace seamflow {
namespace {

bool is_in_box(const Selection& selection, const Candidate& candidate) {
    Vec3 widths = candidate.widths;
    for (double& width : widths.components) {
        width = std::min(width, candidate.size);
    }
    return holds(selection.box, candidate.centre, widths);
}

bool picks(const Selection& selection, const Candidate& candidate) {
    if (candidate.is_inner && selection.kind != Selection::Kind::group && !selection.is_inner) {
        return false;
    }
    switch (selection.kind) {
        case Selection::Kind::named:
            return false;
        case Selection::Kind::all:
            return candidate.is_outer;
        case Selection::Kind::solids:
            return !candidate.is_outer;
        case Selection::Kind::side:
            return selection.axis == candidate.axis && selection.side == candidate.side;
        case Selection::Kind::group:
            return std::ranges::find(candidate.groups, selection.name) != candidate.groups.end();
        case Selection::Kind::box:
            return is_in_box(selection, candidate) &&
                   std::ranges::none_of(selection.rivals,
                                        [&](const Selection& rival) { return picks(rival, candidate); });
    }
    return false;
}

}  // namespace

bool holds(const Box& box, const Vec3& point, const Vec3& widths) {
    const Vec3 slack = matching_tolerance * widths;
    return Box{box.min - slack, box.max + slack}.contains(point, 0);
}

// Between two boxes of one size the name decides.
bool wins_over(const Selection& one, const Selection& other) {
    return other.is_weaker_than(one) || (!one.is_weaker_than(other) && one.name < other.name);
}

Index strongest_selection(const std::vector<Selection>& selections, const Candidate& candidate) {
    Index best = none;
    Index tied = none;
    for (Index index = 0; index < count(selections); ++index) {
        if (!picks(selections[index], candidate)) {
            continue;
        }
        if (best == none || selections[best].is_weaker_than(selections[index])) {
            best = index;
            tied = none;
        } else if (!selections[index].is_weaker_than(selections[best])) {
            tied = index;
            if (wins_over(selections[tied], selections[best])) {
                std::swap(best, tied);
            }
        }
    }
    if (tied != none && selections[best].kind == Selection::Kind::group) {
        throw InputError(
            selections[tied].place,
            "this group and '" + selections[best].name + "' both hold " + to_string(candidate.centre, 3),
            "Give a setting to only one of two groups that overlap.");
    }
    return best;
}

}  // namespace seamflow
