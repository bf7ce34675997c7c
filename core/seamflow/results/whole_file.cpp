#include "seamflow/results/whole_file.hpp"

#include <cstdio>

#include <fcntl.h>
#include <unistd.h>

#include "seamflow/base/errors.hpp"

namespace seamflow {
namespace {

std::filesystem::path partial_name(const std::filesystem::path& file) {
    return file.parent_path() / ("." + file.filename().string() + ".part");
}

/// Some file systems cannot do this, and say so. There, nothing more can be done.
bool sync_descriptor(int descriptor) {
    return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOTSUP;
}

}  // namespace

void write_whole_file(const std::filesystem::path& file, std::string_view content, Durability durability,
                      const std::string& writer) {
    const std::filesystem::path partial = partial_name(file).string() + writer;
    std::FILE* stream = std::fopen(partial.c_str(), "wbe");
    if (stream == nullptr) {
        cannot_write(file);
    }
    bool is_whole =
        std::fwrite(content.data(), 1, content.size(), stream) == content.size() && std::fflush(stream) == 0;
    is_whole = is_whole && (durability == Durability::cached || sync_descriptor(fileno(stream)));
    is_whole = std::fclose(stream) == 0 && is_whole && std::rename(partial.c_str(), file.c_str()) == 0;
    if (!is_whole) {
        const std::error_code reason(errno, std::generic_category());
        std::remove(partial.c_str());
        cannot_write(file, reason);
    }
    if (durability == Durability::on_disk) {
        sync_to_disk(file.has_parent_path() ? file.parent_path() : ".");
    }
}

void remove_whole_file(const std::filesystem::path& file) {
    unlink(file.c_str());
    unlink(partial_name(file).c_str());
}

void sync_to_disk(const std::filesystem::path& path) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        return;  // the user has taken it away
    }
    const bool is_synced = sync_descriptor(descriptor);
    const std::error_code reason(errno, std::generic_category());
    close(descriptor);
    if (!is_synced) {
        cannot_write(path, reason);
    }
}

void make_folder(const std::filesystem::path& path) {
    if (std::error_code error; !std::filesystem::create_directories(path, error) && error) {
        cannot_write(path, error);
    }
}

void cannot_write(const std::filesystem::path& path, const std::error_code& reason) {
    throw OutputError(path.string(), "cannot write: " + reason.message(),
                      reason == std::errc::not_a_directory || reason == std::errc::permission_denied
                          ? "Choose another folder with --output."
                          : "Free some space, or choose another folder with --output.");
}

}  // namespace seamflow
