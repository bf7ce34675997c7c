"""Seeded, realistic problems, each of which can be posed in several ways."""
import dataclasses
import random
from typing import Any

from grids import Grid, lines, through
from robustness import log_uniform

Table = dict[str, Any]
SOILS = ["sand", "loamy_sand", "sandy_loam", "loam", "silt", "silt_loam", "sandy_clay_loam", "clay_loam"]


@dataclasses.dataclass
class Problem:
    """y points up. Along the interface the two grids match."""
    title: str
    keys: Table  # dotted, without the grids
    free_flow: Grid | None = None
    porous: Grid | None = None
    marks: set[float] = dataclasses.field(default_factory=set)  # the lines on which materials change

    @property
    def dimension(self) -> int:
        return len(self.free_flow or self.porous or [])


def is_3d(dice: random.Random) -> bool:
    return dice.random() < 0.25


def fluid(dice: random.Random) -> tuple[float, float]:
    """Water, air or oil."""
    return dice.choice([(998.0, 1e-3), (998.0, 1e-3), (1.2, 1.8e-5), (870.0, 0.05)])


def add_material(problem: Problem, dice: random.Random, size: list[float], permeability: float) -> str:
    """Fills a medium that reaches from y = -size[1] up to 0, and says with what."""
    length, depth = size[:2]
    kind = dice.choice(["uniform", "anisotropic", "layered", "striped", "fractured"])
    problem.keys["porous.permeability"] = permeability
    tight = permeability / log_uniform(dice, 10, 1e6)

    def add_region(name: str, low: list[float], high: list[float]) -> None:
        problem.keys["porous.permeability"] = tight
        problem.keys[f"porous.region.{name}"] = {"min": low + [0] * len(size[2:]), "max": high + size[2:],
                                                 "permeability": permeability}
        problem.marks |= {*low, *high}

    if kind == "anisotropic":
        principal = [permeability, permeability / log_uniform(dice, 2, 30), permeability][:len(size)]
        problem.keys["porous.permeability"] = {"principal": principal, "angle": dice.choice([0, 10, 30, 60])}
    elif kind == "layered":
        add_region("top", [0, -depth / 4], [length, 0])
    elif kind == "striped":
        for stripe in range(5):
            add_region(f"s{stripe}", [length * stripe / 5, -depth], [length * (stripe + 0.3) / 5, 0])
    elif kind == "fractured":
        start = dice.uniform(0.2, 0.8) * length
        add_region("fracture", [start, -depth], [start + length * log_uniform(dice, 3e-4, 1e-2), 0])
    return kind


def add_medium(problem: Problem, dice: random.Random, size: list[float], permeability: float) -> str:
    kind = add_material(problem, dice, size, permeability)
    cells = [16, 8] if len(size) == 2 else [8, 4]
    along = sorted({0, size[0], *(mark for mark in problem.marks if mark > 0)})
    problem.porous = [through(along, size[0] / cells[0]), lines(-size[1], 0, cells[1]),
                      *(lines(0, width, 2) for width in size[2:])]
    schemes = ["mpfa", "mpfa", "nltpfa"] + ["tpfa"] * (kind != "anisotropic")
    problem.keys["porous.scheme"] = dice.choice(schemes)
    return kind


