#include "seamflow/study/summary_rows.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "seamflow/base/geometry.hpp"
#include "seamflow/study/summary_labels.hpp"
#include "seamflow/study/table_numbers.hpp"

namespace seamflow {
namespace {

/// However few digits it has, a statistic must be right to this share.
constexpr double coarsest_rounding = 5e-3;

/// A row often equals the sum or the mean of two others by chance, as in 1, 2, 3.
constexpr int telling_rows = 3;

/// Two readings whose ratios to their conditions agree to this share lie on a line through zero.
constexpr double proportional_within = 0.05;

/// Of one column's numbers in some rows.
struct Tally {
    int values = 0;
    int nonzero = 0;
    double sum = 0;
    double rounding = 0;  ///< of the sum
    double least = infinity;
    double greatest = -infinity;

    void add(const std::string& cell) {
        if (const std::optional<double> value = number_in(cell)) {
            ++values;
            nonzero += *value == 0 ? 0 : 1;
            sum += *value;
            rounding += rounding_of(cell);
            least = std::min(least, *value);
            greatest = std::max(greatest, *value);
        }
    }

    bool gives(Statistic statistic, double value, double own_rounding) const {
        const double expected = std::array<double, 5>{sum, sum / values, least, greatest, NAN}.at(
            static_cast<std::size_t>(statistic));
        const double slack = own_rounding + (statistic == Statistic::sum ? rounding : rounding / values);
        constexpr double round_off = 1e-12;
        return std::abs(value - expected) <=
               std::clamp(slack, round_off * std::abs(value), coarsest_rounding * std::abs(value));
    }
};

using Tallies = std::vector<Tally>;

/// How a row agrees with a statistic of other rows.
struct Agreement {
    int rows = 0;     ///< the fewest that it is made of, in any column; zero if the row disagrees
    int columns = 0;  ///< in which it is more than a repeated value
    bool has_measured = false;
    bool is_proportional = true;  ///< the other rows are multiples of each other
};

class SummarySearch {
public:
    SummarySearch(const std::vector<CsvRow>& rows, const std::vector<ColumnRole>& roles,
                  const std::vector<std::string>& parameters)
        : rows_(rows),
          roles_(roles),
          is_data_(std::ranges::count(roles, ColumnRole::measured) > 0),
          above_(roles.size()),
          block_(roles.size()) {
        for (const CsvRow& row : rows) {
            labels_.push_back(label_of(row, parameters));
            end_of_values_ =
                labels_.back() && labels_.back()->is_whole_cell ? end_of_values_ : labels_.size();
        }
        // A label that all rows share says how each was measured.
        if (std::ranges::all_of(labels_, [&](const auto& label) {
                return label && label->statistic == labels_.front()->statistic;
            })) {
            std::ranges::fill(labels_, std::nullopt);
            end_of_values_ = labels_.size();
        }
    }

    std::vector<SummaryRow> find() {
        std::vector<SummaryRow> found;
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            const bool follows_summary = !found.empty() && found.back().row + 1 == row;
            if (const std::optional<SummaryRow> summary = judge(row, follows_summary)) {
                found.push_back(*summary);
                continue;
            }
            if (follows_summary) {
                block_ = Tallies(roles_.size());
            }
            add(row, block_);
            add(row, above_);
        }
        return found;
    }

private:
    ColumnRole role(std::size_t column) const {
        return column < roles_.size() ? roles_[column] : ColumnRole::remark;
    }

    /// Under a key, text is an expression unless it is a label and nothing else.
    std::optional<SummaryLabel> label_of(const CsvRow& row,
                                         const std::vector<std::string>& parameters) const {
        std::optional<SummaryLabel> best;
        for (std::size_t column = 0; column < row.cells.size(); ++column) {
            const std::string& cell = row.cells[column];
            const std::optional<SummaryLabel> label = number_in(cell) ? std::nullopt : summary_label_in(cell);
            const auto is_used = [&](const std::string& name) { return cell == name || cell == '-' + name; };
            if (label && (role(column) == ColumnRole::remark || std::ranges::none_of(parameters, is_used)) &&
                (!best || !best->is_whole_cell)) {
                best = label;
            }
        }
        return best;
    }

    /// Such a row could not be used anyway.
    bool has_label_under_key(std::size_t row) const {
        for (std::size_t column = 0; column < roles_.size(); ++column) {
            if (role(column) != ColumnRole::remark && rows_[row].at(column) == labels_[row]->text) {
                return true;
            }
        }
        return false;
    }

