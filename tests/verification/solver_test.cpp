// Iteration counts, which do not depend on the machine. Times are the benchmark's business.

#include "seamflow/study/simulation.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

class Solver : public CaseTest {
protected:
    double iterations_per_solve(const std::string& name, const Settings& settings) {
        const Solved run = solve(example(name), settings);
        EXPECT_EQ(run.preconditioner, "multigrid") << name << ' ' << settings.back();
        return static_cast<double>(run.linear_iterations) / run.newton_iterations;
    }
};

TEST_F(Solver, IterationsDoNotGrowWithTheGrid) {
    const double coarse = iterations_per_solve("obstacle", {"n=40"});
    EXPECT_LT(coarse, 10);
    EXPECT_LT(iterations_per_solve("obstacle", {"n=160"}), 1.5 * coarse);
}

// The collocated scheme is coarsened by aggregation, whose damping is close to a cliff.
TEST_F(Solver, IterationsOfTheCollocatedSchemeDoNotGrowWithTheGrid) {
    const double coarse = iterations_per_solve("obstacle", {"free_flow.scheme=collocated", "n=20"});
    EXPECT_LT(iterations_per_solve("obstacle", {"free_flow.scheme=collocated", "n=160"}), 1.5 * coarse);
}

TEST_F(Solver, TakesMoreFillWhereConvectionKeepsItSlow) {
    for (const char* fluid : {"fluid.model=air", "fluid={density=1.2, viscosity=1.8e-5}"}) {
        EXPECT_LT(iterations_per_solve("jet", {"n=40", "time={end=60, step=5}", fluid}), 10) << fluid;
    }
}

TEST_F(Solver, MultigridServesEveryPermeability) {
    for (const char* permeability : {"k=1e-4", "k=1e-8", "k=1e-12", "k=1e-18"}) {
        EXPECT_LT(iterations_per_solve("obstacle", {"n=50", permeability}), 15) << permeability;
    }
}

TEST_F(Solver, MultigridServesEveryShippedCase) {
    for (const auto& file : std::filesystem::directory_iterator(example("channel").parent_path())) {
        const std::string name = file.path().stem().string();
        if (file.path().extension() == ".toml") {
            const Settings brief = name == "jet" ? Settings{"n=30", "time.end=2"}
                                   : name == "dye" || name == "soil_box" || name == "brick"
                                       ? Settings{"time.end=4"}
                                       : Settings{"refine=0"};
            EXPECT_LT(iterations_per_solve(name, brief), 25) << name;
            EXPECT_LT(read_outcome(path() / "out").mass_balance, 1e-8) << name;
        }
    }
}

TEST_F(Solver, AllPreconditionersGiveOneAnswer) {
    const Solved direct = solve(example("riverbed"), {"n=21", "solver.preconditioner=direct"});
    for (const std::string name : {"ilu", "multigrid"}) {
        const Solved run = solve(example("riverbed"), {"n=21", "solver.preconditioner=" + name});
        EXPECT_EQ(run.preconditioner, name);
        EXPECT_CLOSE(run["interface.into_porous"], direct["interface.into_porous"], 1e-8);
    }
}

TEST_F(Solver, FindsHardSteadyFlowsFromRestWithMultigrid) {
    const std::vector<std::tuple<std::string, Settings, int>> flows{
        {"foam", {"cf=0"}, 15},      {"foam", {"filled=0.5"}, 15},
        {"plug_inlet", {"n=8"}, 10}, {"step", {}, 30},
        {"cavity", {"re=5000"}, 20}, {"permeameter", {"k=1e-8", "dp=100", "n=32"}, 10}};
    for (const auto& [name, settings, most_steps] : flows) {
        const Solved run = solve(test_case(name), settings);
        EXPECT_EQ(run.preconditioner, "multigrid") << name;
        EXPECT_LE(run.newton_iterations, most_steps) << name;
        EXPECT_THAT(messages.str(), Not(HasSubstr("pseudo-time"))) << name;
    }
}

// ILU stalls on Forchheimer's drag in a plug. The limiter of the heat must not keep a stronger method away.
TEST_F(Solver, FindsTheFirstGuessOfAHeatedPlug) {
    const Solved run = solve(example("heat_sink"), {"filled=1", "n=24", "u=3"});
    EXPECT_LT(run.linear_iterations, 280);
    EXPECT_THAT(messages.str(), Not(HasSubstr("pseudo-time")));
}

TEST_F(Solver, NeedsNoExactSolveWhereForchheimersDragIsAFewTimesDarcys) {
    Log verbose(messages, Log::Level::verbose);
    const Settings isothermal{"fluid={density=1.2, viscosity=1.8e-5}", "species={}", "monitor={}",
                              "free_flow.convection=upwind", "u=3"};
    simulate(load(example("heat_sink"), isothermal), {path() / "out", false}, Communicator::self(), verbose);
    EXPECT_THAT(messages.str(), HasSubstr("goes on with multigrid, ILU(1)"));
    EXPECT_THAT(messages.str(), Not(HasSubstr("exact solve")));
}

// Rockfill, where Darcy's law alone gives 30 times the flow:  dp / L = mu v / K + c_F rho v^2 / sqrt(K).
TEST_F(Solver, FindsAFlowThatForchheimersDragAloneHoldsBack) {
    for (const std::string box :
         {"{min=[0, 0], max=[3, 1], cells=[150, 50]}", "{min=[0, 0, 0], max=[3, 1, 1], cells=[150, 4, 4]}"}) {
        const Solved run = solve(case_file(R"(
            fluid = { density = 1000, viscosity = 1e-3 }
            monitor.flow = { boundary_flux = "xmax" }
            [porous]
            permeability = 1e-6
            forchheimer = 0.55
            boundary = { xmin = { pressure = 5000 }, xmax = { pressure = 0 } }
            boxes = [)" + box + "]"));
        const double velocity = run["flow"] / 1000;
        EXPECT_CLOSE(1e3 * velocity + 0.55e6 * velocity * velocity, 5000.0 / 3, 1e-8) << box;
        EXPECT_LE(run.newton_iterations, 15) << box;
    }
}

// The outputs cut the steps to 0.02 and 0.08 s in turns.
TEST_F(Solver, UnevenStepsTakeNoMoreIterationsThanEvenOnes) {
    const double even = iterations_per_solve("jet", {"n=20", "time={end=0.5, step=0.05}"});
    EXPECT_LT(
        iterations_per_solve("jet", {"n=20", "time={end=0.5, step=0.1, outputs=[0.12, 0.22, 0.32, 0.42]}"}),
        1.25 * even);
}

TEST_F(Solver, KeepsItsPreconditionerOverManySteps) {
    const Solved run = solve(example("jet"), {"n=20", "time={end=40, step=1}"});
    EXPECT_LT(run.factorizations, run.steps / 2);
    EXPECT_LT(run.newton_iterations, 4 * run.steps);
}

}  // namespace

}  // namespace seamflow
