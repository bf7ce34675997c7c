#include "seamflow/case/selection.hpp"

#include <algorithm>

#include "seamflow/base/errors.hpp"

namespace seamflow {
namespace {

bool picks(const Selection& selection, const Candidate& candidate) {
    if (candidate.is_inner && selection.kind != Selection::Kind::group && !selection.is_inner) {
        return false;
    }
    switch (selection.kind) {
        case Selection::Kind::all:
            return candidate.is_outer;
        case Selection::Kind::solids:
            return !candidate.is_outer;
        case Selection::Kind::side:
            return selection.axis == candidate.axis && selection.side == candidate.side;
        case Selection::Kind::group:
            return std::ranges::find(candidate.groups, selection.name) != candidate.groups.end();
        case Selection::Kind::box:
            return selection.box.contains(candidate.centre, matching_tolerance * candidate.size);
    }
    return false;
}

}  // namespace

Index strongest_selection(const std::vector<Selection>& selections, const Candidate& candidate) {
    Index best = none;
    Index rival = none;
    for (Index index = 0; index < count(selections); ++index) {
        if (!picks(selections[index], candidate)) {
            continue;
        }
        if (best == none || selections[best].is_weaker_than(selections[index])) {
            best = index;
            rival = none;
        } else if (!selections[index].is_weaker_than(selections[best])) {
            rival = index;
        }
    }
    if (rival == none) {
        return best;
    }
    if (selections[best].kind == Selection::Kind::group) {
        throw InputError(
            selections[rival].place,
            "this group and '" + selections[best].name + "' both hold " + to_string(candidate.centre, 3),
            "Give a setting to only one of two groups that overlap.");
    }
    return selections[rival].name < selections[best].name ? rival : best;  // two boxes of one size
}

}  // namespace seamflow
