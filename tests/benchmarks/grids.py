"""Tensor-product grids, as a case's keys and as meshes of simplices."""
import itertools
import math
import random
from pathlib import Path
from typing import Any

Grid = list[list[float]]  # the lines along each axis


def lines(start: float, end: float, cells: int, ratio: float = 1) -> list[float]:
    """`ratio` is the last cell's width over the first one's."""
    widths = [ratio ** (cell / max(cells - 1, 1)) for cell in range(cells)]
    inner = [start + (end - start) * part / sum(widths) for part in itertools.accumulate(widths[:-1])]
    return [start, *inner, end]


def through(marks: list[float], size: float) -> list[float]:
    """Lines on all the marks, and at most `size` apart."""
    pieces = (lines(a, b, math.ceil((b - a) / size - 1e-9))[1:] for a, b in zip(marks, marks[1:]))
    return [marks[0], *itertools.chain.from_iterable(pieces)]


def box_keys(grid: Grid) -> dict[str, Any]:
    segments = {name: [{"to": line, "cells": 1} for line in axis[1:]] for name, axis in zip("xyz", grid)}
    return {"min": [axis[0] for axis in grid], "max": [axis[-1] for axis in grid], **segments}


def simplices(cells: list[int]) -> list[list[tuple[int, ...]]]:
    """Kuhn's split of each box, mirrored from box to box so that the mesh has no preferred direction."""
    result = []
    for box in itertools.product(*map(range, cells)):
        for order in itertools.permutations(range(len(cells))):
            corner = [index + index % 2 for index in box]
            result.append([tuple(corner)])
            for axis in order:
                corner[axis] += -1 if box[axis] % 2 else 1
                result[-1].append(tuple(corner))
    return result


def write_simplices(path: Path, grid: Grid, dice: random.Random | None = None,
                    kept: frozenset[float] = frozenset()) -> None:
    """With dice, points move by up to a fifth of a cell along each axis, but stay on the `kept` lines."""
    def coordinate(axis: list[float], index: int) -> float:
        if dice is None or index in (0, len(axis) - 1) or any(math.isclose(axis[index], k) for k in kept):
            return axis[index]
        room = min(axis[index] - axis[index - 1], axis[index + 1] - axis[index])
        return axis[index] + dice.uniform(-0.2, 0.2) * room

    tags = {point: tag + 1 for tag, point in enumerate(itertools.product(*(range(len(a)) for a in grid)))}
    nodes = [" ".join(map(repr, [tag, *map(coordinate, grid, point), 0][:4])) for point, tag in tags.items()]
    kind = 2 if len(grid) == 2 else 4
    cells = [f"{tag + 1} {kind} 0 " + " ".join(str(tags[corner]) for corner in cell)
             for tag, cell in enumerate(simplices([len(axis) - 1 for axis in grid]))]
    path.write_text("\n".join(["$MeshFormat", "2.2 0 8", "$EndMeshFormat", "$Nodes", str(len(nodes)), *nodes,
                               "$EndNodes", "$Elements", str(len(cells)), *cells, "$EndElements\n"]))