def bed(dice: random.Random) -> Problem:
    """A stream that loses water to its bed or gains from it, and may carry heat or a solute."""
    height, (density, viscosity) = log_uniform(dice, 1e-3, 0.1), fluid(dice)
    length = height * dice.choice([4, 8, 16])
    size = [length, height * dice.choice([1, 2])] + [height] * is_3d(dice)
    speed = log_uniform(dice, 0.1, 100) * viscosity / (density * height)
    permeability = log_uniform(dice, 1e-9, 1e-4) * height ** 2
    seepage = dice.choice([-1, 1]) * log_uniform(dice, 1e-4, 0.05) * speed * height / length
    across = [0] * (len(size) - 1)
    problem = Problem("", {
        "fluid": {"density": density, "viscosity": viscosity},
        "free_flow.convection": "van_leer",
        "free_flow.boundary": {"xmin": {"velocity": [f"6*{speed}*y*({height} - y)/{height}^2", *across]},
                               "xmax": {"pressure": 0},
                               **{side: {"symmetry": True} for side in ("zmin", "zmax")[:2 * len(size[2:])]}},
        "porous.boundary.ymin.pressure": -seepage * viscosity * size[1] / permeability,
        "monitor.seepage": {"boundary_flux": "porous.ymin"},
        "monitor.drop": {"mean": "p", "over": "free_flow.xmin"}})
    kind = add_medium(problem, dice, size, permeability)
    assert problem.porous
    problem.free_flow = [problem.porous[0], lines(0, height, 8 if len(size) == 2 else 6), *problem.porous[2:]]
    if carries := dice.random() < 0.6:
        diffusivity = speed * height / log_uniform(dice, 1, 100)
        problem.keys |= {
            "species.c": {"diffusivity": diffusivity, "convection": "van_leer", "boundary.xmin.value": 0,
                          "porous_diffusivity": diffusivity * log_uniform(dice, 0.1, 10),
                          "porous_boundary.ymin.value": 1},
            "monitor.uptake": {"species": "c", "boundary_flux": "free_flow.xmax"}}
    problem.title = f"a stream over a {kind} bed" + " with a solute" * carries
    return problem


def block(dice: random.Random) -> Problem:
    """A filter or a foam that fills a duct, or half of it."""
    height, (density, viscosity) = log_uniform(dice, 2e-3, 0.1), fluid(dice)
    speed = log_uniform(dice, 0.1, 60) * viscosity / (density * height)
    depth = [lines(0, height, 3)] * is_3d(dice)
    cells = 4 if depth else 8
    filled = dice.choice([0.5, 1])
    permeability = log_uniform(dice, 1e-6, 1e-3) * height ** 2
    principal = [permeability, permeability / log_uniform(dice, 1, 10), permeability][:2 + len(depth)]
    return Problem(f"a block in {'all' if filled == 1 else 'half'} of a duct", {
        "fluid": {"density": density, "viscosity": viscosity},
        "free_flow.convection": "van_leer",
        "free_flow.boundary": {"xmin": {"flow_rate": density * speed * height ** (1 + len(depth))},
                               "xmax": {"pressure": 0}},
        "porous.scheme": dice.choice(["mpfa", "nltpfa"]),
        "porous.permeability": {"principal": principal, "angle": dice.choice([0, 20, 45])},
        "porous.forchheimer": dice.choice([0, 0.55]),
        "interface.slip": dice.choice(["saffman", "beavers_joseph"]),
        "monitor.drop": {"mean": "p", "over": "free_flow.xmin"},
        "monitor.within": {"mean": "speed", "over": "porous"}},
        [lines(0, 5 * height, 5 * cells), lines(0, height, cells), *depth],
        [lines(height, 2 * height, cells), lines(0, filled * height, int(filled * cells)), *depth])


def duct(dice: random.Random) -> Problem:
    """A duct with a zone of drag in it, or with a warm lid over a cold floor."""
    height, (density, viscosity) = log_uniform(dice, 5e-3, 0.1), fluid(dice)
    speed = log_uniform(dice, 1, 60) * viscosity / (density * height)
    depth = [lines(0, height, 3)] * is_3d(dice)
    cells = 4 if depth else 8
    keys: Table = {
        "fluid.density": density,
        "fluid.viscosity": viscosity,
        "free_flow.convection": "van_leer",
        "free_flow.boundary": {"xmin": {"flow_rate": density * speed * height ** (1 + len(depth))},
                               "xmax": {"pressure": 0}},
        "monitor.drop": {"mean": "p", "over": "xmin"}}
    if has_drag := dice.random() < 0.6:
        drag = viscosity / height ** 2 * log_uniform(dice, 10, 1e5)
        inside = f"x > {height} && x < {2 * height} && y < {dice.choice([0.5, 1]) * height}"
        keys["free_flow.force"] = [f"{inside} ? -{drag}*v{axis} : 0" for axis in "xyz"[:2 + len(depth)]]
    else:
        keys |= {"fluid.viscosity": f"{viscosity}*exp(-0.024*(T - 293))",
                 "species.T": {"unit": "K", "capacity": 1e6, "initial": 293, "convection": "van_leer",
                               "conductivity": 1e6 * speed * height / log_uniform(dice, 2, 50),
                               "boundary.xmin.value": f"293 + 30*y/{height}", "boundary.ymax.value": 323},
                 "monitor.warming": {"mean": "T - 293", "over": "xmax"}}
    return Problem("a duct with " + ("a zone of drag" if has_drag else "a warm lid"), keys,
                   [lines(0, 4 * height, 4 * cells), lines(0, height, cells), *depth],
                   marks={height / 2, height, 2 * height})


