// The one place where input files are opened and decoded.
#pragma once

#include <filesystem>
#include <string>

namespace seamflow {

/// The file's bytes. `place` is the setting that named the file, for the error if it cannot be read. A file
/// of more than `share` of the memory is refused.
std::string read_bytes(const std::filesystem::path& path, const std::string& place, double share = 0.1);

/// `bytes` as UTF-8 without a byte-order mark. UTF-16 is recognized by its mark or by the zero byte in its
/// first character; what is not valid UTF-8 is taken for Windows-1252.
std::string decode_text(const std::string& bytes, const std::filesystem::path& path);

inline std::string read_text(const std::filesystem::path& path, const std::string& place) {
    return decode_text(read_bytes(path, place), path);
}

}  // namespace seamflow
