#!/usr/bin/env python3
"""Usage: agreement.py PROGRAM [--keep FOLDER] SEED...

Solves each seed's problem in two ways that must agree, and fails if they differ with no warning.
"""
import argparse
import copy
import json
import random
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grids import box_keys, lines, write_simplices
from harness import Bench, show
from problems import Problem, Table, aquifer, bed, block, cavity, channel, duct, field, flushed_bed, soil

PAIRS = 240
# An error that falls at order 1/2, as at a corner, is 2.4 times the change by the last refinement.
SAFETY = 3


@dataclass
class Way:
    problem: Problem
    finer: Table  # the keys that halve what the pair's errors come from; none if it has no errors
    has_simplices: bool = False
    ranks: int = 1


IN_SPACE: Table = {"refine": 1}


def other_grid(problem: Problem, dice: random.Random) -> tuple[Way, Way]:
    """Matching and non-matching grids."""
    other = copy.deepcopy(problem)
    assert other.free_flow and other.porous
    if other.porous[1][-1] == 0:
        for axis in range(0, other.dimension, 2):
            old = other.free_flow[axis]
            other.free_flow[axis] = lines(old[0], old[-1], max(round(len(old) * dice.uniform(0.5, 1.4)), 3))
    else:
        other.porous = [lines(old[0], old[-1], round(len(old) * dice.uniform(0.6, 2)))
                        for old in other.porous]
    return Way(problem, IN_SPACE), Way(other, IN_SPACE)


def other_cells(problem: Problem, _: random.Random) -> tuple[Way, Way]:
    """Boxes and simplices."""
    if problem.keys.get("porous.scheme") == "tpfa":
        problem.keys["porous.scheme"] = "mpfa"
    return Way(problem, IN_SPACE), Way(problem, IN_SPACE, has_simplices=True)


def other_scheme(problem: Problem, _: random.Random) -> tuple[Way, Way]:
    """Either free-flow scheme."""
    other = copy.deepcopy(problem)
    other.keys["free_flow.scheme"] = "collocated"
    return Way(problem, IN_SPACE), Way(other, IN_SPACE)


def under_film(problem: Problem, dice: random.Random) -> tuple[Way, Way]:
    """A medium alone, and under a thin free flow that takes over the conditions on its top."""
    other = copy.deepcopy(problem)
    assert other.porous
    along, down, *across = other.porous
    is_soil = "evaporation" in other.keys
    thickness = 1e-5 if is_soil else -down[0] / 2000  # or it would store a share of the spill
    other.free_flow = [along if is_soil else lines(0, along[-1], dice.choice([5, 11, 23])),
                       lines(0, thickness, 2), *across]
    other.keys["free_flow.boundary.ymax"] = other.keys["porous.boundary"].pop("ymax")
    if is_soil:
        air = other.keys["evaporation"]
        air["boundary.ymax.humidity"] = air.pop("porous_boundary.ymax.humidity")
    else:
        spill = other.keys["species.c"]
        spill["boundary.ymax.flux"] = spill.pop("porous_boundary.ymax.flux")
    return Way(problem, IN_SPACE), Way(other, IN_SPACE)


def other_steps(problem: Problem, _: random.Random) -> tuple[Way, Way]:
    """Fixed and adaptive steps."""
    other = copy.deepcopy(problem)
    other.keys["time"] |= {"adaptive": True, "step": other.keys["time"]["end"] / 1e4}
    return Way(problem, {"time.step": problem.keys["time"]["step"] / 2}), Way(other, {"time.tolerance": 1e-4})


def other_ranks(problem: Problem, dice: random.Random) -> tuple[Way, Way]:
    """One rank and three."""
    has_simplices = False
    if problem.free_flow and problem.porous:
        problem = other_grid(problem, dice)[1].problem
        has_simplices = dice.random() < 0.4
    return Way(problem, {}, has_simplices), Way(problem, {}, has_simplices, ranks=3)


Comparison = Callable[[Problem, random.Random], tuple[Way, Way]]
COMPARISONS: list[tuple[Comparison, list[Callable[[random.Random], Problem]]]] = [
    (other_grid, [bed, block, bed, field]),
    (other_cells, [bed, block, duct, aquifer, cavity]),
    (other_scheme, [bed, block, duct, channel, cavity]),
    (under_film, [aquifer, soil]),
    (other_steps, [aquifer, soil, flushed_bed]),
    (other_ranks, [bed, block, duct, channel, aquifer, soil, field, flushed_bed])]


def toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{key} = {toml(member)}" for key, member in value.items()) + "}"
    return "[" + ", ".join(map(toml, value)) + "]" if isinstance(value, list) else json.dumps(value)


