#include "seamflow/study/fit/lab_data.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"

namespace seamflow {
namespace {

constexpr const char* sigma_ending = "_sigma";

class LabReader {
public:
    LabReader(const PointTable& table, const LabContext& context) : table_(table), context_(context) {}

    LabData read() {
        sort_columns();
        for (std::size_t row = 0; row < table_.values.rows.size(); ++row) {
            read_row(row);
        }
        if (result_.data.size() < context_.fitted.size()) {
            throw InputError(
                context_.file,
                fmt::format("{} measured values cannot determine {} parameters", result_.data.size(),
                            context_.fitted.size()),
                "Add data, or vary fewer parameters. The monitors are " + join(context_.monitors) + ".");
        }
        fill_sigmas();
        return std::move(result_);
    }

private:
    std::string place(std::size_t row) const {
        return fmt::format("{}:{}", context_.file, table_.lines[row]);
    }

    void sort_columns() {
        const std::vector<std::string> names = measurable(context_.monitors);
        for (std::size_t column = 0; column < table_.values.headings.size(); ++column) {
            const std::string& heading = table_.values.headings[column];
            const bool is_measured = std::ranges::count(names, heading) > 0;
            const std::string name = is_measured && heading.starts_with("monitor.")
                                         ? heading.substr(heading.find('.') + 1)
                                         : heading;
            if (!(is_measured ? measured_ : conditions_).emplace(name, column).second) {
                throw InputError(context_.file, "two columns are headed '" + name + "'",
                                 "Give repeated measurements rows of their own.");
            }
            if (!is_measured && std::ranges::count(context_.fitted, name.starts_with("parameters.")
                                                                        ? name.substr(name.find('.') + 1)
                                                                        : name) > 0) {
                throw InputError(context_.file, "'" + name + "' is both a condition here and fitted",
                                 "Leave out either the column or its --vary.");
            }
        }
        for (const std::string& monitor : context_.monitors) {
            if (measured_.contains(monitor + sigma_ending) && !measured_.contains(monitor) &&
                std::ranges::count(context_.monitors, monitor + sigma_ending) == 0) {
                throw InputError(
                    context_.file,
                    fmt::format("there is a column '{0}{1}', but none '{0}'", monitor, sigma_ending),
                    "Add the measured values, or leave out their errors.");
            }
        }
    }

    /// NaN if it is missing.
    double number_at(std::size_t row, const std::string& name) const {
        const std::string cell = measured_.contains(name) ? table_.values.rows[row][measured_.at(name)] : "";
        const std::optional<double> number = parse_number(cell);
        if (!cell.empty() && !number) {
            throw InputError(
                place(row), fmt::format("{} is '{}', which is no number", name, cell),
                "Write the number alone, in SI units. Leave the cell empty if the value is missing.");
        }
        return number.value_or(NAN);
    }

    void read_row(std::size_t row) {
        for (const std::string& monitor : context_.monitors) {
            const double value = number_at(row, monitor);
            const double sigma = number_at(row, monitor + sigma_ending);
            if (std::isnan(value)) {
                continue;
            }
            if (sigma <= 0) {
                throw InputError(
                    place(row), fmt::format("{}{} is {:g}", monitor, sigma_ending, sigma),
                    "A standard error is positive. For a reading of zero, give the instrument's resolution.");
            }
            const Index experiment = experiment_of(row);
            const double time = time_of(row, ends_[experiment]);
            result_.experiments[experiment].last_time =
                std::max(result_.experiments[experiment].last_time, time);
            result_.data.push_back({experiment, monitor, table_.lines[row], time, value, sigma});
        }
    }

