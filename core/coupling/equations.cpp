#include "seamflow/coupling/equations.hpp"

#include <stdexcept>

namespace seamflow {

Equations::Equations(Index unknowns, Residuals& residuals, SparseRows& jacobian)
    : residuals_(&residuals),
      jacobian_(&jacobian),
      records_pattern_(jacobian.rows() == 0),
      new_row_(records_pattern_ ? unknowns : 0),
      slots_(records_pattern_ ? 0 : unknowns) {
    residuals.values.clear();
    residuals.term_sizes.clear();
    residuals.operand_sizes.clear();
}

void Equations::end_row() {
    records_pattern_ ? record_row() : fill_row();
    residuals_->values.push_back(residual_);
    residuals_->term_sizes.push_back(term_sizes_);
    residuals_->operand_sizes.push_back(gradient_.operand_sizes());
    residual_ = term_sizes_ = 0;
    gradient_.clear();
    ++row_;
}

void Equations::record_row() {
    new_row_.add(row_, 0);  // incomplete LU needs a place for the pressure's diagonal
    for (const Partial& partial : gradient_.partials()) {
        new_row_.add(partial.unknown, partial.derivative);
    }
    new_row_.move_to(*jacobian_);
}

void Equations::fill_row() {
    const auto length = static_cast<std::uint32_t>(jacobian_->end(row_) - jacobian_->begin(row_));
    const Index* columns = jacobian_->columns.data() + jacobian_->begin(row_);
    double* values = jacobian_->values.data() + jacobian_->begin(row_);
    for (std::uint32_t slot = 0; slot < length; ++slot) {
        slots_[columns[slot]] = slot;
        values[slot] = 0;
    }
    for (const Partial& partial : gradient_.partials()) {
        const std::uint32_t slot = slots_[partial.unknown];
        if (slot >= length || columns[slot] != partial.unknown) {
            throw std::logic_error("a scheme changed the Jacobian's pattern after the first assembly");
        }
        values[slot] += partial.derivative;
    }
}

}  // namespace seamflow
