#include "commands.hpp"
#include "seamflow/base/memory.hpp"
#include "seamflow/case/read_case.hpp"

namespace seamflow {

Case load_case(const CommandLine& line, const Communicator& communicator, Log& log) {
    const double memory = communicator.sum(memory_limit() / communicator.ranks_on_this_machine());
    const PluginCatalog plugins(PluginCatalog::search_path(line.plugin_folders), log);
    return read_case(load_document(line.case_file, line.overrides), {plugins, log, memory});
}

}  // namespace seamflow
