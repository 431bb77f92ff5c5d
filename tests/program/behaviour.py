"""Usage, exit statuses, saving, signals and the terminal."""
import os
import pty
import re
import resource
import signal
import subprocess
import unittest
from pathlib import Path

from running import GAUSS, PROGRAM, SQUARE, ProgramTest, lattice

COMMANDS = "fit summary score eval family sample check plot info".split()
POISSON = f"fit a.csv {SQUARE} --model poisson"


def forbid_large_files() -> None:
    resource.setrlimit(resource.RLIMIT_FSIZE, (16, 16))


def heed_interrupts() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)


class Usage(ProgramTest):
    def test_every_flag_is_in_the_help_the_manual_and_the_docs(self) -> None:
        manual = self.text("--manual").replace("\\-", "-")
        docs = Path(os.environ["CDPP_SOURCE"], "docs", "reference")
        pages = "".join((docs / name).read_text(encoding="utf-8")
                        for name in ("cli.md", "input.md", "plot.md")
                        if (docs / name).exists())
        overview = self.text("--help")
        for command in COMMANDS:
            self.assertIn(command, overview)
            usage = self.text(command + " --help")
            self.assertIn("Usage: cdpp " + command, usage)
            for flag in re.findall(r"--[a-z-]+", usage):
                self.assertIn(flag, manual)
                self.assertTrue(command == "plot" or flag in pages, flag)

    def test_version(self) -> None:
        runtime = self.json("info")
        self.assertEqual(self.text("--version"), "cdpp " + runtime["version"])
        self.assertIn(runtime["blas_kernels"], self.text("info --no-restart"))

    def test_blas_gets_one_thread(self) -> None:
        threaded = dict(os.environ, OPENBLAS_NUM_THREADS="2")
        self.assertEqual(self.json("info", env=threaded)["blas_threads"], 1)

    def test_wrong_usage_is_status_2(self) -> None:
        for words, reason in [
            ("", "Usage"),
            ("fitt", "not a command"),
            ("fit", "missing"),
            ("info a b", "too many"),
            ("fit a.csv --sig 1", "no option --sig"),
            ("fit a.csv --sigma", "needs a value"),
            ("fit a.csv -o --json", "needs a value"),
            ("fit a.csv --json=1", "no value"),
            ("fit a.csv --seed 1 --seed 2", "twice"),
            ("fit a.csv --seed -1", "whole number"),
            ("fit a.csv --sigma nan", "finite"),
            ("fit a.csv --sigma 0", "--sigma"),
            ("fit a.csv --lambda=-1", "-1"),
            ("fit a.csv --model dpp", "auto|poisson"),
            ("fit a.csv --model poisson --sigma 1", "belong to"),
            ("fit a.csv --lambda 1 --trend linear", "--trend"),
            ("fit a.csv --memory lots", "500M"),
            ("fit a.csv --where oak", "COLUMN=VALUE"),
            ("fit a.csv --window 0,1,0", "two numbers for each axis"),
            (f"fit a.csv {SQUARE} {SQUARE}", "2 windows for 1 file"),
            ("fit - --window -", "read once"),
            ("family gauss --alpha 1", "--intensity is missing"),
            ("family matern", "needs --shape"),
            ("eval m --what pcf", "--at FILE or --grid N"),
        ]:
            self.refused(words, 2, reason)

    def test_failure_is_status_1(self) -> None:
        self.refused("fit b.csv", 1, "cannot open b.csv")
        self.refused("fit .", 1, "cannot read .")
        self.refused("score a.csv a.csv", 1, "a.csv")
        self.refused("fit a.csv --sigma 0.1 --lambda 1 --memory 1K", 1,
                     "limit")
        self.refused(GAUSS.replace("0.05", "0.06"), 1, "0.056")

    def test_a_failed_write_fails(self) -> None:
        self.cdpp(GAUSS + " -o m")
        with open("/dev/full", "wb") as full:
            for words in ("--version", POISSON, POISSON + " -o -", "sample m",
                          "eval m --what intensity --grid 10000"):
                self.refused(words, 1, "standard output", stdout=full)

    def test_text_stays_text(self) -> None:
        self.cdpp(POISSON + " -o m")
        name = os.fsdecode(b'"\\\xff\x1b[2J.csv')
        Path(name).write_text("x,y\n0.5,0.5\n")
        self.assertEqual(self.json("score m " + name)["patterns"],
                         ['"\\? [2J.csv'])
        self.assertNotIn("\x1b", self.refused("fit no" + name, 1))