    void add(std::size_t row, Tallies& tallies) const {
        for (std::size_t column = 0; column < roles_.size(); ++column) {
            tallies[column].add(rows_[row].at(column));
        }
    }

    Agreement agreement(std::size_t row, Statistic statistic, const Tallies& tallies) const {
        Agreement result;
        double first_ratio = NAN;
        for (std::size_t column = 0; column < roles_.size(); ++column) {
            const std::string cell = rows_[row].at(column);
            const std::optional<double> value = number_in(cell);
            const Tally& tally = tallies[column];
            if (!value || role(column) == ColumnRole::remark || role(column) == ColumnRole::sigma ||
                (tally.least == *value && tally.greatest == *value)) {
                continue;
            }
            if (!tally.gives(statistic, *value, rounding_of(cell))) {
                return {};
            }
            result.rows = ++result.columns == 1 ? tally.nonzero : std::min(result.rows, tally.nonzero);
            result.has_measured = result.has_measured || role(column) == ColumnRole::measured;
            const double ratio = tally.least / tally.greatest;
            first_ratio = result.columns == 1 ? ratio : first_ratio;
            result.is_proportional =
                result.is_proportional && std::abs(ratio / first_ratio - 1) < proportional_within;
        }
        return result;
    }

    /// The best with the rows since the last summary, with all above, and for the first row with those below.
    Agreement best_agreement(std::size_t row, Statistic statistic) const {
        if (row > 0) {
            return std::ranges::max({agreement(row, statistic, block_), agreement(row, statistic, above_)},
                                    {}, &Agreement::rows);
        }
        Tallies below(roles_.size());
        for (std::size_t other = 1; other < end_of_values_; ++other) {
            add(other, below);
        }
        return agreement(row, statistic, below);
    }

    std::optional<SummaryRow> judge(std::size_t row, bool follows_summary) const {
        const std::optional<SummaryLabel>& label = labels_[row];
        if (!label) {
            return is_data_ ? judge_numbers(row) : std::nullopt;
        }
        const std::string reason = "is labelled '" + label->text + "'";
        const int rows_needed =
            label->statistic == Statistic::sum || (is_data_ && label->statistic == Statistic::mean)
                ? 2
                : telling_rows;
        if (best_agreement(row, label->statistic).rows >= rows_needed ||
            (label->is_whole_cell && has_label_under_key(row))) {
            return SummaryRow{row, reason, true};
        }
        // "max" may as well describe a measurement, and so may "mean" among the values.
        const bool is_extreme =
            label->statistic == Statistic::least || label->statistic == Statistic::greatest;
        const bool stands_apart =
            follows_summary || (!is_extreme && (row >= end_of_values_ || label->statistic == Statistic::sum));
        if (is_data_ && label->is_whole_cell && end_of_values_ > 0 && stands_apart) {
            return SummaryRow{row, reason, follows_summary && !is_extreme};
        }
        return is_data_ ? judge_numbers(row) : std::nullopt;
    }

    std::optional<SummaryRow> judge_numbers(std::size_t row) const {
        const bool is_last = row + 1 >= end_of_values_;
        if (const Agreement sum = best_agreement(row, Statistic::sum);
            sum.has_measured && !sum.is_proportional &&
            (sum.rows >= telling_rows || (sum.rows > 1 && is_last))) {
            return SummaryRow{row, "holds the sums of other rows"};
        }
        // The mean of repeated readings, or of points on a line through zero, is as good as any of them.
        if (const Agreement mean = best_agreement(row, Statistic::mean);
            mean.has_measured && mean.rows >= telling_rows && mean.columns > 1 && !mean.is_proportional) {
            return SummaryRow{row, "holds the means of other rows"};
        }
        return std::nullopt;
    }

    const std::vector<CsvRow>& rows_;
    const std::vector<ColumnRole>& roles_;
    bool is_data_;
    std::vector<std::optional<SummaryLabel>> labels_;
    std::size_t end_of_values_ = 0;  ///< from here on, all rows are labelled
    Tallies above_;
    Tallies block_;  ///< of the last rows that no summary divides
};

}  // namespace

std::vector<SummaryRow> find_summary_rows(const std::vector<CsvRow>& rows,
                                          const std::vector<ColumnRole>& roles,
                                          const std::vector<std::string>& parameters) {
    return SummarySearch(rows, roles, parameters).find();
}

}  // namespace seamflow
