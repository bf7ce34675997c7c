// The accuracy, bounds and stability of the porous schemes. docs/verification.md quotes what these print.

#include <iostream>

#include "seamflow/base/errors.hpp"
#include "seamflow/mesh/vtk/vtu_writer.hpp"
#include "support/meshes.hpp"
#include "support/odd_meshes.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

class PorousSchemes : public CaseTest {
protected:
    Solved solve_on(const MeshData& mesh, const std::filesystem::path& file, Settings settings = {}) {
        settings.push_back("porous.mesh=" + write("mesh.vtu", format_vtu(mesh)).string());
        messages.str("");
        return solve(file, settings);
    }

    bool was_cut() const { return messages.str().find("cut into triangles") != std::string::npos; }

    /// A uniform source between two drains. The speed is |8 x - 4|.
    std::filesystem::path aquifer() const {
        return case_file(R"~(fluid = { density = 1, viscosity = 1 }
exact.porous_pressure = "4*x*(1 - x)"
porous = { permeability = 1, mass_source = 8, boundary = { xmin.pressure = 0, xmax.pressure = 0 } }
monitor.misfit = { mean = "(vx - 8*x + 4)^2 + vy^2", over = "porous" })~");
    }
};

TEST_F(PorousSchemes, NltpfaIsOfSecondOrderWhateverThePressuresSign) {
    for (const CellShape shape : {CellShape::quadrilateral, CellShape::triangle}) {
        for (const std::string waves : {"waves=1", "waves=2"}) {
            const auto at = [&](const char* level) {
                return solve_on(lattice(shape, 8, 0.2), test_case("full_tensor"),
                                {"porous.scheme=nltpfa", waves, level});
            };
            expect_order(at("refine=3"), at("refine=4"), 1.8);
        }
    }
}

// This pressure has no source, so it lies between its boundary values, and the weights follow it.
TEST_F(PorousSchemes, NltpfaIsOfSecondOrderWhereItKeepsABound) {
    const std::string pressure =
        "exp(x*cos(pi/6) + y*sin(pi/6))*sin(sqrt(ratio)*(y*cos(pi/6) - x*sin(pi/6)))";
    for (const CellShape shape : {CellShape::quadrilateral, CellShape::triangle}) {
        const auto at = [&](const char* level) {
            return solve_on(
                lattice(shape, 8, 0.2), test_case("full_tensor"),
                {"porous.scheme=nltpfa", "porous.mass_source=0", "exact.porous_pressure=" + pressure,
                 "porous.boundary.all.pressure=" + pressure, level});
        };
        expect_order(at("refine=3"), at("refine=4"), 1.8);
    }
}

TEST_F(PorousSchemes, NltpfaKeepsThePressuresBoundWhereMpfaDoesNot) {
    for (const double sign : {1, -1}) {
        const auto excess = [&](const std::string& scheme) {
            const Solved run =
                solve_on(lattice(CellShape::triangle, 20, 0.2), test_case("full_tensor"),
                         {"porous.scheme=" + scheme, "ratio=100", "porous.boundary.all.pressure=-5",
                          fmt::format("porous.mass_source={}*(abs(x - 0.5) < 0.05 && abs(y - 0.5) < 0.05)",
                                      100 * sign),
                          fmt::format("monitor={{least.min='{0}*(p + 5)', most.max='{0}*(p + 5)'}}", sign)});
            std::cout << fmt::format("{}: {:.1e}\n", scheme, run["least"] / run["most"]);
            return run["least"] / run["most"];
        };
        EXPECT_LT(excess("mpfa"), -1e-4);
        EXPECT_GT(excess("nltpfa"), -1e-8);
    }
}

TEST_F(PorousSchemes, NltpfaKeepsAPlumePositiveWhereMpfaDoesNot) {
    for (const Settings& variant : {Settings{}, Settings{"species.c.convection=upwind"},
                                    Settings{"time={end=4e7, step=4e6, steady_flow=true}"}}) {
        const auto lowest = [&](const std::string& scheme) {
            Settings settings = variant;
            settings.push_back("porous.scheme=" + scheme);
            const Account plume = solve(test_case("plume"), settings).findings->species.front();
            std::cout << fmt::format("{}: {:.1e} to {:.4f}\n", fmt::join(settings, " "), plume.lowest,
                                     plume.highest);
            EXPECT_LT(plume.budget.imbalance, 1e-8);
            return plume.lowest;
        };
        EXPECT_LT(lowest("mpfa"), -1e-3);
        EXPECT_GT(lowest("nltpfa"), -1e-8);
    }
}

