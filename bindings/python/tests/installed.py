"""Uses the package that pip installed: it fits, summarises, simulates and plots.

    python installed.py examples/data
"""
import importlib.metadata
import io
import pathlib
import sys

import numpy as np
import shapely.wkt

import cdpp

files = {str(path) for path in importlib.metadata.files("cdpp")
         if not path.parts[0].endswith(".dist-info") and path.suffix not in (".py", ".pyc")}
assert files == {"cdpp/py.typed", "cdpp/libcdpp.abi3.so"}, files
assert cdpp.library_info()["path"].startswith(sys.prefix)
assert cdpp.__version__ == importlib.metadata.version("cdpp")

data = pathlib.Path(sys.argv[1])
trees = np.loadtxt(data / "island.csv", delimiter=",", skiprows=1)
model = cdpp.DPP().fit(trees, window=shapely.wkt.loads((data / "island.wkt").read_text()))
assert "The points repel each other" in str(model.summary())

drawn, = model.sample(random_state=1)
assert abs(len(drawn) - len(trees)) < 50 and model.window_.contains(drawn).all()

picture = io.BytesIO()
model.plot("data").figure.savefig(picture, format="png")
assert picture.getvalue().startswith(b"\x89PNG")
print(f"cdpp {cdpp.__version__}: {model.model_}, strength {model.strength_:.2f}")