    Index experiment_of(std::size_t row) {
        Experiment experiment;
        for (const auto& [key, column] : conditions_) {
            if (table_.values.rows[row][column].empty()) {
                throw InputError(place(row), "this row has a measurement, but no value for " + key,
                                 "Fill the cell, or start the row with # to skip it.");
            }
            experiment.conditions.push_back({key, table_.values.rows[row][column], "--data"});
        }
        const auto [known, is_new] = numbers_.emplace(experiment.description(), count(result_.experiments));
        if (is_new) {
            try {
                const Case setup = context_.case_with(experiment.conditions);
                ends_.push_back(setup.time ? setup.time->end : 0);
                result_.is_transient = setup.time.has_value();
            } catch (const InputError& error) {
                throw InputError(place(row), "the case refuses these conditions:", error.what());
            }
            result_.experiments.push_back(std::move(experiment));
        }
        return known->second;
    }

    double time_of(std::size_t row, double end) const {
        if (!measured_.contains("time")) {
            return end;
        }
        if (end == 0) {
            throw InputError(context_.file, "the data have times, but the case is steady",
                             "Give the case a [time] table, or head that column 'remark'.");
        }
        const double time = number_at(row, "time");
        if (std::isnan(time)) {
            throw InputError(place(row), "this row has a measurement, but no time",
                             "Fill the cell, or start the row with # to skip it.");
        }
        if (time < 0 || time > end * (1 + 1e-9)) {
            throw InputError(
                place(row),
                fmt::format("the time {:g} s lies outside the run, which goes from 0 to {:g} s", time, end),
                "Count seconds from the start of the run, or change time.end.");
        }
        return std::min(time, end);
    }

    void fill_sigmas() {
        std::map<std::string, double> largest;
        for (const Datum& datum : result_.data) {
            if (datum.sigma > 0) {
                largest[datum.monitor] = std::max(largest[datum.monitor], datum.sigma);
            }
        }
        for (Datum& datum : result_.data) {
            if (largest.empty() || datum.sigma > 0) {
                continue;
            }
            if (!largest.contains(datum.monitor)) {
                throw InputError(
                    context_.file,
                    largest.begin()->first + " has standard errors and " + datum.monitor +
                        " has none, so nothing weighs one against the other",
                    "Add a column " + datum.monitor + sigma_ending + ", or leave out all such columns.");
            }
            datum.sigma = largest[datum.monitor];
            context_.log.warn("missing_sigma",
                              fmt::format("{}: where {}{} is missing, its largest value of {:g} is taken",
                                          context_.file, datum.monitor, sigma_ending, datum.sigma));
        }
    }

    const PointTable& table_;
    const LabContext& context_;
    std::map<std::string, std::size_t> measured_;  ///< the columns, by name
    std::map<std::string, std::size_t> conditions_;
    std::map<std::string, Index> numbers_;  ///< of the experiments
    std::vector<double> ends_;
    LabData result_;
};

}  // namespace

std::string Experiment::description() const {
    std::vector<std::string> assignments(conditions.size());
    std::ranges::transform(conditions, assignments.begin(),
                           [](const Override& change) { return change.key + "=" + change.value; });
    return join(assignments);
}

std::string LabData::description() const {
    return fmt::format("{} measured value{} from {} experiment{}", data.size(), data.size() == 1 ? "" : "s",
                       experiments.size(), experiments.size() == 1 ? "" : "s");
}

Observations LabData::observations() const {
    std::map<std::string, std::pair<double, int>> squares;
    for (const Datum& datum : data) {
        squares[datum.monitor].first += datum.value * datum.value;
        ++squares[datum.monitor].second;
    }
    Observations result{{}, {}, !std::isnan(data.front().sigma)};
    for (const Datum& datum : data) {
        const auto [sum, values] = squares[datum.monitor];
        result.values.push_back(datum.value);
        result.scales.push_back(result.scales_are_errors ? datum.sigma
                                : sum > 0                ? std::sqrt(sum / values)
                                                         : 1);
    }
    return result;
}

std::vector<std::string> measurable(const std::vector<std::string>& monitors) {
    std::vector<std::string> names{"time"};
    for (const std::string& monitor : monitors) {
        names.insert(names.end(), {monitor, monitor + sigma_ending, "monitor." + monitor});
    }
    return names;
}

LabData lab_data_in(const PointTable& table, const LabContext& context) {
    return LabReader(table, context).read();
}

}  // namespace seamflow
