// What plain rasters and Eclipse's files have in common: words, repeated numbers and two kinds of comma.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/log.hpp"

namespace seamflow {

/// `value`, or `repeats*value`.
struct Run {
    double repeats;
    double value;
};

std::optional<Run> parse_run(std::string_view word);

/// How many values the runs stand for.
double length_of(const std::vector<Run>& runs);

/// A line that tells RasterWords where the text after it comes from.
std::string origin_mark(const std::string& file, std::size_t lines_before);

/// The words of a text, between blanks, semicolons, quotes and commas. `#` and `--` start comments.
class RasterWords {
public:
    /// With `slash_ends_line`, a slash is a word, and the rest of its line a comment.
    RasterWords(std::string_view text, std::string file, bool decimal_commas, bool slash_ends_line);

    bool at_end() const { return words_.empty(); }

    /// From the next word on.
    std::span<const std::string> rest_of_line() const { return std::span(words_).subspan(position_); }

    /// Empty at the end.
    std::string_view peek() const { return at_end() ? std::string_view() : words_[position_]; }
    std::string take();
    void skip_line();

    /// "file:line" of the last word that was taken.
    std::string place() const { return file_of_last_word_ + ":" + std::to_string(line_of_last_word_); }

private:
    void split(std::string_view line);

    std::string_view unread_;
    std::string file_;
    bool decimal_commas_;
    bool slash_ends_line_;
    std::vector<std::string> words_;  ///< of one line
    std::size_t position_ = 0;
    std::size_t line_ = 0;
    std::string file_of_last_word_;
    std::size_t line_of_last_word_ = 1;
};

/// A note; or a warning if the commas could as well mark thousands.
void report_decimal_commas(std::string_view text, const std::string& file, Log& log);

/// `parse(false)`; or, if only that succeeds, `parse(true)`, which is to take commas as decimal marks.
template <class Parse>
auto with_either_comma(std::string_view text, const std::string& file, Log& log, const Parse& parse) {
    try {
        return parse(false);
    } catch (const InputError& first_error) {
        try {
            auto result = parse(true);
            report_decimal_commas(text, file, log);
            return result;
        } catch (const InputError&) {
            throw first_error;
        }
    }
}

}  // namespace seamflow
