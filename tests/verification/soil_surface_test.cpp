// Evaporation on the medium's own boundary and from unlike soils side by side, and its warnings.

#include <iostream>

#include "support/meshes.hpp"
#include "support/solve.hpp"

namespace seamflow {
namespace {

Settings joined(Settings first, const Settings& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

class SoilSurface : public CaseTest {
protected:
    /// A metre of loam by itself, under air of 50 % for four days. Its top cell has 1 mm.
    Solved soil(const Settings& settings) {
        return solve(case_file(R"(fluid.model = "air"
time = { end = 345600, step = 1, adaptive = true, scheme = "bdf2", steady_flow = true }
evaporation = { isothermal = true, humidity = 0.5, saturation = 0.8, porous_boundary.ymax.humidity = 0.5 }
[porous]
scheme = "tpfa"
boxes = [{ min = [0, -1], max = [1, 0], x = [{ to = 1, cells = 1 }], y = [{ to = 0, cells = 60, ratio = 0.0137 }] }]
retention = "loam"
boundary.ymax.pressure = 0)"),
                     settings);
    }

    /// The same under a layer of still air, whose top has this condition.
    Solved covered_soil(double gap, const std::string& top, const Settings& settings = {}) {
        return soil(joined(
            {fmt::format("free_flow={{min=[0,0], max=[1,{}], cells=[1,2], boundary.ymax.pressure=0}}", gap),
             "porous.boundary={}", "evaporation.porous_boundary={}", "evaporation.boundary.ymax=" + top},
            settings));
    }

    Solved bed(const Settings& settings) {
        return solve(case_file(R"(fluid = { model = "air", temperature = 333.15 }
time = { end = 300, step = 1, adaptive = true }
evaporation = { humidity = 0.1, saturation = 0.3, porous_temperature = 293.15 }
[porous]
boxes = [{ min = [0, 0], max = [1, 0.05], cells = [1, 10] }]
permeability = 1e-9
retention = { alpha = 3e-3, n = 3 }
boundary = { ymin.flux = -0.2, ymax.pressure = 0 })"),
                     settings);
    }

    /// Runs a bed in a slow wind with its flow held and not. Expects the warning if, and only if, that
    /// matters.
    void expect_warning_where_it_matters(const std::string& name, const Settings& settings, bool matters) {
        const auto file = case_file(R"(fluid.model = "air"
physics.gravity = [0, -9.81]
time = { end = 600, step = 200 }
evaporation = { humidity = 0.2, saturation = 0.7, radiation = 500 }
porous = { scheme = "tpfa", boxes = [{ min = [0.05, -0.01], max = [0.25, 0], cells = [8, 4] }], permeability = 1e-11, retention = { alpha = 3e-4, n = 3 } }
[free_flow]
min = [0, 0]
max = [0.3, 0.05]
cells = [12, 8]
boundary = { xmin.velocity = [0.3, 0], xmax = { pressure = 0, at = [0.3, 0] } })");
        const Solved held = solve(file, joined(settings, {"time.steady_flow=true"}));
        const double error =
            std::abs(held["evaporation.rate"] / solve(file, settings)["evaporation.rate"] - 1);
        EXPECT_EQ(error > 0.01, matters) << name << ": " << error;
        EXPECT_EQ(testing::Value(held.warnings, Contains(HasSubstr(name))), matters) << name;
    }
};

/// mm that the loam loses as liquid through a dry surface. The solution depends on depth / sqrt(t) only, and
/// follows by iterating on the flux at each saturation, over that at the surface.
double desorbed_from_loam() {
    constexpr int intervals = 4000;
    constexpr double m = 1 - 1 / 1.56;
    constexpr double first = (0.8 * 0.43 - 0.078) / 0.352;
    constexpr double width = first / intervals;
    const auto diffusivity = [&](double effective) {
        const double power = std::pow(effective, 1 / m);
        const double conductivity =
            24.96 / 8.64e6 * std::sqrt(effective) * std::pow(1 - std::pow(1 - power, m), 2);
        return conductivity * std::pow(1 / power - 1, -m) * (1 - m) / (3.6 * m * power * effective * 0.352);
    };
    std::vector<double> flux(intervals);  // from the surface's dryness to the first saturation
    for (int index = 0; index < intervals; ++index) {
        flux[index] = 1 - (index + 0.5) / intervals;
    }
    double desorptivity = 0;
    for (int round = 0; round < 30; ++round) {
        std::vector<double> depth(intervals);
        double above = 0;
        for (int index = 0; index < intervals; ++index) {
            const double gain = diffusivity((index + 0.5) * width) * width / flux[index];
            depth[index] = above + gain / 2;
            above += gain;
        }
        double below = 0;
        for (int index = intervals - 1; index >= 0; --index) {
            flux[index] = below + depth[index] * width / 2;
            below += depth[index] * width;
        }
        std::ranges::for_each(flux, [&](double& share) { share /= below; });
        desorptivity = 0.352 * std::sqrt(2 * below);
    }
    return 1e3 * desorptivity * std::sqrt(345600);
}

// The liquid's flux is of first order, so two grids give its limit.
TEST_F(SoilSurface, DryAirTakesWhatTheSoilCanDesorb) {
    const double coarse = soil({})["evaporation.total"];
    const double fine = soil({"refine=1"})["evaporation.total"];
    std::cout << fmt::format("{:.2f} and {:.2f} mm against {:.2f}\n", coarse, fine, desorbed_from_loam());
    EXPECT_CLOSE(2 * fine - coarse, desorbed_from_loam(), 0.02);
    for (const char* other : {"porous.scheme=mpfa", "porous.scheme=nltpfa", "time.steady_flow=false"}) {
        EXPECT_CLOSE(soil({other})["evaporation.total"], coarse, 1e-3) << other;
    }
    const Solved solid =
        soil({"porous.boxes=[{min=[0,0,-1], max=[1,1,0], x=[{to=1, cells=1}], y=[{to=1, cells=1}], "
              "z=[{to=0, cells=60, ratio=0.0137}]}]",
              "porous.boundary={zmax.pressure=0}", "evaporation.porous_boundary={zmax.humidity=0.5}"});
    EXPECT_CLOSE(solid["evaporation.total"], coarse, 1e-3);
}

// The flux between two wet cells has the dry face's pressure in its stencil.
TEST_F(SoilSurface, TrianglesDryAsBoxesDo) {
    MeshData mesh = lattice(CellShape::triangle, 10, 0.2);
    for (Vec3& point : mesh.points) {
        point = Vec3(0.01 * point[0], -0.01 * (1 - point[1]), 0);
    }
    write("soil.msh", as_gmsh(mesh));
    const double on_boxes = soil(
        {"time.end=600", "porous.boxes=[{min=[0,-0.01], max=[0.01,0], cells=[1,14]}]"})["evaporation.total"];
    for (const std::string scheme : {"mpfa", "nltpfa"}) {
        const Solved run =
            soil({"time.end=600", "porous={mesh='soil.msh', retention='loam', scheme='" + scheme + "'}"});
        EXPECT_CLOSE(run["evaporation.total"], on_boxes, 0.03) << scheme;
    }
}

TEST_F(SoilSurface, HotAirDriesAWetFaceBeforeItBoils) {
    const Solved run = soil({"evaporation.isothermal=false", "evaporation.saturation=0.5", "time.end=10",
                             "evaporation.porous_boundary.ymax={humidity=0.01, temperature=380}"});
    const std::vector<double> water = column("out/monitors.csv", "evaporation.water");
    EXPECT_GT(run["evaporation.total"], water.front() - water.back());
    EXPECT_GT(water.front(), water.back());
}

TEST_F(SoilSurface, AMediumByItselfIsOneUnderAThinFreeFlow) {
    const Settings more{"evaporation.isothermal=false", "time.end=2e4",
                        "monitor.warmth={mean='T', over='porous'}",
                        "species.salt={phase='water', diffusivity=1.5e-9, initial=1}",
                        "monitor.top={max='salt', over='porous'}"};
    for (const std::string top :
         {"{humidity=0.5}", "{humidity=0.5, temperature=313.15}", "{humidity=0.5, heat_flux=-200}"}) {
        const Solved alone = soil(joined(more, {"evaporation.porous_boundary.ymax=" + top}));
        const Solved covered = covered_soil(1e-6, top, more);
        EXPECT_CLOSE(alone["evaporation.total"], covered["evaporation.total"], 5e-3) << top;
        EXPECT_CLOSE(alone["top"], covered["top"], 0.01) << top;
        EXPECT_NEAR(alone["warmth"], covered["warmth"], 0.03) << top;
    }
}

// Kelvin's pressure for 50 % is 93.6 MPa. Sand at its residual saturation loses vapour only.
TEST_F(SoilSurface, ASuctionDriesAsItsHumidityDoes) {
    const Settings sand{"porous.retention=sand", "evaporation.saturation=0.1047"};
    const Solved by_air = soil(sand);
    const Solved by_suction =
        soil(joined(sand, {"evaporation.porous_boundary.ymax={water_pressure=-9.36e7}"}));
    EXPECT_GT(by_air["evaporation.total"], 0.5);
    EXPECT_NEAR(by_suction["evaporation.water"], by_air["evaporation.water"],
                0.01 * by_air["evaporation.total"]);
}

// The law is that of 2.5 mm of still air, with Stefan's drift of 1.8 %.
TEST_F(SoilSurface, ALawForTheFluxReadsTheFace) {
    const Solved by_law =
        soil({"evaporation.diffusivity=2.5e-5",
              "evaporation.porous_boundary.ymax={water_flux='0.01018*(vapour - 0.008645)'}"});
    const Solved covered = covered_soil(2.5e-3, "{humidity=0.5}", {"evaporation.diffusivity=2.5e-5"});
    EXPECT_NEAR(by_law["evaporation.water"], covered["evaporation.water"],
                2e-3 * covered["evaporation.total"]);
}

TEST_F(SoilSurface, SaturatedAirIsNoPond) {
    EXPECT_NEAR(soil({"evaporation.porous_boundary.ymax.humidity=1"})["evaporation.total"], 0, 0.5);
}

TEST_F(SoilSurface, AirThatIsBlownInOnlyBringsItsHumidityAndTemperature) {
    for (const char* drive : {"porous.boundary.ymin={flux=-0.2}", "porous.boundary.ymin={pressure=250}"}) {
        EXPECT_CLOSE(
            bed({drive,
                 "evaporation.porous_boundary.ymin={humidity=0.1, temperature=333.15}"})["evaporation.total"],
            bed({drive})["evaporation.total"], 1e-6)
            << drive;
    }
}

// A quarter of the surface is wet silt, and the rest dry gravel, which must take no liquid from it.
TEST_F(SoilSurface, StripesUnderOneFaceEvaporateAsOnMatchingGrids) {
    const auto file = case_file(R"(fluid.model = "air"
physics.gravity = [0, -9.81]
time = { end = 3000, step = 1, adaptive = true, tolerance = 0.02, steady_flow = true }
free_flow = { min = [0, 0], max = [0.002, 0.02], cells = [8, 8], boundary = { ymax.pressure = 0, all.symmetry = true } }
evaporation = { humidity = 0.3, water_table = -0.3, radiation = 100, boundary.ymax.humidity = 0.3, porous_boundary.ymin.water_pressure = -3000 }
monitor.surface = { mean = "T", over = "interface" }
[porous]
boxes = [{ min = [0, -0.02], max = [0.002, 0], x = [{ to = 0.002, cells = 8 }], y = [{ to = 0, cells = 8, ratio = 0.1 }] }]
scheme = "tpfa"
permeability = 1e-12
retention = { alpha = 1e-4, n = 3 }
region.gravel = { min = [0.0005, -0.02], max = [0.002, 0], permeability = 1e-9, retention = { alpha = 1e-2, n = 6 } })");
    const Solved matching = solve(file);
    const Solved coarse = solve(file, {"free_flow.cells=[1,8]"});
    EXPECT_CLOSE(coarse["evaporation.total"], matching["evaporation.total"], 5e-3);
    EXPECT_NEAR(coarse["surface"], matching["surface"], 0.05);
    EXPECT_LE(coarse.rejected_steps, 5);
}

// In an hour only vapour can pass from the wet loam into the dry gravel, and that carries next to nothing.
TEST_F(SoilSurface, DryGravelIsACapillaryBarrier) {
    const Solved run = soil(
        {"time.end=3600", "evaporation.porous_boundary={}",
         "porous.boxes=[{min=[0,-1], max=[1,0], cells=[1,2]}]",
         "porous.region.gravel={min=[0,-1], max=[1,-0.5], permeability=1e-9, retention={alpha=0.1, n=3}}",
         "evaporation.saturation=y < -0.5 ? 1e-9 : 0.8", "monitor.low.min=saturation"});
    EXPECT_LT(run["low"], 1e-6);
}

TEST_F(SoilSurface, WhatTheModelCannotDoIsNamed) {
    const auto warnings = [&](const Settings& settings) {
        return soil(joined({"time.end=2e4"}, settings)).warnings;
    };
    EXPECT_THAT(warnings({"species.salt={phase='water', diffusivity=1.5e-9, initial=10, solubility=317}",
                          "warnings.ignore=numerical_diffusion"}),
                testing::IsEmpty());
    EXPECT_THAT(warnings({"species.salt={phase='water', diffusivity=1.5e-9, initial=300, solubility=317}"}),
                Contains(HasSubstr("overfills the pores")));
    EXPECT_THAT(warnings({"porous.mass_source=-1e-6"}), Contains(HasSubstr("takes air, and no liquid")));
    EXPECT_THAT(warnings({"porous.boundary.ymin.flux=-1e-6"}), Contains(HasSubstr("this flux is of air")));
    EXPECT_THAT(warnings({"evaporation.porous_boundary.ymax.water_flux=-1e-4"}),
                Contains(HasSubstr("evaporates as it lands")));
}

TEST_F(SoilSurface, AFluxThatTheSoilCannotSupplyIsNamed) {
    EXPECT_ANY_THROW(soil({"evaporation.porous_boundary.ymax={water_flux=1e-2}"}));
    EXPECT_THAT(messages.str(),
                HasSubstr("porous_boundary.ymax: the medium cannot supply the water_flux of 0.01"));
    EXPECT_THAT(messages.str(), HasSubstr("the cell at (0.5, -0.000486"));
}

TEST_F(SoilSurface, AHeldFlowWarnsWhereItChangesTheRate) {
    expect_warning_where_it_matters("held_flow", {}, false);
    expect_warning_where_it_matters("held_flow_buoyancy", {"free_flow.boundary.xmin.velocity=[0.05,0]"},
                                    true);
    expect_warning_where_it_matters("held_flow_density", {"evaporation.boundary.xmin.temperature=343"}, true);
    EXPECT_THAT(bed({"porous.boundary.ymin={pressure=250}", "time.steady_flow=true"}).warnings,
                Contains(HasSubstr("held_flow_ventilation")));
}

}  // namespace

}  // namespace seamflow
