#include "seamflow/output/summary.hpp"

#include <nlohmann/json.hpp>

#include "seamflow/base/version.hpp"

namespace seamflow {
namespace {

using Json = nlohmann::ordered_json;

constexpr int summary_format = 1;

Json errors_as_json(const Errors& errors) {
    Json json = Json::object();
    if (!errors.velocity.empty()) {
        json["velocity"] = errors.velocity;
    }
    if (errors.free_flow_pressure) {
        json["free_flow_pressure"] = *errors.free_flow_pressure;
    }
    if (errors.porous_pressure) {
        json["porous_pressure"] = *errors.porous_pressure;
    }
    return json;
}

void add_findings(const Findings& findings, Json& json) {
    json["monitors"] = Json::object();
    for (const MonitorValue& monitor : findings.monitors) {
        json["monitors"][monitor.name] =
            monitor.components.size() == 1 ? Json(monitor.components.front()) : Json(monitor.components);
    }
    json["interface"] = {{"into_porous", findings.into_porous}, {"out_of_porous", findings.out_of_porous}};
    json["max_speed"] = {{"free_flow", findings.max_speed.free_flow}, {"porous", findings.max_speed.porous}};
    json["mass_balance"] = findings.mass_balance;
    json["errors"] = errors_as_json(findings.errors);
}

}  // namespace

std::string to_json(const Summary& summary) {
    Json json{{"format", summary_format}, {"version", version()}, {"status", summary.status}};
    if (!summary.message.empty()) {
        json["message"] = summary.message;
    }
    json.update({{"title", summary.title},
                 {"schemes", summary.schemes},
                 {"unknowns", summary.unknowns},
                 {"ranks", summary.ranks},
                 {"time", summary.time},
                 {"parameters", Json::object()}});
    for (const auto& [name, value] : summary.parameters) {
        const bool is_whole = value == std::round(value) && std::abs(value) < 1e15;
        json["parameters"][name] = is_whole ? Json(std::llround(value)) : Json(value);
    }
    if (summary.findings) {
        add_findings(*summary.findings, json);
    }
    json["warnings"] = summary.warnings;
    json["solver"] = {{"preconditioner", summary.preconditioner},
                      {"steps", summary.steps},
                      {"newton_iterations", summary.newton_iterations},
                      {"linear_iterations", summary.linear_iterations},
                      {"factorizations", summary.factorizations}};
    json["seconds"] = summary.seconds;
    json["peak_memory_mib"] = summary.peak_memory_mib;
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace seamflow