// Nothing varies along the period, so a pressure that is linear in y drives a uniform flux, at an angle.
TEST_F(PorousSchemes, AreExactAcrossAPeriod) {
    const auto file = case_file(R"(fluid = { density = 1, viscosity = 1 }
physics.inertia = false
free_flow = { min = [0, 1], max = [1, 2], cells = [8, 4], periodic = ["x"], boundary.ymax.velocity = [0, -1] }
porous = { permeability = [[2, 0.5], [0.5, 1]], boundary.ymin.pressure = 0 }
exact.porous_pressure = "y"
monitor = { least = { min = "vx", over = "porous" }, most = { max = "vx", over = "porous" } })");
    for (const std::string scheme : {"mpfa", "nltpfa"}) {
        for (const CellShape shape : {CellShape::quadrilateral, CellShape::triangle}) {
            const Solved run = solve_on(lattice(shape, 4), file, {"porous.scheme=" + scheme});
            EXPECT_LT(run["errors.porous_pressure"], 1e-8) << scheme;
            EXPECT_CLOSE(run["least"], -0.5, 1e-7) << scheme;
            EXPECT_CLOSE(run["most"], -0.5, 1e-7) << scheme;
        }
    }
}

TEST_F(PorousSchemes, MpfaConvergesOnPyramidsAndPolygons) {
    const Settings smooth{"porous.mass_source=pi^2*sin(pi*x)", "exact.porous_pressure=sin(pi*x)"};
    expect_order(solve_on(pyramid_lattice(4), aquifer(), smooth),
                 solve_on(pyramid_lattice(8), aquifer(), smooth), 1.8);
    for (const double zigzag : {0.2, 0.0}) {
        const auto on_bricks = [&](int n, const std::filesystem::path& file, const Settings& settings) {
            return solve_on(brick_wall(n, zigzag), file, settings);
        };
        expect_order(on_bricks(32, test_case("full_tensor"), {}), on_bricks(64, test_case("full_tensor"), {}),
                     1.8);
        EXPECT_FALSE(was_cut());
        // Two given fluxes at a straight corner say the same, and leave the gradient along the boundary open.
        expect_order(on_bricks(32, aquifer(), smooth), on_bricks(64, aquifer(), smooth), 1.8);
        EXPECT_TRUE(was_cut());
    }
}

TEST_F(PorousSchemes, MpfaIsCuredOnThinIrregularQuadrilaterals) {
    for (const auto& [jitter, stretch] : {std::pair(0.25, 30.0), {0.1, 1000.0}}) {
        const auto at = [&, shift = jitter, factor = stretch](int n) {
            Solved run = solve_on(flattened(lattice(CellShape::quadrilateral, n, shift), factor), aquifer());
            EXPECT_TRUE(was_cut());
            EXPECT_THAT(run.warnings, Not(Contains(HasSubstr("stable"))));
            EXPECT_CLOSE(run.findings->max_speed.porous, 4, 0.05);
            return run;
        };
        expect_order(at(32), at(64), 1.8);
    }
}

// The permeability suits the flat cells, and the species's diffusion does not.
TEST_F(PorousSchemes, MpfaIsCuredForASpeciesToo) {
    const MeshData mesh = flattened(lattice(CellShape::quadrilateral, 32, 0.25), 100);
    const std::string suited = "porous.permeability=[1, 1e-4]";
    solve_on(mesh, aquifer(), {suited});
    EXPECT_FALSE(was_cut());
    const Solved run = solve_on(
        mesh, aquifer(),
        {suited, "porous.mass_source=0", "monitor.mean={mean='c'}",
         "species.c={porous_diffusivity=1, porous_source=8, porous_boundary={xmin.value=0, xmax.value=0}}"});
    EXPECT_TRUE(was_cut());
    EXPECT_THAT(run.warnings, testing::IsEmpty());
    EXPECT_CLOSE(run["mean"], 2.0 / 3, 0.01);
}

