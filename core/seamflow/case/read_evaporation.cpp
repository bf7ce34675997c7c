#include "seamflow/case/read_evaporation.hpp"

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/read_fluid.hpp"
#include "seamflow/case/read_retention.hpp"
#include "seamflow/case/read_species.hpp"
#include "seamflow/case/read_subdomains.hpp"
#include "seamflow/physics/moist_air.hpp"

namespace seamflow {
namespace {

using Role = SpeciesCase::Role;

/// A constant is worked out at once, and so is its error.
Field derived_field(Field::Function function, const Field& first, const Field& second = {}) {
    return first.is_constant() && second.is_constant()
               ? Field(function({}, 0))
               : Field(std::move(function), first.depends_on_time() || second.depends_on_time());
}

Field read_temperature(const Setting& setting) {
    const Field given = setting.field();
    return derived_field(
        [given, place = setting.place()](const Vec3& point, double time) {
            const double value = given(point, time);
            if (value < freezing_point || value > 600) {
                throw InputError(place, fmt::format("the value is {:g} K", value),
                                 value < 200 ? "Give it in kelvin: 20 °C is 293.15."
                                 : value < 600
                                     ? "Water would freeze, which is not modelled. Give at least 273.15."
                                     : "Give at most 600, in kelvin.");
            }
            return value;
        },
        given);
}

/// The humidity ratio times the fluid's density, which is what the vapour's balance takes.
Field as_moisture(const Field& humidity, const Field& temperature, const std::string& place,
                  const Case& setup) {
    return derived_field(
        [=, pressure = setup.evaporation->pressure, density = setup.fluid->at(0).density](const Vec3& point,
                                                                                          double time) {
            const double partial =
                humidity(point, time) * saturation_pressure(temperature(point, time)).value;
            if (partial > boiling_share * pressure) {
                throw InputError(place,
                                 fmt::format("such air would be steam, with {:.3g} Pa of vapour", partial),
                                 "Boiling is not modelled. Lower the humidity or the temperature, and give "
                                 "fluid.reference_pressure in Pa.");
            }
            return density * humidity_ratio(partial, pressure);
        },
        humidity, temperature);
}

class EvaporationReader {
public:
    EvaporationReader(const Setting& root, Case& setup, Log& log)
        : root_(root),
          table_(root["evaporation"]),
          setup_(setup),
          log_(log),
          own_(setup.evaporation.emplace()) {}

    void read() {
        require_air_and_medium();
        own_.place = table_.place();
        own_.is_isothermal = table_["isothermal"].flag();
        own_.holds_flow = setup_.time && setup_.time->has_steady_flow;
        own_.temperature = read_temperature(root_["fluid"]["temperature"])({});
        own_.pressure = root_["fluid"]["reference_pressure"].number();
        read_wettable_materials(root_["porous"], !own_.is_isothermal, *setup_.porous, log_);
        read_first_water();
        add_species();
        read_air();
        read_laws();
        for (const Setting& patch :
             setup_.free_flow ? table_["boundary"].members() : std::vector<Setting>()) {
            read_patch(patch, false);
        }
        for (const Setting& patch : table_["porous_boundary"].members()) {
            read_patch(patch, true);
        }
        warn_of_sealed_air();
        warn_of_air_sources();
        warn_of_air_for_rain();
        make_air_moist(setup_);
    }

private:
    SpeciesCase& species(Moist which) { return setup_.species[own_.species(which)]; }

    void require_air_and_medium() const {
        if (!setup_.porous) {
            table_.fail("the liquid lives in the medium, and the case has none", "Add [porous].");
        }
        if (const Setting model = root_["fluid"]["model"]; !model || lower_case(model.text()) != "air") {
            table_.fail("water evaporates into air",
                        "Give [fluid] with model = \"air\"; the liquid is built in.");
        }
        if (norm(setup_.gravity - setup_.balanced_gravity()) > 0) {
            table_.fail("gravity along a periodic axis cannot be combined with evaporation",
                        "Give the domain two ends, or drive the air by free_flow.force.");
        }
    }