class Saving(ProgramTest):
    def test_an_input_is_never_overwritten(self) -> None:
        os.symlink("a.csv", "link")
        Path("w").write_text("POLYGON ((0 0, 2 0, 0 2))")
        Path("b.csv").write_text("x,y\n")
        self.refused(POISSON + " -o link", 2, "is an input")
        self.refused("fit a.csv --window w -o ./w", 2, "is an input")
        self.refused("fit -o b.csv a.csv", 2, "named as data")
        with open("a.csv", "rb") as points:
            self.refused("fit - -o link", 2, "is an input", stdin=points)
        self.assertEqual(Path("a.csv").read_text(), lattice(6))

    def test_a_bad_place_is_refused_before_the_work(self) -> None:
        self.refused("fit absent.csv -o no/m", 1, "cannot write no/m")
        self.refused("fit absent.csv -o .", 1, "is a folder")

    def test_a_fit_that_cannot_be_saved_is_kept_elsewhere(self) -> None:
        os.mkdir("out")
        os.mkfifo("pipe")
        words = f"fit pipe {SQUARE} --model poisson -o out/m".split()
        with subprocess.Popen([PROGRAM, *words], stdout=subprocess.PIPE,
                              stderr=subprocess.PIPE, text=True) as child:
            with open("pipe", "w") as pipe:  # once the folder was checked
                os.rmdir("out")
                pipe.write(lattice(6))
            report, message = child.communicate()
        self.assertEqual(child.returncode, 1)
        self.assertIn("36 seen", report)
        kept, = Path().glob("cdpp-model-*")
        self.assertIn(kept.name, message)
        self.assertEqual(self.json(f"info {kept}")["mean_count"], 36)

    def test_a_full_disk_leaves_the_old_model(self) -> None:
        self.cdpp(GAUSS + " -o m")
        # Coverage data would be cut short too, and so go elsewhere.
        self.refused(POISSON + " -o m --threads 1", 1, "not saved",
                     env=dict(os.environ, GCOV_PREFIX="/dev/null"),
                     preexec_fn=forbid_large_files)
        self.assertEqual(self.json("info m")["model"], "family")
        self.assertEqual(sorted(os.listdir()), ["a.csv", "m"])

    def test_a_model_passes_through_pipes(self) -> None:
        model = self.cdpp(POISSON + " -o -").stdout
        self.assertEqual(self.json("info -", input=model)["mean_count"], 36)
        os.mkfifo("pipe")
        reader = os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)
        self.addCleanup(os.close, reader)
        self.cdpp(POISSON + " -o pipe")
        self.assertEqual(os.read(reader, 1 << 16), model)


class Terminal(ProgramTest):
    def test_a_bar_shows_and_ctrl_c_ends_the_work(self) -> None:
        self.cdpp(GAUSS + " -o m")
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        words = "check m a.csv --simulations 30000 --threads 1".split()
        with subprocess.Popen([PROGRAM, *words], stderr=terminal,
                              preexec_fn=heed_interrupts) as child:
            os.close(terminal)
            shown = b""
            while b"%" not in shown:
                shown += os.read(screen, 256)
            child.send_signal(signal.SIGINT)
            while b"cdpp: interrupted" not in shown:
                shown += os.read(screen, 256)
        self.assertEqual(child.returncode, -signal.SIGINT)

    def test_ctrl_c_ends_work_that_never_asks_whether_to_stop(self) -> None:
        """Each command is held inside a reader, by a pipe that stays open and empty."""
        self.cdpp(GAUSS + " -o m")
        os.mkfifo("pipe")
        Path("old.png").write_text("old")
        for words in (f"fit pipe {SQUARE} -o new", "summary pipe a.csv", "score m pipe",
                      "check m pipe", "eval m --what intensity --at pipe", "sample pipe",
                      "plot pipe a.csv -o old.png"):
            with self.subTest(words), subprocess.Popen(
                    [PROGRAM, *words.split()], stderr=subprocess.PIPE, preexec_fn=heed_interrupts
            ) as child, open("pipe", "wb"):
                child.send_signal(signal.SIGINT)
                self.assertEqual(child.communicate()[1], b"cdpp: interrupted\n")
                self.assertEqual(child.returncode, -signal.SIGINT)
        self.assertEqual(sorted(os.listdir()), ["a.csv", "m", "old.png", "pipe"])
        self.assertEqual(Path("old.png").read_text(), "old")

    def test_a_large_grid_shows_a_bar(self) -> None:
        self.cdpp(GAUSS + " -o m")
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        words = "eval m --what intensity --grid 10000".split()
        with subprocess.Popen([PROGRAM, *words], stdout=subprocess.DEVNULL,
                              stderr=terminal) as child:
            os.close(terminal)
            shown = b""
            while b"%" not in shown:
                shown += os.read(screen, 256)
            child.kill()
        self.assertIn(b"evaluating", shown)

    def test_a_pipe_gets_warnings_alone(self) -> None:
        lines = self.cdpp("fit a.csv").stderr.splitlines()
        self.assertTrue(lines)
        for line in lines:
            self.assertTrue(line.startswith(b"cdpp: warning: "), line)
        self.assertEqual(self.cdpp("fit a.csv -q").stderr, b"")


if __name__ == "__main__":
    unittest.main()