def cavity(dice: random.Random) -> Problem:
    """A box of water that is heated from one side, or from above while its lid moves."""
    size = log_uniform(dice, 0.01, 0.1)
    warming = log_uniform(dice, 1e2, 3e4) * 1e-6 * 1.4e-7 / (9.81 * 2e-4 * size ** 3)  # by a Rayleigh number
    depth = [lines(0, size, 3)] * is_3d(dice)
    cold, warm = dice.choice([("xmin", "xmax"), ("ymin", "ymax")])
    lid = [1e-6 / size * log_uniform(dice, 0.5, 10) * (warm == "ymax"), 0] + [0] * len(depth)
    return Problem(f"a cavity that is warm at {warm}", {
        "fluid": {"density": "998*(1 - 2e-4*T)", "boussinesq_density": 998, "viscosity": 1e-3},
        "physics.gravity": [0, -9.81] + [0] * len(depth),
        "free_flow.convection": "van_leer",
        "free_flow.boundary.ymax.velocity": lid,
        "species.T": {"capacity": 4.18e6, "conductivity": 0.6, "convection": "van_leer",
                      "initial": warming / 2,
                      f"boundary.{cold}.value": 0, f"boundary.{warm}.value": warming},
        "monitor.heat": {"species": "T", "boundary_flux": cold},
        "monitor.speed": {"mean": "speed"}}, [lines(0, size, 6 if depth else 12)] * 2 + depth)


def channel(dice: random.Random) -> Problem:
    """Half of a turbulent channel, with its first cell at any y+."""
    reynolds = log_uniform(dice, 500, 10000)
    grading = log_uniform(dice, 1, 1000)
    return Problem(f"a turbulent channel at Re_tau = {reynolds:g}", {
        "fluid": {"density": 1, "viscosity": 0.05 / reynolds},
        "turbulence.model": "sst",
        "free_flow.periodic": ["x"],
        "free_flow.force": [20, 0],
        "free_flow.boundary.ymax.symmetry": True,
        "monitor.speed": {"mean": "vx"}}, [lines(0, 0.1, 2), lines(0, 0.05, 30, grading)])


def schedule(dice: random.Random, end: float) -> str:
    """A factor that is 1 for a short while, and else 0."""
    start, span = dice.uniform(0.1, 0.6) * end, log_uniform(dice, 0.003, 0.2) * end
    return dice.choice([f"(t > {start} && t <= {start + span})", f"(abs(t - {start}) < {span / 2})",
                        f"(mod(t + {start}, {end / 3}) < {span / 3})", f"exp(-((t - {start})/{span / 2})^2)"])


def flushed_bed(dice: random.Random) -> Problem:
    """A stream brings a slug of solute to its bed, while the seepage is held steady or pulsed."""
    problem = bed(dice)
    while "species.c" not in problem.keys or problem.dimension == 3:
        problem = bed(dice)
    assert problem.free_flow
    species = problem.keys["species.c"]
    end = problem.free_flow[1][-1] ** 2 / species["diffusivity"]
    species |= {"boundary.xmin.value": schedule(dice, end), "porous_boundary.ymin.value": 0}
    if dice.random() < 0.5:
        suction = problem.keys["porous.boundary.ymin.pressure"]
        problem.keys["porous.boundary.ymin.pressure"] = f"{suction}*(1 + 3*(t > {0.37 * end}))"
    del problem.keys["monitor.uptake"]
    problem.keys |= {"time": {"end": end, "step": end / 40, "scheme": "bdf2", "steady_flow": True},
                     "monitor.kept": {"integral": "c", "over": "porous"}}
    problem.title += " that comes as a slug"
    return problem


