#include "seamflow/solver/trilinos/gmres.hpp"

#include <BelosBlockGmresSolMgr.hpp>
#include <BelosOperator.hpp>

#include "seamflow/solver/trilinos/krylov_vectors.hpp"

namespace seamflow {
namespace {

using BelosVectors = Belos::MultiVec<double>;
using BelosOperator = Belos::Operator<double>;

class OperatorAdapter final : public BelosOperator {
public:
    explicit OperatorAdapter(LinearOperator action) : action_(std::move(action)) {}

    // Belos asks for nothing but y = A x.
    void Apply(const BelosVectors& x, BelosVectors& y, Belos::ETrans /*mode*/) const override {
        if (!KrylovVectors::of(x)[0]) {
            throw Belos::BelosError("GMRES scaled a vector to zero");
        }
        action_(KrylovVectors::of(x)[0].get(), KrylovVectors::of(y).overwritten(0));
    }

private:
    LinearOperator action_;
};

}  // namespace

GmresResult gmres(const Layout& layout, const LinearOperator& matrix, const LinearOperator& preconditioner,
                  const std::vector<double>& right_side, const std::vector<double>& weights,
                  const GmresLimits& limits) {
    const auto x = Teuchos::rcp(new KrylovVectors(layout, weights, 1));
    const auto b = Teuchos::rcp(new KrylovVectors(layout, weights, 1));
    // Without an owner it is never written to. On a rank that has no rows it must still not be null.
    static constexpr double no_rows = 0;
    (*b)[0] = {KrylovVectors::Values(),
               const_cast<double*>(right_side.empty() ? &no_rows : right_side.data())};
    const auto problem = Teuchos::rcp(new Belos::LinearProblem<double, BelosVectors, BelosOperator>(
        Teuchos::rcp(new OperatorAdapter(matrix)), x, b));
    problem->setRightPrec(Teuchos::rcp(new OperatorAdapter(preconditioner)));
    problem->setInitResVec(b);
    problem->setProblem();

    const auto parameters = Teuchos::parameterList();
    parameters->set("Flexible Gmres", true);
    parameters->set("Convergence Tolerance", limits.reduction);
    parameters->set("Num Blocks", static_cast<int>(std::min<Key>(limits.iterations, layout.total())));
    parameters->set("Maximum Iterations", limits.iterations);
    parameters->set("Maximum Restarts", 0);
    parameters->set("Orthogonalization", "IMGS");
    parameters->set("Output Stream",
                    Teuchos::rcp_implicit_cast<std::ostream>(Teuchos::rcp(new Teuchos::oblackholestream)));
    Belos::BlockGmresSolMgr<double, BelosVectors, BelosOperator> solver(problem, parameters);
    try {
        solver.solve();
    } catch (const Belos::BelosError&) {  // a breakdown, or NaN from an unstable factorization
        return {limits.iterations, nullptr};
    }
    return {solver.getNumIters(), (*x)[0]};
}

}  // namespace seamflow
