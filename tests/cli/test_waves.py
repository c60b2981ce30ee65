"""Designs, staggered pairs, judgements and step limits, as the command gives them."""

import json
import shutil
import unittest

import numpy as np
from program import CommandTest

TAM = [0.770882380518, -0.166705904415, 0.020843142770]


class Waves(CommandTest):
    def verdict(self, options):
        return self.text(f"spectrum {options}").splitlines()[-1]

    def test_a_design_comes_as_numbers_as_code_and_as_a_band(self):
        design = "--order 1 --accuracy 4 --band 1.1"
        weights = self.array(f"weights --nodes -3..3 {design}")[0]
        np.testing.assert_allclose(weights[4:], TAM, atol=1e-12, rtol=0)
        code = self.text(f"weights --nodes -3..3 {design} --format python")
        self.assertIn("Order of accuracy 4.", code)
        names = {}
        exec(code, names)
        self.assert_same_bits(names["d1_weights"], weights)
        band = self.array(f"matrix --nodes 0..19 --width 7 {design} --closure sbp")
        self.assert_same_bits(band[10, 7:14], weights)

    def test_a_staggered_pair_goes_up_and_down(self):
        pair = "matrix --nodes 0..20 --order 1 --staggered --accuracy 4 --closure sbp"
        x = np.arange(21)
        np.testing.assert_allclose(self.array(pair) @ x**2, 2 * x[1:] - 1, atol=1e-12)
        np.testing.assert_allclose(
            self.array(f"{pair} --down") @ (x[1:] - 0.5) ** 2, 2 * x, atol=1e-12
        )

    def test_given_weights_are_judged_to_their_digits(self):
        def judged(options):
            line = f"judge --nodes -2..2 --order 1 {options} --format json"
            return json.loads(self.call(line).stdout)

        (self.folder / "w.csv").write_text("x,w\n-2,.0833\n-1,-.6667\n0,0\n1,.6667\n2,-.0833\n")
        for options in ("", "--given 1/12,-2/3,0,2/3,-1/12", "--given-file w.csv --given-column w"):
            found = judged(options)
            self.assertEqual((found["accuracy"], found["error_constant"]), (4, -1 / 30))
        wrong = judged("--given .0833,-.6767,0,.6767,-.0833")
        self.assertEqual((wrong["accuracy"], wrong["phase_points"]), (0, [None] * 3))
        self.assertIn(0.003, judged("--tolerance 3e-3")["tolerance"])

    def test_each_integrator_has_its_step(self):
        ring = "--nodes 0..63 --period 64 --accuracy 4"
        self.assertIn(
            "Euler steps up to 0.375.", self.verdict(f"{ring} --equation heat --integrator euler")
        )
        self.assertIn(
            "leapfrog steps up to 0.8571.",
            self.verdict(f"{ring} --staggered --integrator leapfrog"),
        )
        self.assertIn("unstable; use --integrator rk4", self.verdict(f"{ring} --integrator rk2"))

    def test_what_a_verdict_recommends_is_stable(self):
        for scheme in (
            "--staggered --accuracy 8",
            "--staggered --width 12 --accuracy 10 --band 2",
            "--width 13 --accuracy 8 --tolerance 1e-3",
        ):
            _, advice = self.verdict(f"--nodes 0..40 {scheme}").split("; use ")
            self.assertIn("is stable", self.verdict(f"--nodes 0..40 {advice.rstrip('.')}"))

    @unittest.skipUnless(shutil.which("gnuplot"), "gnuplot is not installed")
    def test_pictures_name_what_they_show(self):
        for line, words in (
            (
                "judge --nodes -3..3 --order 1 --tolerance 1e-3",
                ["designed", "Taylor", "Group speed"],
            ),
            ("spectrum --nodes 0..9 --width 3 --equation heat --integrator euler", ["Euler"]),
            ("spectrum --nodes 0..9 --staggered --integrator leapfrog", ["leapfrog"]),
        ):
            self.text(f"{line} --plot p.svg")
            for word in words:
                self.assertIn(word, (self.folder / "p.svg").read_text(encoding="utf-8"))

    def test_refusals_name_their_cause(self):
        for line, words in (
            ("weights --nodes -3..3 --band 4", "at most pi"),
            ("weights --nodes -3..3 --band 1 --tolerance 1e-3", "cannot be combined"),
            ("weights --nodes -3..3 --band 1 --exact", "doubles"),
            ("weights --nodes -3..3 --speed group", "needs --tolerance"),
            ("weights --nodes -1,0,2 --band 1", "evenly spaced"),
            ("matrix --nodes 0..9 --tolerance 1e-3", "needs --width"),
            ("matrix --nodes 0..9 --width 3 --down", "needs --staggered"),
            ("matrix --nodes 0..9 --accuracy 2 --closure sbp --at 1/2", "--staggered"),
            ("judge --nodes -3..3 --given 1,2,3", "3 weights, but 7 nodes"),
        ):
            self.assert_refused(f"{line} --order 1", words)
        self.assert_refused("spectrum --nodes 0..9 --staggered --equation advection", "two")
