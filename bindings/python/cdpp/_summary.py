"""A model in words."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ._conclusions import read_conclusions
from ._estimates import Estimates
from ._evaluation import Evaluation
from ._pickling import Record
from ._results import RepulsionTest

_WIDTH, _INDENT = 88, 12


@dataclass(frozen=True, eq=False, repr=False)
class Summary(Record):
    """What `DPP.summary` found. It prints as a report.

    Attributes
    ----------
    description : dict
        The report's lines on the model, by their labels.
    estimates : Estimates
    repulsion : RepulsionTest or None
    spacing : dict
        "mean_nearest_neighbour", "regularity_index" and "clark_evans", which need no model.
    warnings : list of str
    """

    description: Mapping[str, str]
    estimates: Estimates
    repulsion: RepulsionTest | None
    spacing: Mapping[str, float]
    warnings: list[str]

    def __repr__(self) -> str:
        conclusion = [("Conclusion", self.repulsion.conclusion)] if self.repulsion else []
        spacing = ", ".join(f"{name} {value:.4g}" for name, value in self.spacing.items())
        blocks = [fields([*conclusion, *self.description.items()]),
                  f"Estimates, with 95% intervals\n{self.estimates}",
                  fields([("Spacing", spacing), *(("Warning", text) for text in self.warnings)])]
        return "\n\n".join(filter(None, blocks))


def fields(lines: list[tuple[str, str]]) -> str:
    return "\n".join(textwrap.fill(text, _WIDTH, initial_indent=label.ljust(_INDENT),
                                   subsequent_indent=" " * _INDENT)
                     for label, text in lines if text)


def describe(dpp: Evaluation) -> dict[str, str]:
    lines = {one.topic: one.text for one in read_conclusions(dpp._model.get("conclusions"))}
    lines |= {"Varies": dpp.finding_, "Model": kind(dpp), "Window": str(dpp.window_),
              "Points": "; ".join(_counts(dpp)), "Fit": _likelihood(dpp)}
    return {label: text for label, text in lines.items() if text}


def kind(dpp: Evaluation) -> str:
    if dpp.model_ == "rkhs":
        return (f"rkhs, of rank {dpp.parameters_['rank']} with a {dpp.parameters_['kernel_type']} "
                "kernel")
    parts = [dpp.model_ if dpp.alpha_ is None else f"{dpp.model_} family"]
    if dpp.trend_ != "none":
        parts.append("with a trend in covariates" if dpp.trend_ == "covariates"
                     else f"with a {dpp.trend_} trend")
    if dpp.geometry_ != "none":
        parts.append(f"through a {dpp.geometry_} geometry")
    if dpp.intensities_ == "separate":
        parts.append("with an intensity for each pattern")
    return ", ".join(parts)


def _counts(dpp: Evaluation) -> Iterator[str]:
    yield f"{round(dpp.expected_count(), 2):.8g} expected"
    if patterns := dpp._model.get("pattern_count"):
        yield (f"{round(dpp._model.get('mean_count'), 2):.8g} seen"
               + (f" on average in {patterns} patterns" if patterns > 1 else ""))


def _likelihood(dpp: Evaluation) -> str:
    if math.isnan(dpp.log_likelihood_):
        return ""
    df = "" if math.isnan(dpp.df_) else f", effective degrees of freedom {round(dpp.df_, 1):g}"
    return f"log-likelihood {dpp.log_likelihood_:.1f}{df}"
