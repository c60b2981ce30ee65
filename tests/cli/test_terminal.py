"""What the command gives a person at a terminal: progress, a manual page and completion."""

import os
import pty
import re
import select
import shutil
import subprocess
import unittest

from program import PROGRAM, CommandTest


class Progress(CommandTest):
    def first_progress(self, line):
        """The first thing that long work shows. The work is then stopped."""
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        command = [PROGRAM, *line.split(), "--time-limit", "100000"]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=terminal) as process:
            os.close(terminal)
            try:
                self.assertTrue(select.select([screen], [], [], 120)[0], "nothing is shown")
                return os.read(screen, 200).decode()
            finally:
                process.kill()

    def test_work_with_no_known_share_counts_seconds(self):
        shown = self.first_progress("grid --grid legendre --points 1000 --digits 20000")
        self.assertRegex(shown, r"\A\rgrid: working, \d+ s")

    def test_a_matrix_counts_its_rows(self):
        shown = self.first_progress("matrix --grid fourier --points 30000 --order 1 --format csv")
        self.assertRegex(shown, r"\A\r(rows: \d+%|matrix: working), \d+ s")


class Reference(CommandTest):
    def options(self):
        listed = self.text("--help").partition("Commands:")[2].partition("\n\n")[0]
        for command in re.findall(r"^  (\w+) ", listed, re.MULTILINE):
            help_text = self.text(f"{command} --help")
            yield command, set(re.findall(r"^  (?:-\w,)?(--[\w-]+)", help_text, re.MULTILINE))

    @unittest.skipUnless(shutil.which("groff"), "needs groff")
    def test_the_manual_page_has_every_option(self):
        done = subprocess.run(
            ["groff", "-man", "-ww", "-Tascii", "-P-cbou"],
            input=self.text("--manual"),
            capture_output=True,
            text=True,
            check=True,
        )
        self.assertEqual(done.stderr, "")
        sections = dict(re.findall(r"^fdweights (\w+)\n((?:(?: .*)?\n)*)", done.stdout, re.M))
        for command, options in self.options():
            self.assertLessEqual(options - {"--help"}, set(sections[command].split()), command)
        self.assertIn("leading error: 1/12 f^(4)(0)", sections["weights"])

    def completed(self, line):
        script = """source completion; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                    compopt() { echo FILES; }
                    _fdweights fdweights "${@: -1}" "${@: -2:1}"; echo "${COMPREPLY[@]}" """
        command = ["bash", "-c", script, "bash", "fdweights", *line.split(" ")]
        return set(subprocess.check_output(command, cwd=self.folder, text=True).split())

    def test_completion(self):
        (self.folder / "completion").write_text(self.text("--completion"))
        self.assertEqual(self.completed("wei"), {"weights"})
        self.assertEqual(self.completed("grid --grid cheb"), {"chebyshev", "chebyshev-gauss"})
        self.assertEqual(self.completed("weights --format c"), {"c", "csv"})
        self.assertEqual(self.completed("weights --order "), set())
        self.assertEqual(self.completed("weights -o "), {"FILES"})
        for command, options in self.options():
            self.assertEqual(self.completed(f"{command} --"), options)
