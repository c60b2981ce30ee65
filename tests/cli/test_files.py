"""Files in and out, against NumPy and SciPy, and the manners of a Unix tool."""

import json
import os
import resource
import signal
import subprocess

import numpy as np
import scipy.io
import scipy.sparse
from program import PROGRAM, CommandTest

LOADERS = {
    "csv": lambda path: np.loadtxt(path, delimiter=",", ndmin=2),
    "json": lambda path: json.loads(path.read_text()),
    "mtx": lambda path: scipy.sparse.coo_matrix(scipy.io.mmread(str(path))).toarray(),
    "npy": np.load,
}
LARGE = "matrix --grid chebyshev --points 150 --order 1"


def awkward_doubles():
    bits = np.random.default_rng(1408).integers(0, 2**64, 300, dtype=np.uint64)
    edges = [5e-324, 2.0**-1022, 2.0**53 + 2, 2.0**63, 1e22, 1e23, np.finfo(float).max, 0.1, 0]
    values = np.concatenate([edges, bits.view(float)])
    return values[np.isfinite(values)]


class Formats(CommandTest):
    def saved(self, line, extension):
        self.assertEqual(self.text(f"{line} -o out.{extension}"), "")
        return LOADERS[extension](self.folder / f"out.{extension}")

    def test_doubles_pass_through_every_format_bit_for_bit(self):
        values = awkward_doubles()
        np.save(self.folder / "in.npy", values)
        for extension in LOADERS:
            found = self.saved("grid --nodes-file in.npy", extension)
            self.assert_same_bits(np.ravel(found), values)
            self.assert_same_bits(self.array(f"grid --nodes-file out.{extension}").ravel(), values)

    def test_every_format_holds_the_same_matrix(self):
        for kind in ("--at 0.1,0.2,0.9", "--width 3", "--width 3 --at 0.1,0.9"):
            line = f"matrix --grid legendre --points 7 --order 2 {kind}"
            expected = self.saved(line, "npy")
            for extension in LOADERS:
                self.assert_same_bits(self.saved(line, extension), expected)

    def test_a_band_is_sparse_in_mtx_and_only_there(self):
        line = "matrix --nodes 1..40000 --order 1 --width 3"
        self.text(f"{line} -o band.mtx")
        band = scipy.io.mmread(str(self.folder / "band.mtx"))
        self.assertEqual(band.nnz, 2 * 40000 + 2)
        self.assert_same_bits(band @ np.arange(40000.0), np.ones(40000))
        self.assert_refused(f"{line} --format csv", "--format mtx")

    def test_shapes_of_weights(self):
        line = "weights --nodes -1..1 --order 2"
        self.assert_same_bits(self.saved(line, "npy"), [1, -2, 1])
        self.assert_same_bits(self.saved(line, "mtx"), [[1, -2, 1]])
        hermite = self.saved(f"{line} --multiplicity 2", "npy")
        self.assert_same_bits(hermite, [[2, -4, 2], [0.5, 0, -0.5]])
        compact = self.saved(f"{line} --implicit -1,1", "npy")
        self.assert_same_bits(compact, [1.2, -2.4, 1.2, 0.1, 0.1])

    def test_each_shape_of_csv_loads_as_the_manual_says(self):
        path = self.folder / "out.csv"
        self.text("compare --grid chebyshev --points 5,6 --orders 1 -o out.csv")
        table = np.genfromtxt(path, delimiter=",", names=True, dtype=None, encoding="utf-8")
        self.assertEqual(set(table["points"]), {5, 6})
        self.text("weights --nodes -1..1 --order 2 --implicit -1,1 -o out.csv")
        rows = [np.array(line.split(","), float) for line in path.read_text().splitlines()]
        self.assert_same_bits(np.concatenate(rows), [1.2, -2.4, 1.2, 0.1, 0.1])

    def test_skip_and_separator_serve_every_command_that_reads(self):
        (self.folder / "in").write_text("7 things\n2:-3:1\n")
        for line in (
            "grid --nodes-file",
            "weights --order 1 --nodes-file",
            "matrix --order 1 --nodes-file",
            "quadrature --nodes-file",
            "compare --orders 1 --nodes-file",
            "invert --terms 3 --series-file",
            "deflate --root 1 --polynomial-file",
            "pseudozeros --polynomial-file",
        ):
            self.call(f"{line} in", 2)
            self.call(f"{line} in --skip 1 --separator :")
        self.assert_refused("grid --nodes 1,2 --skip 1", "none is given")
        self.assert_refused("grid --nodes-file in --separator 5", "give tab, space")

    def test_what_numpy_and_scipy_save_is_read(self):
        table = np.array([[7, -3], [8, 0], [9, 5]])
        path = self.folder / "in"
        savers = [
            lambda file: np.save(file, table.astype(">f4")),
            lambda file: np.save(file, np.asfortranarray(table)),
            lambda file: np.lib.format.write_array(file, table.astype("i1"), version=(3, 0)),
            lambda file: np.savetxt(file, table, header="t x"),
            lambda file: scipy.io.mmwrite(file, table),
            lambda file: scipy.io.mmwrite(file, scipy.sparse.coo_matrix(table)),
            lambda file: file.write(repr(table / 1).encode()),
        ]
        for save in savers:
            with path.open("wb") as file:
                save(file)
            self.assertEqual(
                self.text("grid --nodes-file in --column 2 --format csv"), "-3\n0\n5\n"
            )

    def test_printed_arrays_are_read_whole_or_refused(self):
        line = "grid --nodes-file - --format json"
        for count in range(2, 60):
            values = np.arange(count) / 64
            self.assertEqual(json.loads(self.text(line, input=str(values))), list(values))
        self.assert_refused(line, "not printed", input=str(np.arange(2000.0)))


