#include "seamflow/coupling/plugin_catalog.hpp"

#include <algorithm>
#include <cstdlib>
#include <fstream>
#include <sstream>

#include <boost/dll/runtime_symbol_info.hpp>
#include <boost/dll/shared_library.hpp>
#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"

namespace seamflow {
namespace {

namespace fs = std::filesystem;

std::vector<fs::path> libraries_in(const fs::path& folder) {
    std::vector<fs::path> files;
    std::error_code unreadable;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, unreadable)) {
        if (entry.path().extension() == ".so") {
            files.push_back(entry.path());
        }
    }
    std::ranges::sort(files);
    return files;
}

/// The system's loader crashes on a library that was cut short. Its section table comes last, and shows the
/// length.
bool is_complete_library(const fs::path& file) {
    ElfW(Ehdr) header{};
    std::ifstream(file, std::ios::binary).read(reinterpret_cast<char*>(&header), sizeof header);
    return std::equal(ELFMAG, &ELFMAG[SELFMAG], header.e_ident) &&
           header.e_shoff + std::uintmax_t{header.e_shnum} * header.e_shentsize <= fs::file_size(file);
}

Plugin load(const fs::path& file) {
    if (!is_complete_library(file)) {
        throw std::runtime_error("it is damaged, or no shared library");
    }
    // It is never unloaded, since an exception that it throws may outlive the scheme.
    const auto mode = static_cast<boost::dll::load_mode::type>(RTLD_NOW | RTLD_NODELETE);
    const auto library = std::make_shared<boost::dll::shared_library>(fs::absolute(file).string(), mode);
    if (!library->has("seamflow_plugin")) {
        throw std::runtime_error("it is not a Seamflow plugin");
    }
    const auto& descriptor = library->get<const PluginDescriptor>("seamflow_plugin");
    if (const std::uint32_t oldest =
            descriptor.kind == SchemeKind::porous ? oldest_porous_version : plugin_interface_version;
        descriptor.interface_version < oldest || descriptor.interface_version > plugin_interface_version) {
        throw std::runtime_error(
            fmt::format("it was compiled for version {} of the plugin interface, and this program "
                        "has version {}; compile it again",
                        descriptor.interface_version, plugin_interface_version));
    }
    return {file, {library, &descriptor}};
}

}  // namespace

PluginCatalog::PluginCatalog(std::vector<fs::path> folders, Log& log) : folders_(std::move(folders)) {
    for (const fs::path& folder : folders_) {
        for (const fs::path& file : libraries_in(folder)) {
            try {
                if (Plugin plugin = load(file);
                    find(plugin.descriptor->kind, plugin.descriptor->name) == nullptr) {
                    plugins_.push_back(std::move(plugin));
                }
            } catch (const std::runtime_error& error) {
                log.warn("plugin_skipped", fmt::format("{} is passed over: {}", file.string(), error.what()));
            }
        }
    }
}

std::vector<fs::path> PluginCatalog::search_path(std::vector<fs::path> given) {
    for (const fs::path& folder : given) {
        if (!fs::is_directory(folder)) {
            throw InputError("--plugin-dir", "'" + folder.string() + "' is not a folder",
                             "Name the folder that holds the plugin's .so file.");
        }
    }
    const char* variable = std::getenv("SEAMFLOW_PLUGIN_PATH");
    std::istringstream folders(variable == nullptr ? "" : variable);
    for (std::string folder; std::getline(folders, folder, ':');) {
        if (!folder.empty()) {
            given.emplace_back(folder);
        }
    }
    given.push_back(fs::path(boost::dll::program_location().string()).parent_path().parent_path() / "lib" /
                    "seamflow");
    return given;
}

std::vector<std::string> PluginCatalog::names(SchemeKind kind) const {
    std::vector<std::string> result;
    for (const Plugin& plugin : plugins_) {
        if (plugin.descriptor->kind == kind) {
            result.emplace_back(plugin.descriptor->name);
        }
    }
    return result;
}

const Plugin* PluginCatalog::find(SchemeKind kind, const std::string& name) const {
    const auto found = std::ranges::find_if(plugins_, [&](const Plugin& plugin) {
        return plugin.descriptor->kind == kind && lower_case(plugin.descriptor->name) == lower_case(name);
    });
    return found == plugins_.end() ? nullptr : &*found;
}

}  // namespace seamflow
