#!/usr/bin/env python3
"""Usage: benchmark.py PROGRAM [PART...]. Prints ratios measured in this one run, beside their targets.

docs/performance.md describes the parts. Without any, all are run, which takes about an hour and a half.
"""
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import timeit
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import median

from agreement import agreement
from evaporation import drying
from harness import CASES, Bench, show
from inverse import derivatives, fitting
from meshes import collocated, meshes, openfoam, street
from robustness import FLOWS, jobs
from turbulence import dune, step

DUCT = Path(__file__).resolve().with_name("duct.toml")
OBSTACLE, JET, MANUFACTURED = (CASES / f"{name}.toml" for name in ("obstacle", "jet", "manufactured"))
TPFA = "porous.scheme=tpfa"
FIXED_STEPS = "time={end=200, step=5}"
SPEED_CASES = {
    "obstacle 160": (OBSTACLE, ["n=160", "beta=10", "angle=0"]),
    "obstacle 320": (OBSTACLE, ["n=320", "beta=10", "angle=0"]),
    "manufactured 320": (MANUFACTURED, ["n=320", "c=0"]),
    "jet 40": (JET, ["n=40", "angle=0", FIXED_STEPS]),
    "jet 80": (JET, ["n=80", "angle=0", FIXED_STEPS]),
}


def speed(bench: Bench) -> None:
    """The default solver with TPFA, and MPFA against it (target: at most 1.3)."""
    for name, (case, settings) in SPEED_CASES.items():
        default, mpfa = bench.run(case, [*settings, TPFA]), bench.run(case, settings)
        show(f"{name}: {default}; MPFA takes {mpfa.cpu / default.cpu:.2f} times as long")


def direct(bench: Bench) -> None:
    """A new factorization by MUMPS at every Newton step, against the default solver."""
    for name, (case, settings) in (SPEED_CASES | {"duct 30": (DUCT, ["n=30"])}).items():
        if name != "jet 80":
            default = bench.run(case, [*settings, TPFA])
            factored = bench.run(case, [*settings, TPFA, "solver.preconditioner=direct"])
            show(f"{name}: {factored.cpu / default.cpu:.1f} times the time of {default.cpu:.1f} s, "
                 f"{factored.memory / default.memory:.1f} times the memory")


def growth(bench: Bench) -> None:
    """Sixteen times the unknowns (target: at most 24 times the time and 18 times the memory)."""
    for case, sizes in ((OBSTACLE, (80, 320)), (DUCT, (20, 50))):
        small, large = (bench.run(case, [f"n={n}", TPFA]) for n in sizes)
        show(f"{case.stem}: {large.unknowns / small.unknowns:.1f} times the unknowns, "
             f"{large.cpu / small.cpu:.1f} the time, {large.memory / small.memory:.1f} the memory; {large}")


def large(bench: Bench) -> None:
    """Fifteen million unknowns in 3D (target: 13 GiB)."""
    run = bench.run(DUCT, ["free_flow.cells=[357, 115, 115]", TPFA])
    show(f"{run.memory * 2**20 / run.unknowns:.0f} bytes for each unknown; {run}")


def bandwidth(bench: Bench) -> None:
    """The bytes that a cycle moves in a second, against a copy of one large block of memory to another."""
    source, target = bytes(b"x" * 2**29), bytearray(b"y" * 2**29)
    copy = 2 * len(source) / min(timeit.repeat(lambda: memoryview(target).__setitem__(slice(None), source),
                                               number=1, repeat=5)) / 1e9
    for case, settings in ((OBSTACLE, ["n=320", TPFA]), (DUCT, ["n=40", TPFA]), (JET, [FIXED_STEPS])):
        bench.call("run", case, settings, "--verbose")
        cycle = median(map(float, re.findall(r"at (\S+) GB/s", bench.messages)))
        show(f"{case.stem}: {cycle:.1f} GB/s, which is {cycle / copy:.2f} of a copy's {copy:.1f}")


def side_by_side(bench: Bench, case: Path, settings: list[str]) -> float:
    """The wall time of two separate runs at once."""
    with ThreadPoolExecutor() as pool:
        runs = [pool.submit(Bench(bench.program, bench.folder / name).run, case, settings) for name in "ab"]
    return max(run.result().wall for run in runs)


