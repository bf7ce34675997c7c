// The speeds and lengths of which the dimensionless numbers are made. All functions are collective.
#pragma once

#include "seamflow/model/balance/solution.hpp"

namespace seamflow {

struct FlowScale {
    double speed = 0;   ///< m/s
    double length = 0;  ///< m: a hydraulic diameter
};

/// The mean speed of the free flow's present state. The length is four times the volume over the wetted
/// area, but no more than the size of what is wetted, which is the measure for a body in a wide stream.
FlowScale present_flow(const Solution& solution);

/// The mean velocity through the given inlets.
FlowScale given_inflow(const Solution& solution);

/// An estimate of what pressures and forces drive down a straight way that no block closes.
FlowScale driven_flow(const Solution& solution);

/// Whether the present differences in density give a Rayleigh number at which a layer can turn over, in
/// either subdomain and with any conditions on its walls.
bool may_convect(const Solution& solution);

/// The largest speed that a boundary prescribes, along a wall too.
double largest_given_speed(const Solution& solution);

}  // namespace seamflow
