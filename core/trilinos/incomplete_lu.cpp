#include "seamflow/trilinos/incomplete_lu.hpp"

#include "seamflow/trilinos/tpetra_types.hpp"
// Ifpack2's header compiles only after Tpetra's.
#include <Ifpack2_RILUK.hpp>

namespace seamflow {

struct IncompleteLu::Factors {
    explicit Factors(const Teuchos::RCP<const TpetraMatrix>& matrix) : riluk(matrix) {}
    Ifpack2::RILUK<Tpetra::RowMatrix<double>> riluk;
};

IncompleteLu::IncompleteLu(const Matrix& matrix, int fill) : factors_(std::make_unique<Factors>(matrix.storage().matrix)) {
    Teuchos::ParameterList parameters;
    parameters.set("fact: iluk level-of-fill", fill);
    factors_->riluk.setParameters(parameters);
    factors_->riluk.initialize();
}

IncompleteLu::~IncompleteLu() = default;

void IncompleteLu::factor() { factors_->riluk.compute(); }

void IncompleteLu::solve(const double* right_side, double* solution) const {
    const auto map = factors_->riluk.getDomainMap();
    TpetraVector result = view_of(map, solution);
    factors_->riluk.apply(view_of(map, right_side), result);
}

}  // namespace seamflow
