#include "seamflow/output/result_folder.hpp"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <vector>

#include <sys/file.h>
#include <unistd.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/output/checkpoint.hpp"

namespace seamflow {
namespace {

namespace fs = std::filesystem;

constexpr const char* list_name = ".seamflow";
constexpr const char* finished_mark = "# finished";
constexpr const char* previous_name = "previous";

[[noreturn]] void cannot_write(const fs::path& path,
                               const std::error_code& reason = {errno, std::generic_category()}) {
    throw OutputError(path.string(), "cannot write: " + reason.message(),
                      "Free some space, or choose another folder with --output.");
}

[[noreturn]] void in_the_way(const fs::path& path) {
    throw OutputError(path.string(), "Seamflow did not write this, and would have to replace it",
                      "Move it away, or choose another folder with --output.");
}

void make_folder(const fs::path& path) {
    if (std::error_code error; !fs::create_directories(path, error) && error) {
        cannot_write(path, error);
    }
}

fs::path partial_name(const fs::path& file) {
    return file.parent_path() / ("." + file.filename().string() + ".part");
}

/// The n-th, from 1, of the folders that unfinished runs are moved to.
fs::path interrupted_folder(const fs::path& folder, int n) {
    return folder / (n == 1 ? "interrupted" : "interrupted_" + std::to_string(n));
}

struct Listing {
    std::vector<fs::path> files;
    bool is_finished = false;
};

Listing read_listing(const fs::path& folder) {
    Listing listing;
    std::ifstream list(folder / list_name);
    for (std::string line; std::getline(list, line);) {
        const fs::path name = line;
        listing.is_finished = line == finished_mark;
        if (!line.empty() && !line.starts_with('#') && name.is_relative() &&
            std::ranges::find(name, "..") == name.end()) {
            listing.files.push_back(name);
        }
    }
    return listing;
}

/// The summary goes first, so that what is left at any moment does not look like a result.
void remove_listed(const fs::path& folder, const Listing& listing) {
    std::error_code already_gone;
    for (const fs::path& name : listing.files) {
        fs::remove(folder / name, already_gone);
        fs::remove(partial_name(folder / name), already_gone);
        if (name.has_parent_path()) {
            rmdir((folder / name.parent_path()).c_str());  // only if it is empty, and no link
        }
    }
}

void remove_set_aside(const fs::path& previous) {
    if (std::error_code not_empty; fs::exists(previous / list_name)) {
        remove_listed(previous, read_listing(previous));
        fs::remove(previous / list_name, not_empty);
        fs::remove(previous, not_empty);
    }
}

/// By links, so that the result is whole in one place or the other at every moment.
void set_aside(const fs::path& folder, const Listing& listing, const fs::path& previous) {
    remove_set_aside(previous);
    make_folder(previous);
    std::string list;
    for (const fs::path& name : listing.files) {
        if (fs::exists(previous / name)) {
            in_the_way(previous / name);
        }
        list += name.string() + '\n';
    }
    write_whole_file(previous / list_name, listing.is_finished ? list + finished_mark + '\n' : list);
    for (const fs::path& name : listing.files) {
        make_folder((previous / name).parent_path());
        std::error_code error;
        if (fs::create_hard_link(folder / name, previous / name, error); error && fs::exists(folder / name)) {
            fs::copy_file(folder / name, previous / name, error);
            if (error) {
                cannot_write(previous / name, error);
            }
        }
    }
}

}  // namespace

void write_whole_file(const fs::path& file, std::string_view content, const std::string& writer) {
    const fs::path partial = partial_name(file).string() + writer;
    std::FILE* stream = std::fopen(partial.c_str(), "wbe");
    if (stream == nullptr) {
        cannot_write(file);
    }
    bool is_whole =
        std::fwrite(content.data(), 1, content.size(), stream) == content.size() && std::fflush(stream) == 0;
    // A checkpoint replaces the only good one, so it must outlast a loss of power.
    is_whole = is_whole && (file.filename() != checkpoint_name || fsync(fileno(stream)) == 0);
    is_whole = std::fclose(stream) == 0 && is_whole && std::rename(partial.c_str(), file.c_str()) == 0;
    if (!is_whole) {
        const std::error_code reason(errno, std::generic_category());
        std::remove(partial.c_str());
        cannot_write(file, reason);
    }
}

std::vector<fs::path> files_written_in(const fs::path& folder) {
    return read_listing(folder).files;
}

ResultFolder::ResultFolder(fs::path path, bool resumes) : path_(std::move(path)) {
    make_folder(path_);
    lock();
    clear_away_last_run(resumes);
}

void ResultFolder::lock() {
    list_.reset(std::fopen((path_ / list_name).c_str(), "ae"));
    if (!list_) {
        cannot_write(path_);
    }
    // Some network file systems have no locks; there the run goes on without one.
    if (flock(fileno(list_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        throw OutputError(path_.string(), "another run is writing to this folder",
                          "Wait for it, or choose another folder with --output.");
    }
}

void ResultFolder::clear_away_last_run(bool resumes) {
    Listing last = read_listing(path_);
    if (last.is_finished) {
        set_aside(path_, last, path_ / previous_name);
        append_to_list("# replaced");
    } else if (!resumes && std::ranges::count(last.files, checkpoint_name) > 0 &&
               fs::exists(path_ / checkpoint_name)) {
        int n = 1;
        while (fs::exists(interrupted_folder(path_, n))) {
            ++n;
        }
        moved_run_ = interrupted_folder(path_, n);
        set_aside(path_, last, moved_run_);
    }
    if (resumes) {
        claimed_.insert(last.files.begin(), last.files.end());
        std::erase_if(last.files, [](const fs::path& name) {
            return name == checkpoint_name || name.parent_path() == "fields";
        });
        remove_listed(path_, last);
        return;
    }
    remove_listed(path_, last);
    if (ftruncate(fileno(list_.get()), 0) != 0) {
        cannot_write(path_ / list_name);
    }
    append_to_list("# The files that Seamflow wrote here, and may replace.");
}

void ResultFolder::append_to_list(const std::string& line) {
    if (std::fputs((line + '\n').c_str(), list_.get()) < 0 || std::fflush(list_.get()) != 0) {
        cannot_write(path_ / list_name);
    }
}

void ResultFolder::claim(const std::string& name) {
    make_folder((path_ / name).parent_path());
    if (claimed_.contains(name)) {
        return;
    }
    if (std::error_code absent; fs::exists(fs::symlink_status(path_ / name, absent))) {
        in_the_way(path_ / name);
    }
    append_to_list(name);
    claimed_.insert(name);
}

void ResultFolder::write(const std::string& name, std::string_view content) {
    claim(name);
    write_whole_file(path_ / name, content);
}

void ResultFolder::mark_finished() {
    append_to_list(finished_mark);
    remove_set_aside(path_ / previous_name);
    for (int n = 1; fs::exists(interrupted_folder(path_, n)); ++n) {
        remove_set_aside(interrupted_folder(path_, n));
    }
}

}  // namespace seamflow