def ranks(bench: Bench) -> None:
    """Two ranks against one (target: 1.6, or 0.9 of two runs at once), and the iterations on more."""
    launch = median(bench.run(OBSTACLE, ["n=10"], 2).wall - bench.run(OBSTACLE, ["n=10"]).wall
                    for _ in range(7))
    show(f"starting two ranks takes {launch:.2f} s")
    for case, n in ((OBSTACLE, 320), (OBSTACLE, 640), (DUCT, 40), (DUCT, 65)):
        settings = [f"n={n}", TPFA]
        turns = [(bench.run(case, settings), bench.run(case, settings, 2),
                  side_by_side(bench, case, settings)) for _ in range(7)]
        gains = [one.wall / two.wall for one, two, _ in turns]
        apart = median(2 * one.wall / both for one, _, both in turns)
        bound = median(one.wall / (both / 2 + launch) for one, _, both in turns)
        one, two, _ = turns[0]
        show(f"{case.stem}, {one.unknowns} unknowns: {median(gains):.2f} times as fast ({min(gains):.2f} to "
             f"{max(gains):.2f}), where two runs at once reach {apart:.2f}, and {bound:.2f} with the start; "
             f"{two.memory / one.memory:.2f} times the memory per rank")
    for case, n in ((OBSTACLE, 160), (DUCT, 30)):
        counts = (f"{bench.run(case, [f'n={n}', TPFA], count).iterations:.1f}" for count in (1, 2, 4, 16))
        show(f"{case.stem}: {', '.join(counts)} iterations a solve on 1, 2, 4 and 16 ranks")


def shares(bench: Bench) -> None:
    """The peak memory of the largest rank, on a mesh file of two million triangles."""
    write_triangles(mesh := bench.folder / "triangles.msh", 1000)
    runs = (bench.run(FLOWS / "full_tensor.toml", [f"porous.mesh={mesh}"], count) for count in (1, 2, 4, 8))
    show(f"{', '.join(f'{run.memory:.0f}' for run in runs)} MiB on 1, 2, 4 and 8 ranks")


def species(bench: Bench) -> None:
    """A species against the flow that carries it (target: at most 0.5)."""
    salt = "species.salt={diffusivity=1e-7, boundary={xmin={value='y'}}}"
    for case, settings in ((OBSTACLE, ["n=160", salt]), (CASES / "vapour.toml", ["n=96"]),
                           (CASES / "fuel_cell.toml", ["n=16"]),
                           (JET, ["n=40", "time={end=50, step=5}", salt])):
        seconds = bench.run(case, settings).summary["seconds"]
        show(f"{case.stem}: {seconds['species'] / (seconds['total'] - seconds['species']):.2f}")


def buoyancy(bench: Bench) -> None:
    """A Newton step with buoyancy against one of the flow alone (target: at most 3), and its iterations."""
    alone = ["fluid={density=998.2, viscosity=1e-3}", "species={}", "monitor={}", "physics={}",
             "free_flow.force=[0, '2*exp(-x/0.004)*(0.3 + y/h)']"]
    for n in (92, 290):
        coupled = bench.run(CASES / "cavity.toml", [f"n={n}"])
        flow = bench.run(CASES / "cavity.toml", [f"n={n}", *alone])
        show(f"{coupled.step_seconds / flow.step_seconds:.2f} times the time of a step; {coupled}")


def against_baseline(bench: Bench, name: str, case: Path, settings: list[str], repeats: int) -> None:
    if "SEAMFLOW_BASELINE" not in os.environ:
        return show(f"{name}: skipped")
    old = Bench(os.environ["SEAMFLOW_BASELINE"], bench.folder / "old")
    # The release lacks this key, and has the paper's law.
    law = ["interface={normal_stress='momentum_flux'}"], ["interface={}"]
    pairs = [(bench.run(case, [*settings, *law[0]]), old.run(case, [*settings, *law[1]]))
             for _ in range(repeats)]
    now, before = (min((pair[side] for pair in pairs), key=lambda run: run.cpu) for side in (0, 1))
    show(f"{name}: {before.cpu / now.cpu:.2f} times as fast, in {now.memory / before.memory:.2f} "
         f"of the memory; {now}")


def baseline(bench: Bench) -> None:
    """Against the release in SEAMFLOW_BASELINE (target: 2.5 times as fast, in 0.6 of the memory; jet: 3)."""
    for name, (case, settings) in (SPEED_CASES | {"duct 40": (DUCT, ["n=40"])}).items():
        if name != "jet 80":
            against_baseline(bench, name, case, [*settings, TPFA], 5)


def paper(bench: Bench) -> None:
    """The paper's case 2 in full, against that release (target: 3 times as fast)."""
    against_baseline(bench, "jet", JET, [], 1)


def sweep(bench: Bench) -> None:
    """The share of a study of 200 small cases that is spent outside the solves (target: under 0.2)."""
    _, wall = bench.execute([bench.program, "sweep", str(OBSTACLE), "--set=n=20", "--vary=angle=-90:90:200",
                             "-o", str(bench.folder)])
    seconds = [json.loads(file.read_text())["seconds"] for file in bench.folder.glob("points/*/summary.json")]
    show(f"{1 - sum(s['total'] - s['output'] for s in seconds) / wall:.2f} of {wall:.1f} s")


