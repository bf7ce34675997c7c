#pragma once

#include <string>
#include <vector>

#include "seamflow/model/coupled_model.hpp"
#include "seamflow/output/plane_flux.hpp"

namespace seamflow {

struct MonitorValue {
    std::string name;
    std::vector<double> components;  ///< one, or one for each axis of a velocity
};

/// The content of a line monitor's CSV file.
struct Profile {
    std::string name;
    std::string table;
};

/// Evaluates the case's monitors for the model's present state. All members are collective.
class Monitors {
public:
    /// Throws InputError for a monitor that selects nothing.
    explicit Monitors(const CoupledModel& model);

    /// Of all but the lines.
    std::vector<MonitorValue> values() const;
    std::vector<Profile> profiles() const;

private:
    struct Entry {
        const Monitor* monitor;
        std::span<const Probe> probes;
        std::vector<std::pair<Index, double>> overlaps;  ///< each with its share inside the box
        std::optional<PlaneFlux> plane;
    };

    void refuse_if_empty(const Entry& entry) const;
    double flux(const Entry& entry) const;

    /// Pressure and three velocity components for each probe.
    std::vector<double> interpolate(std::span<const Probe> probes) const;

    const CoupledModel& model_;
    std::vector<Entry> entries_;
};

}  // namespace seamflow
