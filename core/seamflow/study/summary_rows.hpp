// The rows of totals, means and the like that spreadsheets put among a table's values.
#pragma once

#include <string>
#include <vector>

#include "seamflow/base/csv_input.hpp"

namespace seamflow {

enum class ColumnRole { remark, condition, measured, sigma };

struct SummaryRow {
    std::size_t row = 0;
    std::string reason;       ///< such as "holds the sum of other rows"
    bool is_certain = false;  ///< both its label and its numbers say so
};

/// In their order. `parameters` are no labels, since an expression may use them. A table without measured
/// columns is a sweep's, where one point too many does no harm; it loses only the rows that are certain.
std::vector<SummaryRow> find_summary_rows(const std::vector<CsvRow>& rows,
                                          const std::vector<ColumnRole>& roles,
                                          const std::vector<std::string>& parameters);

}  // namespace seamflow