def robustness(bench: Bench) -> None:
    """Steady flows from rest (target: all solved, and none by the direct solver)."""
    efforts = []
    for job in (all_jobs := jobs()):
        subprocess.run([bench.program, str(job.case), "--no-fields", "-o", str(bench.folder),
                        *(f"--set={setting}" for setting in job.settings)], capture_output=True)
        summary = json.loads((bench.folder / "summary.json").read_text())
        solver = summary["solver"]
        if any("double precision" in warning for warning in summary["warnings"]):
            summary["status"] = "beyond double precision"
        show(f"{job.name}: {summary['status']} with {solver['preconditioner']}, "
             f"{solver['newton_iterations']} Newton and {solver['linear_iterations']} GMRES iterations, "
             f"{summary['seconds']['total']:.1f} s")
        if summary["status"] == "converged" and solver["preconditioner"] == "multigrid":
            efforts.append((solver["newton_iterations"], solver["linear_iterations"]))
        shutil.rmtree(bench.folder)
    newton, linear = zip(*efforts)
    show(f"{len(efforts)} of {len(all_jobs)} solved by multigrid; "
         f"Newton iterations: median {median(newton):.0f}, most {max(newton)}; "
         f"GMRES iterations: median {median(linear):.0f}, most {max(linear)}")


def write_triangles(path: Path, n: int) -> None:
    nodes = [f"{i + 1} {i % (n + 1) / n} {i // (n + 1) / n} 0" for i in range((n + 1) ** 2)]
    corners = (i + 1 for i in range(n * (n + 1)) if i % (n + 1) < n)
    cells = [f"2 0 {a} {b} {c}" for a in corners for b, c in ((a + 1, a + n + 2), (a + n + 2, a + n + 1))]
    path.write_text("\n".join(["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", str(len(nodes)), *nodes,
                               "$EndNodes", "$Elements", str(len(cells)),
                               *(f"{i + 1} {cell}" for i, cell in enumerate(cells)), "$EndElements\n"]))


def reading(bench: Bench) -> None:
    """Reading and setting up a mesh of 100,000 triangles, and one of a million (target: linear)."""
    mesh = bench.folder / "triangles.msh"
    times = []
    for n in (224, 708):
        write_triangles(mesh, n)
        times.append(bench.execute([bench.program, "check", str(CASES / "riverbed.toml"),
                                    f"--set=porous.mesh={mesh}", "--set=free_flow.min=[-0.5, 1]",
                                    "--set=free_flow.max=[1.5, 1.25]", "--set=n=10"])[0])
    show(f"{times[1] / times[0]:.1f} times the time of {times[0]:.2f} s")


def schemes(bench: Bench) -> None:
    """The porous schemes' errors, bounds and times (target: nltpfa takes at most 3 times MPFA's time)."""
    names = ("mpfa", "tpfa", "nltpfa")
    mesh = bench.folder / "triangles.msh"
    # Without a source the pressure has a bound, which makes nltpfa nonlinear.
    pressure = "exp(x*cos(pi/6) + y*sin(pi/6))*sin(sqrt(ratio)*(y*cos(pi/6) - x*sin(pi/6)))"
    bounded = ["porous.mass_source=0", f"exact.porous_pressure={pressure}",
               f"porous.boundary.all.pressure={pressure}"]
    for n, settings in ((224, list[str]()), (708, list[str]()), (708, bounded)):
        write_triangles(mesh, n)
        runs = [bench.run(FLOWS / "full_tensor.toml",
                          [*settings, f"porous.mesh={mesh}", f"porous.scheme={name}"]) for name in names]
        for name, run in zip(names, runs):
            show(f"{'with' if settings else 'without'} a bound, {name}: "
                 f"error {run.summary['errors']['porous_pressure']:.1e}, "
                 f"{run.cpu / runs[0].cpu:.2f} times MPFA's time; {run}, "
                 f"{run.summary['solver']['newton_iterations']} solves")
    for name in names:
        run = bench.run(FLOWS / "plume.toml", ["n=100", f"porous.scheme={name}"])
        plume = run.summary["species"]["c"]
        show(f"plume, {name}: from {plume['min']:.1e} to {plume['max']:.4f}, {run.cpu:.1f} s CPU")
    for name in names:
        run = bench.run(CASES / "riverbed.toml", [f"porous.scheme={name}"])
        show(f"riverbed, {name}: exchange {run.summary['interface']['out_of_porous']:.4g}; {run}")


PARTS: dict[str, Callable[[Bench], None]] = {
    part.__name__: part for part in (speed, direct, growth, large, bandwidth, ranks, shares, species,
                                     buoyancy, baseline, paper, sweep, robustness, reading, schemes, meshes,
                                     collocated, street, openfoam, dune, step, drying, derivatives, fitting,
                                     agreement)}


def main() -> None:
    if len(sys.argv) < 2 or not set(sys.argv[2:]) <= set(PARTS):
        sys.exit(f"{__doc__}Parts: {', '.join(PARTS)}")
    for name in sys.argv[2:] or PARTS:
        print(f"{name}: {PARTS[name].__doc__}", flush=True)
        with tempfile.TemporaryDirectory() as folder:
            PARTS[name](Bench(os.path.abspath(sys.argv[1]), Path(folder)))


if __name__ == "__main__":
    main()
