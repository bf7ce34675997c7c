#include <fmt/core.h>

#include "commands.hpp"
#include "seamflow/coupling/plugin_catalog.hpp"

namespace seamflow {

void plugins_command(const CommandLine& line, Log& log, std::ostream& out) {
    const PluginCatalog catalog = line.source.plugins(log);
    for (const Plugin& plugin : catalog.plugins()) {
        const PluginDescriptor& scheme = *plugin.descriptor;
        const bool is_porous = scheme.kind == SchemeKind::porous;
        out << fmt::format("{}  (--{}-scheme={})\n  {}\n  {}\n", scheme.name,
                           is_porous ? "porous" : "free-flow", scheme.name, scheme.description,
                           plugin.file.string());
        for (const SchemeOption& option : scheme.options) {
            out << fmt::format("  {}.{}.{} in [{:g}, {:g}): {}\n", is_porous ? "porous" : "free_flow",
                               scheme.name, option.name, option.minimum, option.limit, option.description);
        }
    }
    out << "Searched:\n";
    for (const std::filesystem::path& folder : catalog.folders()) {
        out << "  " << folder.string() << '\n';
    }
}

}  // namespace seamflow
