#include <fmt/format.h>

#include "commands.hpp"
#include "seamflow/simulation/simulation.hpp"

namespace seamflow {
namespace {

std::string unit_of(const Monitor& monitor, const std::string& flux_unit) {
    if (monitor.kind == Monitor::Kind::pressure) {
        return "Pa";
    }
    return monitor.kind == Monitor::Kind::velocity ? "m/s" : flux_unit;
}

void print_findings(const Findings& findings, const std::vector<Monitor>& monitors,
                    const std::string& flux_unit, bool is_coupled, std::ostream& out) {
    const auto print = [&](const std::string& name, const std::vector<double>& values,
                           const std::string& unit) {
        out << fmt::format("  {:<28}{: .6e} {}\n", name, fmt::join(values, " "), unit);
    };
    if (is_coupled) {
        print("into the porous medium", {findings.into_porous}, flux_unit);
        print("out of the porous medium", {findings.out_of_porous}, flux_unit);
    }
    for (const MonitorValue& value : findings.monitors) {
        print(value.name, value.components,
              unit_of(*std::ranges::find(monitors, value.name, &Monitor::name), flux_unit));
    }
    const Errors& errors = findings.errors;
    if (!errors.velocity.empty()) {
        print("L2 error, velocity", errors.velocity, "");
    }
    if (errors.free_flow_pressure) {
        print("L2 error, free-flow pressure", {*errors.free_flow_pressure}, "");
    }
    if (errors.porous_pressure) {
        print("L2 error, porous pressure", {*errors.porous_pressure}, "");
    }
    out << fmt::format("  {:<28}{: .1e} of the throughput\n", "mass imbalance", findings.mass_balance);
}

}  // namespace

void run_command(const CommandLine& line, const Communicator& communicator, Log& log, std::ostream& out) {
    Case setup = load_case(line, communicator, log);
    const std::vector<Monitor> monitors = setup.monitors;
    const std::string flux_unit = setup.dimension == 2 ? "kg/(m s)" : "kg/s";
    const Summary summary = simulate(std::move(setup), {line.output, line.writes_fields}, communicator, log);
    if (line.log_level < Log::Level::normal || !summary.findings) {
        return;
    }
    out << fmt::format("Converged in {:.1f} s, with {} Newton and {} GMRES iterations.\n",
                       summary.seconds.at("total"), summary.newton_iterations, summary.linear_iterations);
    print_findings(*summary.findings, monitors, flux_unit, summary.schemes.size() == 2, out);
    out << "Numbers: " << (line.output / "summary.json").string() << '\n';
    if (line.writes_fields) {
        out << "Fields:  " << (line.output / "solution.pvd").string() << " (VTK; open it in ParaView)\n";
    }
}

}  // namespace seamflow
