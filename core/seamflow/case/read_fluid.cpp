#include "seamflow/case/read_fluid.hpp"

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/physics/fluid_range.hpp"
#include "seamflow/physics/moist_air.hpp"

namespace seamflow {
namespace {

std::unique_ptr<Fluid> read_model(const Setting& table, Log& log) {
    const double reference_pressure = table["reference_pressure"].number();
    table.one_of({"model", "density", "viscosity"});
    enum class Model { air, water };
    const double temperature = table["temperature"].number();
    const auto warn_of = [&](const std::optional<std::string>& doubt) {
        if (doubt) {
            log.warn(
                "fluid_range",
                fmt::format("{}: {}. Check temperature and reference_pressure, or give density and viscosity",
                            table["model"].place(), *doubt));
        }
    };
    if (table["model"].choice<Model>() == Model::water) {
        if (temperature < 273.15 || temperature > 423.15) {
            table["temperature"].fail(
                fmt::format("water at {:g} K is outside the model's range", temperature),
                "Give 273.15 to 423.15, in kelvin; or give density and viscosity.");
        }
        warn_of(doubt_about_water(temperature, reference_pressure));
        return make_water(temperature);
    }
    if (temperature < 100) {
        table["temperature"].fail(fmt::format("air at {:g} K is no ideal gas", temperature),
                                  "Give the temperature in kelvin.");
    }
    if (reference_pressure == 0) {
        table["reference_pressure"].fail("air has no density at zero pressure",
                                         "Give the absolute pressure, such as 1e5.");
    }
    warn_of(doubt_about_air(temperature, reference_pressure));
    return make_air(temperature, reference_pressure);
}

Box whole_bounds(const Case& setup) {
    Box bounds = setup.porous ? setup.warp.bounds(setup.porous->mesh) : Box();
    if (const auto& free_flow = setup.free_flow) {
        const Box own = free_flow->is_meshed ? setup.warp.bounds(free_flow->mesh) : free_flow->grid->bounds();
        bounds.include(own.min);
        bounds.include(own.max);
    }
    if (setup.dimension == 2) {
        bounds.min[2] = bounds.max[2] = 0;
    }
    return bounds;
}

/// A law's variables at a point, at t = 0, at rest and at the reference pressure.
class FirstState {
public:
    explicit FirstState(const Case& setup) : has_free_flow_(setup.free_flow) {
        if (setup.free_flow && setup.porous && !setup.warp) {
            grid_ = setup.free_flow->grid;
        }
        for (const SpeciesCase& species : setup.species) {
            initial_.emplace_back(species.initial, species.porous_initial);
        }
    }

