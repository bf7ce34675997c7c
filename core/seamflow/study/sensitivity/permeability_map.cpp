#include "seamflow/study/sensitivity/permeability_map.hpp"

#include <numeric>

#include <fmt/core.h>

#include "seamflow/base/errors.hpp"
#include "seamflow/base/parallel/signals.hpp"
#include "seamflow/base/words.hpp"
#include "seamflow/solver/adjoint_solve.hpp"
#include "seamflow/solver/unknown_sizes.hpp"
#include "seamflow/study/sensitivity/cell_graph.hpp"
#include "seamflow/study/sensitivity/probing.hpp"
#include "seamflow/study/sensitivity/response.hpp"
#include "seamflow/study/sensitivity/tangent.hpp"

namespace seamflow {
namespace {

using Values = std::vector<double>;

Values row_sums(const SparseRows& matrix, Index columns) {
    Values sums(matrix.rows());
    matrix.add_product(nullptr, 1, Values(columns, 1).data(), sums.data());
    return sums;
}

Values slope_between(Values above, const Values& below, double width) {
    std::ranges::transform(above, below, above.begin(),
                           [&](double high, double low) { return (high - low) / width; });
    return above;
}

class Mapper {
public:
    Mapper(CaseSolver& solved, const Case& setup, const std::vector<State>& states,
           const std::string& monitor)
        : solved_(solved),
          domain_(solved.solution().domain),
          setup_(setup),
          states_(states),
          monitor_(monitor),
          slopes_(solved.monitors.slopes(monitor, 0)),
          sites_(domain_.sites()),
          multipliers_(states.size()) {
        std::iota(sites_.begin(), sites_.end(), 0);
        for (Index system = 0; system < count(states); ++system) {
            cells_.push_back(solved.model.system(system).cells_of_rows());
            held_.push_back(solved.model.system(system).implied());
        }
        neighbours_ = coupled_cells(solved.model, cells_);
    }

    // A system acts on those after it, so the multipliers go the other way.
    Values run() {
        Neighbour twin(setup_, solved_);
        for (Index system = 0; system < count(states_); ++system) {
            twin.model().system(system).stop_normalizing();
            twin.set_state(system, states_[system], held_[system]);
        }
        for (Index system = count(states_) - 1; system >= 0; --system) {
            find_multipliers(twin, system);
        }
        Values map = by_permeabilities(lagrangian(twin, 0, states_.front()));
        check_sum(map);
        return map;
    }

private:
    /// By sites, with one system at another state. It has the systems whose multipliers are known so far.
    Values lagrangian(Neighbour& model, Index first, const State& state) const {
        stop_if_signalled(domain_.communicator());
        Values by_site(sites_.size(), 0);
        for (Index system = first; system < count(states_); ++system) {
            const State& own = system == first ? state : states_[system];
            if (multipliers_[system].empty()) {
                model.set_state(system, own, held_[system]);
                continue;
            }
            const Values residuals = model.residuals(system, own, held_[system]);
            for (std::size_t row = 0; row < residuals.size(); ++row) {
                by_site[cells_[system][row]] -= multipliers_[system][row] * residuals[row];
            }
        }
        std::ranges::transform(by_site, model.monitors().shares(slopes_, 0), by_site.begin(), std::plus());
        return by_site;
    }

    Values gradient_by_state(Neighbour& twin, Index index, const Values& sizes) const {
        constexpr double step = 1e-6;
        const auto slope = [&](const Values& direction) {
            const auto at = [&](double distance) {
                State moved = states_[index];
                for (std::size_t unknown = 0; unknown < sizes.size(); ++unknown) {
                    moved[unknown] += distance * sizes[unknown] * direction[unknown];
                }
                return lagrangian(twin, index, moved);
            };
            return slope_between(at(step), at(-step), 2 * step);
        };
        Values gradient = row_sums(probed({cells_[index], sites_, slope}, neighbours_, 1e-5), count(sites_));
        twin.set_state(index, states_[index], held_[index]);
        std::ranges::transform(gradient, sizes, gradient.begin(), std::divides());
        return gradient;
    }

    SparseRows probed(const LocalFunction& function, const IndexLists& neighbours, double tolerance) const {
        Probed result = probe(function, neighbours, tolerance);
        solved_.log.detail(fmt::format("  probing leaves a mismatch of {:.1e}", result.mismatch));
        return std::move(result.derivatives);
    }

    void find_multipliers(Neighbour& twin, Index index) {
        const BalanceSystem& system = solved_.model.system(index);
        Values sizes = inverse_sizes(states_[index], *system.jacobian());
        std::ranges::transform(sizes, states_[index], sizes.begin(),
                               [](double inverse, double value) { return std::abs(value) + 0.1 / inverse; });
        Values gradient = gradient_by_state(twin, index, sizes);
        if (index == 0 && solved_.solution().flow.is_closed()) {
            hold_mean_pressure(gradient);
        }
        if (std::ranges::any_of(gradient, [](double entry) { return entry != 0; })) {
            const Values weights = system.weights(1, Floor::round_off);
            std::optional<Values> solution =
                solve_adjoint({*system.jacobian(), weights, setup_.fluid->at(0).density,
                               transposed_rest(index, sizes, weights)},
                              gradient, solved_.log);
            if (!solution) {
                throw ConvergenceError("--map", "the adjoint solve did not converge",
                                       "Divide the medium into regions with a parameter each, and use --of.");
            }
            multipliers_[index] = std::move(*solution);
        }
    }

