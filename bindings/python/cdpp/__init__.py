"""Determinantal point processes, learnt from spatial patterns of points that repel each other.

    model = cdpp.DPP().fit(points, window=(0, 0, 100, 50))
    print(model.summary())
    model.sample(10)

All computing is done by libcdpp: the one at the path in CDPP_LIBRARY, or else the one that came
with this package, or else the system's.
"""

from ._blas import library_info
from ._comparison import Comparison, compare
from ._conclusions import Conclusion
from ._descriptive import empirical, nearest_neighbour_distances
from ._dpp import DPP
from ._errors import Error, FitWarning, NotFittedError
from ._estimates import Estimate, Estimates
from ._fit import Fit
from ._gather import as_patterns
from ._pattern import Pattern
from ._raster import Raster
from ._results import Band, Bootstrap, Candidate, FitTest, RepulsionTest, Residuals, Scores
from ._simulation import Conditional
from ._summary import Summary
from ._values import Array
from ._window import Window

__all__ = [
    "Array", "Band", "Bootstrap", "Candidate", "Comparison", "Conclusion", "Conditional", "DPP",
    "Error", "Estimate", "Estimates", "Fit", "FitTest", "FitWarning", "NotFittedError", "Pattern",
    "Raster", "RepulsionTest", "Residuals", "Scores", "Summary", "Window", "as_patterns",
    "compare", "empirical", "library_info", "nearest_neighbour_distances",
]

__version__ = str(library_info()["version"])

# Pickles and tracebacks then name no private module.
for _name in set(__all__) - {"Array"}:
    globals()[_name].__module__ = __name__