class Manners(CommandTest):
    def test_a_full_disk_leaves_the_old_file(self):
        (self.folder / "D.csv").write_text("old")

        def little_room():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

        self.assert_refused(f"{LARGE} -o D.csv", "cannot write D.csv", 1, preexec_fn=little_room)
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["old"])
        self.assert_refused(f"{LARGE} -o /dev/full", "No space left", 1)
        with open("/dev/full", "w") as full:
            self.assert_refused("grid --nodes 1,2", "standard output", 1, stdout=full)

    def test_bad_input_leaves_the_old_file(self):
        (self.folder / "D.csv").write_text("old")
        self.assert_refused("matrix --nodes 0,1,1 --order 1 -o D.csv", "distinct")
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["old"])

    def test_missing_files_and_folders(self):
        self.assert_refused(f"{LARGE} -o absent/D.csv", "folder does not exist", 1)
        self.assert_refused(f"{LARGE} -o .", "directory", 1)
        self.assert_refused("grid --nodes-file absent.csv", "cannot read absent.csv")
        self.assert_refused("grid --nodes-file .", "directory")

    def test_a_file_past_the_limit_is_refused(self):
        with (self.folder / "huge").open("wb") as file:
            file.truncate(2**30 + 1)
        self.assert_refused("grid --nodes-file huge", "limit of 1024 MiB")

    def test_replacing_keeps_links_and_permissions(self):
        target = self.folder / "target.csv"
        target.write_text("old")
        target.chmod(0o600)
        (self.folder / "link.csv").symlink_to(target.name)
        self.text("grid --nodes 1,2 -o link.csv")
        self.assertEqual((target.read_text(), target.stat().st_mode & 0o777), ("1\n2\n", 0o600))

    def test_dev_stdout_is_standard_output(self):
        line = "grid --nodes 1,2 -o /dev/stdout"
        self.assertEqual(self.text(line), "1\n2\n")
        with (self.folder / "log").open("w") as log:
            print("before", file=log, flush=True)
            self.call(line, stdout=log)
            print("after", file=log)
        self.assertEqual((self.folder / "log").read_text(), "before\n1\n2\nafter\n")

    def test_a_closed_pipe_ends_the_run_quietly(self):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        with subprocess.Popen([PROGRAM, *LARGE.split()], **pipes) as process:
            process.stdout.read(10)
            process.stdout.close()
            self.assertEqual((process.stderr.read(), process.wait()), (b"", -signal.SIGPIPE))

    def test_a_locale_with_decimal_commas_changes_nothing(self):
        source = self.folder / "source"
        source.write_text(
            'LC_NUMERIC\ndecimal_point ","\nthousands_sep "."\ngrouping 3\nEND LC_NUMERIC\n'
        )
        # -c writes the locale although it defines one category only.
        subprocess.run(["localedef", "-c", "-i", source, self.folder / "xx"], capture_output=True)
        env = {**os.environ, "LOCPATH": str(self.folder), "LC_ALL": "", "LC_NUMERIC": "xx"}
        if subprocess.check_output(["printf", "%.1f", "1"], env=env) != b"1,0":
            self.skipTest("localedef could not make a locale")
        line = "grid --nodes-file - --format csv"
        self.assertEqual(self.text(line, input="0.5 1234.5", env=env), "0.5\n1234.5\n")
        self.assertEqual(self.text(f"{line} --digits 2", input="0.5", env=env), "5.0e-1\n")
