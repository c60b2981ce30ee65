"""Scattered nodes: from lists and tables, to every format and to a picture."""

import json
import shutil
import unittest
from fractions import Fraction

import numpy as np
from program import CommandTest

STAR = "scattered --nodes '0,0;1,0;-1,0;0,1;0,-1'"
SQUARE = "scattered --nodes '-1,-1;0,-1;1,-1;-1,0;0,0;1,0;-1,1;0,1;1,1'"
STATIONS = "scattered --nodes-file stations.csv --columns east,north"


class Scattered(CommandTest):
    def setUp(self):
        super().setUp()
        self.x, self.y = np.random.default_rng(0).integers(0, 9000, (2, 80)).astype(float)
        lines = [f"S{k},{5e6 + self.y[k]},12.5,{4e5 + self.x[k]}\n" for k in range(80)]
        (self.folder / "stations.csv").write_text("name,north,height,east\n" + "".join(lines))

    def test_fractions_and_their_degree(self):
        line = f"{SQUARE} --derivative xx+yy+xxxx/12+xxyy/6+yyyy/12 --degree 4 --at 0,0 --exact"
        sixths = [Fraction(k, 6) for k in (1, 4, 1, 4, -20, 4, 1, 4, 1)]
        self.assertEqual(self.fractions(line), [sixths])
        self.assertIn("exact to degree 5.", self.text(line))
        narrow = self.fractions(f"{SQUARE} --derivative xx+yy --at 0,0 --exact --width 5")
        self.assertEqual(narrow, [[0, 1, 0, 1, -4, 1, 0, 1, 0]])
        line = self.fractions("scattered --nodes '0;0.1;0.2' --derivative x --exact")
        self.assertEqual(line, [[-15, 20, -5], [-5, 0, 5], [5, -20, 15]])

    def test_every_format_holds_the_same_matrix(self):
        line = f"{STATIONS} --derivative xy --degree 3"
        matrix = self.array(line)
        np.testing.assert_allclose(matrix @ (self.x**2 * self.y), 2 * self.x, atol=1e-6)
        self.assert_same_bits(json.loads(self.text(f"{line} --format json")), matrix)
        for extension in ("npy", "mtx", "txt"):
            self.text(f"{line} -o d.{extension}")
        self.assert_same_bits(np.load(self.folder / "d.npy"), matrix)
        self.assert_same_bits(np.loadtxt(self.folder / "d.txt"), matrix)
        shape, *entries = np.loadtxt(self.folder / "d.mtx", comments="%")
        self.assertEqual(list(shape), [80, 80, 80 * 20])
        self.assertTrue(all(matrix[int(i) - 1, int(j) - 1] == w for i, j, w in entries))

    def test_rows_at_other_points_interpolate(self):
        (self.folder / "at.csv").write_text("east,north\n404000,5003000\n405000,5001000\n")
        (self.folder / "at.txt").write_text("404000 5003000\n405000 5001000\n")
        for at in (
            "--at-file at.csv",
            "--at-file at.txt --at-columns 1,2",
            "--at '404000,5003000;405000,5001000'",
        ):
            matrix = self.array(f"{STATIONS} --derivative 1 --fit least-squares {at}")
            np.testing.assert_allclose(matrix @ (self.x * self.y), [12e6, 5e6], rtol=1e-12)

    @unittest.skipUnless(shutil.which("gnuplot"), "gnuplot is not installed")
    def test_the_picture_shows_a_stencil_in_any_dimension(self):
        for line, words in {
            f"{STAR} --derivative xx+yy --at 0,0": ">-4<",
            f"{STATIONS} --derivative x": "no weight",
            "scattered --nodes '0;1;3' --derivative x --exact": "exact to degree 2",
            "scattered --nodes '0,0,0;1,0,0;0,1,0;0,0,1' --derivative z --degree 1": ">z from",
        }.items():
            self.text(f"{line} --plot stencil.svg")
            self.assertIn(words, (self.folder / "stencil.svg").read_text(), line)

    def test_bad_input_is_refused_with_its_cause(self):
        np.save(self.folder / "many.npy", np.random.default_rng(1).random((40000, 3)))
        for line, words in {
            STAR: "needs --derivative",
            "scattered --derivative x": "--nodes or --nodes-file",
            "scattered --nodes 0,0,1,0,0,1 --derivative x": "semicolons",
            "scattered --nodes '0,0;1' --derivative x": "point 2 has 1",
            "scattered --nodes '0,0;1,nan' --derivative x": "point 2",
            "scattered --nodes '0,0;1,0;0,0' --derivative x --exact": "indices 0 and 2",
            f"{STAR} --derivative xy": "node at index 0, (0, 0), can give 'xy' to degree 1",
            f"{STAR} --derivative xy --exact": "to degree 1",
            f"{STAR} --derivative d/dx": "cannot read",
            f"{STAR} --derivative z": "along z",
            f"{STAR} --derivative x --at 0": "give it 2",
            f"{STAR} --derivative x --width 6": "only 5",
            f"{STAR} --derivative x --degree 21": "from 0 to 20",
            f"{STAR} --derivative x --exact --fit spline": "square roots",
            f"{STAR} --derivative x --columns 1,2": "--nodes-file",
            "scattered --nodes-file many.npy --derivative x": "--format mtx",
            "scattered --nodes-file many.npy --derivative x --degree 12 -o d.mtx": "--time-limit",
            "scattered --nodes-file many.npy --columns 1,2 --derivative x --exact": "--width",
        }.items():
            self.assert_refused(line, words)
