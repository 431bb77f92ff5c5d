"""Python's part in agree.R, in that script's folder: it saves its own fit, and scores R's."""
import json

import numpy as np

import cdpp

points = np.loadtxt("points.csv", delimiter=",", skiprows=1)
window = cdpp.Window.polygon(np.loadtxt("ring.csv", delimiter=",", skiprows=1))
model = cdpp.DPP().fit(points, window=window)
model.save("python.cdpp")
print(json.dumps({"strength": model.strength_, "p_value": model.test_repulsion().p_value,
                  "score": cdpp.DPP.load("ours.cdpp").score(points)}))
