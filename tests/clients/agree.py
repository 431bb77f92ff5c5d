"""Python's part in agree.R, in that script's folder: it saves its own fit, and scores R's."""
import json
import warnings

import numpy as np

import cdpp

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


print(json.dumps({"strength": model.strength_, "p_value": model.test_repulsion().p_value,
                  "score": cdpp.DPP.load("ours.cdpp").score(points),
                  "words": words(99) + words(9),
                  "censored": cdpp.DPP.load("lattice.cdpp").estimates_.censored}))
