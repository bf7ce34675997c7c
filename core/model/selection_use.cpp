#include "seamflow/model/selection_use.hpp"

#include "seamflow/base/errors.hpp"

namespace seamflow {

Index SelectionUse::pick(const Candidate& candidate) {
    const Index picked = strongest_selection(selections_, candidate);
    if (picked != none) {
        ++uses_[picked];
    }
    return picked;
}

void SelectionUse::report(const std::string& what, const Communicator& communicator, Log& log) {
    communicator.sum_each(uses_);
    for (std::size_t index = 0; index < uses_.size(); ++index) {
        const Selection& selection = selections_[index];
        if (uses_[index] == 0 && selection.kind == Selection::Kind::all) {
            log.warn(selection.place + " is left with no " + what);
        } else if (uses_[index] == 0) {
            throw InputError(
                selection.place, "this selects no " + what,
                "A box must hold the centre of one. The interface and periodic sides take no condition, and "
                "a smaller box wins over a larger one, a group or a side. Correct it, or remove it.");
        }
    }
}

}  // namespace seamflow
