#include "seamflow/case/raster.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "seamflow/base/csv_input.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/raster_words.hpp"

namespace seamflow {
namespace {

/// Programs that wrap a long list put at most so many values on a line.
constexpr double longest_wrapped_line = 12;

/// As NumPy, R, MATLAB, databases and spreadsheets write a value that is missing or infinite.
bool stands_for_no_value(std::string_view word) {
    constexpr auto spellings =
        std::to_array<std::string_view>({"nan", "na", "n/a", "<na>", "null", "none", "inf", "infinity"});
    const bool has_sign = word.starts_with('-') || word.starts_with('+');
    return is_spreadsheet_error(word) ||
           std::ranges::count(spellings, lower_case(word.substr(has_sign ? 1 : 0))) > 0;
}

struct RasterLines {
    std::vector<Run> runs;
    std::size_t lines = 0;
    double width = 0;    ///< the values on the first line
    std::string ragged;  ///< says which line is the first to have another number of values, if one has
    std::string title;   ///< says which line was the last to be skipped although it has numbers, if one was
};

RasterLines read_lines(RasterWords words) {
    RasterLines result;
    while (!words.at_end() && !parse_run(words.peek()) && !stands_for_no_value(words.peek())) {
        const auto line = words.rest_of_line();
        const std::size_t rest = line.size() - 1;
        const bool has_numbers =
            std::ranges::any_of(line, [](const std::string& word) { return parse_run(word).has_value(); });
        const std::string first = words.take().substr(0, 40);
        if (has_numbers) {
            result.title =
                fmt::format("; {} starts with '{}', and is taken for a title", words.place(), first);
        }
        if (rest > 0) {
            words.skip_line();
        }
    }
    while (!words.at_end()) {
        double width = 0;
        for (std::size_t left = words.rest_of_line().size(); left > 0; --left) {
            const std::string word = words.take();
            const std::optional<Run> run = parse_run(word);
            if (!run) {
                throw InputError(
                    words.place(), fmt::format("'{}' is not a number", word.substr(0, 40)),
                    stands_for_no_value(word)
                        ? "Give each cell a value. A permeability or a porosity of 0 leaves a cell out."
                        : "After its title, a raster holds one number for each cell.");
            }
            result.runs.push_back(*run);
            width += run->repeats;
        }
        if (++result.lines == 1) {
            result.width = width;
        } else if (width != result.width && result.ragged.empty()) {
            result.ragged = fmt::format("the first line has {:.0f}, and {} has {:.0f}", result.width,
                                        words.place(), width);
        }
    }
    return result;
}

[[noreturn]] void refuse_length(const RasterLines& found, const std::string& file, double cells) {
    throw InputError(file,
                     fmt::format("the raster has {:.0f} values, and `cells` asks for {:.0f}; {}{}",
                                 length_of(found.runs), cells,
                                 found.ragged.empty()
                                     ? fmt::format("there are {} lines of {:.0f}", found.lines, found.width)
                                     : found.ragged,
                                 found.title),
                     "Set `cells` to the raster's own counts along each axis, whatever the mesh's are. Leave "
                     "no cell empty, mark no thousands, and number neither rows nor columns.");
}

/// Lines of one length are the rows along x, or else a list that was wrapped.
void compare_shape(const RasterLines& found, const std::string& file, const Ijk& cells, Log& log) {
    const auto differs = [&](const Run& run) { return run.value != found.runs.front().value; };
    if (!found.ragged.empty() || found.lines == 1 || found.width == 1 || found.width == cells[0] ||
        found.width == 1.0 * cells[0] * cells[1] || std::ranges::none_of(found.runs, differs)) {
        return;
    }
    const auto width = static_cast<Index>(found.width);
    std::vector<Index> counts(cells.begin(), cells.begin() + (cells[2] == 1 ? 2 : 3));
    const auto swapped = std::ranges::find(counts, width);
    const bool is_transposed = swapped != counts.end();
    if (is_transposed) {
        std::swap(*swapped, counts.front());
    } else if (counts.size() == 2) {
        counts = {width, static_cast<Index>(found.lines)};
    } else {
        counts.clear();
    }
    const std::string text = fmt::format(
        "{} has {} lines of {} values, but `cells` makes rows of {}; if a line is a row along x, {}", file,
        found.lines, width, cells[0],
        counts.empty() ? fmt::format("start `cells` with {}", width)
                       : fmt::format("give cells = [{}]", fmt::join(counts, ", ")));
    if (is_transposed || width > longest_wrapped_line) {
        log.warn("raster_shape", text + ", and if it is a column, transpose the file");
    } else {
        log.inform("note: " + text);
    }
}

}  // namespace

std::vector<double> parse_raster(const std::string& text, const std::string& file, const Ijk& cells,
                                 Log& log) {
    return with_either_comma(text, file, log, [&](bool decimal_commas) {
        const RasterLines found = read_lines({text, file, decimal_commas, false});
        if (found.runs.empty()) {
            throw InputError(
                file, "no line of the file starts with a number",
                "Check that it is the right one, and save it again, without labels for the rows.");
        }
        if (const double size = 1.0 * cells[0] * cells[1] * cells[2]; length_of(found.runs) != size) {
            refuse_length(found, file, size);
        }
        compare_shape(found, file, cells, log);
        std::vector<double> values;
        for (const Run& run : found.runs) {
            values.insert(values.end(), static_cast<std::size_t>(run.repeats), run.value);
        }
        return values;
    });
}

}  // namespace seamflow
