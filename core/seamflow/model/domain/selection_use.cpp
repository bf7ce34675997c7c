#include "seamflow/model/domain/selection_use.hpp"

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"

namespace seamflow {

Index SelectionUse::pick(const Candidate& candidate) {
    const Index picked = strongest_selection(selections_, candidate);
    if (picked != none) {
        ++uses_[picked];
        for (int axis = 0; axis < 3 && candidate.bounds.extent(0) >= 0; ++axis) {
            covered_[picked].include(candidate.bounds.min);
            covered_[picked].include(candidate.bounds.max);
            widest_[picked][axis] = std::max(widest_[picked][axis], candidate.bounds.extent(axis));
        }
    }
    return picked;
}

void SelectionUse::warn_of_misfit(Index index, const Box& domain, const Communicator& communicator,
                                  Log& log) const {
    const Selection& selection = selections_[index];
    for (int axis = 0; axis < 3; ++axis) {
        const double low = std::max(selection.box.min[axis], domain.min[axis]);
        const double high = std::min(selection.box.max[axis], domain.max[axis]);
        const double first = communicator.min(covered_[index].min[axis]);
        const double last = communicator.max(covered_[index].max[axis]);
        const double width = communicator.max(widest_[index][axis]);
        if (high > low && std::max(std::abs(first - low), std::abs(last - high)) < 0.75 * width &&
            std::abs((last - first) / (high - low) - 1) > 0.1) {
            log.warn("box_cuts_cells",
                     fmt::format("{}: the box cuts through cells, so along {} it takes {:.4g} m in place of "
                                 "{:.4g} m; put it on "
                                 "grid lines, or refine the grid",
                                 selection.place, axis_name(axis), last - first, high - low));
        }
    }
}

void SelectionUse::report(const std::string& what, const Box& domain, const Communicator& communicator,
                          Log& log) {
    communicator.sum_each(uses_);
    for (std::size_t index = 0; index < uses_.size(); ++index) {
        const Selection& selection = selections_[index];
        if (selection.has_inactive_cells) {
            continue;
        }
        if (uses_[index] == 0 && selection.kind == Selection::Kind::all) {
            log.warn("unused_setting", selection.place + " is left with no " + what);
        } else if (uses_[index] == 0) {
            throw InputError(
                selection.place, "this selects no " + what,
                "A box must hold the centre of one; for inner faces of the medium it must be flat. The "
                "interface, periodic sides and inactive cells take no condition, and "
                "a smaller box wins over a larger one, a group or a side. Correct it, or remove it.");
        } else if (selection.kind == Selection::Kind::box) {
            warn_of_misfit(static_cast<Index>(index), domain, communicator, log);
        }
    }
}

}  // namespace seamflow
