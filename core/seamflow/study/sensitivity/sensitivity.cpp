#include "seamflow/study/sensitivity/sensitivity.hpp"

#include <iostream>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/parallel/signals.hpp"
#include "seamflow/study/sensitivity/permeability_map.hpp"

namespace seamflow {
namespace {

std::vector<Input> inputs_of(const Document& document, const SensitivityOptions& options) {
    std::vector<Input> inputs;
    for (const std::string& key : options.keys) {
        const Input input = input_named(key, document, "--of");
        if (std::ranges::count(inputs, input.key, &Input::key) == 0) {
            inputs.push_back(input);
        }
    }
    if (const Node* parameters = document.root.find("parameters");
        options.keys.empty() && parameters != nullptr) {
        for (const Node& parameter : parameters->members) {
            inputs.push_back({parameter.name, input_named(parameter.name, document, "--of").value, true});
        }
    }
    if (inputs.empty() && options.mapped_monitor.empty()) {
        throw InputError(document.file.string(), "the case has no parameters",
                         "Add [parameters], or name keys, as in --of porous.permeability.");
    }
    return inputs;
}

}  // namespace

std::vector<Sensitivity> study_sensitivity(const CaseSource& source, const SensitivityOptions& options,
                                           const Communicator& communicator, Log& log) {
    const Document document = source.document();
    const PluginCatalog plugins = source.plugins(log);
    const double memory = available_memory(communicator);
    Case setup = read_case(document, {plugins, log, memory});
    require_columns(setup);
    Log silence(std::cerr, Log::Level::silent);
    const Inquiry inquiry{[&](const Override& change) {
                              return read_case(source.document({change}), {plugins, silence, memory});
                          },
                          inputs_of(document, options)};
    setup = ready_for(inquiry, std::move(setup));
    std::optional<Case> whole;
    if (!options.mapped_monitor.empty()) {
        prepare_map(setup, options.mapped_monitor, communicator);
        whole = setup;
    }
    CaseSolver solver(setup, setup.release_meshes(), communicator, log);
    std::optional<SensitivityWriter> writer;
    if (communicator.is_root()) {
        writer.emplace(options.folder, document);
    }
    log.inform(fmt::format("{}: {} unknowns", setup.title, solver.model.system(0).layout().total()));
    const SignalWatch watch;
    const Response response = respond(solver, inquiry);
    if (whole) {
        log.progress("  the map of " + options.mapped_monitor);
        writer->add_map(solver.solution(), response, options.mapped_monitor,
                        permeability_map(solver, *whole, response.steady_states, options.mapped_monitor),
                        options.draws_map);
    }
    if (writer) {
        writer->finish(response, log.warnings());
    }
    return ranked(response);
}

}  // namespace seamflow
