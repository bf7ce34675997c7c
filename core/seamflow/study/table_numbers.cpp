#include "seamflow/study/table_numbers.hpp"

#include <algorithm>
#include <cmath>

#include "seamflow/base/words.hpp"

namespace seamflow {
namespace {

constexpr const char* decimal_digits = "0123456789";
constexpr std::size_t group_digits = 3;

std::string with_plain_signs(std::string cell) {
    for (const auto& [typeset, plain] : {std::pair<std::string_view, const char*>{"−", "-"}, {"’", "'"}}) {
        for (std::size_t at = cell.find(typeset); at != std::string::npos; at = cell.find(typeset, at)) {
            cell.replace(at, typeset.size(), plain);
        }
    }
    return cell;
}

/// The first digits of a number, if they stand in groups of three.
struct DigitGroups {
    char mark = 0;
    int marks = 0;
    std::size_t end = 0;

    /// One point or comma with nothing after its group may as well be decimal.
    bool is_ambiguous(const std::string& cell) const {
        return marks == 1 && end == cell.size() && (mark == '.' || mark == ',');
    }
};

DigitGroups groups_in(const std::string& cell) {
    const std::size_t start = cell.find_first_of("+-") == 0 ? 1 : 0;
    const auto end_of_digits = [&](std::size_t from) {
        return std::min(cell.find_first_not_of(decimal_digits, from), cell.size());
    };
    DigitGroups groups{.end = end_of_digits(start)};
    if (groups.end == start || groups.end > start + group_digits || cell[start] == '0' ||
        cell.find_first_of(".,' ", groups.end) != groups.end) {
        return {};
    }
    groups.mark = cell[groups.end];
    while (cell[groups.end] == groups.mark &&
           end_of_digits(groups.end + 1) == groups.end + 1 + group_digits) {
        ++groups.marks;
        groups.end += 1 + group_digits;
    }
    const char next = cell[groups.end];
    return next == '\0' || (next != groups.mark && (next == '.' || next == ',')) ? groups : DigitGroups();
}

/// Without what surely marks thousands.
std::string ungrouped(const std::string& written) {
    std::string cell = with_plain_signs(written);
    if (const DigitGroups groups = groups_in(cell); groups.marks > 0 && !groups.is_ambiguous(cell)) {
        std::erase(cell, groups.mark);
    }
    return cell;
}

}  // namespace

std::optional<double> number_in(const std::string& cell) {
    std::string plain = ungrouped(cell);
    std::ranges::replace(plain, ',', '.');
    return parse_number(plain);
}

double rounding_of(const std::string& cell) {
    const std::string plain = ungrouped(cell);
    const std::size_t end = std::min(plain.find_first_of("eEdD"), plain.size());
    const std::size_t mark = plain.find_first_of(".,");
    const double decimals = mark < end ? static_cast<double>(end - mark - 1) : 0;
    const double exponent = end < plain.size() ? parse_number(plain.substr(end + 1)).value_or(0) : 0;
    return std::pow(10.0, exponent - decimals) / 2;
}

void DecimalMarks::learn_from(const std::string& cell) {
    const std::string plain = ungrouped(cell);
    const std::size_t mark = plain.find_first_of(".,");
    if (mark != std::string::npos && decimal_.find(plain[mark]) == std::string::npos && number_in(cell) &&
        !groups_in(plain).is_ambiguous(plain)) {
        decimal_ += plain[mark];
    }
}

char DecimalMarks::doubtful_mark(const std::string& cell) const {
    const std::string plain = with_plain_signs(cell);
    const DigitGroups groups = groups_in(plain);
    // Without one kind of evidence, semicolons go with decimal commas, and other separators with points.
    const char decimal = decimal_.size() == 1 ? decimal_.front() : separator_ == ';' ? ',' : '.';
    return groups.is_ambiguous(plain) && groups.mark != decimal ? groups.mark : '\0';
}

}  // namespace seamflow
