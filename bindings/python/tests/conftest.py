"""Data and models that the tests share. An unexpected FitWarning fails a test."""
import os
import subprocess

import numpy as np
import pytest

import cdpp

os.environ["MPLBACKEND"] = "Agg"


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error::cdpp.FitWarning")
    config.addinivalue_line("filterwarnings", "error::pytest.PytestUnraisableExceptionWarning")


@pytest.fixture(scope="session")
def square():
    return cdpp.Window.box([0, 0], [1, 1])


@pytest.fixture(scope="session")
def truth(square):
    return cdpp.DPP.from_family("gauss", intensity=50, alpha=0.06, window=square)


@pytest.fixture(scope="session")
def replicates(truth):
    return truth.sample(8, 1)


@pytest.fixture(scope="session")
def points(replicates):
    return replicates[0]


@pytest.fixture(scope="session")
def model(replicates, square):
    return cdpp.DPP().fit(replicates[:2], window=square)


@pytest.fixture
def program(tmp_path):
    """Runs the program in `tmp_path`, where each keyword becomes a table of patterns."""
    if "CDPP_PROGRAM" not in os.environ:
        pytest.skip("CDPP_PROGRAM does not name the cdpp program")

    def run(words, **tables):
        for name, patterns in tables.items():
            rows = [[label, *point] for label, one in enumerate(patterns) for point in one]
            header = ",".join(["pattern", *"xyz"[:len(rows[0]) - 1]])
            np.savetxt(tmp_path / f"{name}.csv", rows, "%.17g", ",", header=header, comments="")
        return subprocess.run([os.environ["CDPP_PROGRAM"], *words.split(), "--quiet"], check=True,
                              cwd=tmp_path, stdout=subprocess.PIPE, text=True).stdout

    return run
