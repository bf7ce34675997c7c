// The solvers alone, on one equation that has no physics.

#include "seamflow/base/errors.hpp"
#include "seamflow/solver/steady_solve.hpp"
#include "seamflow/solver/time_stepper.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

/// du/dt + f(u) = 0.
class OneEquation final : public System {
public:
    using Function = std::function<double(double)>;

    OneEquation(Function function, Function slope, double start)
        : function_(std::move(function)), slope_(std::move(slope)), start_(start) {
        numbering_.add_owned(UnknownKind::concentration, 0);
        const auto layout = Layout::on_this_rank(1);
        jacobian_ = std::make_shared<LinearSystem>(LinearSystem{
            std::make_shared<Matrix>(SparseRows{{0, 1}, {0}, {1}}, layout), {UnknownKind::concentration}, [] {
                return std::vector<GridTransfer>();
            }});
    }

    const Numbering& numbering() const override { return numbering_; }
    const Communicator& communicator() const override { return communicator_; }
    Traits traits() const override {
        return {.is_linear = false, .has_fixed_matrix = false, .shortest_time = 1, .longest_time = 1};
    }
    const std::string& place() const override { return place_; }
    State initial_state() const override { return {start_}; }
    void set_state(State& state, const Instant& /*instant*/) override { value_ = state[0]; }
    void assemble(State& state, const Instant& instant, Derivatives /*derivatives*/) override {
        value_ = state[0];
        residuals_ = {function_(value_) + (instant.is_steady() ? 0 : instant.rate_of_change(value_, 0))};
        jacobian_->matrix->entries().values[0] = slope_(value_) + instant.storage_weight;
    }
    const std::vector<double>& residuals() const override { return residuals_; }
    std::string trouble() const override { return std::isfinite(function_(value_)) ? "" : "f has no value"; }
    std::vector<double> weights(double tolerance, Floor /*floor*/) const override { return {1 / tolerance}; }
    std::shared_ptr<const LinearSystem> jacobian() const override { return jacobian_; }
    std::vector<double> stored() const override { return {value_}; }
    double relative_change(const std::vector<double>& step, const State& state) const override {
        return std::abs(step[0] / state[0]);
    }
    void restrain(const State& /*start*/, State& /*trial*/) const override {}
    std::vector<int> fields() const override { return {0}; }
    int field_count() const override { return 1; }
    bool is_at_rest() const override { return false; }
    bool settle(const State& /*state*/) override { return false; }
    bool disturb(State& /*state*/) override { return false; }

private:
    Function function_;
    Function slope_;
    double start_;
    double value_ = 0;
    std::string place_ = "equation";
    Communicator communicator_ = Communicator::self();
    Numbering numbering_;
    std::shared_ptr<LinearSystem> jacobian_;
    std::vector<double> residuals_;
};

class Solvers : public CaseTest {
protected:
    SolverSettings settings{PreconditionerChoice::direct, 1e-10, 25};

    std::string failure_of(OneEquation equation) {
        Newton newton(equation, settings, log);
        try {
            solve_steady(newton, log);
        } catch (const ConvergenceError& error) {
            return error.what();
        }
        return "";
    }
};

TEST_F(Solvers, NewtonConvergesQuadratically) {
    OneEquation root([](double u) { return u * u - 2; }, [](double u) { return 2 * u; }, 1);
    Newton newton(root, settings, log);
    EXPECT_NEAR(solve_steady(newton, log)[0], std::sqrt(2), 1e-10);
    EXPECT_LE(newton.iterations(), 4);
}

TEST_F(Solvers, AStepThatLeavesTheRangeIsShortened) {
    OneEquation logarithm([](double u) { return std::log(u) + 100; }, [](double u) { return 1 / u; }, 1e-40);
    Newton newton(logarithm, settings, log);
    EXPECT_CLOSE(solve_steady(newton, log)[0], std::exp(-100), 1e-9);
}

TEST_F(Solvers, PseudoTimePassesAMinimumThatStopsNewton) {
    OneEquation cubic([](double u) { return u * u * u - 2 * u + 2; }, [](double u) { return 3 * u * u - 2; },
                      0.8);
    Newton newton(cubic, settings, log);
    EXPECT_NEAR(solve_steady(newton, log)[0], -1.7692923542, 1e-9);
}

TEST_F(Solvers, ASolutionThatRunsAwayMayHaveNoSteadyState) {
    const auto expected = testing::AllOf(HasSubstr("running away"), HasSubstr("may be no steady state"));
    EXPECT_THAT(failure_of({[](double u) { return u * u + 1; }, [](double u) { return 2 * u; }, 1}),
                expected);
    EXPECT_THAT(failure_of({[](double /*u*/) { return -1; }, [](double /*u*/) { return 0; }, 1}), expected);
}

// As in a thermal explosion.
TEST_F(Solvers, ASourceThatOutgrowsItsLossRunsAway) {
    EXPECT_THAT(
        failure_of({[](double u) { return u - std::exp(u); }, [](double u) { return 1 - std::exp(u); }, 1}),
        HasSubstr("running away"));
}

TEST_F(Solvers, AResidualThatStallsIsNamedWithItsLevel) {
    const auto noisy = [](double u) { return u - 1 + (u < 1 ? -3e-9 : 3e-9); };
    EXPECT_THAT(failure_of({noisy, [](double /*u*/) { return 1; }, 3}),
                testing::AllOf(HasSubstr("stalls at a relative residual of 3e-09"),
                               HasSubstr("solver.tolerance = 1e-8"), Not(HasSubstr("no steady state"))));
}

TEST_F(Solvers, AFailureOfTheSolverCastsNoDoubtOnTheSteadyState) {
    EXPECT_THAT(failure_of({[](double u) { return u - 1; }, [](double /*u*/) { return -1e30; }, 3}),
                testing::AllOf(HasSubstr("line search"), Not(HasSubstr("no steady state"))));
}

TEST_F(Solvers, AFirstAdaptiveStepThatIsTooLongIsShortened) {
    OneEquation decay([](double u) { return u; }, [](double /*u*/) { return 1; }, 1);
    Newton newton(decay, settings, log);
    const TimeSettings time{
        .end = 2, .step = 1, .scheme = TimeScheme::bdf2, .adaptive = true, .tolerance = 1e-5, .outputs = {2}};
    const Schedule schedule(time);
    TimeStepper stepper({&newton}, schedule, {}, log);
    stepper.advance();
    EXPECT_NEAR(stepper.state(0)[0], std::exp(-stepper.time()), 1.5e-5);
    while (!stepper.is_finished()) {
        stepper.advance();
    }
    EXPECT_NEAR(stepper.state(0)[0], std::exp(-2), 3e-4);
}

}  // namespace

}  // namespace seamflow