def write_case(way: Way, path: Path) -> None:
    problem, keys = way.problem, dict(way.problem.keys)
    is_block = bool(problem.free_flow and problem.porous and problem.porous[1][-1] > 0)
    for name, grid in (("free_flow", problem.free_flow), ("porous", problem.porous)):
        if grid and way.has_simplices and not (is_block and name == "free_flow"):
            mesh = path.with_suffix(f".{name}.msh")
            write_simplices(mesh, grid, random.Random(name), frozenset(problem.marks))
            keys[f"{name}.mesh"] = mesh.name
        elif grid:
            keys |= ({"porous.boxes": [box_keys(grid)]} if name == "porous" else
                     {f"free_flow.{key}": value for key, value in box_keys(grid).items()})
    if is_block and way.has_simplices and problem.porous:
        keys["free_flow.solids"] = [{corner: box_keys(problem.porous)[corner] for corner in ("min", "max")}]
    path.write_text("".join(f"{key} = {toml(value)}\n" for key, value in keys.items()))


class Unsolved(Exception):
    pass


@dataclass
class Answer:
    values: dict[str, float]
    errors: dict[str, float]
    warnings: set[str]  # by name


def solve(program: str, way: Way, case: Path) -> Answer:
    write_case(way, case)
    levels = []
    for keys in ({}, way.finer) if way.finer else (way.finer,):
        folder = case.with_suffix("")
        done = subprocess.run([program, "run", str(case), "--no-fields", "--quiet", "-o", str(folder),
                               *[f"--ranks={way.ranks}"] * (way.ranks > 1),
                               *(f"--set={key}={value}" for key, value in keys.items())],
                              capture_output=True, text=True)
        if done.returncode != 0:
            raise Unsolved(done.stderr.strip().splitlines()[-2:])
        summary = json.loads((folder / "summary.json").read_text())
        loss = {"loss": summary["evaporation"]["total"]} if summary.get("evaporation") else {}
        levels.append(summary["monitors"] | loss)
    return Answer(levels[-1], {name: abs(value - levels[0][name]) for name, value in levels[-1].items()},
                  {warning.rsplit("[", 1)[-1].rstrip("]") for warning in summary["warnings"]})


def differences(first: Answer, second: Answer, least_share: float) -> list[str]:
    return [f"{name} is {value:.5g} ± {first.errors[name]:.1g} and {other:.5g} ± {second.errors[name]:.1g}"
            for name, value in first.values.items() for other in [second.values[name]]
            if not abs(value - other) <= (SAFETY * (first.errors[name] + second.errors[name])
                                          + least_share * max(abs(value), abs(other)))]


def compare(program: str, seed: int, folder: Path) -> tuple[str, str]:
    """The verdict, and a line that tells of it."""
    dice = random.Random(seed)
    comparison, families = COMPARISONS[seed % len(COMPARISONS)]
    problem = families[seed // len(COMPARISONS) % len(families)](dice)
    ways = comparison(problem, dice)
    title = f"seed {seed}, {problem.title}, {problem.dimension}D, {comparison.__name__}"
    try:
        first, second = (solve(program, way, folder / f"{seed}{name}.toml") for name, way in zip("ab", ways))
    except Unsolved as error:
        return "unsolved", f"{title}: {error}"
    found = differences(first, second, 5e-3 if ways[0].finer else 1e-4)
    warnings = first.warnings | second.warnings
    verdict = "agree" if not found else "differ with a warning" if warnings else "differ in silence"
    return verdict, f"{title}: {'; '.join(found) or 'agree'}" + f" {sorted(warnings)}" * bool(warnings)


def tally(program: str, seeds: Iterable[int], folder: Path, shows_all: bool) -> Counter[str]:
    verdicts: Counter[str] = Counter()
    for seed in seeds:
        verdict, line = compare(program, seed, folder)
        verdicts[verdict] += 1
        if shows_all or verdict != "agree":
            show(line)
    show(", ".join(f"{verdict}: {count}" for verdict, count in verdicts.most_common()))
    return verdicts


def agreement(bench: Bench) -> None:
    """Seeded problems, each solved in two ways (target: none differs beyond its errors with no warning)."""
    tally(bench.program, range(PAIRS), bench.folder, shows_all=False)


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("program")
    parser.add_argument("seeds", type=int, nargs="+")
    parser.add_argument("--keep", type=Path, help="a folder for the cases and their results")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = arguments.keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        verdicts = tally(arguments.program, arguments.seeds, folder, shows_all=True)
    sys.exit(1 if verdicts["differ in silence"] or verdicts["unsolved"] else 0)


if __name__ == "__main__":
    main()
