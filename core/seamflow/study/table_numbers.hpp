// Numbers in the cells of a table, as spreadsheets of any country write them.
#pragma once

#include <optional>
#include <string>

namespace seamflow {

/// With a decimal point or comma, and either kind of minus. Thousands may be marked where that can be taken
/// for nothing else, as in 1.385,5 or 1,385,000 or 1 385.
std::optional<double> number_in(const std::string& cell);

/// Half a unit of the last digit of a cell that holds a number.
double rounding_of(const std::string& cell);

/// Tells 7.512 from seven thousand by the other numbers of its table.
class DecimalMarks {
public:
    explicit DecimalMarks(char separator) : separator_(separator) {}

    void learn_from(const std::string& cell);

    /// The point or comma in this cell, if it may mark thousands; else zero.
    char doubtful_mark(const std::string& cell) const;

private:
    char separator_;
    std::string decimal_;  ///< the marks that some cell shows to be decimal
};

}  // namespace seamflow
