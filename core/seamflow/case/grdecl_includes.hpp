#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace seamflow {

struct WholeDeck {
    std::string text;  ///< with marks from which RasterWords tells each line's file and number
    std::vector<std::filesystem::path> included;
};

/// The text of an Eclipse file, with the files that INCLUDE names in their places. Their paths count from
/// this file's folder. Those of the sections PROPS, SUMMARY and SCHEDULE hold no rock, and are not opened.
WholeDeck with_includes(std::string text, const std::string& file);

}  // namespace seamflow
