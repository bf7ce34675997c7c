#include "seamflow/output/findings.hpp"

namespace seamflow {
namespace {

std::optional<double> error_of(const SpeciesEquation& equation, const std::optional<Field>& exact,
                               bool in_medium, double time) {
    if (!exact) {
        return std::nullopt;
    }
    const std::vector<Network::Cell>& cells = equation.network().cells();
    double sum = 0;
    for (Index node = 0; node < count(cells); ++node) {
        if ((cells[node].porous_cell != none) == in_medium) {
            sum +=
                cells[node].volume * std::pow(equation.value(node) - (*exact)(cells[node].centre, time), 2);
        }
    }
    return std::sqrt(equation.network().layout()->communicator().sum(sum));
}

}  // namespace

SpeciesFindings species_findings(const SpeciesEquation& equation, double time) {
    const SpeciesCase& species = equation.species();
    return {species.name, species_budget(equation), error_of(equation, species.exact, false, time),
            error_of(equation, species.porous_exact, true, time)};
}

std::vector<Reading> readings_of(const std::vector<MonitorValue>& monitors) {
    std::vector<Reading> readings;
    for (const auto& [name, unit, components] : monitors) {
        for (int axis = 0; axis < count(components); ++axis) {
            readings.push_back(
                {components.size() == 1 ? name : name + '_' + axis_name(axis), unit, components[axis]});
        }
    }
    return readings;
}

}  // namespace seamflow
