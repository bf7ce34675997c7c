#include "seamflow/study/sweep_results.hpp"

#include <set>

#include <fmt/core.h>

#include "seamflow/base/words.hpp"
#include "seamflow/results/files/result_folder.hpp"
#include "seamflow/results/picture/scale.hpp"

namespace seamflow {
namespace {

/// Points may differ in what they report.
std::vector<Reading> all_readings(const std::vector<SweepPoint>& points) {
    std::vector<Reading> all;
    for (const SweepPoint& point : points) {
        std::ranges::copy_if(point.outcome.readings, std::back_inserter(all), [&](const Reading& reading) {
            return std::ranges::count(all, reading.name, &Reading::name) == 0;
        });
    }
    return all;
}

double value_at(const SweepPoint& point, const std::string& name) {
    const auto found = std::ranges::find(point.outcome.readings, name, &Reading::name);
    return found == point.outcome.readings.end() ? NAN : found->value;
}

std::string status_of(const SweepPoint& point) {
    return !point.result ? "pending" : point.outcome.has_converged ? "converged" : "failed";
}

/// A name that is taken gets its kind in front. The fixed columns choose first, then keys, readings and
/// remarks.
Table::Row sweep_headings(const SweepPlan& plan, const std::vector<Reading>& readings) {
    const Table::Row last{"mass_balance", "unknowns", "seconds", "folder", "message"};
    std::set<std::string> taken(last.begin(), last.end());
    taken.insert("status");
    const auto claim = [&](Table::Row names, const char* kind) {
        for (std::string& name : names) {
            while (!taken.insert(name).second) {
                name.insert(0, kind);
            }
        }
        return names;
    };
    Table::Row headings = claim(plan.keys(), "parameters.");
    Table::Row quantities(readings.size());
    std::ranges::transform(readings, quantities.begin(), &Reading::name);
    quantities = claim(quantities, "monitor.");
    for (const Table::Row& part : {claim(plan.remark_headings(), "remark."), {"status"}, quantities, last}) {
        headings.insert(headings.end(), part.begin(), part.end());
    }
    return headings;
}

struct Abscissa {
    Index key = 0;
    std::vector<std::string> values;  ///< distinct
    bool is_numeric = true;

    double position(const std::string& value) const {
        return is_numeric ? *parse_number(value)
                          : static_cast<double>(std::ranges::find(values, value) - values.begin());
    }

    /// The values span decades.
    bool is_logarithmic() const {
        std::vector<double> numbers(values.size());
        std::ranges::transform(values, numbers.begin(),
                               [&](const std::string& value) { return position(value); });
        const Scale scale = Scale::spanning(numbers);
        return is_numeric && scale.low > 0 && scale.high >= 30 * scale.low &&
               std::ranges::count_if(numbers, [&](double number) { return scale.share(number) < 0.3; }) * 2 >=
                   count(numbers);
    }
};

Abscissa choose_abscissa(const SweepPlan& plan) {
    std::vector<Abscissa> candidates;
    for (Index key = 0; key < count(plan.keys()); ++key) {
        std::set<std::string> distinct;
        for (Index point = 0; point < plan.size(); ++point) {
            distinct.insert(plan.values(point)[key]);
        }
        const bool is_numeric = std::ranges::all_of(
            distinct, [](const std::string& value) { return parse_number(value).has_value(); });
        candidates.push_back({key, {distinct.begin(), distinct.end()}, is_numeric});
    }
    return std::ranges::max(candidates, {}, [](const Abscissa& one) {
        return std::pair(one.is_numeric && one.values.size() > 1, one.values.size());
    });
}

/// For each combination of the other keys, its points in the order of x.
std::map<std::string, std::multimap<double, Index>> group_into_curves(const SweepPlan& plan,
                                                                      const Abscissa& x) {
    std::map<std::string, std::multimap<double, Index>> curves;
    for (Index point = 0; point < plan.size(); ++point) {
        std::vector<std::string> others = plan.values(point);
        const double position = x.position(others[x.key]);
        std::ranges::transform(plan.keys(), others, others.begin(),
                               [](const std::string& key, const std::string& value) {
                                   return fmt::format("{} = {}", key, value);
                               });
        others.erase(others.begin() + x.key);
        curves[join(others)].emplace(position, point);
    }
    return curves;
}

}  // namespace

Table sweep_table(const SweepPlan& plan, const std::vector<SweepPoint>& points) {
    const std::vector<Reading> readings = all_readings(points);
    Table table{sweep_headings(plan, readings), {}};
    for (Index index = 0; index < plan.size(); ++index) {
        const SweepPoint& point = points[index];
        const auto cell = [&](double value) {
            return point.outcome.has_converged && !std::isnan(value) ? fmt::format("{}", value) : "";
        };
        Table::Row& row = table.rows.emplace_back(plan.values(index));
        std::ranges::copy(plan.remarks(index), std::back_inserter(row));
        row.push_back(status_of(point));
        for (const Reading& reading : readings) {
            row.push_back(cell(value_at(point, reading.name)));
        }
        const std::string message = point.result ? point.result->message : "";
        row.insert(row.end(),
                   {cell(point.outcome.mass_balance), cell(point.outcome.unknowns),
                    cell(point.outcome.seconds), point_folder(index), message.substr(0, message.find('\n'))});
    }
    return table;
}

std::vector<std::pair<std::string, Chart>> sweep_charts(const SweepPlan& plan,
                                                        const std::vector<SweepPoint>& points) {
    const Abscissa x = choose_abscissa(plan);
    const auto curves = group_into_curves(plan, x);
    std::vector<std::pair<std::string, Chart>> charts;
    for (const Reading& reading : all_readings(points)) {
        Chart chart{plan.keys()[x.key],
                    with_unit(reading.name, reading.unit),
                    {},
                    x.is_logarithmic(),
                    x.is_numeric ? std::vector<std::string>() : x.values};
        for (const auto& [name, members] : curves) {
            Curve& curve = chart.curves.emplace_back(Curve{name, {}, {}});
            for (const auto& [position, point] : members) {
                curve.x.push_back(position);
                curve.y.push_back(value_at(points[point], reading.name));
            }
        }
        charts.emplace_back(reading.name, std::move(chart));
    }
    return charts;
}

}  // namespace seamflow
