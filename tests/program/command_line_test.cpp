#include "support/shell.hpp"

namespace seamflow {
namespace {

using Program = ProgramTest;

TEST_F(Program, SolvesACaseAndSaysWhereTheResultsAre) {
    const Process process = succeed("seamflow init obstacle; seamflow obstacle.toml --set n=20");
    EXPECT_THAT(process.out, HasSubstr("front"));
    EXPECT_THAT(process.out, HasSubstr("results/obstacle/solution.pvd"));
    for (const char* name : {"summary.json", "monitors.csv", "report.html", "speed.png", "pressure.png",
                             "fields/porous_0000.vtu"}) {
        EXPECT_TRUE(has(std::string("results/obstacle/") + name)) << name;
    }
}

TEST_F(Program, TheCaseAsRunRepeatsTheResult) {
    succeed(
        R"(seamflow "$cases/riverbed.toml" --set n=10 --set angle=20 --porous-scheme=tpfa -o first --no-fields; seamflow first/case.toml -o second --no-fields)");
    expect_same_results("second", "first", 1e-13);
    EXPECT_FALSE(has("first/fields") || has("first/speed.png"));
}

TEST_F(Program, AWrongCommandLineGivesStatus2) {
    for (const auto& [words, named] :
         std::map<std::string, std::string>{{"", "takes one case file"},
                                            {"swep a.toml", "'sweep'"},
                                            {"run a.toml --ouput x", "'--output'"},
                                            {"run absent.toml", "absent.toml"},
                                            {"run a.toml --jobs 2", "no meaning"},
                                            {"converge a.toml --levels 2", "out of range"},
                                            {"init obstacel", "'obstacle'"},
                                            {"sweep a.toml", "varies nothing"}}) {
        const Process process = run("seamflow " + words);
        EXPECT_EQ(process.status, 2) << words;
        EXPECT_THAT(process.errors, HasSubstr(named)) << words;
    }
}

TEST_F(Program, NoConvergenceGivesStatus3) {
    const Process process = run(
        R"(seamflow "$cases/channel.toml" --set n=8 --set physics.inertia=false --set porous.forchheimer=1 --set solver.max_iterations=1 -o out)");
    EXPECT_EQ(process.status, 3);
    EXPECT_EQ(process.out, "");
}

TEST_F(Program, WhatCannotBeWrittenGivesStatus4AndNoPartialFile) {
    EXPECT_EQ(run(R"(touch file; seamflow "$cases/channel.toml" -o file/out)").status, 4);
    const Process full = run(R"(ulimit -f 8; seamflow "$cases/channel.toml" --set n=20 -o out)");
    EXPECT_EQ(full.status, 4) << full.errors;
    EXPECT_THAT(read("out/summary.json"), HasSubstr(R"("status": "failed")"));
    EXPECT_EQ(succeed("find out -name '*.vtu*'").out, "");
}

TEST_F(Program, AnOversizedCaseIsRefusedUnderAMemoryCap) {
    const Process process = run(R"(ulimit -v 2000000; seamflow "$cases/obstacle.toml" --set n=1000)");
    EXPECT_EQ(process.status, 2);
    EXPECT_THAT(process.errors, HasSubstr("memory"));
}

TEST_F(Program, CheckForeseesTheMemoryOfARun) {
    for (const std::string job : {R"("$cases/obstacle.toml" --set n=160)", R"("$cases/windbreak.toml")"}) {
        const std::string text = succeed("seamflow check " + job).out;
        const double foreseen = std::stod(text.substr(text.find("need about ") + 11));
        const double peak = std::stod(
            succeed("seamflow " + job + R"( -o out >&2; sed -n 's/.*"peak_memory_mib"://p' out/summary.json)")
                .out);
        EXPECT_CLOSE(foreseen, peak, 0.35) << job;
    }
}

TEST_F(Program, CheckDescribesACaseAndWritesNothing) {
    const Process process = succeed(R"(seamflow check "$cases/obstacle.toml")");
    EXPECT_THAT(process.out, HasSubstr("300 x 100 cells"));
    EXPECT_THAT(process.out, HasSubstr("Interface: 0.65 m"));
    EXPECT_FALSE(has("results"));
}

TEST_F(Program, InitBringsTheMeshAndOverwritesNothing) {
    succeed("seamflow init riverbed -o here; seamflow check here/riverbed.toml; echo mine > channel.toml");
    EXPECT_EQ(run("seamflow init").status, 4);
    EXPECT_EQ(read("channel.toml"), "mine\n");
}

TEST_F(Program, HoldsNoSchemeOfItsOwn) {
    const Process process = run(
        R"(mkdir -p copy/bin copy/lib; cp "$build/bin/seamflow" copy/bin; cp -r "$build/lib/seamflow" copy/lib; rm copy/lib/seamflow/mpfa.so
copy/bin/seamflow "$cases/obstacle.toml" --set n=10 --porous-scheme=tpfa --no-fields -q
copy/bin/seamflow "$cases/obstacle.toml" --set n=10)");
    EXPECT_TRUE(outcome("results/obstacle").has_converged);
    EXPECT_EQ(process.status, 2);
    EXPECT_THAT(process.errors, HasSubstr("mpfa"));
}

TEST_F(Program, PassesOverUnusablePluginsWithAMessage) {
    const Process process = succeed(
        R"(mkdir plugins; echo text > plugins/text.so; head -c 5000 "$build/lib/seamflow/tpfa.so" > plugins/cut.so
echo 'int other;' | cc -x c -shared -fPIC -o plugins/foreign.so -
echo 'const unsigned seamflow_plugin = 99;' | cc -x c -shared -fPIC -o plugins/future.so -
seamflow plugins --plugin-dir plugins)");
    for (const char* name : {"text.so", "cut.so", "foreign.so", "future.so"}) {
        EXPECT_THAT(process.errors, HasSubstr(name));
    }
    EXPECT_THAT(process.out, HasSubstr("--porous-scheme=mpfa"));
}

TEST_F(Program, CompletesCommandsFlagsAndValues) {
    succeed("seamflow completion > completion.bash");
    const auto offers = [&](const std::string& words) {
        return succeed(
                   "set +e; source completion.bash; COMP_WORDS=(seamflow " + words +
                   R"(); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _seamflow seamflow; echo "${COMPREPLY[@]}")")
            .out;
    };
    EXPECT_EQ(offers("sw"), "sweep\n");
    EXPECT_EQ(offers("sweep a.toml --va"), "--vary\n");
    EXPECT_EQ(offers("run a.toml --porous-scheme = t"), "tpfa\n");
    EXPECT_EQ(offers("init riv"), "riverbed\n");
    EXPECT_EQ(offers("-q sweep a.toml --va"), "--vary\n");
    write("cavity.toml", "");
    EXPECT_EQ(offers("c"), "cavity.toml check converge completion\n");
    const Process from_home = succeed(
        R"(set +e; source completion.bash; HOME=$build; COMP_WORDS=('~/bin/seamflow' init riv); COMP_CWORD=2
_seamflow '~/bin/seamflow'; echo "${COMPREPLY[@]}")");
    EXPECT_EQ(from_home.out, "riverbed\n");
}

TEST_F(Program, ReadsMeshesInEveryFormThatGmshSaves) {
    write(
        "bed.geo",
        R"(SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 0.5, 1}; Rectangle(2) = {0.5, 0, 0, 0.5, 1}; Coherence; Recombine Surface{2};
Physical Surface("sand") = {1}; Physical Surface("clay") = {2}; Physical Curve("inlet") = Curve In BoundingBox{-0.1, -0.1, -1, 0.1, 1.1, 1}; Mesh.MeshSizeMax = 0.2;
)");
    write("case.toml", R"(fluid = { density = 1, viscosity = 1 }
porous = { mesh = "bed.msh", permeability = 4, region.clay.permeability = 1, boundary = { inlet.pressure = 1, xmax.pressure = 0 } }
monitor.flux.plane_flux = { min = [0.7, 0], max = [0.7, 1] })");
    for (const std::string form :
         {"-format msh22", "-format msh22 -bin", "-format msh41 -order 2", "-format msh41 -bin"}) {
        succeed("gmsh -2 bed.geo " + form + "; seamflow case.toml -o out --no-fields");
        EXPECT_CLOSE(reading(outcome("out"), "flux"), 1 / (0.5 / 4 + 0.5), 1e-8) << form;
    }
}

TEST_F(Program, TheReportShowsInABrowserAndRunsNoneOfItsText) {
    succeed(
        R"(seamflow "$cases/dye.toml" --set n=8 --set u=0.003 --set time.end=20 --set 'title=</title><script>document.write("x")</script> & é' -o out)");
    write(
        "probed.html",
        read("out/report.html") +
            R"(<script>onload = () => { document.body.textContent = ["pictures", [...document.images].filter(i => i.naturalWidth > 900).length,
"charts", [...document.querySelectorAll("svg")].filter(s => s.getBBox().width > 400).length, "scripts", document.scripts.length,
"requests", performance.getEntriesByType("resource").length, "title", document.title.slice(-12)].join(" ") }</script>)");
    const Process browser = succeed(
        R"(flags=(--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-component-update --disable-sync)
((EUID != 0)) || flags+=(--no-sandbox)
timeout 120 chromium "${flags[@]}" --user-data-dir="$PWD/profile" --dump-dom "file://$PWD/probed.html")");
    EXPECT_THAT(browser.out, HasSubstr("pictures 3 charts 2 scripts 1 requests 0 title /script&gt; &amp; é"));
}

}  // namespace

}  // namespace seamflow
