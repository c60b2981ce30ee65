"""The compare command, as a user runs it: compare_command.py PATH/TO/fdweights"""

import csv
import json
import math
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

PROGRAM = Path(sys.argv.pop(1)).resolve()
ERRORS = ["row_error", "entry_error", "derivative_error", "truncation_error", "sampling_error"]


class Compare(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def run_command(self, line: str, status: int = 0) -> subprocess.CompletedProcess[str]:
        done = subprocess.run(
            [PROGRAM, *shlex.split(line)], cwd=self.folder, capture_output=True, text=True
        )
        self.assertEqual(done.returncode, status, f"{line}: {done.stderr}")
        return done

    def records(self, options: str) -> list[dict[str, str]]:
        text = self.run_command(f"compare {options} --format csv").stdout
        return list(csv.DictReader(text.splitlines()))

    def test_without_options_it_shows_three_methods_on_two_grids(self) -> None:
        done = self.run_command("compare")
        self.assertEqual(done.stderr, "")
        self.assertLessEqual(max(map(len, done.stdout.splitlines())), 80)
        chebyshev, equispaced = done.stdout.split("\n\n")[1:3]
        self.assertIn("equispaced, 65 points", equispaced)
        _, orders, _, _, products, welfert, inversion, *_ = map(str.split, chebyshev.splitlines())
        self.assertEqual(orders, ["order", *map(str, range(1, 17))])
        self.assertEqual(products[0], "partial-products")
        self.assertGreaterEqual(min(map(int, products[1:])), 13)
        self.assertEqual([welfert[0], welfert[-1]], ["welfert", "."])
        self.assertEqual([inversion[0], inversion[-1]], ["series-inversion", "."])

    def test_records_come_once_for_each_grid_size_order_and_method(self) -> None:
        records = self.records("--grid legendre,legendre --points 9,5 --orders 2,1,2 --method all")
        self.assertEqual(list(records[0]), ["grid", "points", "order", "method", *ERRORS])
        self.assertEqual(len({tuple(record.values())[:4] for record in records}), 2 * 2 * 6)
        self.assertEqual(len(records), 2 * 2 * 6)

    def test_own_nodes_skip_the_orders_they_cannot_give(self) -> None:
        done = self.run_command("compare --nodes -1..1 --function exp --format json")
        self.assertIn("orders from 3 up are skipped", done.stderr)
        last = json.loads(done.stdout)[-1]
        self.assertEqual((last["order"], last["row_error"]), (2, 0))
        second_difference = math.e - 2 + 1 / math.e
        self.assertAlmostEqual(last["truncation_error"], 1 - second_difference / math.e)

    def test_more_sizes_than_orders_run_along_the_sizes(self) -> None:
        table = self.run_command("compare --grid legendre --points 2,4,8 --order 2").stdout
        self.assertRegex(table, r"legendre, order 2\n +points +4 +8\n")

    def test_overflow_is_reported_and_the_rest_goes_on(self) -> None:
        options = "--nodes 0,1e-200,2e-200 --orders 1,2 --method welfert"
        self.assertRegex(self.run_command(f"compare {options}").stdout, r"welfert +1\d ov\n")
        done = self.run_command(f"compare {options} --format csv")
        self.assertIn("overflow at order 2", done.stderr)
        self.assertIn("2,welfert,inf,inf,inf,", done.stdout)

    def test_a_saved_matrix_has_the_errors_of_its_method(self) -> None:
        case = "--grid chebyshev --points 17 --order 6"
        expected = self.records(f"{case} --method welfert")[0]
        for extension in ("csv", "json", "mtx", "npy"):
            self.run_command(f"matrix {case} --method welfert -o D.{extension}")
            found = self.records(f"--grid chebyshev --order 6 --matrix-file D.{extension}")[0]
            self.assertEqual(found, {**expected, "method": f"D.{extension}"})

    def test_stencils_between_the_nodes(self) -> None:
        (self.folder / "D.txt").write_text("-1 1 0\n0 -1 1.001\n")
        options = "--matrix-file D.txt --nodes 0..2 --at 0.5,1.5 --order 1 --banded"
        self.assertAlmostEqual(float(self.records(options)[0]["row_error"]), 1e-3)
        self.assertRegex(self.run_command(f"compare {options}").stdout, r"row_error +0.001 +3 ")

    def test_a_matrix_on_other_nodes_earns_a_hint(self) -> None:
        (self.folder / "D.txt").write_text("1 -1\n1 -1\n")
        done = self.run_command("compare --matrix-file D.txt --grid chebyshev --order 1")
        self.assertIn("named grids ascend", done.stderr)

    @unittest.skipUnless(shutil.which("gnuplot"), "needs gnuplot")
    def test_a_plot_has_a_panel_for_each_grid(self) -> None:
        self.run_command("compare --points 9 --orders 1..4 --plot-error derivative --plot e.svg")
        picture = (self.folder / "e.svg").read_text()
        for text in ("chebyshev, 9 points", "equispaced, 9 points", "welfert", "sampling error"):
            self.assertIn(text, picture)

    def test_bad_usage_is_refused(self) -> None:
        (self.folder / "D.txt").write_text("-1 1\n-1 1\n")
        for options, words in {
            "--grid gauss": "legendre-lobatto",
            "--method welfert,fft": "series-inversion",
            "--function tan": "runge",
            "--points 5001": "5000",
            "--points 9,4000 --orders 100": "lower orders",
            "--points 4 --orders 4..8": "at least 5 nodes",
            "--nodes 0,1,1": "distinct",
            "--nodes 0,1 --grid legendre": "cannot be combined",
            "--format npy": "csv or json",
            "--plot e.gif": "svg",
            "--banded": "--matrix-file",
            "--matrix-file D.txt --order 1": "--nodes",
            "--matrix-file D.txt --nodes 0,1": "--order",
            "--matrix-file D.txt --nodes 0..2 --order 1": "2 x 2",
            "--matrix-file D.txt --grid legendre,chebyshev --order 1": "one grid",
        }.items():
            with self.subTest(options):
                done = self.run_command(f"compare {options}", status=2)
                self.assertIn(words, done.stderr)
                self.assertEqual(done.stdout, "")


if __name__ == "__main__":
    unittest.main()