    /// A steady case needs only a first guess.
    void read_first_water() {
        if (!setup_.time && !table_["water_table"] && !table_["saturation"]) {
            own_.saturation = Field(0.9);
        } else if (const Setting given = table_.one_of({"water_table", "saturation"});
                   given.name() == "saturation") {
            own_.saturation = given.steady_field();
        } else if (norm(setup_.gravity) > 0) {
            own_.water_table = given.number();
            refuse_flood(given);
        } else {
            given.fail("without gravity there is no water table",
                       "Give physics.gravity, or a saturation instead.");
        }
    }

    void refuse_flood(const Setting& water_table) const {
        const Box bounds = setup_.warp.bounds(setup_.porous->mesh);
        double top = 0;
        for (int axis = 0; axis < setup_.dimension; ++axis) {
            top -= setup_.gravity[axis] / norm(setup_.gravity) *
                   (setup_.gravity[axis] < 0 ? bounds.max : bounds.min)[axis];
        }
        if (setup_.free_flow && *own_.water_table > top + 1e-6 * bounds.diagonal()) {
            water_table.fail(fmt::format("this is above the medium, whose top is at {:g} m", top),
                             "Give the height as a coordinate, and not as a depth.");
        }
    }

    void add_species() {
        constexpr std::array units{"kg/m³", "kg/m³", "fraction", "fraction", "Pa", "K"};
        own_.first_species = count(setup_.species);
        for (std::size_t index = 0; index < moist_names.size(); ++index) {
            SpeciesCase& added = setup_.species.emplace_back();
            added.role = Role::derived;
            added.name = moist_names.at(index);
            added.place = own_.place;
            added.unit = units.at(index);
            warn_if_hidden(added, setup_, log_);
        }
        species(Moist::water).role = Role::water;
        species(Moist::vapour).role = Role::vapour;
        species(Moist::temperature).role = own_.is_isothermal ? Role::derived : Role::heat;
        species(Moist::saturation).is_mobile = species(Moist::capillary_pressure).is_mobile = false;
    }

    void read_air() {
        SpeciesCase& heat = species(Moist::temperature);
        heat.capacity = setup_.fluid->at(0).density * air_specific_heat;
        heat.diffusivity = air_conductivity(own_.temperature) / heat.capacity;
        heat.initial = heat.porous_initial = Field(own_.temperature);
        if (const Setting given = table_["porous_temperature"]; given && !own_.is_isothermal) {
            heat.porous_initial = read_temperature(given);
        }
        SpeciesCase& vapour = species(Moist::vapour);
        own_.has_given_diffusivity = static_cast<bool>(table_["diffusivity"]);
        vapour.diffusivity = own_.has_given_diffusivity ? table_["diffusivity"].number()
                                                        : vapour_diffusivity(own_.temperature, own_.pressure);
        if (own_.has_given_diffusivity && vapour.diffusivity * own_.pressure > 100) {
            table_["diffusivity"].fail("no vapour diffuses that fast",
                                       "Give it in m²/s: 0.25 cm²/s is 2.5e-5.");
        }
        const Setting humidity = table_["humidity"];
        vapour.initial = vapour.porous_initial =
            as_moisture(humidity || setup_.free_flow ? humidity.steady_field() : Field(), heat.initial,
                        humidity.place(), setup_);
        heat.negligible_difference = 0.02;
        vapour.negligible_difference = 1e-5;
        for (SpeciesCase* carried : {&heat, &vapour}) {
            carried->turbulent_schmidt = 0.85;
            carried->uses_van_leer = uses_van_leer(table_["convection"], setup_);
        }
    }

    void read_laws() {
        if (!own_.is_isothermal && setup_.free_flow) {
            own_.radiation = table_["radiation"].law();
        }
        own_.activity = table_["activity"].law();
        if (own_.activity.uses_velocity() ||
            std::ranges::any_of(std::array{Moist::water, Moist::vapour, Moist::humidity},
                                [&](Moist which) { return own_.activity.uses(own_.variable(which)); })) {
            table_["activity"].fail("the activity cannot depend on the vapour or the velocity",
                                    "Use the dissolved species, T and saturation.");
        }
    }

    void add_condition(const Setting& patch, bool is_porous, Moist which, const SpeciesCondition& condition) {
        auto& [selections, values] = is_porous ? species(which).porous_boundary : species(which).boundary;
        const MeshData& mesh = is_porous ? setup_.porous->mesh : setup_.free_flow->mesh;
        selections.push_back(read_selection(patch, setup_.dimension, names_in(mesh.face_groups), true));
        values.push_back(condition);
    }

