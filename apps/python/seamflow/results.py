"""Folders of results. Each file is read when it is asked for."""
import contextlib
import csv
import html
import json
import os
import re
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from .vtk import Cells, read_cells

Table = dict[str, NDArray[Any]]
"""Columns by their headings, as pandas.DataFrame takes them."""


GUARD = re.compile(r"^'(?=[-=+@\t\r])")
"""The apostrophe that keeps a spreadsheet from running a cell as a formula."""


def is_plain_number(cell: str) -> bool:
    """Whether the number gives this text back, as 7 does, and 007 and 1e3 do not."""
    return cell in (repr(float(cell)), f"{float(cell):.0f}")


def column_of(cells: list[str], is_label: bool = False) -> NDArray[Any]:
    if cells and set(cells) <= {"true", "false"}:
        return np.array([cell == "true" for cell in cells])
    with contextlib.suppress(ValueError):
        if not is_label or all(map(is_plain_number, filter(None, cells))):
            return np.array([float(cell or "nan") for cell in cells])
    return np.array([GUARD.sub("", cell) for cell in cells])


class Results:
    def __init__(self, folder: str | os.PathLike[str], command: str = "run") -> None:
        self.folder = Path(folder)
        self.command = command

    def read_table(self, name: str) -> Table:
        """NAME.csv in the folder."""
        with open(self.folder / f"{name}.csv", newline="", encoding="utf-8") as file:
            headings, *rows = csv.reader(file)
        labels = self._labels(headings) if name == "sweep" else []
        return {heading: column_of([row[index] for row in rows], heading in labels)
                for index, heading in enumerate(headings)}

    def _labels(self, headings: list[str]) -> list[str]:
        """The remarks of a sweep: the columns before its status that are no parameters and no dotted keys."""
        summary = next(self.folder.glob("points/*/summary.json"), None)
        if summary is None or "status" not in headings:
            return []
        parameters = json.loads(summary.read_text(encoding="utf-8")).get("parameters", {})
        return [heading for heading in headings[:headings.index("status")] if heading not in parameters
                and (heading.startswith("remark.") or "." not in heading.rstrip("."))]

    def read_json(self, name: str) -> dict[str, Any]:
        return dict(json.loads((self.folder / f"{name}.json").read_text(encoding="utf-8")))

    @property
    def report(self) -> Path:
        moved = self.folder / f"{self.command}_report.html"  # by a later command in the same folder
        return moved if moved.exists() else self.folder / "report.html"

    def _repr_html_(self) -> str:
        page = html.escape(self.report.read_text(encoding="utf-8"))
        return f'<iframe srcdoc="{page}" style="width: 100%; height: 700px; border: 0"></iframe>'

    def __repr__(self) -> str:
        return f"{type(self).__name__}({str(self.folder)!r})"


class Run(Results):
    @property
    def summary(self) -> dict[str, Any]:
        return self.read_json("summary")

    @property
    def monitors(self) -> dict[str, Any]:
        """At the end. A vector is a list."""
        return dict(self.summary["monitors"])

    @property
    def table(self) -> Table:
        """The monitors at each step."""
        return self.read_table("monitors")

    @property
    def times(self) -> list[float]:
        """Those that have fields."""
        return sorted({float(entry.attrib["timestep"]) for entry in self._series()})

    def fields(self, part: str, time: float | None = None) -> Cells:
        """Of "free_flow", "porous" or "interface", at the nearest of `times`; by default at the last."""
        files = {float(entry.attrib["timestep"]): entry.attrib["file"]
                 for entry in self._series() if entry.get("name") == part}
        if not files:
            parts = sorted({entry.attrib["name"] for entry in self._series()})
            raise KeyError(f"{part!r} is none of {parts}")
        wanted = max(files) if time is None else time
        nearest = min(files, key=lambda own: abs(own - wanted))
        return read_cells(self.folder / files[nearest])

    def _series(self) -> list[ElementTree.Element]:
        if not (self.folder / "solution.pvd").exists():
            raise FileNotFoundError(f"the run in {self.folder} has no fields; pass fields=True")
        return list(ElementTree.parse(self.folder / "solution.pvd").iter("DataSet"))


class Study(Results):
    @property
    def table(self) -> Table:
        return self.read_table("sweep" if self.command == "sweep" else "convergence")

    @property
    def runs(self) -> list[Run]:
        """Of the points, or of the levels from the coarsest."""
        if self.command == "sweep":
            return [self._run_in(self.folder / name) for name in self.table["folder"]]
        return [self._run_in(self.folder / "levels" / heading.removeprefix("level_"))
                for heading in self.table if heading.startswith("level_")]

    def _run_in(self, folder: Path) -> Run:
        run = Run(folder)
        vars(run)["_study"] = self  # which keeps a temporary folder alive
        return run


class Sensitivities(Results):
    @property
    def table(self) -> Table:
        return self.read_table("sensitivity")

    @property
    def history(self) -> Table:
        if not (self.folder / "sensitivity_history.csv").exists():
            raise FileNotFoundError("only a transient case has a history")
        return self.read_table("sensitivity_history")

    @property
    def derivatives(self) -> dict[str, dict[str, float]]:
        """By monitor, and then by parameter."""
        table = self.table
        found: dict[str, dict[str, float]] = {}
        for monitor, parameter, derivative in zip(table["monitor"], table["parameter"], table["derivative"]):
            found.setdefault(str(monitor), {})[str(parameter)] = float(derivative)
        return found

    @property
    def map(self) -> Cells:
        return read_cells(self.folder / "map.vtu")


class Fit(Results):
    @property
    def summary(self) -> dict[str, Any]:
        return self.read_json("fit")

    @property
    def parameters(self) -> dict[str, dict[str, Any]]:
        """Each with its value, its uncertainty, and the rest of what fit.json says."""
        return dict(self.summary["parameters"])

    @property
    def values(self) -> dict[str, float]:
        return {name: found["value"] for name, found in self.parameters.items()}

    @property
    def table(self) -> Table:
        """The data, the model and the residuals."""
        return self.read_table("residuals")

    @property
    def case(self) -> Path:
        """With the fitted values."""
        return self.folder / "fitted.toml"
