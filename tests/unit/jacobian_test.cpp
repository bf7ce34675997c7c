#include <random>

#include "seamflow/model/coupled_model.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

constexpr const char* everything_nonlinear = R"~(
fluid = { density = "1 + 0.1*p + 0.01*p^2", viscosity = "0.5*exp(0.1*p)" }
physics.gravity = [0.3, -1]
time = { end = 1, step = 1 }
[free_flow]
min = [0, 0]
max = [2, 1]
x = [{ to = 0.5, cells = 4, ratio = 0.5 }, { to = 1.5, cells = 6 }, { to = 2, cells = 3, ratio = 2 }]
y = [{ to = 1, cells = 8 }]
boundary = { xmin = { velocity = ["y", "0.1"] }, xmax = { pressure = "0.2*y" }, ymax = { symmetry = true } }
[porous]
boxes = [{ min = [0.5, 0], max = [1.5, 0.5] }]
permeability = { principal = [0.01, 0.1], angle = "30 + 20*x" }
boundary.ymin = { pressure = "x" }
)~";

class Jacobian : public CaseTest {
protected:
    /// J d against a central difference of the residuals along d, at a random state.
    void expect_exact(const Settings& settings) {
        SCOPED_TRACE(fmt::format("{}", fmt::join(settings, " ")));
        Case setup = load(case_file(everything_nonlinear), settings);
        CoupledModel model(setup, Communicator::self(), log);
        std::mt19937 random(1);
        const auto random_state = [&] {
            State state(model.unknowns());
            std::ranges::generate(state, [&] { return std::uniform_real_distribution(-1.0, 1.0)(random); });
            return state;
        };
        const State centre = random_state();
        const State direction = random_state();
        const State history = random_state();
        const auto residuals_at = [&](double distance) {
            State state = centre;
            std::ranges::transform(centre, direction, state.begin(),
                                   [&](double value, double change) { return value + distance * change; });
            model.assemble(state, {0.5, 2, history});
            return model.residuals().values;
        };
        constexpr double step = 1e-7;
        const std::vector<double> ahead = residuals_at(step);
        const std::vector<double> behind = residuals_at(-step);
        residuals_at(0);
        for (Index row = 0; row < model.unknowns(); ++row) {
            ASSERT_NEAR(model.jacobian().entries().product(row, direction),
                        (ahead[row] - behind[row]) / (2 * step), 1e-6 * model.residuals().term_sizes[row])
                << "row " << row << " of kind " << static_cast<int>(model.kind(row));
        }
    }
};

TEST_F(Jacobian, IsExactForEachSchemeAndConvection) {
    for (const std::string scheme : {"mpfa", "tpfa"}) {
        for (const std::string convection : {"upwind", "central", "van_leer"}) {
            expect_exact({"porous.scheme=" + scheme, "free_flow.convection=" + convection});
        }
    }
}

TEST_F(Jacobian, IsExactForEachSlipLaw) {
    for (const std::string slip : {"{slip='beavers_joseph'}", "{symmetric=true}", "{slip='no_slip'}"}) {
        expect_exact({"interface=" + slip});
    }
}

TEST_F(Jacobian, IsExactWithForchheimerOnGridsThatDoNotMatch) {
    for (const std::string scheme : {"mpfa", "tpfa"}) {
        expect_exact({"porous.scheme=" + scheme, "porous.forchheimer=0.5", "interface.slip=beavers_joseph",
                      "porous.boxes=[{min=[0.3, -0.5], max=[1.7, 0], cells=[3, 2]}]"});
    }
}

TEST_F(Jacobian, IsExactInThreeDimensions) {
    expect_exact({"physics.gravity=[0, -1, 0.2]",
                  "free_flow={min=[0,0,0], max=[1,1,1], cells=[4,4,4], convection='van_leer', "
                  "periodic=['z'], boundary={xmax={pressure=0}}}",
                  "porous={boxes=[{min=[0,0,0], max=[0.5,0.5,1]}], forchheimer=0.3, "
                  "permeability={principal=[0.01,0.1,0.03], angles=[10,20,30]}}"});
}

}  // namespace

}  // namespace seamflow
