// Tables as spreadsheets, scripts and people write them.
#pragma once

#include <limits>
#include <string>
#include <string_view>
#include <vector>

namespace seamflow {

struct CsvRow {
    std::size_t line = 0;            ///< on which it starts, from 1
    std::vector<std::string> cells;  ///< trimmed, and without the empty ones at the end; never none

    /// Empty beyond the last cell.
    std::string at(std::size_t column) const { return column < cells.size() ? cells[column] : ""; }
};

/// The first `most` rows that hold anything. A cell in double quotes may hold separators, line ends and
/// doubled quotes; any other quote is a letter. With '\n' as the separator there is one column.
std::vector<CsvRow> split_csv(std::string_view text, char separator,
                              std::size_t most = std::numeric_limits<std::size_t>::max());

/// "#DIV/0!", "#N/A", "Err:502" and their kin in other languages.
bool is_spreadsheet_error(std::string_view cell);

}  // namespace seamflow
