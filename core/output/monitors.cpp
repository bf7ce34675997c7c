#include "seamflow/output/monitors.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "seamflow/base/errors.hpp"

namespace seamflow {
namespace {

std::vector<std::pair<Index, double>> overlaps_within(const Box& box, const PorousDomain& medium) {
    std::vector<std::pair<Index, double>> result;
    for (Index index = 0; index < count(medium.interface.overlaps); ++index) {
        const Overlap& overlap = medium.interface.overlaps[index];
        const GridFace& face = medium.interface.faces[overlap.face];
        const double tolerance =
            matching_tolerance * medium.grid->axes[face.axis].width(face.cell[face.axis]);
        const double position = medium.grid->centre(face)[face.axis];
        const double share = overlap.outline.within(box, face.axis).area() / overlap.area;
        if (medium.owns_facet(overlap.facet) && share > matching_tolerance &&
            position >= box.min[face.axis] - tolerance && position <= box.max[face.axis] + tolerance) {
            result.emplace_back(index, share > 1 - matching_tolerance ? 1 : share);
        }
    }
    return result;
}

}  // namespace

Monitors::Monitors(const CoupledModel& model) : model_(model) {
    const Discretization& parts = model.parts();
    std::span<const Probe> probes = parts.probes;
    for (const Monitor& monitor : model.setup().monitors) {
        Entry entry{&monitor, probes.first(monitor.points.size()), {}, {}};
        probes = probes.subspan(monitor.points.size());
        if (monitor.kind == Monitor::Kind::interface_flux && parts.exchange) {
            entry.overlaps = overlaps_within(monitor.box, *parts.medium);
        } else if (monitor.kind == Monitor::Kind::plane_flux) {
            entry.plane.emplace(parts, monitor.box, monitor.axis);
        }
        refuse_if_empty(entry);
        entries_.push_back(std::move(entry));
    }
}

void Monitors::refuse_if_empty(const Entry& entry) const {
    const Monitor& monitor = *entry.monitor;
    if (model_.communicator().any(!entry.overlaps.empty() || (entry.plane && !entry.plane->is_empty()) ||
                                  std::ranges::any_of(entry.probes, &Probe::is_inside))) {
        return;
    }
    if (monitor.kind == Monitor::Kind::interface_flux) {
        throw InputError(monitor.place, "the box holds no part of the interface",
                         "Let it enclose a piece of the surface where the two subdomains meet.");
    }
    throw InputError(monitor.place, "this monitor lies outside both the free flow and the medium",
                     "Move it inside one of them.");
}

double Monitors::flux(const Entry& entry) const {
    double sum = entry.plane ? entry.plane->value() : 0;
    for (const auto& [overlap, share] : entry.overlaps) {
        sum += share * model_.parts().exchange->mass_flux(overlap);
    }
    return model_.communicator().sum(sum);
}

std::vector<double> Monitors::interpolate(std::span<const Probe> probes) const {
    const Discretization& parts = model_.parts();
    std::vector<double> values;
    for (const Probe& probe : probes) {
        FlowSample sample{probe.is_inside ? 0 : NAN, probe.is_inside ? Vec3() : Vec3(NAN, NAN, NAN)};
        if (probe.grid_cell) {
            sample = parts.free_flow->sample(*probe.grid_cell, probe.point);
        } else if (probe.porous_cell != none) {
            sample = {parts.darcy->excess_pressure(probe.sample).value,
                      parts.darcy->velocity(probe.porous_cell, probe.point)};
        }
        const bool is_here = probe.grid_cell || probe.porous_cell != none;
        values.push_back(sample.excess_pressure + (is_here ? parts.fluid.resting_pressure(probe.point) : 0));
        values.insert(values.end(), sample.velocity.components.begin(), sample.velocity.components.end());
    }
    model_.communicator().sum_each(values);
    return values;
}

std::vector<MonitorValue> Monitors::values() const {
    std::vector<MonitorValue> result;
    for (const Entry& entry : entries_) {
        const Monitor& monitor = *entry.monitor;
        if (monitor.kind == Monitor::Kind::pressure) {
            result.push_back({monitor.name, {interpolate(entry.probes).front()}});
        } else if (monitor.kind == Monitor::Kind::velocity) {
            const std::vector<double> values = interpolate(entry.probes);
            result.push_back(
                {monitor.name, {values.begin() + 1, values.begin() + 1 + model_.setup().dimension}});
        } else if (monitor.kind != Monitor::Kind::line) {
            result.push_back({monitor.name, {flux(entry)}});
        }
    }
    return result;
}

std::vector<Profile> Monitors::profiles() const {
    const int dimension = model_.setup().dimension;
    std::vector<Profile> result;
    for (const Entry& entry : entries_) {
        if (entry.monitor->kind != Monitor::Kind::line) {
            continue;
        }
        const std::vector<double> values = interpolate(entry.probes);
        std::string table = dimension == 2 ? "x,y,pressure,vx,vy\n" : "x,y,z,pressure,vx,vy,vz\n";
        for (std::size_t point = 0; point < entry.probes.size(); ++point) {
            table += fmt::format(
                "{},{}\n", fmt::join(std::span(entry.probes[point].point.components).first(dimension), ","),
                fmt::join(std::span(values).subspan(4 * point, 1 + dimension), ","));
        }
        result.push_back({entry.monitor->name, std::move(table)});
    }
    return result;
}

}  // namespace seamflow