    /// In a closed domain a change of one pressure shifts all, by its share of the volume.
    void hold_mean_pressure(Values& gradient) const {
        const Numbering& numbering = solved_.model.system(0).numbering();
        std::vector<Index> pressures;
        double total = 0;
        double volume = 0;
        for (Index unknown = 0; unknown < count(gradient); ++unknown) {
            if (const UnknownKind kind = numbering.kind(unknown);
                kind == UnknownKind::free_flow_pressure || kind == UnknownKind::porous_pressure) {
                pressures.push_back(unknown);
                total += gradient[unknown];
                volume += domain_.volume(cells_[0][unknown]);
            }
        }
        for (const Index unknown : pressures) {
            gradient[unknown] -= total * domain_.volume(cells_[0][unknown]) / volume;
        }
    }

    /// The transpose of what the Jacobian has beyond its matrix; no rows if that is all.
    SparseRows transposed_rest(Index index, const Values& sizes, const Values& weights) const {
        const LinearSystem& jacobian = *solved_.model.system(index).jacobian();
        if (!jacobian.corrections && !jacobian.unassembled) {
            return {};
        }
        const auto slope = [&](Values direction) {
            stop_if_signalled(domain_.communicator());
            std::ranges::transform(direction, sizes, direction.begin(), std::multiplies());
            Values product(direction.size(), 0);
            jacobian.add_rest(direction.data(), product.data());
            std::ranges::transform(product, weights, product.begin(), std::multiplies());
            return product;
        };
        SparseRows rest = probed({cells_[index], cells_[index], slope}, neighbours_, 1e-9);
        for (Index row = 0; row < rest.rows(); ++row) {
            for (std::size_t entry = rest.begin(row); entry < rest.end(row); ++entry) {
                rest.values[entry] /= sizes[row] * weights[rest.columns[entry]];
            }
        }
        return rest;
    }

    Case with_scales(const Values& exponents) const {
        Case changed = setup_;
        changed.porous->permeability_scales.resize(exponents.size());
        for (Index cell = 0; cell < count(exponents); ++cell) {
            changed.porous->permeability_scales[domain_.medium()->part.originals[cell]] =
                std::exp(exponents[cell]);
        }
        return changed;
    }

    Values by_permeabilities(const Values& unchanged) const {
        constexpr double step = 3e-5;
        std::vector<Index> cells(domain_.medium()->part.owned_cells);
        std::iota(cells.begin(), cells.end(), domain_.porous_site(0));
        const auto slope = [&](Values direction) {
            std::ranges::transform(direction, direction.begin(), [](double entry) { return step * entry; });
            Neighbour model(with_scales(direction), solved_);
            return slope_between(lagrangian(model, 0, states_.front()), unchanged, step);
        };
        return row_sums(probed({cells, sites_, slope}, with_slip(neighbours_, domain_), 3e-4), count(sites_));
    }

    /// Against the derivative by a factor on all cells, which has none of the map's approximations.
    void check_sum(const Values& map) const {
        constexpr double step = 1e-4;
        Tangent tangent(solved_, with_scales(Values(map.size(), -step)),
                        with_scales(Values(map.size(), step)), 2 * step);
        for (Index system = 0; system < count(states_); ++system) {
            tangent.follow(system, states_[system]);
        }
        const std::vector<std::string> columns = require_columns(setup_);
        const double expected =
            tangent.derivatives().at(std::ranges::find(columns, monitor_) - columns.begin());
        const double sum = std::reduce(map.begin(), map.end());
        const double size = std::transform_reduce(map.begin(), map.end(), 0.0, std::plus(),
                                                  [](double value) { return std::abs(value); });
        if (!(std::abs(sum - expected) <= 1e-3 * size)) {
            solved_.log.warn(
                "derivative_accuracy",
                fmt::format("the map adds up to {:.5g}, but the derivative by a factor on all cells is "
                            "{:.5g}; trust it no further than that",
                            sum, expected));
        }
    }

    CaseSolver& solved_;
    const Domain& domain_;
    const Case& setup_;
    const std::vector<State>& states_;
    const std::string& monitor_;
    std::vector<Vec3> slopes_;
    std::vector<Index> sites_;
    std::vector<Values> multipliers_;        ///< for each system; empty if it has no bearing
    std::vector<std::vector<Index>> cells_;  ///< of each system's rows
    std::vector<Values> held_;
    IndexLists neighbours_;
};

}  // namespace

void prepare_map(Case& setup, const std::string& monitor, const Communicator& communicator) {
    std::vector<std::string> columns = require_columns(setup);
    columns.resize(columns.size() - (setup.evaporation ? drying_columns.size() : 0));
    if (std::ranges::count(columns, monitor) == 0) {
        throw InputError("--map " + monitor, "no monitor of the case gives a number of this name",
                         suggest(monitor, columns));
    }
    if (!setup.porous) {
        throw InputError("--map", "the case has no medium whose permeability could be mapped",
                         "Leave out --map.");
    }
    if (setup.time) {
        throw InputError(
            "--map", "a map needs a steady case",
            "Leave out [time]; or divide the medium into regions with a parameter each, and use --of.");
    }
    if (communicator.size() > 1) {
        throw InputError("--map", "a map is made on one rank", "Leave out --ranks, or mpirun.");
    }
    setup.solver.needs_exact_jacobian = true;
}

std::vector<double> permeability_map(CaseSolver& solved, const Case& setup, const std::vector<State>& states,
                                     const std::string& monitor) {
    return Mapper(solved, setup, states, monitor).run();
}

}  // namespace seamflow
