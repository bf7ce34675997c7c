#include <algorithm>

#include "seamflow/model/species/species.hpp"

namespace seamflow {
namespace {

using FaceWeights = std::vector<std::pair<Index, double>>;

/// A turbulent layer at a wall has a slope of its own, which the cell's other faces do not share.
FaceWeights toward_boundary(const FreeFlowDomain& cells, Index cell, const Vec3& way) {
    FaceWeights weights;
    for (const Index index : cells.faces_of(cell)) {
        if (const Face face = cells.face(index); face.outer == none && dot(way, face.normal()) > 0) {
            weights.emplace_back(index, dot(way, face.normal()) / face.area());
        }
    }
    return weights;
}

}  // namespace

// In the free flow it has the slope that the diffusive fluxes imply.
double Species::at(const Spot& spot) const {
    if (!species_.is_mobile) {
        return values_[spot.face == none ? spot.cell : domain().piece(spot.face).cell];
    }
    if (spot.sample != none) {
        return diffusion_.samples.product(spot.sample, values_);
    }
    if (spot.face != none) {
        return on_face(domain().piece(spot.face)).value;
    }
    double value = values_[spot.cell];
    if (spot.is_centre || domain().is_porous(spot.cell) || species_.diffusivity == 0) {
        return value;
    }
    const FreeFlowDomain& cells = *domain().free_flow();
    const Vec3 way = spot.point - domain().position(spot.cell);
    const auto across_layer = eddies_ ? toward_boundary(cells, spot.cell, way) : FaceWeights();
    for (const auto& [face, weight] :
         across_layer.empty() ? cells.flux_weights(spot.cell, way) : across_layer) {
        for (const auto& [passage, sign] : network_.passages_of({Crossing::Kind::free_face, face})) {
            value -= weight * sign * molecular_flux(passage).value / species_.diffusivity;
        }
    }
    return value;
}

double Species::flux(const Crossing& crossing) const {
    double sum = 0;
    for (const auto& [passage, sign] :
         species_.is_mobile ? network_.passages_of(crossing) : std::vector<std::pair<Index, double>>()) {
        sum += sign * passage_flux(passage);
    }
    return species_.capacity * sum;
}

void Species::add_cells(Budget& budget) const {
    for (Index row = 0; row < cell_rows(); ++row) {
        const Index cell = row_sites()[row];
        const Coefficients& own = rows_[row];
        double arising = storage_weight_ * capacity(row).value - own.capacity_history - own.injection.value;
        for (const Index end : species_.is_mobile ? network_.ends_at(cell) : std::span<const Index>()) {
            arising += Network::sign(end) * flow(end / 2).value;
        }
        const double amount = species_.capacity * capacity(row).value * values_[cell];
        split_by_sign(species_.capacity * (own.source.value + own.injection.value * own.injected.value +
                                           (is_conservative_ ? 0 : arising * values_[cell])),
                      budget.sources, budget.sinks);
        budget.decay += species_.decay * amount;
        budget.storage_rate += storage_weight_ * amount - species_.capacity * own.amount_history;
        (domain().is_porous(cell) ? budget.porous_amount : budget.free_flow_amount) += amount;
    }
}

// What moves within a closed domain, or else the round-off of the terms.
double Species::turnover() const {
    double sum = 0;
    for (Index row = 0; row < cell_rows(); ++row) {
        const double value = values_[row_sites()[row]];
        sum += std::abs(storage_weight_ * capacity(row).value * value - rows_[row].amount_history) / 2 +
               1e-7 * std::abs(scale(row) * value);
    }
    return species_.capacity * domain().communicator().sum(sum);
}

// A mesh stirs a layered fluid a little, so the measure is diffusion and not round-off.
bool Species::is_still() const {
    std::vector<double> sums{0, 0};
    for (Index index = 0; index < count(carriage_.flows); ++index) {
        if (const Passage& passage = network_.passages()[index]; passage.kind == Passage::Kind::inner) {
            sums[0] += std::abs(flow(index).value * (values_[passage.to] - values_[passage.from]));
            sums[1] += std::abs(diffusive_flux(index).value);
        }
    }
    domain().communicator().sum_each(sums);
    return sums[0] <= 2e-3 * sums[1];
}

std::vector<ErrorNorm> Species::errors(double time) const {
    std::vector<ErrorNorm> result;
    for (const bool in_medium : {false, true}) {
        const std::optional<Field>& exact = in_medium ? species_.porous_exact : species_.exact;
        double sum = 0;
        for (const Index cell : row_sites().first(exact ? cell_rows() : 0)) {
            sum += domain().is_porous(cell) == in_medium
                       ? domain().volume(cell) *
                             std::pow(values_[cell] - (*exact)(domain().position(cell), time), 2)
                       : 0;
        }
        if (exact) {
            result.push_back(
                {in_medium ? "porous" : "free_flow", {std::sqrt(domain().communicator().sum(sum))}});
        }
    }
    return result;
}

}  // namespace seamflow
