"""The package against Darcy's law in a column, which every scheme solves exactly."""
import gc
import unittest

import numpy as np
import pandas as pd

import seamflow

COLUMN = {
    "parameters": {"k": 1e-9, "u": 1e-3},
    "fluid": {"density": 1000, "viscosity": 1e-3},
    "porous": {"boxes": [{"min": [0, 0], "max": np.array([2, 1]), "cells": [80, 60]}], "permeability": "k",
               "boundary": {"xmin": {"flux": "-u"}, "xmax": {"pressure": 0}}},
    "monitor": {"middle": {"pressure": [1, 0.5]}},
}


class Package(unittest.TestCase):
    def test_a_run_gives_monitors_and_fields_from_any_number_of_ranks(self):
        for ranks in (None, 2):
            run = seamflow.run(COLUMN, k=np.float64(2e-9), ranks=ranks)
            self.assertAlmostEqual(run.monitors["middle"], 500, 4)
            cells = run.fields("porous")
            np.testing.assert_allclose(cells["pressure"], 500 * (2 - cells.centres[:, 0]), rtol=1e-7)
            self.assertEqual(cells["velocity"].shape, (4800, 3))
        self.assertIn("&lt;h1&gt;", run._repr_html_())

    def test_temporary_results_go_with_their_object(self):
        run = seamflow.run(COLUMN, fields=False)
        folder = run.folder
        self.assertTrue(folder.exists())
        del run
        gc.collect()
        self.assertFalse(folder.exists())

    def test_studies_give_tables_for_pandas(self):
        study = seamflow.sweep(COLUMN, {"k": np.array([1e-9, 1e-8]), "porous.scheme": ["tpfa"]},
                               points=pd.DataFrame({"u": [1e-3, 3e-3]}))
        table = pd.DataFrame(study.table)
        np.testing.assert_allclose(table["middle"], 1e-3 * table["u"] / table["k"], rtol=1e-7)
        self.assertEqual(list(table["porous.scheme"]), ["tpfa"] * 4)
        self.assertAlmostEqual(study.runs[2].monitors["middle"], 3000, 3)
        grids = seamflow.converge(COLUMN)
        self.assertEqual([run.summary["unknowns"] for run in grids.runs], [4800, 19200, 76800])

    def test_labels_come_back_as_they_were_given(self):
        labels = {"id": ["007", "1e3"], "remark": ["'t Hooft", "=2+2"], "run": [1, 2]}
        table = seamflow.sweep(COLUMN, {"k": "1e-9"}, points={"u": [1e-3, 2e-3], **labels}).table
        self.assertEqual({name: list(table[name]) for name in labels}, labels)
        self.assertEqual(list(table["k"]), [1e-9, 1e-9])

    def test_the_version_is_the_programs(self):
        self.assertEqual(seamflow.__version__, seamflow.run(COLUMN, fields=False).summary["version"])

    def test_derivatives_and_the_map(self):
        found = seamflow.sensitivity(COLUMN, "u", map="middle")
        self.assertAlmostEqual(found.derivatives["middle"]["u"] / 1e6, 1, 6)
        self.assertAlmostEqual(found.map["sensitivity"].sum() / -1000, 1, 3)

    def test_a_fit_takes_a_data_frame_with_gaps(self):
        data = pd.DataFrame({"u": [1e-3, 2e-3, 3e-3], "middle": [10, None, 30], "middle_sigma": 0.1})
        fit = seamflow.fit(COLUMN, {"k": (1e-12, 1e-5)}, data.convert_dtypes().set_index("u"))
        self.assertAlmostEqual(fit.values["k"] / 1e-7, 1, 5)
        self.assertAlmostEqual(seamflow.run(fit.case, fields=False).monitors["middle"], 10, 3)

    def test_failures_are_exceptions_with_the_programs_message(self):
        with self.assertRaisesRegex(seamflow.InputError, "no such parameter"):
            seamflow.run(COLUMN, kk=1)
        with self.assertRaisesRegex(seamflow.ConvergenceError, "did not converge"):
            seamflow.run(COLUMN, u=1, set={"porous.forchheimer": 1, "solver.max_iterations": 1})
        with self.assertRaises(seamflow.InputError) as raised, self.assertWarns(seamflow.SeamflowWarning):
            seamflow.sweep(COLUMN, {"k": [1e-9, -1]})
        self.assertEqual(list(raised.exception.results.table["status"]), ["converged", "failed"])
