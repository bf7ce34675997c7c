#include "seamflow/study/points_file.hpp"

#include <algorithm>
#include <array>

#include <fmt/core.h>

#include "seamflow/base/csv_input.hpp"
#include "seamflow/base/errors.hpp"
#include "seamflow/base/input_file.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/study/point_columns.hpp"
#include "seamflow/study/summary_rows.hpp"
#include "seamflow/study/table_numbers.hpp"

namespace seamflow {
namespace {

/// Headings are looked for within so many rows and columns.
constexpr std::size_t header_reach = 200;

bool is_numeric_cell(const std::string& cell) {
    return number_in(cell).has_value();
}

bool is_comment_row(const CsvRow& row) {
    return row.cells.front().starts_with('#') && !is_spreadsheet_error(row.cells.front());
}

/// NumPy writes its headings as a comment.
Heading heading_at(const CsvRow& row, std::size_t column) {
    const std::string cell = row.at(column);
    return split_heading(column == 0 && cell.size() > 1 && cell.front() == '#' ? trimmed(cell.substr(1))
                                                                               : cell);
}

/// The headings that mean something.
struct Vocabulary {
    const Node& root;
    const std::vector<std::string>& measured;

    std::optional<std::string> key(const std::string& name) const {
        const std::optional<std::string> column = spelling_among(name, measured);
        const std::optional<std::string> setting = key_named(name, root);
        return column == name || !setting || lower_case(name) == "time" ? column ? column : setting : setting;
    }

    std::vector<std::string> names() const {
        std::vector<std::string> all = parameter_names(root);
        std::ranges::copy_if(measured, std::back_inserter(all),
                             [](const std::string& name) { return !name.starts_with("monitor."); });
        return all;
    }

    std::string description() const {
        return measured.empty() ? "a parameter nor a dotted key"
                                : "a monitor, its sigma, the time, a parameter nor a dotted key";
    }
};

/// As spreadsheets, pandas and R write it.
bool is_missing(const std::string& cell) {
    return std::ranges::count(
               std::array<std::string_view, 9>{"", "<na>", "-", "–", "na", "n/a", "#n/a", "#nv", "nan"},
               lower_case(cell)) > 0;
}

struct TableLayout {
    char separator = '\n';
    std::size_t heading_row = 0;
};

/// Higher for a likelier row of headings: its keys, those spelt exactly, whether it is no comment, and, to
/// name the fault if there are no keys, its cells.
using HeadingScore = std::array<std::size_t, 4>;

HeadingScore heading_score(const CsvRow& row, const Vocabulary& known) {
    std::size_t keys = 0;
    std::size_t exact = 0;
    for (std::size_t column = 0; column < std::min(row.cells.size(), header_reach); ++column) {
        const std::string name = heading_at(row, column).name;
        const std::optional<std::string> key = known.key(name);
        keys += key ? 1 : 0;
        exact += key == name ? 1 : 0;
    }
    return {keys, exact, is_comment_row(row) ? 0U : 1U, keys == 0 ? row.cells.size() : 0};
}

/// The separator and the row with the best headings. They come before the values, and hold no number.
TableLayout find_layout(const std::string& text, const Vocabulary& known) {
    TableLayout best;
    HeadingScore best_score{};
    for (const char separator : {'\n', ';', '\t', ','}) {
        const std::vector<CsvRow> rows = split_csv(text, separator, header_reach);
        bool has_keys = false;
        for (std::size_t index = 0; index < rows.size(); ++index) {
            const Table::Row& cells = rows[index].cells;
            if (std::ranges::none_of(cells, is_numeric_cell)) {
                const HeadingScore score = heading_score(rows[index], known);
                has_keys = has_keys || (score.front() > 0 && !is_comment_row(rows[index]));
                best = score > best_score ? TableLayout{separator, index} : best;
                best_score = std::max(best_score, score);
            } else if (has_keys || std::ranges::all_of(cells, is_numeric_cell)) {
                break;
            }
        }
    }
    return best;
}

class PointReader {
public:
    PointReader(const std::string& text, const std::string& file, const Vocabulary& known, Log& log)
        : file_(file),
          known_(known),
          log_(log),
          layout_(find_layout(text, known)),
          rows_(split_csv(text, layout_.separator)),
          marks_(layout_.separator) {}

    PointTable read() {
        take_headings();
        drop_comments();
        take_units();
        learn_decimal_marks();
        drop_summaries();
        if (rows_.empty()) {
            refuse_empty();
        }
        PointTable table{{{}, std::vector<Table::Row>(rows_.size())},
                         {{}, std::vector<Table::Row>(rows_.size())}};
        for (const CsvRow& row : rows_) {
            if (row.cells.size() > headings_.cells.size()) {
                refuse_stray_value(row);
            }
            table.lines.push_back(row.line);
        }
        for (std::size_t column = 0; column < headings_.cells.size(); ++column) {
            read_column(column, table);
        }
        if (table.values.headings.empty()) {
            throw InputError(
                place(headings_),
                is_data() ? "no heading is a monitor" : "no heading is a parameter or a dotted key",
                suggest("", known_.names()));
        }
        return table;
    }

private:
    bool is_data() const { return !known_.measured.empty(); }
    std::string place(const CsvRow& row) const { return fmt::format("{}:{}", file_, row.line); }

