#include "seamflow/case/raster_words.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <cmath>

#include "seamflow/base/csv_input.hpp"
#include "seamflow/base/words.hpp"

namespace seamflow {
namespace {

/// ASCII's record separator, which no editor writes.
constexpr char origin_sign = '\x1E';

/// A spreadsheet's error, such as #N/A, is a word and no comment.
std::size_t start_of_comment(std::string_view line) {
    std::size_t hash = line.find('#');
    while (hash != std::string_view::npos &&
           is_spreadsheet_error(line.substr(hash, line.find_first_of(" \t\r,;\"", hash) - hash))) {
        hash = line.find('#', hash + 1);
    }
    return std::min(hash, line.find("--"));
}

}  // namespace

std::optional<Run> parse_run(std::string_view word) {
    const std::size_t star = word.find('*');
    const std::optional<double> value = parse_number(word.substr(star + 1));
    const std::optional<double> repeats =
        star == std::string_view::npos ? 1.0 : parse_number(word.substr(0, star));
    if (!value || !repeats || *repeats < 1 || *repeats != std::floor(*repeats)) {
        return std::nullopt;
    }
    return Run{*repeats, *value};
}

double length_of(const std::vector<Run>& runs) {
    double length = 0;
    for (const Run& run : runs) {
        length += run.repeats;
    }
    return length;
}

void report_decimal_commas(std::string_view text, const std::string& file, Log& log) {
    constexpr std::size_t digits_in_group = 3;
    bool may_mark_thousands = true;
    for (std::size_t at = text.find(',', 1); at != std::string_view::npos; at = text.find(',', at + 1)) {
        const std::size_t digits =
            std::min(text.find_first_not_of("0123456789", at + 1), text.size()) - at - 1;
        const bool follows_digit = std::isdigit(static_cast<unsigned char>(text[at - 1])) != 0;
        may_mark_thousands =
            may_mark_thousands && (!follows_digit || digits == 0 || digits == digits_in_group);
    }
    if (may_mark_thousands) {
        log.warn("decimal_comma",
                 file + " is read with its commas as decimal marks; if they mark thousands, remove them");
    } else {
        log.inform("note: " + file + " is read with its commas as decimal marks");
    }
}

std::string origin_mark(const std::string& file, std::size_t lines_before) {
    return origin_sign + std::to_string(lines_before) + ' ' + file + '\n';
}

RasterWords::RasterWords(std::string_view text, std::string file, bool decimal_commas, bool slash_ends_line)
    : unread_(text),
      file_(std::move(file)),
      decimal_commas_(decimal_commas),
      slash_ends_line_(slash_ends_line),
      file_of_last_word_(file_) {
    skip_line();
}

std::string RasterWords::take() {
    if (at_end()) {
        return {};
    }
    if (position_ == 0) {
        file_of_last_word_ = file_;
        line_of_last_word_ = line_;
    }
    std::string word = std::move(words_[position_]);
    if (++position_ == words_.size()) {
        skip_line();
    }
    return word;
}

void RasterWords::skip_line() {
    words_.clear();
    position_ = 0;
    while (words_.empty() && !unread_.empty()) {
        const std::string_view line = unread_.substr(0, unread_.find('\n'));
        unread_.remove_prefix(std::min(line.size() + 1, unread_.size()));
        ++line_;
        if (line.starts_with(origin_sign)) {
            std::from_chars(line.data() + 1, line.data() + line.size(), line_);
            file_ = line.substr(line.find(' ') + 1);
        } else {
            split(line.substr(0, start_of_comment(line)));
        }
    }
}

void RasterWords::split(std::string_view line) {
    const std::size_t slash = slash_ends_line_ ? line.find('/') : std::string_view::npos;
    std::string text = with_plain_spaces(line.substr(0, slash));
    std::ranges::replace(text, ',', decimal_commas_ ? '.' : ' ');
    const char* separators = slash_ends_line_ ? " \t\r\f\v;\"'" : " \t\r\f\v;\"";
    for (std::size_t start = text.find_first_not_of(separators); start != std::string::npos;) {
        const std::size_t end = text.find_first_of(separators, start);
        words_.push_back(text.substr(start, end - start));
        start = text.find_first_not_of(separators, end);
    }
    if (slash != std::string_view::npos) {
        words_.emplace_back("/");
    }
}

}  // namespace seamflow
