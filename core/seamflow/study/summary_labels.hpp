#pragma once

#include <optional>
#include <string>

namespace seamflow {

/// `other` is a median, a spread or a count.
enum class Statistic { sum, mean, least, greatest, other };

struct SummaryLabel {
    Statistic statistic;
    std::string text;
    bool is_whole_cell;  ///< and not one word of a remark, as in "mean of two readings"
};

/// What a cell such as "Total", "Mittelwert:" or "Std. dev." announces.
std::optional<SummaryLabel> summary_label_in(const std::string& cell);

}  // namespace seamflow
