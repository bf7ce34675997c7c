#include "seamflow/case/raster.hpp"

#include <fmt/core.h>

#include "seamflow/case/raster_words.hpp"

namespace seamflow {
namespace {

std::vector<Run> read_runs(RasterWords words) {
    while (!words.at_end() && !parse_run(words.peek())) {  // a title
        words.skip_line();
    }
    std::vector<Run> runs;
    while (!words.at_end()) {
        const std::string word = words.take();
        const std::optional<Run> run = parse_run(word);
        if (!run) {
            throw InputError(words.place(), fmt::format("'{}' is not a number", word.substr(0, 40)),
                             "After its title, a raster holds one number for each cell.");
        }
        runs.push_back(*run);
    }
    return runs;
}

}  // namespace

std::vector<double> parse_raster(const std::string& text, const std::string& file, std::size_t cells,
                                 Log& log) {
    return with_either_comma(file, log, [&](bool decimal_commas) {
        const std::vector<Run> runs = read_runs({text, file, decimal_commas, false});
        if (runs.empty()) {
            throw InputError(file, "the file has no numbers",
                             "Check that it is the right one, and save it again.");
        }
        if (length_of(runs) != static_cast<double>(cells)) {
            throw InputError(
                file,
                fmt::format("the raster has {:.0f} values, and `cells` asks for {}", length_of(runs), cells),
                "Set `cells` to the raster's own counts along each axis, whatever the mesh's are.");
        }
        std::vector<double> values;
        for (const Run& run : runs) {
            values.insert(values.end(), static_cast<std::size_t>(run.repeats), run.value);
        }
        return values;
    });
}

}  // namespace seamflow
