#include "seamflow/results/files/result_writer.hpp"

#include <fmt/format.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/input_file.hpp"
#include "seamflow/base/parallel/signal_standby.hpp"
#include "seamflow/base/parallel/signals.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/mesh/vtk/vtu_writer.hpp"
#include "seamflow/results/files/field_meshes.hpp"

namespace seamflow {
namespace {

constexpr const char* monitors_name = "monitors.csv";

}  // namespace

ResultWriter::ResultWriter(const Solution& solution, const OutputOptions& options, const RunRecord* earlier,
                           const Summary& running)
    : solution_(solution),
      unknowns_(running.unknowns),
      options_(options),
      record_(earlier == nullptr ? RunRecord() : *earlier),
      running_summary_(to_json(running)) {
    if (solution.communicator().is_root()) {
        folder_.emplace(options.folder, earlier != nullptr);
    }
    for (const char* name : {summary_name, "case.toml", monitors_name}) {
        claim(name);
    }
    for (const Monitor& monitor : solution.setup.monitors) {
        if (monitor.has_table()) {
            claim(monitor.name + ".csv");
        }
    }
    write(summary_name, running_summary_);
    write("case.toml", solution.setup.text);

    if (earlier != nullptr) {
        write_monitors();
        write_series();
    }
    solution.communicator().barrier();
}

ResultWriter::~ResultWriter() = default;

void ResultWriter::prepare(const std::vector<std::string>& further_names, Log& log) {
    if (folder_) {
        folder_->note_moved_run(log);
    }
    for (const std::string& name : further_names) {
        claim(name);
    }
    if (options_.writes_fields) {
        claim(series_name);
        claim_charts();
        check_space();
    }
    if (options_.writes_fields && solution_.setup.time) {
        claim(checkpoint_name);
    }
}

// There is a chart for each unit, and how many that makes is known only at the end.
void ResultWriter::claim_charts() {
    const auto claim_numbered = [&](const std::string& stem, int most) {
        for (int chart = 1; chart <= most; ++chart) {
            claim(fmt::format("charts/{}_{}.svg", stem, chart));
        }
    };
    const Case& setup = solution_.setup;
    claim_numbered("monitors", setup.time ? count(setup.monitors) + (setup.evaporation ? 4 : 0) : 0);
    for (const Monitor& monitor : setup.monitors) {
        if (monitor.has_table()) {
            claim_numbered(monitor.name, 4 + 2 * count(setup.species));
        }
    }
}

// Compression hides how much the fields will need, so this is a low estimate.
void ResultWriter::check_space() const {
    constexpr double bytes_per_unknown = 2;
    const int outputs = solution_.setup.time ? count(solution_.setup.time->outputs) - record_.outputs : 1;
    const double needed = bytes_per_unknown * outputs * static_cast<double>(unknowns_);
    std::error_code unknown;
    if (const auto free = static_cast<double>(std::filesystem::space(options_.folder, unknown).available);
        folder_ && !unknown && free < needed) {
        throw OutputError(options_.folder.string(),
                          fmt::format("the fields need more than {:.3g} MB, and {:.3g} MB are free",
                                      needed / 1e6, free / 1e6),
                          "Free some space, choose another folder with --output, or use --no-fields.");
    }
}

void ResultWriter::claim(const std::string& name) {
    if (folder_) {
        folder_->claim(name);
    }
}

void ResultWriter::write(const std::string& name, std::string_view content) {
    if (folder_) {
        folder_->write(name, content);
    }
}

void ResultWriter::write_monitors() {
    if (folder_ && !record_.monitors.empty()) {
        write(monitors_name, to_csv(record_.monitors));
    }
    since_monitors_were_written_ = {};
}

void ResultWriter::write_series() {
    if (record_.outputs > 0) {
        write(series_name,
              "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n" +
                  record_.data_sets + "</Collection>\n</VTKFile>\n");
    }
}

void ResultWriter::add_row(double time, const std::vector<MonitorValue>& monitors) {
    std::vector<Reading> row = readings_of(monitors);
    row.insert(row.begin(),
               {"time", "s",
                parse_number(fmt::format("{:.15g}", time)).value_or(time)});  // 0.3, not 0.30000000000000004
    for (const Reading& reading : row) {
        const auto column = std::ranges::find(record_.monitors, reading.name, &Series::name);
        (column == record_.monitors.end()
             ? record_.monitors.emplace_back(Series{reading.name, reading.unit, {}})
             : *column)
            .values.push_back(reading.value);
    }
    if (since_monitors_were_written_.seconds() > 2 + 1e-4 * count(record_.monitors.front().values)) {
        write_monitors();
    }
}

void ResultWriter::add_fields(double time) {
    if (!options_.writes_fields) {
        return;
    }
    const Communicator& communicator = solution_.communicator();
    int part = 0;
    for (const auto& [name, mesh] : field_meshes(solution_)) {
        const std::string stem = fmt::format("{}_{:04}", name, record_.outputs);
        std::vector<std::string> pieces;
        for (int rank = 0; rank < communicator.size(); ++rank) {
            pieces.push_back(communicator.size() == 1 ? stem + ".vtu"
                                                      : fmt::format("{}_rank{}.vtu", stem, rank));
            if (folder_) {
                folder_->enter("fields/" + pieces.back());
            }
        }
        communicator.barrier();
        write_whole_file(options_.folder / "fields" / pieces[communicator.rank()], format_vtu(mesh),
                         Durability::on_disk);  // which no other machine could see to later
        communicator.barrier();
        const std::string file = "fields/" + stem + (communicator.size() == 1 ? ".vtu" : ".pvtu");
        if (communicator.size() > 1) {
            write(file, format_pvtu(mesh, pieces));
        }
        record_.data_sets += fmt::format("<DataSet timestep=\"{}\" part=\"{}\" name=\"{}\" file=\"{}\"/>\n",
                                         time, part++, name, file);
    }
    ++record_.outputs;
    write_series();
}

void ResultWriter::write_checkpoint(std::string_view bytes) {
    if (!folder_) {
        return;
    }
    if (standby_) {
        standby_->prepare({});  // what it holds is older
    }
    folder_->enter(checkpoint_name);
    folder_->sync();
    write_whole_file(options_.folder / checkpoint_name, bytes, Durability::on_disk);
}

void ResultWriter::hold_for_signal(Summary summary, std::string checkpoint) {
    if (!folder_) {
        return;
    }
    if (!checkpoint.empty()) {
        folder_->enter(checkpoint_name);
        folder_->sync();
    }
    if (!standby_) {
        standby_ = std::make_unique<SignalStandby>();
    }
    standby_->prepare([folder = options_.folder, running = running_summary_, summary = std::move(summary),
                       checkpoint = std::move(checkpoint)](int signal) mutable {
        if (!checkpoint.empty()) {
            write_whole_file(folder / checkpoint_name, checkpoint, Durability::on_disk);
        }
        // A rank that fails alone records why, and the launcher then signals the others.
        if (read_bytes(folder / summary_name, folder.string()) != running) {
            return;
        }
        summary.status = "interrupted";
        summary.message = Interruption(signal).what();
        write_whole_file(folder / summary_name, to_json(summary));
    });
}

void ResultWriter::close(const Summary& summary) {
    standby_.reset();
    write_monitors();
    write(summary_name, to_json(summary));
    if (folder_) {
        folder_->mark_finished();
    }
    solution_.communicator().barrier();
}

// If this fails too, the summary still says "running", and the first error is the one to report.
void ResultWriter::fail(const Summary& summary, bool may_be_alone) noexcept {
    standby_.reset();
    try {
        if (!folder_ && may_be_alone) {
            write_whole_file(options_.folder / summary_name, to_json(summary), Durability::cached,
                             std::to_string(solution_.communicator().rank()));
        }
        write(summary_name, to_json(summary));
        write_monitors();
    } catch (const std::exception&) {
        return;
    }
}

}  // namespace seamflow
