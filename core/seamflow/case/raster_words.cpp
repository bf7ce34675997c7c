#include "seamflow/case/raster_words.hpp"

#include <algorithm>
#include <cmath>

#include "seamflow/base/words.hpp"

namespace seamflow {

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

RasterWords::RasterWords(std::string_view text, std::string file, bool decimal_commas, bool slash_ends_line)
    : unread_(text),
      file_(std::move(file)),
      decimal_commas_(decimal_commas),
      slash_ends_line_(slash_ends_line) {
    skip_line();
}

std::string RasterWords::take() {
    if (at_end()) {
        return {};
    }
    line_of_last_word_ = line_;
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
        split(line.substr(0, std::min(line.find('#'), line.find("--"))));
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
