"""Each option reaches the right computation. Expected values are closed forms."""

import json
import math
import shutil
import unittest
from fractions import Fraction as F

import numpy as np
from numpy.testing import assert_allclose
from program import CommandTest

ROOT_2 = F(math.isqrt(2 * 10**200), 10**100)


class Results(CommandTest):
    def assert_digits(self, line, digits, expected):
        found = sum(self.fractions(f"{line} --digits {digits}"), [])[: len(expected)]
        for value, true in zip(found, expected, strict=True):
            self.assertLessEqual(abs(value - true), abs(true) * F(5, 10**digits), line)

    def test_grids(self):
        found = self.fractions("grid --grid equispaced --points 4 --interval 0,0.1 --exact")
        self.assertEqual(found, [[F(k, 30)] for k in range(4)])
        half = ROOT_2 / 2
        self.assert_digits("grid --grid chebyshev --points 5", 60, [-1, -half, 0, half, 1])
        self.assert_digits(
            "grid --grid hermite --points 2 --scale 0.1", 60, [-10 * half, 10 * half]
        )

    def test_weights_in_each_arithmetic(self):
        line = "weights --nodes 0.1,0.2,0.3,0.4,0.5 --order 1 --at 0.3"
        expected = [F(5, 6), F(-20, 3), 0, F(20, 3), F(-5, 6)]
        self.assertEqual(self.fractions(f"{line} --exact"), [expected])
        self.assert_digits(line, 40, expected)
        assert_allclose(self.array(line)[0], np.array(expected, float), atol=1e-13)

    def test_correct_rounding_is_the_exact_result_rounded(self):
        for line in (
            "weights --order 2 --at 0.375",
            "weights --order 3 --multiplicity 2,1,3,1,1",
            "weights --order 1 --implicit 1,2",
            "weights --order 1 --degree 3 --at 0.5",
            "matrix --order 2",
            "matrix --order 2 --width 4",
            "matrix --order 2 --rational 1 --at 0.125,1",
        ):
            line += " --nodes -3,0,1,2.25,7"
            exact = self.fractions(f"{line} --exact")
            found = self.fractions(f"{line} --rounding correct", float)
            self.assertEqual(found, [[float(weight) for weight in row] for row in exact], line)
            self.assert_digits(line, 30, sum(exact, []))

    def test_accuracy_and_error_constant(self):
        for options, accuracy, constant in (
            ("--nodes -1..1 --order 2", 2, F(1, 12)),
            ("--nodes 0,0.1 --order 1", 1, F(1, 20)),
            ("--nodes -1..1 --order 1 --implicit -1,1", 4, F(-1, 120)),
            ("--nodes -1..1 --order 2 --multiplicity 2", 4, F(-1, 360)),
            ("--nodes -2..2 --order 1 --degree 2", 2, F(17, 30)),
            ("--nodes -1..1 --order 0", None, 0),
        ):
            for arithmetic in ("", "--exact", "--digits 20"):
                found = json.loads(self.text(f"weights {options} {arithmetic} --format json"))
                self.assertEqual(found["accuracy"], accuracy)
                self.assertAlmostEqual(F(found["error_constant"]), constant, delta=1e-16)

    def test_least_squares_gives_the_filters_of_savitzky_and_golay(self):
        for options, numerators, denominator in (
            ("--nodes -2..2 --order 0 --degree 2", (-3, 12, 17, 12, -3), 35),
            ("--nodes -3..3 --order 1 --degree 3", (22, -67, -58, 0, 58, 67, -22), 252),
            ("--nodes 7..11 --at 9 --order 2 --degree 2", (2, -1, -2, -1, 2), 7),
        ):
            expected = [[F(k, denominator) for k in numerators]]
            self.assertEqual(self.fractions(f"weights {options} --exact"), expected)
            self.assert_same_bits(self.array(f"weights {options}"), expected)

    def test_the_table_states_a_compact_scheme(self):
        table = self.text("weights --nodes -1..1 --order 1 --implicit -1,1 --exact")
        self.assertIn("approximates f'(0) + 1/4 f'(-1) + 1/4 f'(1)\n", table)

    def test_an_error_constant_may_leave_the_range_of_doubles(self):
        table = self.text("weights --nodes -1e-200,0,1e-200 --order 1")
        self.assertRegex(table, r"leading error: 1\.66666666666666\d+e-401 f'''\(0\)")

    @unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
    def test_only_a_lopsided_stencil_is_drawn_with_an_imaginary_part(self):
        for nodes, lopsided in (
            ("-1..1", False),
            ("-2..1", True),
            ("-3..3 --degree 2", False),
            ("-3..1 --degree 2", True),
        ):
            self.text(f"weights --nodes {nodes} --order 1 --plot k.svg")
            picture = (self.folder / "k.svg").read_text()
            self.assertIn("Modified wavenumber", picture)
            self.assertEqual("imaginary part" in picture, lopsided)

    def test_dense_matrices(self):
        corner = [F(-11, 2), 4 + 2 * ROOT_2, -2, 4 - 2 * ROOT_2, F(-1, 2)]
        self.assert_digits("matrix --grid chebyshev --points 5 --order 1", 70, corner)
        found = self.fractions("matrix --nodes 1,0 --order 0 --at 1/3,2 --exact")
        self.assertEqual(found, [[F(1, 3), F(2, 3)], [2, -1]])
        berrut = self.fractions("matrix --nodes 0..2 --order 1 --rational 0 --exact")
        self.assertEqual(berrut[0], [F(-1, 2), 1, F(-1, 2)])

    def test_bands(self):
        upwind = self.fractions("matrix --nodes 0..3 --order 1 --width 3 --bias -1 --period 4")
        self.assertEqual(upwind[0], [1.5, 0, 0.5, -2])
        ends = self.fractions("matrix --nodes 0..5 --order 2 --accuracy 2 --exact")
        self.assertEqual(ends[:2], [[2, -5, 4, -1, 0, 0], [1, -2, 1, 0, 0, 0]])
        for period in ("--period 4", "--interval 1,5"):
            found = self.fractions(f"matrix --grid fourier --points 4 {period} --order 2 --width 3")
            self.assertEqual(found[0], [-2, 1, 0, 1])

    def test_a_band_that_sums_by_parts(self):
        found = self.fractions("matrix --nodes 0..11 --order 1 --accuracy 4 --closure sbp", float)
        assert_allclose(found[0][:5], [-24 / 17, 59 / 34, -4 / 17, -3 / 34, 0], rtol=1e-15)

    def test_audits_of_long_bands_and_periodic_matrices(self):
        for nodes, kind, audit in (
            ("--nodes 1..7100", "--width 2", "--banded"),
            ("--nodes 0..9 --period 10", "--width 5", "--banded"),
            ("--grid fourier --points 12", "--width 3", "--banded"),
            ("--grid fourier --points 12", "", ""),
        ):
            self.text(f"matrix {nodes} --order 1 {kind} -o D.mtx")
            line = f"compare {nodes} --order 1 --matrix-file D.mtx {audit} --format json"
            self.assertLess(json.loads(self.text(line))[0]["row_error"], 1e-14, nodes)

    def test_fourier_matrices(self):
        x = 1 + np.arange(8) / 4
        for at, points in (("", x), ("--at 0.3,9", np.array([0.3, 9]))):
            matrix = self.array(f"matrix --grid fourier --points 8 --interval 1,3 --order 1 {at}")
            assert_allclose(matrix @ np.sin(np.pi * x), np.pi * np.cos(np.pi * points), atol=1e-13)
        line = "matrix --grid fourier --points 8 --order 1"
        self.assert_digits(line, 50, [0, (1 + ROOT_2) / 2, F(-1, 2), (ROOT_2 - 1) / 2, 0])

    def test_sinc_matrices(self):
        line = "matrix --grid sinc --points 4 --interval 0,6 --order 1"
        expected = [0, F(1, 2), F(-1, 4), F(1, 6)]
        self.assert_same_bits(self.array(line)[0], expected)
        self.assert_digits(line, 30, expected)
        self.assert_refused(f"{line} --exact", "not polynomial")

    def test_weighted_matrices(self):
        for name, weight, slope in (
            ("hermite", lambda x: np.exp(-2 * x * x), lambda x: -4 * x),
            ("laguerre", lambda x: np.exp(-x), lambda x: -1),
        ):
            grid = f"--grid {name} --points 9 --scale 2"
            x = self.array(f"grid {grid}").ravel()
            for arithmetic in ("", "--digits 20"):
                found = self.array(f"matrix {grid} --order 1 {arithmetic}") @ (x * weight(x))
                assert_allclose(found, (1 + x * slope(x)) * weight(x), atol=1e-13)
