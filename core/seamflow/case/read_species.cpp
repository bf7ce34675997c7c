#include "seamflow/case/read_species.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/case/read_cell_value.hpp"
#include "seamflow/case/read_subdomains.hpp"
#include "seamflow/case/read_tensor.hpp"

namespace seamflow {
namespace {

bool is_usable_name(const std::string& name) {
    const auto may_start = [](unsigned char letter) {
        return std::isalnum(letter) != 0 || letter == '_' || letter >= 0x80;
    };
    const auto may_follow = [&](char letter) {
        return may_start(letter) || letter == '-' || letter == '.' || letter == ' ';
    };
    return !name.empty() && name.size() <= 100 && may_start(name.front()) &&
           std::ranges::all_of(name, may_follow);
}

void refuse_both(const Setting& table, const std::string& first, const std::string& second) {
    if (table[first] && table[second]) {
        table.one_of({first, second});
    }
}

std::optional<Field> read_if_given(const Setting& setting) {
    return setting ? std::optional(setting.field()) : std::nullopt;
}

Assignments<SpeciesCondition> read_conditions(const Setting& table, int dimension,
                                              const std::vector<std::string>& groups) {
    using enum SpeciesCondition::Kind;
    Assignments<SpeciesCondition> result;
    for (const Setting& patch : table.members()) {
        const Setting given = patch.one_of({"value", "flux", "rejection", "outflow"});
        result.selections.push_back(read_selection(patch, dimension, groups, true));
        if (given.name() == "outflow") {
            result.values.push_back({given.flag() ? outflow : flux, {}});
        } else {
            result.values.push_back({given.name() == "value"  ? value
                                     : given.name() == "flux" ? flux
                                                              : rejection,
                                     given.law()});
        }
        if (const Field& share = result.values.back().value.given();
            given.name() == "rejection" && share.is_constant() && share({}) > 1) {
            given.fail(fmt::format("the value is {:g}", share({})),
                       "It is a share, from 0 to 1: 99 % is 0.99.");
        }
    }
    return result;
}

TensorField read_diffusion_tensor(const Setting& setting, double divisor, const MeshData& mesh, Log& log) {
    if (setting.is(Node::Kind::list) || setting.is(Node::Kind::table)) {
        return read_tensor(setting, mesh, mesh.bounds(), 1 / divisor, log);
    }
    return [value = setting.steady_field(), divisor, place = setting.place()](
               const MeshData& part, Index /*cell*/, const Vec3& centre) {
        if (value(centre) < 0) {
            throw InputError(
                place,
                fmt::format("the value is {:g} at {}", value(centre), to_string(centre, part.dimension)),
                "It must be zero or positive.");
        }
        return diagonal_tensor(value(centre) / divisor * Vec3(1, 1, 1));
    };
}

void read_porous_properties(const Setting& table, const Case& setup, SpeciesCase& species, Log& log) {
    const MeshData& mesh = setup.porous->mesh;
    refuse_both(table, "porous_diffusivity", "porous_conductivity");
    refuse_both(table, "retardation", "porous_capacity");
    if (table["porous_diffusivity"]) {
        species.porous_diffusivity = read_diffusion_tensor(table["porous_diffusivity"], 1, mesh, log);
    } else if (table["porous_conductivity"]) {
        species.porous_diffusivity =
            read_diffusion_tensor(table["porous_conductivity"], species.capacity, mesh, log);
    }
    if (const Setting lengths = table["dispersivity"]) {
        const CellValue along = read_cell_value(lengths["longitudinal"], mesh, mesh.bounds(), log);
        const CellValue across = read_cell_value(lengths["transverse"], mesh, mesh.bounds(), log);
        if (!is_zero_everywhere(lengths["longitudinal"]) || !is_zero_everywhere(lengths["transverse"])) {
            species.longitudinal_dispersivity = along;
            species.transverse_dispersivity = across;
        }
    }
    if (setup.time || species.decay > 0) {
        species.retardation = read_cell_value(table["retardation"], mesh, mesh.bounds(), log);
        if (table["porous_capacity"]) {
            species.porous_capacity = read_cell_value(table["porous_capacity"], mesh, mesh.bounds(), log);
        }
    }
    species.porous_source = table["porous_source"].law();
    species.porous_initial = table[table["porous_initial"] ? "porous_initial" : "initial"].steady_field();
    species.porous_exact = read_if_given(table[table["porous_exact"] ? "porous_exact" : "exact"]);
    species.porous_boundary =
        read_conditions(table["porous_boundary"], setup.dimension, names_in(mesh.face_groups));
}

SpeciesCase read_immobile(const Setting& table, const Case& setup, SpeciesCase species) {
    if (!setup.porous) {
        table["mobile"].fail("an immobile species lives in the medium, and the case has none",
                             "Add [porous], or let the species move.");
    }
    species.is_mobile = false;
    species.decay = table["decay"].number();
    species.porous_source = table["porous_source"].law();
    species.porous_initial = table[table["porous_initial"] ? "porous_initial" : "initial"].steady_field();
    species.porous_exact = read_if_given(table[table["porous_exact"] ? "porous_exact" : "exact"]);
    return species;
}

SpeciesCase read_dissolved(const Setting& table, const Case& setup, SpeciesCase species, Log& log) {
    if (!setup.porous) {
        table["phase"].fail("the liquid lives in the medium, and the case has none",
                            "Add [porous] and [evaporation].");
    }
    if (table["dispersivity"]) {
        table["dispersivity"].fail("dispersion cannot be combined with phase = \"water\"",
                                   "Raise the diffusivity by the dispersivity times the liquid's speed.");
    }
    species.role = SpeciesCase::Role::dissolved;
    species.decay = table["decay"].number();
    if (const Setting given = table.one_of({"diffusivity", "porous_diffusivity"});
        given.name() == "diffusivity") {
        species.diffusivity = given.number();
    }
    if (const Setting given = table["solubility"]) {
        if (!setup.time) {
            given.fail("a precipitate grows, and has no steady state",
                       "Add [time], or leave out the solubility.");
        }
        species.solubility = given.number();
    }
    species.uses_van_leer = table["convection"] && table["convection"].choice<bool>();
    if (species.uses_van_leer && species.solubility) {
        table["convection"].fail("van_leer cannot be combined with a solubility",
                                 "Leave it out, and grade the grid.");
    }
    read_porous_properties(table, setup, species, log);
    return species;
}

}  // namespace

bool uses_van_leer(const Setting& convection, const Case& setup) {
    return convection ? convection.choice<bool>()
                      : setup.free_flow && setup.free_flow->convection != Convection::upwind;
}

void warn_if_hidden(const SpeciesCase& species, const Case& setup, Log& log) {
    if (setup.parameters.contains(species.name)) {
        log.warn(
            "hidden_name",
            fmt::format(
                "{}: a parameter has the same name as '{}', and expressions mean that; rename one of them",
                species.place, species.name));
    }
}

void read_precipitates(const Setting& table, Case& setup) {
    for (Index index = 0; const Setting& given : table.members()) {
        const Index dissolved = index++;
        if (!setup.species[dissolved].solubility) {
            continue;
        }
        const std::string name = given["precipitate"] ? given["precipitate"].text() : given.name() + "_solid";
        const auto place = static_cast<Index>(std::ranges::find(setup.species, name, &SpeciesCase::name) -
                                              setup.species.begin());
        if (place == count(setup.species)) {
            SpeciesCase& added = setup.species.emplace_back();
            added.name = name;
            added.place = given.place();
            added.unit = setup.species[dissolved].unit;
            added.is_mobile = false;
        }
        SpeciesCase& solid = setup.species[place];
        if (solid.is_mobile || solid.role != SpeciesCase::Role::carried || solid.decay > 0 ||
            !solid.porous_source.is_zero() || !is_usable_name(name)) {
            given["precipitate"].fail(
                "'" + name + "' cannot take the precipitate",
                "Give a new name, or that of an immobile species with no source or decay.");
        }
        solid.role = SpeciesCase::Role::precipitate;
        setup.species[dissolved].precipitate = place;
    }
}

void check_name(const Setting& named, const std::vector<std::string>& taken) {
    if (!is_usable_name(named.name()) || std::ranges::count(taken, lower_case(named.name())) > 0) {
        named.fail(
            "this name cannot serve as a file name and a column heading",
            "Use letters, digits, _, - and blanks, start with a letter, and avoid: " + join(taken) + ".");
    }
}

SpeciesCase read_species(const Setting& table, const Case& setup, Log& log) {
    check_name(table, {"x", "y", "z", "vx", "vy", "vz", "pressure", "velocity", "speed", "density",
                       "permeability", "porosity", "mass"});
    if (setup.turbulence) {
        check_name(table, {"k", "omega", "eddy_viscosity", "wall_shear", "y_plus"});
    }
    SpeciesCase species;
    species.name = table.name();
    species.place = table.place();
    species.unit = table["unit"] ? table["unit"].text() : "";
    warn_if_hidden(species, setup, log);
    if (setup.time && species.unit == "K" && !table["initial"] && !table["porous_initial"]) {
        log.warn("initial_temperature", species.place +
                                            ": without `initial` it starts at 0 K, and so does fluid that "
                                            "enters where it has no condition");
    }
    if (!table["mobile"].flag()) {
        return read_immobile(table, setup, std::move(species));
    }
    if (table["phase"].choice<bool>()) {
        return read_dissolved(table, setup, std::move(species), log);
    }
    if (table["conductivity"] || table["porous_conductivity"] || table["porous_capacity"]) {
        table.one_of({"capacity"});
    }
    species.capacity = table["capacity"].number();
    species.decay = table["decay"].number();
    species.injected = table["injected"] ? std::optional(table["injected"].law()) : std::nullopt;
    species.uses_van_leer = uses_van_leer(table["convection"], setup);
    if (setup.free_flow || !(table["porous_diffusivity"] || table["porous_conductivity"])) {
        const Setting given = table.one_of({"diffusivity", "conductivity"});
        species.diffusivity = given.number() / (given.name() == "conductivity" ? species.capacity : 1);
    }
    if (setup.turbulence) {
        species.turbulent_schmidt = table["turbulent_schmidt"].number();
    }
    if (setup.free_flow) {
        species.source = table["source"].law();
        species.initial = table["initial"].steady_field();
        species.exact = read_if_given(table["exact"]);
        species.boundary =
            read_conditions(table["boundary"], setup.dimension, names_in(setup.free_flow->mesh.face_groups));
    }
    if (setup.porous) {
        read_porous_properties(table, setup, species, log);
    }
    return species;
}

}  // namespace seamflow
