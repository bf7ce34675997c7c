#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "seamflow/base/stopwatch.hpp"
#include "seamflow/output/result_folder.hpp"
#include "seamflow/output/summary.hpp"

namespace seamflow {

/// The files of one run. Each rank writes its own pieces of the fields, and the root everything else. All
/// members but `fail` are collective.
class ResultWriter {
public:
    /// Writes the case, and a summary that says that the run is under way.
    ResultWriter(const CoupledModel& model, std::filesystem::path folder, bool writes_fields,
                 const Summary& running);

    void add_row(double time, const std::vector<MonitorValue>& monitors);

    /// Of the model's present state.
    void add_fields(double time);

    void finish(const std::vector<Profile>& profiles);
    void close(const Summary& summary);

    /// Records the failure if it can. The rows and fields of the steps that succeeded stay.
    void fail(const Summary& summary) noexcept;

private:
    void write(const std::string& name, std::string_view content);
    void write_monitors();

    const CoupledModel& model_;
    std::filesystem::path path_;
    bool writes_fields_;
    std::optional<ResultFolder> folder_;  ///< on the root
    std::string monitor_table_;
    Stopwatch since_monitors_were_written_;
    std::string data_sets_;
    int outputs_ = 0;
};

}  // namespace seamflow