// In 3D there is no cure, and the result must not pass for one.
TEST_F(PorousSchemes, ASpeciesFarOutsideItsBoundsIsAFailure) {
    const Settings species{"porous.mass_source=0", "porous.permeability=[1, 1, 1e-4]",
                           "time={end=0.1, step=1e-4, steady_flow=true}",
                           "species.c={porous_diffusivity=1, porous_boundary={xmin.value=1, xmax.value=0}}"};
    EXPECT_THAT([&] { solve_on(flattened(warped_hexahedra(6, 0.25), 100), aquifer(), species); },
                testing::ThrowsMessage<ConvergenceError>(HasSubstr("so the solution is wrong")));
}

// A corner cell has two given fluxes, and so no energy by which to judge it.
TEST_F(PorousSchemes, TheCornersOfABlockOfRectanglesAreStable) {
    const Solved run = solve(test_case("foam"), {"n=40", "filled=0.5"});
    EXPECT_FALSE(was_cut());
    EXPECT_THAT(run.warnings, Not(Contains(HasSubstr("not stable"))));
}

TEST_F(PorousSchemes, TpfaIsNotDoubtedWhereItIsRight) {
    const Settings along_x{"porous.scheme=tpfa", "porous.mass_source=0",
                           "porous.boundary.xmin.pressure=1e-3"};
    EXPECT_THAT(solve_on(lattice(CellShape::quadrilateral, 8, 0.02), aquifer(), along_x).warnings,
                testing::IsEmpty());
    EXPECT_THAT(solve_on(lattice(CellShape::triangle, 8, 0.25), aquifer(), along_x).warnings,
                Contains(HasSubstr("K-orthogonal")));
}

TEST_F(PorousSchemes, MpfaWarnsWhereItHasNoCure) {
    const MeshData squares = flattened(lattice(CellShape::quadrilateral, 16, 0.25), 30);
    EXPECT_THAT(solve_on(squares, aquifer(), {"porous.mpfa.xi=0"}).warnings,
                Contains(testing::AllOf(HasSubstr("not stable"), HasSubstr("leave out porous.mpfa.xi"))));
    EXPECT_FALSE(was_cut());
    EXPECT_THAT(
        solve_on(flattened(warped_hexahedra(6, 0.25), 100), aquifer()).warnings,
        Contains(testing::AllOf(HasSubstr("not stable"), HasSubstr("cell "), HasSubstr("tetrahedra"))));
    EXPECT_THAT(solve_on(warped_hexahedra(6, 0.25), aquifer()).warnings, Not(Contains(HasSubstr("stable"))));
}

TEST_F(PorousSchemes, NltpfaWarnsOnThinSkewedCells) {
    const MeshData mesh = flattened(lattice(CellShape::quadrilateral, 16, 0.25), 1000);
    EXPECT_THAT(solve_on(mesh, aquifer(), {"porous.scheme=nltpfa"}).warnings,
                Contains(HasSubstr("may be far off")));
}

TEST_F(PorousSchemes, NltpfaWarnsOfStrongAnisotropyOnIrregularCells) {
    const auto warnings_at = [&](const std::string& ratio) {
        return solve_on(lattice(CellShape::triangle, 16, 0.25), aquifer(),
                        {"porous.scheme=nltpfa", "porous.permeability=[[" + ratio + "e-12, 0], [0, 1e-12]]"})
            .warnings;
    };
    EXPECT_THAT(warnings_at("100"), Contains(HasSubstr("so anisotropic")));
    EXPECT_THAT(warnings_at("3"), Not(Contains(HasSubstr("far off"))));
}

// The cells are as irregular on each level, so the velocity is of first order.
TEST_F(PorousSchemes, CellVelocitiesConvergeOnWarpedHexahedra) {
    for (const std::string scheme : {"porous.scheme=mpfa", "porous.scheme=nltpfa"}) {
        const Solved uniform = solve_on(warped_hexahedra(4, 0.25), aquifer(),
                                        {scheme, "porous.mass_source=0", "porous.boundary.xmin.pressure=1",
                                         "monitor.misfit.mean=(vx - 1)^2 + vy^2 + vz^2"});
        EXPECT_LT(std::sqrt(uniform["misfit"]), 1e-7) << scheme;
        const auto error = [&](int n) {
            return std::sqrt(solve_on(warped_hexahedra(n, 0.25), aquifer(), {scheme})["misfit"]);
        };
        const double order = std::log2(error(8) / error(16));
        std::cout << fmt::format("{}: order {:.2f}\n", scheme, order);
        EXPECT_GT(order, 0.8) << scheme;
    }
}

}  // namespace

}  // namespace seamflow