    std::vector<double> operator()(const Vec3& point) const {
        std::vector<double> variables(StateVariable::species, 0);
        std::ranges::copy(point.components, variables.begin());
        const bool is_free = has_free_flow_ && (!grid_ || grid_->fluid_cell_at(point));
        for (const auto& [free, porous] : initial_) {
            variables.push_back((is_free ? free : porous)(point));
        }
        return variables;
    }

private:
    bool has_free_flow_;
    std::optional<CartesianGrid> grid_;  ///< without one, the free flow's values stand for both subdomains
    std::vector<std::pair<Field, Field>> initial_;
};

double checked_value(const Law& law, const std::vector<double>& variables) {
    const double value = law.value(variables);
    if (!law.allows(value)) {
        throw InputError(law.place(), law.describe(value, variables),
                         law.requirement() +
                             " This is the state at the start: rest, the reference pressure, and each "
                             "species's `initial`.");
    }
    return value;
}

PressureLaw of_pressure_alone(const Law& law, const std::vector<double>& variables) {
    const double constant = checked_value(law, variables);
    if (!law.uses(StateVariable::pressure)) {
        return {constant, {}};
    }
    const auto at = [law, at = variables, gradient = variables](double pressure, bool slope) mutable {
        at[StateVariable::pressure] = pressure;
        const double value = law.value(at, slope ? std::span(gradient) : std::span<double>());
        return slope ? gradient[StateVariable::pressure] : value;
    };
    return {0, std::bind(at, std::placeholders::_1, false), std::bind(at, std::placeholders::_1, true)};
}

bool is_local(const Law& law) {
    return law.follows_state()
               ? law.state_variables() != std::vector{StateVariable::pressure} || law.uses(0) ||
                     law.uses(1) || law.uses(2) || law.uses(StateVariable::time)
               : !law.given().is_constant();
}

class NoParameters final : public NamedValues {
public:
    std::optional<double> find(const std::string& /*name*/) override { return std::nullopt; }
    std::vector<std::string> names() const override { return {}; }
};

Law built_in_law(const std::string& text, const Case& setup) {
    std::vector<std::string> species(setup.species.size());
    std::ranges::transform(setup.species, species.begin(), &SpeciesCase::name);
    const std::vector<std::string> names = StateVariable::names(species);
    NoParameters parameters;
    const std::string& place = setup.evaporation->place;
    return {{}, compile_expression(text, parameters, names, place), names, place, Range::positive};
}

}  // namespace

// The flow is that of the dry air, which is conserved by itself.
void make_air_moist(Case& setup) {
    const EvaporationCase& moist = *setup.evaporation;
    FluidLaws& laws = setup.fluid_laws;
    const std::string dry = fmt::format("({} + p)/({}*T) - {}*vapour", moist.pressure, air_constant,
                                        vapour_constant / air_constant);
    laws.laden_density = built_in_law(dry + " + vapour", setup);
    if (moist.holds_flow) {
        return;
    }
    laws.density = built_in_law(dry, setup);
    laws.viscosity = built_in_law("1.496e-6*T*sqrt(T)/(T + 120)", setup);
    laws.has_local_weight = laws.has_local_density = true;
    laws.has_local_viscosity = !moist.is_isothermal;
    if (norm(setup.gravity) > 0) {
        const auto surplus = [moisture = setup.species[moist.species(Moist::vapour)].initial,
                              density = setup.fluid->at(0).density](const Vec3& point) {
            return density * (air_constant / vapour_constant - 1) *
                   vapour_pressure_at(moisture(point) / density, 1);
        };
        setup.layers = std::make_shared<Layers>(surplus, setup.gravity, whole_bounds(setup));
    }
}

void read_fluid(const Setting& table, Case& setup, Log& log) {
    if (table["model"] || !(table["density"] || table["viscosity"])) {
        if (table["boussinesq_density"]) {
            table["boussinesq_density"].fail("a model fluid's density does not follow the species",
                                             "Give density and viscosity as laws, in place of model.");
        }
        setup.fluid = read_model(table, log);
        const auto is_heat = [](const SpeciesCase& species) { return species.amount_unit() == "J"; };
        if (norm(setup.gravity) > 0 && std::ranges::any_of(setup.species, is_heat)) {
            log.warn("no_buoyancy",
                     table["model"].place() +
                         ": this fluid keeps fluid.temperature, so heat causes no buoyancy; for that, give "
                         "density and viscosity as laws");
        }
        return;
    }
    table["reference_pressure"].number();  // it only says what the pressures are relative to
    FluidLaws& laws = setup.fluid_laws = {table["density"].law(), table["viscosity"].law()};
    if (laws.density.uses_velocity()) {
        table["density"].fail("a density cannot depend on the velocity",
                              "Use the position, t, p and the species.");
    }
    for (const Law* law : {&laws.density, &laws.viscosity}) {
        if (!setup.time && law->uses(StateVariable::time)) {
            log.warn(
                "time_in_steady_case",
                law->place() +
                    ": t is the time, which is 0 in a steady case; a temperature is a species, by its exact "
                    "name");
        }
    }
    const Setting boussinesq = table["boussinesq_density"];
    laws.has_local_weight = boussinesq || is_local(laws.density);
    laws.has_local_density = laws.has_local_weight && !boussinesq;
    laws.has_local_viscosity = is_local(laws.viscosity);
    const Box bounds = whole_bounds(setup);
    const FirstState first_state(setup);
    const std::vector<double> middle = first_state(0.5 * (bounds.min + bounds.max));
    setup.fluid = make_fluid(
        boussinesq ? PressureLaw{boussinesq.number(), {}} : of_pressure_alone(laws.density, middle),
        of_pressure_alone(laws.viscosity, middle));
    if (laws.has_local_weight && norm(setup.balanced_gravity()) > 0) {
        const auto surplus = [first_state, density = laws.density,
                              base = setup.fluid->at(0).density](const Vec3& point) {
            return checked_value(density, first_state(point)) - base;
        };
        setup.layers = std::make_shared<Layers>(surplus, setup.balanced_gravity(), bounds);
    } else if (boussinesq && norm(setup.gravity) == 0) {
        log.warn("unused_setting",
                 table["density"].place() +
                     " has no effect: with boussinesq_density it acts only through physics.gravity");
    }
}

}  // namespace seamflow
