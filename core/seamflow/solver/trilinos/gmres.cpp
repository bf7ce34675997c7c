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
        action_(KrylovVectors::of(x)[0], KrylovVectors::of(y)[0]);
    }

private:
    LinearOperator action_;
};

}  // namespace

int gmres(const Layout& layout, const LinearOperator& matrix, const LinearOperator& preconditioner,
          std::vector<double>& right_side, std::vector<double>& solution, const GmresLimits& limits) {
    solution.assign(layout.owned(), 0);
    const auto b = Teuchos::rcp(new KrylovVectors(layout, right_side));
    const auto problem = Teuchos::rcp(new Belos::LinearProblem<double, BelosVectors, BelosOperator>(
        Teuchos::rcp(new OperatorAdapter(matrix)), Teuchos::rcp(new KrylovVectors(layout, solution)), b));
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
        return limits.iterations;
    }
    return solver.getNumIters();
}

}  // namespace seamflow
