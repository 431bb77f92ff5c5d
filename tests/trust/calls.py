"""Writes, for arguments.c, a call of each public function with each argument spoilt in turn.

    python3 calls.py FOLDER_OF_HEADERS

It fails on a function that has no comment, or a type that it has no value for.
"""
import re
import sys
from pathlib import Path
from typing import Iterator

DECLARATION = re.compile(r"(\*/\s*)?^CDPP_API\s+([^;(]*?)(cdpp_\w+)\(([^;]*)\);", re.MULTILINE)

GOOD_BY_NAME = {
    "const double *lower": "zeros", "const double *upper": "ones",
    "const double *vertices": "triangle", "const size_t *ring_sizes": "three",
    "const size_t *sizes": "twos", "const size_t *groups": "groups",
    "const int *inside": "((const int[]){1, 1, 1, 0})",
    "const size_t *patterns": "groups", "const size_t *labels": "groups",
    "size_t *plots": "((size_t[2]){0})",
    "size_t ring_count": "1", "size_t capacity": "ROOM", "size_t size": "saved_size",
    "size_t index": "0", "size_t ring": "0", "size_t pattern": "0",
    "size_t dimension": "2", "double gamma": "1", "void *user": "NULL",
    "cdpp_dataset *dataset": "growing",
    "const void *bytes": "saved", "cdpp_family family": "CDPP_FAMILY_MATERN",
    "cdpp_parameter parameter": "CDPP_PARAMETER_BACKGROUND",
}
GOOD_BY_TYPE = {
    "const double *": "rising", "double *": "room", "void *": "room", "int *": "flags",
    "size_t *": "&count", "const char *": "path", "size_t ": "2", "uint64_t ": "1 << 30",
    "double ": "0.25", "int ": "1",
}
OPTIONAL = {"double *images", "double *derivatives", "double *errors",
            "const cdpp_options *options", "void *user", "int *exact", "const double *weights",
            "const double *intensities", "const size_t *patterns",
            "cdpp_progress_callback callback",
            "cdpp_cancel_callback callback", "cdpp_warning_callback callback"}
FREED_BY_NAN = {"cdpp_options_set_alpha", "cdpp_options_set_shape",
                "cdpp_options_set_intensity", "cdpp_options_set_lambda",
                "cdpp_options_set_tolerance", "cdpp_options_set_rank_tolerance"}


def type_of(parameter: str) -> str:
    return re.sub(r"\w+$", "", parameter)


def good(parameter: str) -> str:
    if parameter in GOOD_BY_NAME:
        return GOOD_BY_NAME[parameter]
    handle = re.fullmatch(r"(?:const )?cdpp_(\w+) (\**)\w+", parameter)
    if not handle:
        return GOOD_BY_TYPE[type_of(parameter)]
    kind, stars = handle.groups()
    if stars:
        return f"given.{kind}" if stars == "*" else f"&made.{kind}"
    return f"(cdpp_{kind})never" if kind.endswith("callback") else "0"


def bad(function: str, parameter: str) -> list[tuple[str, bool]]:
    """Values, and whether each must be refused."""
    kind = type_of(parameter)
    if "*" in kind or "callback" in kind:
        optional = parameter in OPTIONAL or (function.endswith("_sampler_create")
                                             and kind == "const cdpp_window *")
        optional |= function == "cdpp_options_set_kernel" and kind == "const cdpp_kernel *"
        arrays = [("nans", parameter != "const double *cells"), ("huge", False)]
        return [("NULL", not optional)] + (arrays if kind == "const double *" else [])
    if kind in ("size_t ", "uint64_t "):
        return [("0", False), ("SIZE_MAX", False), ("SIZE_MAX / 8 + 2", False)]
    if kind == "double ":
        return [("NAN", function not in FREED_BY_NAN), ("INFINITY", True), ("-1", True),
                ("0", False), ("1e308", False), ("1e-320", False)]
    return [("-1", kind != "int "), ("999", kind != "int ")]


def calls(result: str, function: str, parameters: list[str]) -> Iterator[str]:
    fallible, arguments = result == "cdpp_status", [good(one) for one in parameters]
    if function.startswith("cdpp_conditional_score"):  # replicates contradict each other
        yield f"ANSWERS({function}({', '.join(arguments)}));"
    elif not function.endswith("_free"):
        yield f"{'ACCEPTS' if fallible else 'SURVIVES'}({function}({', '.join(arguments)}));"
    for i, parameter in enumerate(parameters):
        for value, refused in bad(function, parameter):
            check = "SURVIVES" if not fallible else "REFUSES" if refused else "ANSWERS"
            yield f"{check}({function}({', '.join(arguments[:i] + [value] + arguments[i + 1:])}));"


def main() -> None:
    names = []
    for header in sorted(Path(sys.argv[1]).glob("*.h")):
        for comment, result, function, listed in DECLARATION.findall(header.read_text()):
            if not comment:
                sys.exit(f"{function} has no comment in {header.name}")
            parameters = [" ".join(one.split()) for one in listed.split(",") if one != "void"]
            lines = "\n    ".join(calls(result.strip(), function, parameters))
            print(f"static void call_{function}(void)\n{{\n    {lines}\n}}\n")
            names.append("call_" + function)
    print(f"static void (*const calls[])(void) = {{{', '.join(names)}}};")


if __name__ == "__main__":
    main()
