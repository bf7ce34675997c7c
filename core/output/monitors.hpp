#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "seamflow/base/table.hpp"
#include "seamflow/model/coupled_model.hpp"
#include "seamflow/output/plane_flux.hpp"
#include "seamflow/transport/species.hpp"

namespace seamflow {

struct MonitorValue {
    std::string name;
    std::string unit;
    std::vector<double> components;  ///< one, or one for each axis of a velocity
};

/// What a line monitor found: the coordinates, the pressure, the velocity and each species.
struct Profile {
    std::string name;
    std::vector<Series> columns;
};

/// `quantity` per second, and in 2D per metre of depth.
inline std::string flux_unit(const std::string& quantity, int dimension) {
    return quantity + (dimension == 2 ? "/(m s)" : "/s");
}

/// Evaluates the case's monitors for the present state. All members are collective.
class Monitors {
public:
    /// Throws InputError for a monitor that selects nothing.
    Monitors(const CoupledModel& model, const Transport& transport);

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
    MonitorValue value_of(const Entry& entry) const;
    double flux(const Entry& entry) const;

    /// The pressure, then each component of the velocity, then each species; NaN outside the domain.
    std::vector<Series> interpolate(std::span<const Probe> probes) const;
    std::vector<double> values_at(const Probe& probe) const;

    const CoupledModel& model_;
    const Transport& transport_;
    std::vector<Entry> entries_;
};

}  // namespace seamflow
