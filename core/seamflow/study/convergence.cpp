#include "seamflow/study/convergence.hpp"

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/results/files/result_folder.hpp"
#include "seamflow/results/outcome.hpp"
#include "seamflow/results/picture/scale.hpp"
#include "seamflow/study/simulation.hpp"
#include "seamflow/study/study_report.hpp"

namespace seamflow {
namespace {

constexpr const char* convergence_file = "convergence.csv";

/// Adds to the case's own `refine`, which may be an expression.
Document refined(const CaseSource& source, int halvings) {
    const Document document = source.document();
    const Node* own = document.root.find("refine");
    const std::string value = own != nullptr && own->kind == Node::Kind::text
                                  ? fmt::format("({}) + {}", own->text, halvings)
                                  : fmt::format("{}", halvings + (own == nullptr ? 0 : own->number));
    return source.document({{.key = "refine", .value = value, .flag = "--levels", .names_parameter = false}});
}

std::vector<ConvergedReading> estimates(const std::vector<Outcome>& outcomes) {
    const std::vector<Reading>& finest = outcomes.back().readings;
    std::vector<ConvergedReading> result;
    for (Index index = 0; index < count(finest); ++index) {
        Series levels{finest[index].name, finest[index].unit, {}};
        for (const Outcome& outcome : outcomes) {
            levels.values.push_back(outcome.readings.at(index).value);
        }
        double scale = 0;  // of its kind: a flux that should vanish is round-off of the others
        for (const Reading& other : finest) {
            scale = std::max(scale, other.unit == levels.unit ? std::abs(other.value) : 0);
        }
        const GridEstimate estimate =
            estimate_limit(levels.values, std::max(1e-8 * std::abs(levels.values.back()), 1e-11 * scale));
        result.push_back({std::move(levels), estimate});
    }
    return result;
}

Table convergence_table(const std::vector<ConvergedReading>& readings, int levels) {
    Table table{{"monitor", "value", "order", "extrapolated", "uncertainty", "converged", "unit", "verdict"},
                {}};
    for (int level = 1; level <= levels; ++level) {
        table.headings.push_back(fmt::format("level_{}", level));
    }
    for (const auto& [series, estimate] : readings) {
        table.rows.push_back({series.name, all_digits(estimate.value), all_digits(estimate.order),
                              all_digits(estimate.extrapolated), all_digits(estimate.uncertainty),
                              estimate.has_converged ? "true" : "false", series.unit, estimate.verdict});
        std::ranges::transform(series.values, std::back_inserter(table.rows.back()), all_digits);
    }
    return table;
}

Chart chart_of(const ConvergedReading& reading) {
    Curve computed{reading.estimate.verdict,
                   {},
                   reading.levels.values,
                   std::vector<double>(reading.levels.values.size(), 0)};
    for (Index level = 0; level < count(computed.y); ++level) {
        computed.x.push_back(std::ldexp(1.0, -level));
    }
    Chart chart{"cell size over the case's", with_unit(reading.levels.name, reading.levels.unit), {computed}};
    if (!std::isnan(reading.estimate.uncertainty)) {
        chart.curves.front().spread.back() = reading.estimate.uncertainty;
    }
    if (reading.estimate.has_converged) {
        chart.curves.push_back({"extrapolated", {0}, {reading.estimate.extrapolated}});
    }
    return chart;
}

void write_results(const std::vector<ConvergedReading>& readings, int levels, StudyReport report,
                   ResultFolder& folder) {
    Table table = convergence_table(readings, levels);
    folder.write(convergence_file, to_csv(table));
    table.headings.resize(table.headings.size() - levels);
    for (Table::Row& row : table.rows) {
        row.resize(table.headings.size());
    }
    report.page.paragraph(fmt::format(
        "The case on {} grids, each with the cells of the last halved. The value is the finest grid's, and "
        "its uncertainty is Roache's grid convergence index, or three times the spread of levels that agree "
        "closely but show no order. It covers neither the time step nor the model.",
        levels));
    report.page.table(table);
    for (const ConvergedReading& reading : readings) {
        report.add_chart(reading.levels.name, chart_of(reading));
    }
    report.add_pictures("Fields on the finest grid", folder.path() / level_folder(levels - 1));
    report.write(folder);
    folder.mark_finished();
}

void refuse_if_pointless(const Case& setup) {
    const bool has_value = std::ranges::any_of(
        setup.monitors, [](const Monitor& monitor) { return monitor.kind != Monitor::Kind::line; });
    const bool has_error =
        setup.exact.velocity || setup.exact.free_flow_pressure || setup.exact.porous_pressure ||
        std::ranges::any_of(setup.species,
                            [](const SpeciesCase& species) { return species.exact || species.porous_exact; });
    if (!has_value && !has_error && !setup.evaporation && !(setup.free_flow && setup.porous)) {
        throw InputError(setup.file.string(), "the case reports no number whose convergence could be studied",
                         "Add a flux or a point to [monitor].");
    }
}

}  // namespace

std::vector<ConvergedReading> study_convergence(const CaseSource& source, int levels,
                                                const OutputOptions& output, const Communicator& communicator,
                                                Log& log) {
    const PluginCatalog plugins = source.plugins(log);
    const CaseContext context{plugins, log, available_memory(communicator)};
    refuse_if_pointless(
        read_case(refined(source, levels - 1), context));  // the finest first, which may not fit
    std::optional<ResultFolder> folder;
    if (communicator.is_root()) {
        folder.emplace(output.folder, output.resumes, "converge");
        folder->note_moved_run(log);
        folder->claim(convergence_file);
        folder->claim(report_name);
    }
    communicator.barrier();
    std::vector<Outcome> outcomes;
    for (int level = 0; level < levels; ++level) {
        log.inform(fmt::format("Level {} of {}", level + 1, levels));
        Case setup = read_case(refined(source, level), context);
        if (setup.time) {
            log.warn("time_step_not_refined",
                     "only the cells are halved, so the uncertainties leave out the error of the time step");
        }
        const OutputOptions run{output.folder / level_folder(level), output.writes_fields, output.resumes};
        const bool is_done =
            output.resumes &&
            holds_result(run.folder, case_checksum(setup.text, setup.identity), run.writes_fields);
        outcomes.push_back(communicator.any(!is_done)
                               ? outcome_of(simulate(std::move(setup), run, communicator, log))
                               : read_outcome(run.folder));
    }
    if (std::ranges::count(outcomes, true, &Outcome::has_cut_cells) % levels != 0) {
        log.warn("levels_differ",
                 "only some levels had their cells cut into triangles, so orders and uncertainties are "
                 "unreliable; "
                 "mesh the medium with triangles");
    }
    std::vector<ConvergedReading> readings = estimates(outcomes);
    if (folder) {
        StudyReport report(source.document(), "Grid convergence");
        report.add_warnings(log.warnings());
        write_results(readings, levels, std::move(report), *folder);
    }
    return readings;
}

}  // namespace seamflow
