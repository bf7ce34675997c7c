#include "seamflow/output/result_writer.hpp"

#include <fmt/format.h>

#include "seamflow/output/field_meshes.hpp"
#include "seamflow/vtk/vtu_writer.hpp"

namespace seamflow {
namespace {

constexpr const char* summary_name = "summary.json";
constexpr const char* monitors_name = "monitors.csv";
constexpr const char* series_name = "solution.pvd";

std::string heading(const std::vector<MonitorValue>& monitors) {
    std::string text = "time";
    for (const MonitorValue& monitor : monitors) {
        for (int axis = 0; axis < count(monitor.components); ++axis) {
            text += monitor.components.size() == 1 ? "," + monitor.name
                                                   : fmt::format(",{}_{}", monitor.name, axis_name(axis));
        }
    }
    return text + '\n';
}

}  // namespace

ResultWriter::ResultWriter(const CoupledModel& model, std::filesystem::path folder, bool writes_fields,
                           const Summary& running)
    : model_(model), path_(std::move(folder)), writes_fields_(writes_fields) {
    if (model.communicator().is_root()) {
        ResultFolder& results = folder_.emplace(path_);
        for (const char* name : {summary_name, "case.toml", monitors_name}) {
            results.claim(name);
        }
        if (writes_fields) {
            results.claim(series_name);
        }
        for (const Monitor& monitor : model.setup().monitors) {
            if (monitor.kind == Monitor::Kind::line) {
                results.claim(monitor.name + ".csv");
            }
        }
    }
    write(summary_name, to_json(running));
    write("case.toml", model.setup().text);
    model.communicator().barrier();
}

void ResultWriter::write(const std::string& name, std::string_view content) {
    if (folder_) {
        folder_->write(name, content);
    }
}

void ResultWriter::write_monitors() {
    write(monitors_name, monitor_table_);
    since_monitors_were_written_ = {};
}

void ResultWriter::add_row(double time, const std::vector<MonitorValue>& monitors) {
    monitor_table_ += fmt::format("{}{:.15g}", monitor_table_.empty() ? heading(monitors) : "", time);
    for (const MonitorValue& monitor : monitors) {
        monitor_table_ += fmt::format(",{}", fmt::join(monitor.components, ","));
    }
    monitor_table_ += '\n';
    if (since_monitors_were_written_.seconds() > 2) {
        write_monitors();
    }
}

void ResultWriter::add_fields(double time) {
    if (!writes_fields_) {
        return;
    }
    const Communicator& communicator = model_.communicator();
    int part = 0;
    for (const auto& [name, mesh] : field_meshes(model_.parts())) {
        const std::string stem = fmt::format("{}_{:04}", name, outputs_);
        std::vector<std::string> pieces;
        for (int rank = 0; rank < communicator.size(); ++rank) {
            pieces.push_back(communicator.size() == 1 ? stem + ".vtu"
                                                      : fmt::format("{}_rank{}.vtu", stem, rank));
            if (folder_) {
                folder_->claim("fields/" + pieces.back());
            }
        }
        communicator.barrier();
        write_whole_file(path_ / "fields" / pieces[communicator.rank()], format_vtu(mesh));
        communicator.barrier();
        const std::string file = "fields/" + stem + (communicator.size() == 1 ? ".vtu" : ".pvtu");
        if (communicator.size() > 1) {
            write(file, format_pvtu(mesh, pieces));
        }
        data_sets_ += fmt::format("<DataSet timestep=\"{}\" part=\"{}\" name=\"{}\" file=\"{}\"/>\n", time,
                                  part++, name, file);
    }
    ++outputs_;
    write(series_name,
          "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n" +
              data_sets_ + "</Collection>\n</VTKFile>\n");
}

void ResultWriter::finish(const std::vector<Profile>& profiles) {
    write_monitors();
    for (const Profile& profile : profiles) {
        write(profile.name + ".csv", profile.table);
    }
}

void ResultWriter::close(const Summary& summary) {
    write(summary_name, to_json(summary));
    if (folder_) {
        folder_->mark_finished();
    }
}

// If this fails too, the summary still says "running", and the first error is the one to report.
void ResultWriter::fail(const Summary& summary) noexcept {
    try {
        write(summary_name, to_json(summary));
        if (!monitor_table_.empty()) {
            write_monitors();
        }
    } catch (const std::exception&) {
        return;
    }
}

}  // namespace seamflow
