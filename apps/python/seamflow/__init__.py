"""Calls the Seamflow simulator, and reads its results. docs/python.md is the manual.

    >>> import seamflow
    >>> seamflow.run("channel.toml", k=1e-9).monitors["pressure_drop"]
"""
from .commands import converge, fit, run, sensitivity, sweep
from .errors import ConvergenceError, InputError, OutputError, SeamflowError, SeamflowWarning
from .results import Fit, Run, Sensitivities, Study, Table
from .vtk import Cells

__version__ = "0.1.0"

__all__ = ["Cells", "ConvergenceError", "Fit", "InputError", "OutputError", "Run", "SeamflowError",
           "SeamflowWarning", "Sensitivities", "Study", "Table", "converge", "fit", "run", "sensitivity",
           "sweep"]