    /// Returns the patch's temperature, or else the fluid's.
    Field read_heat(const Setting& patch, bool is_porous) {
        if (own_.is_isothermal || !(patch["temperature"] || patch["heat_flux"])) {
            return Field(own_.temperature);
        }
        const Setting given = patch.one_of({"temperature", "heat_flux"});
        if (given.name() == "heat_flux") {
            add_condition(patch, is_porous, Moist::temperature, {SpeciesCondition::Kind::flux, given.law()});
            return Field(own_.temperature);
        }
        Field temperature = read_temperature(given);
        add_condition(patch, is_porous, Moist::temperature,
                      {SpeciesCondition::Kind::value, Law(temperature)});
        return temperature;
    }

    void read_patch(const Setting& patch, bool is_porous) {
        const Field temperature = read_heat(patch, is_porous);
        if (const Setting humidity = patch["humidity"]) {
            add_condition(patch, is_porous, Moist::vapour,
                          {SpeciesCondition::Kind::value,
                           Law(as_moisture(humidity.field(), temperature, humidity.place(), setup_))});
        }
        if (is_porous && (patch["water_pressure"] || patch["water_flux"] || patch["free_drainage"])) {
            add_condition(patch, true, Moist::water,
                          read_liquid(patch.one_of({"water_pressure", "water_flux", "free_drainage"})));
        }
    }

    SpeciesCondition read_liquid(const Setting& given) const {
        using enum SpeciesCondition::Kind;
        if (given.name() != "free_drainage") {
            return given.name() == "water_flux" ? SpeciesCondition{flux, given.law()}
                                                : SpeciesCondition{value, Law(given.field())};
        }
        if (norm(setup_.gravity) == 0) {
            given.fail("without gravity nothing drains", "Give physics.gravity.");
        }
        return {given.flag() ? outflow : flux, {}};
    }

    void warn_of_sealed_air() {
        if (!setup_.free_flow && !own_.holds_flow && !root_["porous"]["boundary"] &&
            !(species(Moist::water).porous_boundary.values.empty() &&
              species(Moist::vapour).porous_boundary.values.empty())) {
            log_.warn("trapped_air",
                      own_.place +
                          ": the air in the medium has no way out, and will resist the liquid; give it a "
                          "pressure in "
                          "[porous.boundary], or set time.steady_flow = true for Richards's equation");
        }
    }

    void warn_of_air_sources() {
        const auto judge = [&](const Setting& table, const Material& material) {
            if (material.cell_source || (material.mass_source && !material.mass_source->is_zero())) {
                log_.warn(
                    "air_not_water",
                    table["mass_source"].place() +
                        ": with evaporation this adds or takes air, and no liquid; for a well, a drain or "
                        "roots give a water_flux or a water_pressure in [evaporation.porous_boundary]");
            }
        };
        judge(root_["porous"], setup_.porous->material);
        for (std::size_t index = 0; const Setting& region : root_["porous"]["region"].members()) {
            judge(region, setup_.porous->regions.values[index++]);
        }
    }

    // A flux of air that carries less vapour across the medium than diffuses can hardly be meant as one.
    void warn_of_air_for_rain() {
        const Box bounds = setup_.warp.bounds(setup_.porous->mesh);
        const double diffusion = species(Moist::vapour).diffusivity / bounds.diagonal();
        for (const Setting& patch : root_["porous"]["boundary"].members()) {
            const Field flux = patch["flux"] ? patch["flux"].law().given() : Field();
            if (flux.is_constant() && !flux.is_zero() && std::abs(flux({})) < diffusion) {
                log_.warn(
                    "air_not_water",
                    patch["flux"].place() +
                        ": with evaporation this flux is of air, and too slow to dry anything; for rain or "
                        "seepage give a water_flux in [evaporation.porous_boundary], in kg/(m² s)");
            }
        }
    }

    const Setting& root_;
    Setting table_;
    Case& setup_;
    Log& log_;
    EvaporationCase& own_;
};

}  // namespace

void read_evaporation(const Setting& root, Case& setup, Log& log) {
    if (root["evaporation"]) {
        EvaporationReader(root, setup, log).read();
    }
}

}  // namespace seamflow
