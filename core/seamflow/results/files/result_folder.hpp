#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "seamflow/base/index.hpp"
#include "seamflow/base/log.hpp"
#include "seamflow/results/file_list.hpp"
#include "seamflow/results/whole_file.hpp"

namespace seamflow {

/// Where a sweep's point and a convergence study's level are kept, within the study's folder. Both count from
/// 0.
std::string point_folder(Index point);
std::string level_folder(int level);

/// Those of a run, by their paths within the folder.
std::vector<std::filesystem::path> files_written_in(const std::filesystem::path& folder);

/// A folder of results, locked against other runs while this lives. A command replaces or removes only what
/// the same command wrote there earlier.
///
/// Its finished result moves to `previous/`, and an unfinished one with a checkpoint to `interrupted/`. They
/// are removed only when the new one is finished and on the disk. A file of another command stays, and gets
/// that command's name before its own if the two clash.
///
/// A study's result includes the runs in its `points/` or `levels/`. An unfinished study is kept if one of
/// those is worth keeping.
class ResultFolder {
public:
    /// Throws OutputError if the folder cannot be written, or another run has it. A run that resumes keeps
    /// the fields and the checkpoint, and a study its runs.
    ResultFolder(const std::filesystem::path& path, bool resumes, const std::string& command = FileList::run);

    const std::filesystem::path& path() const { return list_.folder(); }

    /// Says where an unfinished run or study that was found here has gone, if there was one.
    void note_moved_run(Log& log) const;

    /// Where the last finished result waits until this one is finished.
    std::filesystem::path previous_folder() const;

    /// Makes sure that a path within the folder is free. Throws OutputError if a stranger's file has it.
    void claim(const std::string& name);

    /// Claims and lists a file that is about to be written, here or by another process.
    void enter(const std::string& name);
    void write(const std::string& name, std::string_view content);

    /// Waits until the list, and all that `write` has written, are on the disk.
    void sync();

    void mark_finished();

private:
    void clear_away_last_result(bool resumes);

    std::unique_ptr<std::FILE, int (*)(std::FILE*)> lock_;
    FileList list_;
    std::vector<FileList> neighbours_;
    std::filesystem::path moved_run_;
    std::set<std::string> entered_;
    std::set<std::filesystem::path> unsynced_;
};

}  // namespace seamflow
