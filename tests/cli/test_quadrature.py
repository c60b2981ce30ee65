"""The quadrature command, against closed forms and NumPy's Gauss rules."""

import math
from fractions import Fraction

import numpy as np
from program import CommandTest


class Quadrature(CommandTest):
    def weights(self, line):
        return self.array(f"quadrature {line}")[:, 0]

    def nodes(self, line):
        return self.array(f"grid {line}")[:, 0]

    def test_textbook_rules_in_every_arithmetic(self):
        adams = [[Fraction(k, 12)] for k in (23, -16, 5)]
        for limits in ("--interval 0,1", "--from 0 --to 1"):
            line = f"quadrature --nodes 0,-1,-2 {limits}"
            self.assertEqual(self.fractions(f"{line} --exact"), adams)
            self.assert_same_bits(self.array(line), adams)
            for [found], [exact] in zip(self.fractions(f"{line} --digits 40"), adams, strict=True):
                self.assertLess(abs(found / exact - 1), 1e-39)
        boole = self.fractions("quadrature --grid equispaced --points 5 --interval 0,90 --exact")
        self.assertEqual(boole, [[7], [32], [12], [32], [7]])
        gauss = self.fractions("quadrature --grid legendre --points 3 --digits 30")
        self.assertLess(abs(gauss[1][0] - Fraction(8, 9)), 1e-30)

    def test_gauss_rules_agree_with_numpy(self):
        polynomial = np.polynomial
        for line, expected in {
            "legendre --points 20 --interval 0,4": 2 * polynomial.legendre.leggauss(20)[1],
            "hermite --points 20 --weighted": polynomial.hermite.hermgauss(20)[1],
            "laguerre --points 11 --weighted": [0, *polynomial.laguerre.laggauss(10)[1]],
            "chebyshev-gauss --points 9 --weighted": polynomial.chebyshev.chebgauss(9)[1],
        }.items():
            np.testing.assert_allclose(self.weights(f"--grid {line}"), expected, rtol=1e-12)

    def test_every_grid_integrates_plain_samples(self):
        def bell(x):
            return np.exp(-4 * x * x)

        root = math.sqrt(math.pi) / 2
        for grid, f, exact in (
            ("legendre-radau --points 12", np.exp, 2 * math.sinh(1)),
            ("chebyshev --points 20 --interval 0,2", np.cos, math.sin(2)),
            ("fourier --points 8", lambda x: np.cos(x) ** 2, math.pi),
            ("sinc --points 41 --interval -4,4", bell, root),
            ("hermite --points 30 --scale 2", bell, root),
            ("laguerre --points 30 --scale 3", lambda x: x * np.exp(-3 * x), 1 / 9),
        ):
            x = self.nodes(f"--grid {grid}")
            self.assertAlmostEqual(self.weights(f"--grid {grid}") @ f(x), exact, 14, grid)

    def test_cumulative_rows(self):
        exact = [[0, 0, 0], [Fraction(k, 12) for k in (5, 8, -1)]]
        line = "quadrature --nodes 0..2 --cumulative"
        self.assertEqual(self.fractions(f"{line} --exact")[:2], exact)
        self.assert_same_bits(self.array(f"{line} --at 0,1"), exact)
        np.testing.assert_allclose(self.array(f"{line} --digits 20")[:2], np.array(exact, float))
        for grid in ("fourier --points 9", "legendre --points 24 --interval 0,3"):
            x = self.nodes(f"--grid {grid}")
            for arithmetic in ("", "--digits 18"):
                rows = self.array(f"quadrature --grid {grid} --cumulative --from 0 {arithmetic}")
                np.testing.assert_allclose(rows @ np.cos(x), np.sin(x), rtol=0, atol=2e-15)

    def test_the_norm_of_an_operator_that_sums_by_parts(self):
        trapezoidal = self.weights("--nodes 0..4 --accuracy 2 --closure sbp")
        self.assert_same_bits(trapezoidal, [0.5, 1, 1, 1, 0.5])
        fourth = self.weights("--nodes 0..20 --accuracy 4 --closure sbp")
        np.testing.assert_allclose(fourth[:5] * 48, [17, 59, 43, 49, 48], rtol=1e-15)

    def test_a_rule_that_magnifies_errors_draws_a_warning(self):
        self.assertIn("--closure sbp", self.call("quadrature --nodes 0..40").stderr)

    def test_refusals(self):
        for line, words in {
            "--nodes 1": "one node",
            "--nodes 0..2 --interval 1,0": "is empty",
            "--nodes 0..2 --to 1": "--from",
            "--nodes 0..2 --at 1": "--cumulative",
            "--nodes 0..2 --points 3": "--grid",
            "--nodes 0..20 --accuracy 4": "--closure sbp",
            "--nodes 0..20 --accuracy 4 --closure sbp --cumulative": "--cumulative",
            "--nodes 0..200 --cumulative --exact": "number of digits",
            "--grid legendre --points 3 --exact": "not fractions",
            "--grid hermite --points 3 --weighted --cumulative": "whole domain",
            "--grid chebyshev --points 10001 --cumulative": "fewer rows",
        }.items():
            self.assert_refused(f"quadrature {line}", words)
