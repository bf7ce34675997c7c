#include "seamflow/study/restart.hpp"

#include <map>
#include <numeric>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/input_file.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/model/balance/balance_system.hpp"

namespace seamflow {
namespace {

constexpr const char* start_over = "Undo the change, or leave out --resume to start over.";

std::vector<std::string> differences(const Identity& before, const Identity& now) {
    const auto value_in = [](const Identity& identity, const std::string& key) {
        return identity.contains(key) ? identity.at(key) : "not given";
    };
    Identity both = before;
    both.insert(now.begin(), now.end());
    std::vector<std::string> found;
    for (const auto& [key, value] : both) {
        if (key != cut_cells_mark && value_in(before, key) != value_in(now, key)) {
            found.push_back(
                fmt::format("{} was {} and is {}", key, value_in(before, key), value_in(now, key)));
        }
    }
    return found;
}

template <class Value>
std::vector<Value> gather_on_root(const std::vector<Value>& values, Index owned,
                                  const Communicator& communicator) {
    std::vector<std::vector<Value>> outgoing(communicator.size());
    outgoing.front().assign(values.begin(), values.begin() + owned);
    return communicator.exchange(outgoing);
}

template <class Value>
std::vector<Value> picked(const std::vector<Value>& values, const std::vector<std::size_t>& positions) {
    std::vector<Value> result(positions.size());
    std::ranges::transform(positions, result.begin(), [&](std::size_t position) { return values[position]; });
    return result;
}

StepHistory without_states(const StepHistory& history) {
    StepHistory result{{}, history.steps, history.wanted_step, history.largest_sizes, history.euler_steps};
    for (const StepHistory::Level& level : history.levels) {
        result.levels.push_back({level.time, {}});
    }
    return result;
}

[[noreturn]] void refuse_misfit() {
    throw InputError(checkpoint_name, "its unknowns are not those of this case",
                     "Use the plugins that wrote it, or leave out --resume to start over.");
}

/// Where each of a system's unknowns is among a checkpoint's sorted names. An older release had fewer scalars
/// and pressures on faces. They store nothing, so such a one starts from its cell's value.
std::vector<std::size_t> positions_among(const std::vector<Key>& names, const BalanceSystem& system) {
    constexpr Key pressure = -1;
    const Numbering& numbering = system.numbering();
    const std::vector<Index> cells = system.cells_of_rows();
    std::map<std::pair<Key, Index>, std::size_t> of_cell;     // by quantity and cell; cells come before faces
    std::vector<std::size_t> positions(numbering.size(), 0);  // a ghost gets its owner's value
    for (Index unknown = 0; unknown < numbering.owned(); ++unknown) {
        const auto found = std::ranges::lower_bound(names, numbering.names()[unknown]);
        const UnknownKind kind = numbering.kind(unknown);
        const std::pair place(is_scalar(kind) ? numbering.key(unknown) / keys_per_scalar : pressure,
                              cells[unknown]);
        const bool may_be_on_face = !is_velocity(kind) && kind != UnknownKind::darcy_velocity;
        if (found != names.end() && *found == numbering.names()[unknown]) {
            positions[unknown] = found - names.begin();
        } else if (may_be_on_face && of_cell.contains(place)) {
            positions[unknown] = of_cell.at(place);
        } else {
            refuse_misfit();
        }
        if (may_be_on_face) {
            of_cell.try_emplace(place, positions[unknown]);
        }
    }
    return positions;
}

}  // namespace

std::optional<Checkpoint> find_checkpoint(const std::filesystem::path& folder, const Case& setup, Log& log) {
    const std::filesystem::path file = folder / checkpoint_name;
    if (std::error_code absent; !std::filesystem::exists(file, absent)) {
        log.inform(fmt::format("note: there is no checkpoint in {}, so the run starts from the beginning",
                               folder.string()));
        return std::nullopt;
    }
    Checkpoint checkpoint = parse_checkpoint(read_bytes(file, "--resume", 0.5), file.string());
    if (const std::vector<std::string> changes = differences(checkpoint.identity, setup.identity);
        !changes.empty() || !setup.time) {
        throw InputError(file.string(), "the case has changed: " + join(changes), start_over);
    }
    const double time = checkpoint.history.levels.front().time;
    if (time > setup.time->end) {
        throw InputError(file.string(), fmt::format("the checkpoint is at t = {:g} s, after time.end", time),
                         start_over);
    }
    log.inform(fmt::format("Resuming from t = {:g} s", time));
    return checkpoint;
}

Checkpoint gather_history(const StepHistory& own, const std::vector<Newton*>& solvers,
                          const Communicator& communicator) {
    Checkpoint checkpoint;
    checkpoint.history = without_states(own);
    for (Index system = 0; system < count(solvers); ++system) {
        const Numbering& numbering = solvers[system]->system().numbering();
        const std::vector<Key> names = gather_on_root(numbering.names(), numbering.owned(), communicator);
        std::vector<std::size_t> order(names.size());
        std::iota(order.begin(), order.end(), 0);
        std::ranges::sort(order, {}, [&](std::size_t position) { return names[position]; });
        checkpoint.names.push_back(picked(names, order));
        for (Index level = 0; level < count(own.levels); ++level) {
            checkpoint.history.levels[level].states.push_back(picked(
                gather_on_root(own.levels[level].states[system], numbering.owned(), communicator), order));
        }
    }
    return checkpoint;
}

StepHistory own_history(const Checkpoint& checkpoint, const std::vector<Newton*>& solvers) {
    const int fields = std::accumulate(solvers.begin(), solvers.end(), 0, [](int sum, const Newton* solver) {
        return sum + solver->system().field_count();
    });
    if (checkpoint.names.size() != solvers.size() || count(checkpoint.history.largest_sizes) != fields) {
        refuse_misfit();
    }
    StepHistory history = without_states(checkpoint.history);
    for (Index system = 0; system < count(solvers); ++system) {
        const std::vector<std::size_t> positions = positions_among(
            checkpoint.names[system], dynamic_cast<const BalanceSystem&>(solvers[system]->system()));
        for (Index level = 0; level < count(history.levels); ++level) {
            history.levels[level].states.push_back(
                picked(checkpoint.history.levels[level].states[system], positions));
        }
    }
    return history;
}

}  // namespace seamflow
