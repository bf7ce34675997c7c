#include "seamflow/study/points_file.hpp"

#include <algorithm>
#include <cctype>
#include <sstream>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/index.hpp"
#include "seamflow/base/words.hpp"

namespace seamflow {
namespace {

std::vector<std::string> lines_of(const std::string& text) {
    std::vector<std::string> lines;
    std::istringstream stream(text);
    for (std::string line; std::getline(stream, line);) {
        lines.push_back(line);
    }
    return lines;
}

/// Without the empty cells at the end.
Table::Row cells_of(const std::string& line, char separator) {
    Table::Row cells(1);
    bool is_quoted = false;
    for (std::size_t at = 0; at < line.size(); ++at) {
        if (line[at] == '"' && is_quoted && line[at + 1] == '"') {
            cells.back() += line[at++];
        } else if (line[at] == '"') {
            is_quoted = !is_quoted;
        } else if (line[at] == separator && !is_quoted) {
            cells.emplace_back();
        } else {
            cells.back() += line[at];
        }
    }
    std::ranges::transform(cells, cells.begin(), trimmed);
    while (!cells.empty() && cells.back().empty()) {
        cells.pop_back();
    }
    return cells;
}

bool is_key(const std::string& cell) {
    const auto is_letter = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '_' || letter == '.';
    };
    return !cell.empty() && std::isdigit(static_cast<unsigned char>(cell.front())) == 0 &&
           std::ranges::all_of(cell, is_letter);
}

/// The separator that the last row of data uses. A table of one column has none, and its commas are decimal.
char separator_of(const std::vector<std::string>& lines) {
    const auto last = std::find_if(lines.rbegin(), lines.rend(), [](const std::string& line) {
        return line.find_first_not_of(" \t\r,;\"") != std::string::npos && line.front() != '#';
    });
    for (const char separator : {';', '\t', ','}) {
        const auto heads_columns = [&](const std::string& line) {
            const Table::Row cells = cells_of(line, separator);
            return trimmed(line).find(separator) != std::string::npos && std::ranges::any_of(cells, is_key);
        };
        if (last != lines.rend() && trimmed(*last).find(separator) != std::string::npos &&
            std::ranges::any_of(lines, heads_columns)) {
            return separator;
        }
    }
    return '\n';
}

/// A number in TOML's spelling; anything else as it is.
std::string normalized(const std::string& cell, char separator, const std::string& place) {
    std::string digits = cell;
    std::ranges::replace(digits, ',', '.');
    const std::optional<double> number = parse_number(digits);
    const std::size_t comma = cell.find(',');
    if (number && comma != std::string::npos && comma + 4 == cell.size() &&
        cell.find_first_of("eEdD") == std::string::npos && std::abs(*number) >= 1 && separator != ';') {
        throw InputError(place, "the comma in '" + cell + "' may mark decimals or thousands",
                         "Write it with a decimal point, and no mark for thousands.");
    }
    return number ? fmt::format("{}", *number) : cell;
}

Table::Row data_row(Table::Row cells, const Table::Row& headings, char separator, const std::string& place) {
    const auto is_empty = [](const std::string& cell) { return cell.empty(); };
    if (!std::ranges::equal(cells, headings, {}, is_empty, is_empty)) {
        throw InputError(place, "this row does not have one value under each key",
                         "Fill every cell. With decimal commas, divide the cells by semicolons.");
    }
    std::erase(cells, "");
    std::ranges::transform(cells, cells.begin(),
                           [&](const std::string& cell) { return normalized(cell, separator, place); });
    return cells;
}

}  // namespace

Table parse_points(const std::string& text, const std::string& file, Log& log) {
    const std::vector<std::string> lines = lines_of(text);
    const char separator = separator_of(lines);
    Table table;
    for (Index line = 0; line < count(lines); ++line) {
        const Table::Row cells = cells_of(lines[line], separator);
        const std::string place = fmt::format("{}:{}", file, line + 1);
        if (cells.empty() || cells.front().starts_with('#')) {
            continue;
        }
        const bool holds_keys =
            std::ranges::all_of(cells, [](const std::string& cell) { return cell.empty() || is_key(cell); });
        if (holds_keys && table.rows.empty() && cells.size() > table.headings.size()) {
            table.headings = cells;
        } else if (!table.headings.empty()) {
            table.rows.push_back(data_row(cells, table.headings, separator, place));
        } else if (std::ranges::any_of(
                       cells, [](const std::string& cell) { return parse_number(cell).has_value(); })) {
            throw InputError(place, "values come before any row of keys",
                             "Start with a row that names a parameter or a dotted key for each column.");
        } else {
            log.inform("note: " + place + " is taken for a title");
        }
    }
    if (table.rows.empty()) {
        throw InputError(file, "the table has no points",
                         "Give a row of parameters or dotted keys, and a row of values for each point.");
    }
    std::erase(table.headings, "");
    return table;
}

}  // namespace seamflow