    [[noreturn]] void refuse_empty() const {
        throw InputError(
            file_, is_data() ? "the table has no data" : "the table has no points",
            is_data() ? "Give a row of monitors and conditions, and below it a row for each measurement."
                      : "Give a row of parameters or dotted keys, and a row of values for each point.");
    }

    [[noreturn]] void refuse_stray_value(const CsvRow& row) const {
        throw InputError(place(row), "this row has a value under no heading",
                         "Give its column a heading. With decimal commas, divide the cells by semicolons.");
    }

    void take_headings() {
        if (rows_.empty()) {
            refuse_empty();
        }
        for (std::size_t index = 0; index <= layout_.heading_row; ++index) {
            const CsvRow& row = rows_[index];
            if (std::ranges::all_of(row.cells, is_numeric_cell)) {
                throw InputError(place(row), "values come before any row of keys",
                                 "Start with a row that names a parameter or a dotted key for each column.");
            }
            if (index < layout_.heading_row && !is_comment_row(row)) {
                log_.inform("note: " + place(row) + " is taken for a title");
            }
        }
        headings_ = rows_[layout_.heading_row];
        rows_.erase(rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(layout_.heading_row) + 1);
    }

    /// Under a heading that is no key, "#1" is a label.
    void drop_comments() {
        const bool starts_with_label = !key_at(0);
        std::erase_if(rows_, [&](const CsvRow& row) {
            const std::string& first = row.cells.front();
            const bool is_label = starts_with_label && row.cells.size() > 1 &&
                                  first.find(' ') == std::string::npos &&
                                  heads_labels(heading_at(headings_, 0).name);
            if (is_label || !is_comment_row(row)) {
                return false;
            }
            log_.inform("note: " + place(row) + " starts with #, and is skipped");
            return true;
        });
    }

    /// Only the first row can be one of units, and only if each key has one there, or nothing.
    void take_units() {
        std::size_t units = 0;
        for (std::size_t column = 0; !rows_.empty() && column < headings_.cells.size(); ++column) {
            if (const std::string cell = rows_.front().at(column); key_at(column) && !cell.empty()) {
                if (kind_of_unit(cell, known_.root) == UnitKind::no_unit) {
                    return;
                }
                ++units;
            }
        }
        if (units > 0) {
            units_ = rows_.front();
            rows_.erase(rows_.begin());
            log_.inform("note: " + place(units_) + " is taken for a row of units");
        }
    }

    void learn_decimal_marks() {
        for (std::size_t column = 0; column < headings_.cells.size(); ++column) {
            if (key_at(column)) {
                std::ranges::for_each(rows_, [&](const CsvRow& row) { marks_.learn_from(row.at(column)); });
            }
        }
    }

    ColumnRole role_of(std::size_t column) const {
        const std::optional<std::string> key = key_at(column);
        if (!key) {
            return ColumnRole::remark;
        }
        if (*key == "time" || std::ranges::count(known_.measured, *key) == 0) {
            return ColumnRole::condition;
        }
        return key->ends_with("_sigma") ? ColumnRole::sigma : ColumnRole::measured;
    }

    void drop_summaries() {
        std::vector<ColumnRole> roles(headings_.cells.size());
        for (std::size_t column = 0; column < roles.size(); ++column) {
            roles[column] = role_of(column);
        }
        for (const auto& [row, reason, is_certain] :
             find_summary_rows(rows_, roles, parameter_names(known_.root))) {
            const std::string text = fmt::format("{} {}, and is skipped", place(rows_[row]), reason);
            if (is_certain) {
                log_.inform("note: " + text);
            } else {
                log_.warn("summary_row", text +
                                             " as no measurement; start it with # if that is right, and else "
                                             "reword it or move it among the others");
            }
            rows_[row].cells.clear();
        }
        std::erase_if(rows_, [](const CsvRow& row) { return row.cells.empty(); });
    }

    std::optional<std::string> key_at(std::size_t column) const {
        return known_.key(heading_at(headings_, column).name);
    }