def aquifer(dice: random.Random) -> Problem:
    """Water sinks from a pond through the ground, and carries a spill along."""
    depth = log_uniform(dice, 0.1, 20)
    size = [2 * depth, depth] + [depth] * is_3d(dice)
    permeability, gradient = log_uniform(dice, 1e-14, 1e-10), log_uniform(dice, 10, 5e3)
    end = 0.3 * depth / (permeability / 1e-3 * gradient)
    problem = Problem("", {
        "fluid": {"density": 998, "viscosity": 1e-3},
        "porous.porosity": 0.3,
        "porous.boundary": {"ymax": {"pressure": gradient * depth}, "ymin": {"pressure": 0}},
        "species.c": {"diffusivity": 1e-9, "convection": "van_leer", "decay": dice.choice([0, 1 / end]),
                      "dispersivity": {"longitudinal": depth / 20, "transverse": depth / 200},
                      "porous_source": f"{schedule(dice, end)}*(y > {-depth / 2} && y < {-depth / 4})/{end}",
                      "porous_boundary.ymax.flux": 0},
        "time": {"end": end, "step": end / 40, "scheme": "bdf2", "steady_flow": True},
        "monitor.seepage": {"boundary_flux": "porous.ymin"},
        "monitor.left": {"integral": "c", "over": "porous"}})
    problem.marks |= {-depth / 2, -depth / 4}
    problem.title = f"a spill in {add_medium(problem, dice, size, permeability)} ground"
    return problem


def soil(dice: random.Random) -> Problem:
    """A column of soil that dries into the air above it, while water may enter from below."""
    kind, end = dice.choice(SOILS), log_uniform(dice, 2e4, 4e5)
    evaporation: Table = {"isothermal": True, "humidity": 0.5, "saturation": dice.uniform(0.6, 0.9),
                          "porous_boundary.ymax.humidity": dice.uniform(0.2, 0.9)}
    if is_watered := dice.random() < 0.5:
        evaporation["porous_boundary.ymin.water_flux"] = f"-{schedule(dice, end)}*{10 / end}"
    return Problem(f"a column of {kind}" + " that is watered" * is_watered, {
        "fluid.model": "air",
        "porous.scheme": dice.choice(["tpfa", "mpfa"]),
        "porous.retention": kind,
        "porous.boundary": {"ymax": {"pressure": 0}},
        "evaporation": evaporation,
        "time": {"end": end, "step": end / 40, "scheme": "bdf2", "steady_flow": True},
        "monitor.saturation": {"mean": "saturation", "over": "porous"}},
        porous=[lines(0, 0.01, 1), lines(-0.3, 0, 24, 0.02)])


def field(dice: random.Random) -> Problem:
    """A breeze over stripes of two soils, of which one is wet and the other far drier."""
    wet, dry, share = dice.choice(SOILS[3:]), dice.choice(SOILS[:2]), dice.uniform(0.1, 0.5)
    starts = [0.05 * stripe for stripe in range(4)]
    along = through(sorted([*starts, *(start + 0.05 * share for start in starts), 0.2]), 0.03)
    return Problem(f"a breeze over stripes of {wet} in {dry}", {
        "fluid.model": "air",
        "physics.gravity": [0, -9.81],
        "free_flow.convection": "van_leer",
        "free_flow.boundary": {"xmin": {"velocity": [log_uniform(dice, 0.02, 0.3), 0]},
                               "xmax": {"pressure": 0, "at": [0.2, 0]}, "ymax": {"symmetry": True}},
        "porous.scheme": "tpfa",
        "porous.retention": dry,
        **{f"porous.region.s{stripe}": {"min": [start, -0.05], "max": [start + 0.05 * share, 0],
                                        "retention": wet} for stripe, start in enumerate(starts)},
        "evaporation": {"isothermal": dice.random() < 0.5, "humidity": 0.4, "water_table": -1},
        "time": {"end": 3600, "step": 1, "adaptive": True, "scheme": "bdf2", "steady_flow": True}},
        [along, lines(0, 0.02, 6, 4)], [along, lines(-0.05, 0, 6, 0.1)], set(along))
