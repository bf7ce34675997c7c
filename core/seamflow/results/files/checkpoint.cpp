#include "seamflow/results/files/checkpoint.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>

#include <fmt/core.h>

#include "seamflow/base/checksum.hpp"
#include "seamflow/base/errors.hpp"

namespace seamflow {
namespace {

static_assert(std::endian::native == std::endian::little, "numbers are copied as they lie in memory");

constexpr std::string_view magic = "SEAMFLOW";

/// The one description of the layout: `Archive` either writes each member or reads it.
template <class Archive, class Content>
void transfer(Archive& archive, Content& checkpoint) {
    archive.list(checkpoint.names, [&](auto& names) { archive.array(names); });
    archive.list(checkpoint.history.levels, [&](auto& level) {
        archive.number(level.time);
        archive.list(level.states, [&](auto& state) { archive.array(state); });
    });
    archive.number(checkpoint.history.steps);
    archive.number(checkpoint.history.wanted_step);
    archive.array(checkpoint.history.largest_sizes);
    archive.list(checkpoint.record.monitors, [&](auto& column) {
        archive.array(column.name);
        archive.array(column.unit);
        archive.array(column.values);
    });
    archive.array(checkpoint.record.data_sets);
    archive.number(checkpoint.record.outputs);
    archive.number(checkpoint.newton_iterations);
    archive.number(checkpoint.linear_iterations);
    archive.map(checkpoint.identity);
    if (archive.goes_on()) {
        archive.array(checkpoint.history.euler_steps);
        archive.array(checkpoint.diagnostics);
        archive.list(checkpoint.warnings, [&](auto& warning) { archive.array(warning); });
    }
}

struct Writer {
    std::string bytes{magic};

    static bool goes_on() { return true; }

    template <class Number>
    void number(Number value) {
        bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
    }

    template <class Array>
    void array(const Array& values) {
        number<std::uint64_t>(values.size());
        bytes.append(reinterpret_cast<const char*>(values.data()),
                     values.size() * sizeof(typename Array::value_type));
    }

    template <class List, class Visit>
    void list(const List& items, const Visit& visit) {
        number<std::uint64_t>(items.size());
        std::ranges::for_each(items, visit);
    }

    void map(const Identity& entries) {
        list(entries, [&](const auto& entry) {
            array(entry.first);
            array(entry.second);
        });
    }
};

class Reader {
public:
    Reader(std::string_view bytes, const std::string& file) : rest_(bytes), file_(file) {}

    /// Whether more than the checksum is left. The first release wrote less.
    bool goes_on() const { return rest_.size() > sizeof(std::uint32_t); }

    void require(bool holds) const {
        if (!holds) {
            throw InputError(file_, "the checkpoint is damaged",
                             "Restore it from a copy, or leave out --resume to start over.");
        }
    }

    template <class Number>
    void number(Number& value) {
        require(rest_.size() >= sizeof value);
        std::memcpy(&value, rest_.data(), sizeof value);
        rest_.remove_prefix(sizeof value);
    }

    template <class Array>
    void array(Array& values) {
        values.resize(length(sizeof(typename Array::value_type)));
        for (auto& value : values) {
            number(value);
        }
    }

    template <class List, class Visit>
    void list(List& items, const Visit& visit) {
        for (std::size_t left = length(sizeof(std::uint64_t)); left > 0; --left) {
            visit(items.emplace_back());
        }
    }

    void map(Identity& entries) {
        std::vector<std::pair<std::string, std::string>> pairs;
        list(pairs, [&](auto& entry) {
            array(entry.first);
            array(entry.second);
        });
        entries = {pairs.begin(), pairs.end()};
    }

private:
    std::size_t length(std::size_t item_size) {
        std::uint64_t items = 0;
        number(items);
        require(items <= rest_.size() / item_size);
        return items;
    }

    std::string_view rest_;
    const std::string& file_;
};

bool is_consistent(const Checkpoint& checkpoint) {
    const auto size = [](const auto& values) { return values.size(); };
    const auto& [levels, steps, wanted_step, largest_sizes, euler_steps] = checkpoint.history;
    const auto& columns = checkpoint.record.monitors;
    return !levels.empty() && steps >= 0 && std::ranges::is_sorted(euler_steps) && wanted_step > 0 &&
           largest_sizes.size() >= 2 * checkpoint.names.size() &&
           std::ranges::all_of(levels,
                               [&](const StepHistory::Level& level) {
                                   return std::isfinite(level.time) &&
                                          std::ranges::equal(level.states, checkpoint.names, {}, size, size);
                               }) &&
           std::ranges::all_of(columns, [&](const Series& column) {
               return column.values.size() == columns.front().values.size();
           });
}

}  // namespace

std::string format_checkpoint(const Checkpoint& checkpoint) {
    Writer writer;
    writer.number<std::int32_t>(checkpoint_format);
    transfer(writer, checkpoint);
    writer.number(checksum(writer.bytes));
    return std::move(writer.bytes);
}

Checkpoint parse_checkpoint(std::string_view bytes, const std::string& file) {
    if (!bytes.starts_with(magic)) {
        throw InputError(file, "this is not a checkpoint of Seamflow",
                         "Check --output, or leave out --resume to start over.");
    }
    Reader reader(bytes.substr(magic.size()), file);
    std::int32_t format = 0;
    reader.number(format);
    if (format > checkpoint_format) {
        throw InputError(file,
                         fmt::format("the checkpoint has format {}, and this program reads up to format {}",
                                     format, checkpoint_format),
                         "Use the Seamflow that wrote it, or a newer one.");
    }
    std::uint32_t stated = 0;
    Reader(bytes.substr(bytes.size() - sizeof stated), file).number(stated);
    reader.require(stated == checksum(bytes.substr(0, bytes.size() - sizeof stated)));
    Checkpoint checkpoint;
    transfer(reader, checkpoint);
    reader.require(is_consistent(checkpoint));
    return checkpoint;
}

}  // namespace seamflow
