"""The spectrum command, against closed forms and NumPy's eigenvalues of the matrix command's."""

import re
import shutil
import unittest

import numpy as np
from program import CommandTest


class Spectrum(CommandTest):
    def modes(self, options):
        """The eigenvalues, and the verdict that goes with them."""
        done = self.call(f"spectrum {options} --format csv")
        header, *rows = done.stdout.splitlines()
        self.assertEqual(header, "real,imag")
        return np.array([complex(*map(float, row.split(","))) for row in rows]), done.stderr

    def assert_same_set(self, found, expected):
        self.assertEqual(len(found), len(expected))
        distances = abs(np.subtract.outer(found, expected))
        worst = max(distances.min(axis=0).max(), distances.min(axis=1).max())
        self.assertLess(worst, 1e-9 * max(abs(expected)))

    def test_every_kind_of_matrix_loses_the_rows_of_its_ends(self):
        for options, inflow, ends in (
            ("--grid chebyshev --points 12", [0], [0, 11]),
            ("--nodes 3,0,7,1,5", [1], [1, 2]),
            ("--nodes 9,8,6,5,3,2,1 --width 4", [6], [0, 6]),
            ("--nodes 0..11 --accuracy 4 --closure sbp", [0], [0, 11]),
            ("--nodes 0..9 --rational 2", [0], [0, 9]),
            ("--grid laguerre --points 8", [0], [0]),
            ("--grid hermite --points 8", [], []),
            ("--grid fourier --points 8", [], []),
            ("--nodes 0..7 --accuracy 3 --bias -1 --period 8", [], []),
        ):
            for equation, order, sign, held in (("advection", 1, -1, inflow), ("heat", 2, 1, ends)):
                with self.subTest(options=options, equation=equation):
                    matrix = sign * self.array(f"matrix {options} --order {order}")
                    inner = np.delete(np.delete(matrix, held, 0), held, 1)
                    found, _ = self.modes(f"{options} --equation {equation}")
                    self.assert_same_set(found, np.linalg.eigvals(inner))

    def test_the_slowest_waves_are_those_of_a_string(self):
        for scheme in ("--grid chebyshev", "--grid equispaced --accuracy 8 --closure sbp"):
            for ends, lowest in (("dirichlet", 1), ("neumann", 0)):
                found, verdict = self.modes(f"{scheme} --points 60 --equation wave --ends {ends}")
                self.assertIn("is stable", verdict)
                expected = np.pi / 2 * np.repeat(np.arange(lowest, lowest + 3), 2)
                np.testing.assert_allclose(np.sort(abs(found))[:6], expected, atol=1e-5)

    def test_the_advice_for_an_unstable_scheme_works(self):
        for problem, scheme in (
            ("--nodes 0..60", "--accuracy 6"),
            ("--nodes 0..60", "--accuracy 4 --closure sbp --bias 1"),
            ("--nodes 0..60 --equation wave --ends neumann", "--width 11"),
        ):
            advice = re.search(
                r"is unstable.*; use (.*)\.", self.text(f"spectrum {problem} {scheme}")
            )
            self.assertIn("is stable", self.text(f"spectrum {problem} {advice[1]}"))

    def test_huge_entries_do_not_hide_growth(self):
        found, verdict = self.modes("--grid equispaced --points 80")
        self.assertGreater(found[0].real, 1)
        self.assertRegex(verdict, "warning: .* unstable.*chebyshev")

    def test_rounding_alone_is_not_growth(self):
        for nodes in ("0..2", "0,0.1,0.7"):
            found, verdict = self.modes(f"--nodes {nodes} --equation wave --ends neumann")
            self.assertEqual(list(found), [0, 0])
            self.assertIn("steps of any length", verdict)

    def test_the_printed_step_is_rounded_down(self):
        # The limits are 2.7853 / 4 = 0.69632, sqrt(8) / 3 = 0.94281 and sqrt(8) / 5 = 0.56569.
        heat = self.text("spectrum --nodes 0..7 --period 8 --accuracy 2 --equation heat")
        self.assertIn("steps up to 0.6963.", heat)
        self.assertIn("steps up to 0.9428.", self.text("spectrum --grid fourier --points 7"))
        self.assertIn("steps up to 0.5656.", self.text("spectrum --grid fourier --points 11"))

    def test_nodes_from_standard_input_serve_both_orders(self):
        options = "--equation heat --ends neumann"
        piped = self.text(f"spectrum --nodes-file - {options}", input="0\n1\n2\n4\n")
        self.assertEqual(piped, self.text(f"spectrum --nodes 0,1,2,4 {options}"))

    @unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
    def test_the_picture_marks_growing_modes(self):
        for closure, grows in (("one-sided", True), ("sbp", False)):
            self.text(f"spectrum --nodes 0..40 --accuracy 6 --closure {closure} --plot a.svg")
            picture = (self.folder / "a.svg").read_text(encoding="utf-8")
            self.assertIn("stable region", picture)
            self.assertEqual("modes that grow" in picture, grows)

    def test_refusals(self):
        for options, words in (
            ("--grid chebyshev --points 2001", "2000"),
            ("--nodes 0..5000 --accuracy 2", "2000"),
            ("--nodes 0..9 --equation burgers", "advection"),
            ("--nodes 0..9 --ends neumann", "no slope"),
            ("--grid fourier --points 8 --ends dirichlet", "no ends"),
            ("--nodes 0,1 --equation heat", "3 nodes"),
            ("--nodes 0..9 --accuracy 8 --closure sbp", "16 nodes"),
            ("--nodes 0..9 --plot a.gif", ".svg"),
        ):
            self.assert_refused(f"spectrum {options}", words)
