#include "seamflow/results/files/result_folder.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/results/files/checkpoint.hpp"
#include "seamflow/results/summary.hpp"

namespace seamflow {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void in_the_way(const fs::path& path) {
    throw OutputError(path.string(), "Seamflow did not write this, and would have to replace it",
                      "Move it away, or choose another folder with --output.");
}

bool is_taken(const fs::path& path) {
    std::error_code absent;
    return fs::exists(fs::symlink_status(path, absent));
}

/// "previous" for a run, and "previous_sweep" for a sweep, say.
std::string name_for(const FileList& list, const std::string& stem) {
    return list.command() == FileList::run ? stem : stem + '_' + list.command();
}

/// The n-th, from 1, of the folders that unfinished results are moved to.
fs::path interrupted_folder(const FileList& list, int n) {
    return list.folder() / (name_for(list, "interrupted") + (n == 1 ? "" : '_' + std::to_string(n)));
}

/// The runs that a study has made: those numbered from 1 without a gap. Any other is the user's own.
std::vector<FileList> runs_of(const FileList& study) {
    const bool is_sweep = study.command() == "sweep";
    std::vector<FileList> runs;
    while ((is_sweep || study.command() == "converge") && is_taken(study.file())) {
        const Index next = count(runs);
        FileList run(study.folder() / (is_sweep ? point_folder(next) : level_folder(next)), FileList::run);
        if (!is_taken(run.file())) {
            break;
        }
        runs.push_back(std::move(run));
    }
    return runs;
}

/// Whether --resume would find something to go on from.
bool has_progress(const FileList& list) {
    return list.is_finished() || (list.has(checkpoint_name) && is_taken(list.folder() / checkpoint_name)) ||
           std::ranges::any_of(runs_of(list), has_progress);
}

std::unique_ptr<std::FILE, int (*)(std::FILE*)> lock_folder(const fs::path& folder) {
    make_folder(folder);
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> lock(
        std::fopen(FileList(folder, FileList::run).file().c_str(), "ae"), std::fclose);
    if (!lock) {
        cannot_write(folder);
    }
    // Some network file systems have no locks; there the run goes on without one.
    if (flock(fileno(lock.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        throw OutputError(folder.string(), "another run is writing to this folder",
                          "Wait for it, or choose another folder with --output.");
    }
    return lock;
}

/// Version 0.1 listed a study's files where a run's belong. They are first given a list of their own.
FileList list_of(const fs::path& folder, const std::string& command) {
    FileList shared(folder, FileList::run);
    for (const auto& [study, table] : {std::pair{"sweep", "sweep.csv"}, {"converge", "convergence.csv"}}) {
        if (shared.has(table) && !shared.has(summary_name)) {
            FileList own(folder, study);
            own.clear();
            std::ranges::for_each(shared.names(), [&](const fs::path& name) { own.add(name); });
            own.set_finished(shared.is_finished());
            shared.clear();
        }
    }
    return {folder, command};
}

/// The summary goes first, so that what is left at any moment does not look like a result.
void remove_files(const fs::path& folder, std::vector<fs::path> names) {
    std::ranges::partition(names, [](const fs::path& name) { return name == summary_name; });
    for (const fs::path& name : names) {
        remove_whole_file(folder / name);
        if (name.has_parent_path()) {
            rmdir((folder / name.parent_path()).c_str());  // only if it is empty, and no link
        }
    }
}

void remove_result(const FileList& list);

void remove_runs(const FileList& study) {
    for (const FileList& run : runs_of(study)) {
        remove_result(run);
        rmdir(run.folder().parent_path().c_str());
    }
}

void remove_result(const FileList& list) {
    if (is_taken(list.file())) {
        remove_files(list.folder(), list.names());
        remove_runs(list);
        unlink(list.file().c_str());
        rmdir(list.folder().c_str());
    }
}

void link_or_copy(const fs::path& file, const fs::path& copy) {
    make_folder(copy.parent_path());
    std::error_code error;
    if (fs::create_hard_link(file, copy, error); error) {
        if (fs::copy_file(file, copy, error); error) {
            cannot_write(copy, error);
        }
    }
}

/// By links, so that the result is whole in one place or the other at every moment.
void set_aside(const FileList& result, const fs::path& target) {
    FileList list(target, result.command());
    std::set<fs::path> to_sync{result.folder(), target, list.file()};
    for (const fs::path& name : result.names()) {
        to_sync.insert(result.folder() / name);
    }
    if (is_taken(list.file())) {  // an older result, which must not go before its successor is safe
        std::ranges::for_each(to_sync, sync_to_disk);
        remove_result(list);
    }
    make_folder(target);
    list.clear();
    for (const fs::path& name : result.names()) {
        if (!is_taken(result.folder() / name)) {
            continue;
        }
        if (is_taken(target / name)) {
            in_the_way(target / name);
        }
        list.add(name);
        link_or_copy(result.folder() / name, target / name);
        to_sync.insert({target / name, (target / name).parent_path()});
    }
    for (const FileList& run : runs_of(result)) {
        const fs::path runs = target / run.folder().parent_path().filename();
        set_aside(run, runs / run.folder().filename());
        to_sync.insert(runs);
    }
    list.set_finished(result.is_finished());
    std::ranges::for_each(to_sync, sync_to_disk);
}

/// Frees a name that another command's result has: its report.html becomes sweep_report.html, say.
void give_way(FileList& owner, const fs::path& name) {
    const bool is_finished = owner.is_finished();
    if (is_taken(owner.folder() / name)) {
        const fs::path renamed = name.parent_path() / (owner.command() + '_' + name.filename().string());
        if (is_taken(owner.folder() / renamed)) {
            in_the_way(owner.folder() / renamed);
        }
        owner.add(renamed);
        if (std::rename((owner.folder() / name).c_str(), (owner.folder() / renamed).c_str()) != 0) {
            cannot_write(owner.folder() / renamed);
        }
    }
    owner.drop(name);
    owner.set_finished(is_finished);
}

}  // namespace

std::string point_folder(Index point) {
    return fmt::format("points/{:04}", point + 1);
}

std::string level_folder(int level) {
    return fmt::format("levels/{}", level + 1);
}

std::vector<fs::path> files_written_in(const fs::path& folder) {
    return FileList(folder, FileList::run).names();
}

ResultFolder::ResultFolder(const fs::path& path, bool resumes, const std::string& command)
    : lock_(lock_folder(path)), list_(list_of(path, command)), neighbours_(list_.neighbours()) {
    clear_away_last_result(resumes);
}

void ResultFolder::note_moved_run(Log& log) const {
    if (!moved_run_.empty()) {
        log.inform(
            fmt::format("note: an unfinished {1} has moved to {0}, until this one converges; to go on with "
                        "it instead, stop this one and use --output {0} --resume",
                        moved_run_.string(), list_.command() == FileList::run ? "run" : "study"));
    }
}

fs::path ResultFolder::previous_folder() const {
    return path() / name_for(list_, "previous");
}

void ResultFolder::clear_away_last_result(bool resumes) {
    if (list_.is_finished()) {
        set_aside(list_, previous_folder());
        list_.set_finished(false);
        sync_to_disk(list_.file());  // or what is left here might later replace the whole result
    } else if (!resumes && has_progress(list_)) {
        int n = 1;
        while (is_taken(interrupted_folder(list_, n))) {
            ++n;
        }
        moved_run_ = interrupted_folder(list_, n);
        set_aside(list_, moved_run_);
    }
    if (!resumes) {
        remove_files(path(), list_.names());
        remove_runs(list_);
        list_.clear();
        return;
    }
    std::vector<fs::path> stale = list_.names();
    std::erase_if(stale, [](const fs::path& name) {
        return name == checkpoint_name || name.parent_path() == "fields";
    });
    remove_files(path(), stale);
    std::ranges::for_each(stale, [&](const fs::path& name) { list_.drop(name); });
    entered_.insert(list_.names().begin(), list_.names().end());
}

void ResultFolder::claim(const std::string& name) {
    if (entered_.contains(name)) {
        return;
    }
    for (FileList& other : neighbours_) {
        if (other.has(name)) {
            give_way(other, name);
        }
    }
    if (is_taken(path() / name)) {
        in_the_way(path() / name);
    }
    if (const fs::path parent = (path() / name).parent_path();
        is_taken(parent) && !fs::is_directory(parent)) {
        in_the_way(parent);
    }
}

// A name is listed no sooner than this, since a listed name that stayed free might become a stranger's.
void ResultFolder::enter(const std::string& name) {
    claim(name);
    make_folder((path() / name).parent_path());
    if (entered_.insert(name).second) {
        list_.add(name);
        unsynced_.insert({path(), list_.file()});
    }
}

void ResultFolder::write(const std::string& name, std::string_view content) {
    enter(name);
    write_whole_file(path() / name, content);
    unsynced_.insert({path() / name, (path() / name).parent_path()});
}

void ResultFolder::sync() {
    std::ranges::for_each(unsynced_, sync_to_disk);
    unsynced_.clear();
}

// Waiting for the disk can take longer than a sweep's point, so it is done only if something is to be
// removed.
void ResultFolder::mark_finished() {
    std::vector<FileList> replaced{{previous_folder(), list_.command()}};
    for (int n = 1; is_taken(interrupted_folder(list_, n)); ++n) {
        // One that has since been brought to its end is a result in its own right.
        if (FileList moved(interrupted_folder(list_, n), list_.command()); !moved.is_finished()) {
            replaced.push_back(std::move(moved));
        }
    }
    std::erase_if(replaced, [](const FileList& list) { return !is_taken(list.file()); });
    if (!replaced.empty()) {
        sync();
    }
    list_.set_finished(true);
    if (!replaced.empty()) {
        sync_to_disk(list_.file());
        std::ranges::for_each(replaced, remove_result);
    }
}

}  // namespace seamflow
