#include "seamflow/solver/linear/stabilization.hpp"

#include <algorithm>
#include <cmath>

#include "seamflow/base/row_columns.hpp"

namespace seamflow {

bool feels_medium(const SparseRows& matrix, std::span<const UnknownKind> kinds, Index row) {
    const auto is_in_medium = [&](Index column) { return is_porous(kinds[column]); };
    return is_in_medium(row) ||
           (is_velocity(kinds[row]) && std::ranges::any_of(columns_of(matrix, row), is_in_medium));
}

// A sample of the rows serves, since each is much like its neighbours.
bool is_viscous(const SparseRows& matrix, std::span<const UnknownKind> kinds) {
    constexpr Index stride = 31;
    for (Index row = 0; row < matrix.rows(); row += stride) {
        double skew = 0;
        for (std::size_t entry = matrix.begin(row); is_velocity(kinds[row]) && entry < matrix.end(row);
             ++entry) {
            if (const Index column = matrix.columns[entry];
                column < matrix.rows() && kinds[column] == kinds[row]) {
                skew += std::abs(matrix.values[entry] - matrix.at(column, row));
            }
        }
        if (skew > 0 && skew > std::abs(matrix.at(row, row))) {
            return false;
        }
    }
    return true;
}

void Stabilization::add(double* entry, double change) {
    old_values_.emplace_back(entry, *entry);
    *entry += change;
}

void Stabilization::undo() {
    for (; !old_values_.empty(); old_values_.pop_back()) {
        *old_values_.back().first = old_values_.back().second;
    }
}

void Stabilization::add_upwinding() {
    for (Index row = 0; row < matrix_.rows(); ++row) {
        const bool is_convected = is_velocity(kinds_[row]) || is_scalar(kinds_[row]);
        for (std::size_t entry = matrix_.begin(row); is_convected && entry < matrix_.end(row); ++entry) {
            const Index column = matrix_.columns[entry];
            double* coupling = &matrix_.values[entry];
            if (*coupling <= 0 || column == row || column >= matrix_.rows() ||
                kinds_[column] != kinds_[row]) {
                continue;
            }
            double* mirror = matrix_.find(column, row);
            const double skew = mirror == nullptr ? 0 : (*coupling - *mirror) / 2;
            if (const double diffusion = std::min(*coupling, skew); diffusion > 0) {
                add(coupling, -diffusion);
                add(mirror, -diffusion);
                add(matrix_.find(row, row), diffusion);
                add(matrix_.find(column, column), diffusion);
            }
        }
    }
}

void Stabilization::add_inflow_damping() {
    constexpr double share = 0.5;
    std::vector<double> passed_on(matrix_.rows(), 0);
    for (Index row = 0; row < matrix_.rows(); ++row) {
        for (std::size_t entry = matrix_.begin(row); is_velocity(kinds_[row]) && entry < matrix_.end(row);
             ++entry) {
            if (const Index column = matrix_.columns[entry];
                column != row && column < matrix_.rows() && kinds_[column] == kinds_[row]) {
                passed_on[column] -= matrix_.values[entry];
            }
        }
    }
    for (Index row = 0; row < matrix_.rows(); ++row) {
        if (double* diagonal = is_velocity(kinds_[row]) ? matrix_.find(row, row) : nullptr;
            diagonal != nullptr && *diagonal < share * passed_on[row]) {
            add(diagonal, share * passed_on[row] - *diagonal);
        }
    }
}

void Stabilization::add_compressibility(double share) {
    for (Index row = 0; row < matrix_.rows(); ++row) {
        if (kinds_[row] != UnknownKind::free_flow_pressure) {
            continue;
        }
        double schur = 0;
        for (std::size_t entry = matrix_.begin(row); entry < matrix_.end(row); ++entry) {
            if (const Index column = matrix_.columns[entry];
                column < matrix_.rows() && is_velocity(kinds_[column])) {
                schur +=
                    std::abs(matrix_.values[entry] * matrix_.at(column, row) / matrix_.at(column, column));
            }
        }
        add(matrix_.find(row, row), share * schur);
    }
}

// That is rho A^2 / a, with A a face's area and a the diagonal of the momentum balance. A cell's velocities
// stand before its pressure, and their rows have A / 2 at the neighbour's.
void Stabilization::add_pressure_smoothing(double density) {
    const auto drag = [&](Index pressure) {
        return (matrix_.at(pressure - 1, pressure - 1) + matrix_.at(pressure - 2, pressure - 2)) / 2;
    };
    for (Index row = 0; row < matrix_.rows(); ++row) {
        if (kinds_[row] != UnknownKind::free_flow_pressure) {
            continue;
        }
        const Index first = row - 1 - static_cast<Index>(kinds_[row - 1]);
        for (std::size_t entry = matrix_.begin(row); entry < matrix_.end(row); ++entry) {
            const Index column = matrix_.columns[entry];
            if (column == row || kinds_[column] != UnknownKind::free_flow_pressure) {
                continue;
            }
            double squared_area = 0;
            for (Index velocity = first; velocity < row; ++velocity) {
                squared_area += std::pow(2 * matrix_.at(velocity, column), 2);
            }
            const double mean_drag = std::abs(drag(row) + drag(column < matrix_.rows() ? column : row)) / 2;
            // Two faces to one neighbour, as across a short period, cancel in A; so a part of the old
            // coupling stays.
            const double lack = std::max(density * squared_area / mean_drag, -0.2 * matrix_.values[entry]) +
                                matrix_.values[entry];
            add(&matrix_.values[entry], -lack);
            add(matrix_.find(row, row), lack);
        }
    }
}

void Stabilization::lump_darcy_velocities() {
    for (Index row = 0; row < matrix_.rows(); ++row) {
        if (kinds_[row] != UnknownKind::darcy_velocity) {
            continue;
        }
        double couplings = 0;
        for (std::size_t entry = matrix_.begin(row); entry < matrix_.end(row); ++entry) {
            const Index column = matrix_.columns[entry];
            couplings += column != row && kinds_[column] == kinds_[row] ? std::abs(matrix_.values[entry]) : 0;
        }
        double* diagonal = matrix_.find(row, row);
        add(diagonal, std::copysign(couplings, *diagonal));
    }
}

void Stabilization::freeze_medium() {
    constexpr double dominance = 100;
    for (Index row = 0; row < matrix_.rows(); ++row) {
        if (feels_medium(matrix_, kinds_, row)) {
            double like_couplings = 0;
            for (std::size_t entry = matrix_.begin(row); entry < matrix_.end(row); ++entry) {
                like_couplings += is_velocity(kinds_[matrix_.columns[entry]]) == is_velocity(kinds_[row])
                                      ? std::abs(matrix_.values[entry])
                                      : 0;
            }
            add(matrix_.find(row, row), dominance * like_couplings);
        }
    }
}

}  // namespace seamflow
