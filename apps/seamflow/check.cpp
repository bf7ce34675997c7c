#include <cmath>

#include <fmt/core.h>

#include "commands.hpp"
#include "seamflow/base/memory.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/model/groups.hpp"
#include "seamflow/model/model.hpp"
#include "seamflow/results/advice/advice.hpp"
#include "seamflow/results/advice/mesh_quality.hpp"
#include "seamflow/results/monitors/monitors.hpp"

namespace seamflow {
namespace {

std::string extent(const Box& box, int dimension) {
    return to_string(box.min, dimension) + " to " + to_string(box.max, dimension);
}

/// Of a piece of the medium, the part that the free flow covers.
double covered_area(const Domain& domain, const Piece& piece) {
    double area = 0;
    if (const Interface& interface = domain.medium()->interface; piece.is_interface) {
        for (const Index overlap : interface.overlaps_of_facet[piece.crossing.index]) {
            area += interface.overlaps[overlap].area;
        }
    }
    return area;
}

/// Over all ranks, of the pieces of one subdomain.
template <class Measure>
double sum_over(const Domain& domain, bool in_medium, const Measure& measure) {
    double sum = 0;
    for (const Piece& piece : domain.pieces()) {
        sum += piece.is_owned && piece.is_porous() == in_medium ? measure(piece) : 0;
    }
    return domain.communicator().sum(sum);
}

void describe_free_flow(const Domain& domain, const FreeFlowCase& setup, std::ostream& out) {
    const FreeFlowDomain& part = *domain.free_flow();
    std::string cells = setup.grid ? "" : fmt::format("{}", domain.communicator().sum(part.owned_cells()));
    for (int axis = 0; setup.grid && axis < part.dimension(); ++axis) {
        cells += fmt::format("{}{}", axis == 0 ? "" : " x ", setup.grid->axes[axis].cells());
    }
    out << fmt::format("Free flow ({}): {} cells from {}\n", setup.scheme_name, cells,
                       extent(part.bounds(), part.dimension()));
    if (part.mesh_part() != nullptr) {
        out << "  " << MeshQuality::of(*part.mesh_part(), domain.communicator()).describe() << '\n';
    }
    const auto faces_of = [&](Index patch) {
        return sum_over(domain, false,
                        [&](const Piece& wall) { return wall.patch == patch && !wall.is_interface ? 1 : 0; });
    };
    const std::array kinds{"velocity", "symmetry", "pressure"};
    for (Index patch = 0; patch < count(setup.boundary.values); ++patch) {
        const FreeFlowPatch& given = setup.boundary.values[patch];
        out << fmt::format("  {}: {} on {} faces\n", setup.boundary.selections[patch].name,
                           given.flow_rate   ? "flow rate"
                           : given.roughness ? "rough wall"
                                             : kinds.at(static_cast<std::size_t>(given.kind)),
                           faces_of(patch));
    }
    out << fmt::format("  no-slip wall on {} faces\n", faces_of(none));
}

void describe_medium(const Domain& domain, const PorousCase& setup, std::ostream& out) {
    const PorousDomain& medium = *domain.medium();
    const int dimension = medium.mesh().dimension();
    out << fmt::format("Porous medium ({}): {} cells from {}\n", setup.scheme_name,
                       domain.communicator().sum(medium.part.owned_cells),
                       extent(medium.part.bounds, dimension));
    if (!setup.keeps_cells) {
        out << "  " << MeshQuality::of(medium.part, domain.communicator()).describe() << '\n';
    }
    for (Index region = 0; region < count(setup.regions.selections); ++region) {
        const auto cells = static_cast<double>(
            std::count(medium.regions.begin(), medium.regions.begin() + medium.part.owned_cells, region));
        out << fmt::format("  region {}: {} cells\n", setup.regions.selections[region].name,
                           domain.communicator().sum(cells));
    }
    const auto area_of = [&](Index patch, bool on_interface) {
        return sum_over(domain, true, [&](const Piece& facet) {
            const double covered = covered_area(domain, facet);
            const double rest =
                covered < (1 - matching_tolerance) * facet.area() ? facet.area() - covered : 0;
            return facet.patch != patch ? 0 : on_interface ? covered : rest;
        });
    };
    const auto with_unit = [&](double area) {
        return fmt::format("{:.6g} {}", area, dimension == 2 ? "m" : "m²");
    };
    for (Index patch = 0; patch < count(setup.boundary.values); ++patch) {
        out << fmt::format("  {}: {} on {}\n", setup.boundary.selections[patch].name,
                           setup.boundary.values[patch].is_pressure ? "pressure" : "flux",
                           with_unit(area_of(patch, false)));
    }
    if (const double closed = area_of(none, false); closed > 0) {
        out << "  no flow on " << with_unit(closed) << '\n';
    }
    if (domain.free_flow() != nullptr) {
        out << "Interface: " << with_unit(area_of(none, true)) << '\n';
    }
}

void describe_coupling(const Case& setup, std::ostream& out) {
    std::vector<std::string> names;
    for (const std::vector<std::vector<Index>> groups = group_species(setup);
         const Index species : groups.front()) {
        if (setup.species[species].is_conserved()) {
            names.push_back(setup.species[species].name);
        }
    }
    if (!names.empty()) {
        out << "Solved together with the flow: " << join(names) << '\n';
    }
}

/// MiB of a run on all ranks, in whole tens. The model and its matrix are there already; the solver takes
/// about 50 bytes for each entry, and the pictures 50 MiB.
double estimated_memory(const Model& model) {
    const auto entries = static_cast<double>(model.system(0).jacobian()->matrix->entries().columns.size());
    const double bytes = model.system(0).communicator().sum(peak_memory() + 50 * entries);
    return 10 * std::ceil((bytes / bytes_per_mib + 50) / 10);
}

}  // namespace

void check_command(const CommandLine& line, const Communicator& communicator, Log& log, std::ostream& out) {
    Case setup = line.source.load(communicator, log);
    const Model model(setup, setup.release_meshes(), communicator, log);
    const Solution& solution = model.solution();
    const Monitors monitors(solution);
    if (!setup.time) {
        model.require_steady_state(0);
    }
    Advice advice(solution, log);
    advice.before_solving();
    advice.without_solution();
    const FluidProperties fluid = setup.fluid->at(0);
    out << fmt::format("{}\nFluid: {:.9g} kg/m³ and {:.6g} Pa s\n", setup.title, fluid.density,
                       fluid.viscosity);
    if (setup.free_flow) {
        describe_free_flow(solution.domain, *setup.free_flow, out);
    }
    if (setup.porous) {
        describe_medium(solution.domain, *setup.porous, out);
    }
    describe_coupling(setup, out);
    if (solution.flow.is_closed()) {
        out << "The domain is closed, so its mean pressure is set to zero.\n";
    }
    out << fmt::format("{} unknowns, which need about {:.0f} MiB of memory.\nThe case is valid.\n",
                       model.system(0).layout().total(), estimated_memory(model));
}

}  // namespace seamflow