    void read_column(std::size_t column, PointTable& table) {
        if (const std::optional<std::string> key = key_at(column)) {
            note_spelling_and_unit(column, *key);
            table.values.headings.push_back(*key);
            for (std::size_t row = 0; row < rows_.size(); ++row) {
                table.values.rows[row].push_back(value_of(*key, rows_[row], column));
            }
            return;
        }
        const auto filled =
            std::ranges::find_if(rows_, [&](const CsvRow& row) { return !row.at(column).empty(); });
        const std::string& heading = headings_.cells[column];
        if (heading.empty() && filled == rows_.end()) {
            return;
        }
        if (heading.empty() && (column > 0 || !starts_with_index())) {
            refuse_stray_value(*filled);
        }
        if (!heading.empty()) {
            refuse_misspelt_key(column);
        }
        table.remarks.headings.push_back(heading.empty() ? "index" : heading);
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            table.remarks.rows[row].push_back(rows_[row].at(column));
        }
        log_.inform(fmt::format("note: {}: the column '{}' sets nothing{}", place(headings_),
                                table.remarks.headings.back(),
                                is_data() ? "" : ", and is copied to the results"));
    }

    /// As pandas and R write it: whole numbers or names, and no heading.
    bool starts_with_index() const {
        return std::ranges::all_of(rows_, [](const CsvRow& row) {
            const std::string& cell = row.cells.front();
            return !cell.empty() &&
                   (!is_numeric_cell(cell) || cell.find_first_not_of("0123456789") == std::string::npos);
        });
    }

    /// A column of numbers, or one headed almost like a key, was meant to set something.
    void refuse_misspelt_key(std::size_t column) const {
        const std::string name = heading_at(headings_, column).name;
        if (heads_labels(name)) {
            return;
        }
        const std::optional<std::string> meant = key_meant_by(name, known_.root);
        if (meant || is_data() ||
            std::ranges::any_of(rows_, [&](const CsvRow& row) { return is_numeric_cell(row.at(column)); })) {
            throw InputError(
                place(headings_), "'" + name + "' is neither " + known_.description(),
                (meant && !is_data() ? "Did you mean '" + *meant + "'?" : suggest(name, known_.names())) +
                    (is_data() ? " To have the column left aside"
                               : " To have the column copied to the results") +
                    ", head it 'remark'.");
        }
    }

    void note_spelling_and_unit(std::size_t column, const std::string& key) {
        const Heading heading = heading_at(headings_, column);
        if (heading.name != key) {
            log_.inform(fmt::format("note: {}: '{}' is taken for '{}'", place(headings_), heading.name, key));
        }
        for (const std::string& unit : {heading.unit, units_.at(column)}) {
            if (!unit.empty() && kind_of_unit(unit, {}) != UnitKind::si) {
                log_.warn(
                    "column_unit",
                    fmt::format("{}: the values of {} are not converted from {}; the case must expect them "
                                "so, or else give them in SI units",
                                file_, key, unit));
            }
        }
    }

    /// A number in TOML's spelling; anything else as it is, but for a spreadsheet's apostrophe before a sign.
    std::string value_of(const std::string& key, const CsvRow& row, std::size_t column) const {
        const std::string cell = row.at(column);
        if (is_data() && is_missing(cell)) {
            return "";
        }
        if (cell.empty()) {
            throw InputError(place(row), "this row has no value for " + key,
                             "Fill the cell, or start the row with # to skip it.");
        }
        if (is_spreadsheet_error(cell)) {
            throw InputError(place(row), fmt::format("{} is {}, a spreadsheet's error", key, cell),
                             "Mend that cell's formula, or delete the row.");
        }
        const std::optional<double> number = number_in(cell);
        if (const char mark = marks_.doubtful_mark(cell); mark != 0) {
            throw InputError(place(row),
                             fmt::format("the {} in '{}' may mark decimals or thousands",
                                         mark == '.' ? "point" : "comma", cell),
                             "Write it with no mark for thousands, or with other than three decimals.");
        }
        const bool is_guarded = (cell.starts_with("'-") || cell.starts_with("'+")) && !cell.ends_with('\'');
        return number ? fmt::format("{}", *number) : cell.substr(is_guarded ? 1 : 0);
    }

    const std::string& file_;
    Vocabulary known_;
    Log& log_;
    TableLayout layout_;
    std::vector<CsvRow> rows_;
    DecimalMarks marks_;
    CsvRow headings_;
    CsvRow units_;
};

}  // namespace

PointTable parse_points(const std::string& text, const std::string& file, const Node& root, Log& log,
                        const std::vector<std::string>& measured) {
    return PointReader(text, file, {root, measured}, log).read();
}

PointTable read_points(const std::filesystem::path& file, const std::string& flag, const Node& root, Log& log,
                       const std::vector<std::string>& measured) {
    const auto refuse_beyond_limit = [&](std::uintmax_t size) {
        if (size > 32U << 20U) {
            throw InputError(file.string(), "a table of points may have at most 32 MiB",
                             "Split it into several.");
        }
    };
    std::error_code has_no_size;
    if (const auto size = std::filesystem::file_size(file, has_no_size); !has_no_size) {
        refuse_beyond_limit(size);
    }
    const std::string text = read_text(file, flag);
    refuse_beyond_limit(has_no_size ? text.size() : 0);
    return parse_points(text, file.string(), root, log, measured);
}

}  // namespace seamflow
