"""Python's part in agree.R, in that script's folder: it saves its own fit, and scores R's."""
import json
import warnings

import numpy as np

import cdpp
from cdpp._conclusions import read_conclusions

points = np.loadtxt("points.csv", delimiter=",", skiprows=1)
window = cdpp.Window.polygon(np.loadtxt("ring.csv", delimiter=",", skiprows=1))
model = cdpp.DPP().fit(points, window=window)
model.save("python.cdpp")


def words(simulations):
    ours, flat = cdpp.DPP.load("ours.cdpp"), cdpp.DPP.load("flat.cdpp")
    rows = np.loadtxt("plots.csv", delimiter=",", skiprows=1, usecols=(0, 2, 3))
    plots = [rows[rows[:, 0] == number, 1:] for number in range(1, 9)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", cdpp.FitWarning)
        results = [flat.test_repulsion(plots[0], simulations=simulations),
                   ours.test_fit(points, summary="l", simulations=simulations),
                   flat.test_fit(plots[0], summary="l", simulations=simulations),
                   cdpp.compare(plots, ["old"] * 4 + ["young"] * 4, window,
                                simulations=simulations)]
    return [[result.verdict, result.conclusion, *(one.code for one in result.conclusions),
             *(one.text for one in result.conclusions)] for result in results]


def gibbs():
    discs = np.loadtxt("discs.csv", delimiter=",", skiprows=1)
    own = cdpp.DPP("any", random_state=7).fit(discs, window=(0, 0, 1, 1))
    theirs = cdpp.DPP.load("gibbs.cdpp", random_state=7)
    (value,), (se,) = theirs.score_with_errors(discs)
    return {"model": own.model_, "core": own.estimates_["core"].value, "value": value, "se": se,
            "potential": theirs.potential([0, 0.05, 0.1]).tolist(),
            "text": [one.text for one in read_conclusions(theirs._model.get("conclusions"))]}


print(json.dumps({"strength": model.strength_, "p_value": model.test_repulsion().p_value,
                  "score": cdpp.DPP.load("ours.cdpp").score(points),
                  "words": words(99) + words(9), "gibbs": gibbs(),
                  "censored": cdpp.DPP.load("lattice.cdpp").estimates_.censored}))
