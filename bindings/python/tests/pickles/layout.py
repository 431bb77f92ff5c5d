"""Writes a pickle of every class to standard output."""
import pickle
import sys

import numpy as np

import cdpp


def objects():
    window = cdpp.Window.polygon([[0, 0], [4, 0], [4, 4], [0, 4]], [[1, 1], [2, 1], [1, 2]],
                                 crs="EPSG:32633")
    raster = cdpp.Raster([[1, 2], [3, 5]], (0, 0, 4, 4), origin="upper")
    square = cdpp.Window.box([0, 0], [4, 4])
    truth = cdpp.DPP.from_family("gauss", intensity=2, alpha=0.35, window=square)
    patterns = truth.sample(8, 1)
    table = dict(zip("xy", patterns[0][window.contains(patterns[0])].T))
    dpp = cdpp.DPP("gauss", covariates={"height": raster}).fit(table, window=window)
    return {
        "window": window, "box": square, "raster": raster, "pattern": dpp.patterns_[0], "dpp": dpp,
        "unfitted": cdpp.DPP("rkhs", sigma=0.5), "built": truth,
        "callable": cdpp.DPP("poisson", covariates={"r": np.hypot}).fit(patterns, window=square),
        "fit": cdpp.Fit.to(patterns[:1], square, model="poisson", duplicates="drop"),
        "summary": dpp.summary(simulations=39), "fit_test": dpp.test_fit(simulations=19),
        "conditional": truth.given([[1, 1]], (0, 0, 2, 4)),
        "comparison": cdpp.compare(patterns, "aaaabbbb", square),
        "candidate": cdpp.Candidate("poisson", 1.5, "a note"),
        "error": cdpp.Error("a message", "data"),
        "score": dpp.score(table), "strength": dpp.strength_,
    }


if __name__ == "__main__":
    pickle.dump(objects(), sys.stdout.buffer, protocol=4)
