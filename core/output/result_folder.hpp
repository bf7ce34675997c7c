#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace seamflow {

/// Writes the file under another name, and renames it: it appears whole or not at all. Throws OutputError.
/// Processes that may write it at once give different names as `writer`.
void write_whole_file(const std::filesystem::path& file, std::string_view content,
                      const std::string& writer = "");

/// By their paths within the folder.
std::vector<std::filesystem::path> files_written_in(const std::filesystem::path& folder);

/// A folder of results, locked against other runs while this lives. A list in it, `.seamflow`, names the
/// files that Seamflow wrote; no other file is ever replaced or removed.
///
/// A finished result that is found there moves to `previous/`, and an unfinished one with a checkpoint to
/// `interrupted/`. They are removed only when the new one is finished.
class ResultFolder {
public:
    /// Throws OutputError if the folder cannot be written, or another run has it. A run that resumes keeps
    /// the fields and the checkpoint.
    ResultFolder(std::filesystem::path path, bool resumes);

    const std::filesystem::path& path() const { return path_; }

    /// Where an unfinished run that was found here has gone; empty if there was none.
    const std::filesystem::path& moved_run() const { return moved_run_; }

    /// Enters a file, by its path within the folder, into the list. Throws OutputError if someone else's has
    /// that name.
    void claim(const std::string& name);
    void write(const std::string& name, std::string_view content);

    void mark_finished();

private:
    void lock();
    void clear_away_last_run(bool resumes);
    void append_to_list(const std::string& line);

    std::filesystem::path path_;
    std::filesystem::path moved_run_;
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> list_{nullptr, std::fclose};
    std::set<std::string> claimed_;
};

}  // namespace seamflow
