"""The package agrees with the headers, and with its own build and documents."""
import doctest
import inspect
import pathlib
import re
import subprocess
import sys

import numpy as np
import pytest

import cdpp
from cdpp import _declarations as declared
from cdpp._library import call, create

ROOT = pathlib.Path(__file__).parents[3]
HEADERS = re.sub(r"/\*.*?\*/", "", "".join(path.read_text() for path in ROOT.glob("include/*/*.h")),
                 flags=re.S)


def plain(c_type):
    return re.sub(r"const|cdpp_|\s", "", c_type)


def enum(prefix):
    return {int(value): name.lower()
            for name, value in re.findall(rf"CDPP_{prefix}_(\w+) =\s+(\d+)", HEADERS)}


def test_prototypes_are_the_headers():
    headers = {name: (plain(result), [plain(re.sub(r"\w+$", "", one.strip()))
                                      for one in arguments.split(",") if one != "void"])
               for result, name, arguments
               in re.findall(r"CDPP_API\s+([^;(#]*?)cdpp_(\w+)\(([^;]*)\);", HEADERS)}
    assert len(declared.PROTOTYPES) > 150
    assert declared.PROTOTYPES == {name: headers[name] for name in declared.PROTOTYPES}


@pytest.mark.parametrize("name", ["covariate", "kernel", "progress", "warning"])
def test_callbacks_are_the_headers(name):
    from cdpp import _callbacks
    result, arguments = re.search(rf"typedef (\w+) \(\*cdpp_{name}_callback\)\((.*?)\);", HEADERS,
                                  re.S).groups()
    codes = "".join("z" if "char" in one else "P" if "*" in one else "d" if "double" in one
                    else "i" if "cdpp_warning" in one else "L" for one in arguments.split(","))
    ours = getattr(_callbacks, name.title() + "s" * (name in ("covariate", "warning")))
    assert "".join(one._type_ for one in ours._argtypes_) == codes
    assert (ours._restype_ is None) == (result == "void")


@pytest.mark.parametrize("prefix, names", [
    ("MODEL", declared.MODELS), ("FAMILY", declared.FAMILIES),
    ("TREND", declared.TRENDS), ("GEOMETRY", declared.GEOMETRIES), ("KERNEL", declared.KERNELS),
    ("INTENSITIES", (*declared.INTENSITIES, "default")),
    ("SOLVER", declared.SOLVERS), ("CURVE", declared.CURVES),
    ("QUADRATURE", declared.QUADRATURES), ("POLICY", declared.POLICIES),
    ("PARAMETER", declared.PARAMETERS),
    ("SUMMARY", declared.SUMMARIES), ("LABELS", declared.LABELS)])
def test_enums_are_the_headers(prefix, names):
    spelt = {"closed-form": "closed_form", "pcf": "pair_correlation",
             "nearest": "nearest_neighbour"}
    items = names.items() if isinstance(names, dict) else enumerate(names)
    assert {value: spelt.get(name, name) for value, name in items} == enum(prefix)


@pytest.mark.parametrize("kind", ["verdict", "warning", "family", "kernel_type"])
def test_names_are_the_headers(kind):
    names = {value: call(kind + "_name", value) for value in range(-1, 1000)}
    known = {value: name for value, name in names.items() if name != "unknown"}
    assert known == enum(kind.removesuffix("_type").upper())


@pytest.mark.parametrize("wrong", ["0,1,0,1", b"box", 12345, create("dataset_create")])
def test_nothing_but_a_window_reaches_c_as_one(wrong):
    with pytest.raises(TypeError, match="is not the library's window"):
        call("window_volume", wrong)


@pytest.mark.parametrize("wrong", [np.zeros(2, np.float32), np.zeros(4)[::2], [0.0, 0.0], "ab"])
def test_nothing_but_contiguous_doubles_reaches_c_as_them(wrong):
    with pytest.raises(TypeError, match="no contiguous array"):
        create("window_create_box", 2, wrong, np.ones(2))


def test_the_version_is_the_projects():
    assert f"version: '{cdpp.__version__}'" in (ROOT / "meson.build").read_text()


def test_the_build_installs_every_file():
    listed = re.findall(r"'cdpp/(.*)'", (ROOT / "bindings/python/meson.build").read_text())
    folder = ROOT / "bindings/python/cdpp"
    assert set(listed) == {path.name for path in folder.glob("*.py")} | {"py.typed"}


def test_numpy_is_all_that_it_needs():
    script = """if True:
        import sys
        for name in "sklearn scipy pandas matplotlib shapely pyproj geopandas".split():
            sys.modules[name] = None
        import cdpp
        def box(x): return [[[x, 0], [x + 1, 0], [x + 1, 1], [x, 1], [x, 0]]]
        def refusal(action):
            try: action()
            except (ValueError, ImportError) as error: print(error)
        window = {"type": "MultiPolygon", "coordinates": [box(0), box(2)]}
        model = cdpp.DPP("poisson").fit({"x": [0.5, 2.5], "y": [0.5, 0.5]}, window=window)
        print(model.intensity_)
        refusal(lambda: cdpp.Window({"type": "MultiPolygon", "coordinates": [box(0), box(0.5)]}))
        refusal(lambda: cdpp.Window(window, crs=4326))
        refusal(model.plot)
    """
    lines = subprocess.check_output([sys.executable, "-c", script], text=True).splitlines()
    assert float(lines[0]) == pytest.approx(1)
    assert "install shapely" in lines[1] and "EPSG:4326" in lines[2] and "matplotlib" in lines[3]


@pytest.mark.parametrize("name", sorted(set(cdpp.__all__) - {"Array"}))
def test_every_public_name_is_documented(name):
    thing = getattr(cdpp, name)
    members = [member for label, member in inspect.getmembers(thing, inspect.isroutine)
               if not label.startswith("_") and "cdpp" in (getattr(member, "__module__", "") or "")]
    assert all(one.__doc__ for one in [thing, *members])
    test = doctest.DocTestParser().get_doctest(thing.__doc__, {}, name, None, 0)
    assert doctest.DocTestRunner().run(test).failed == 0


@pytest.mark.filterwarnings("ignore::cdpp.FitWarning")
def test_the_manuals_examples_run(tmp_path, monkeypatch):
    pytest.importorskip("geopandas")
    pytest.importorskip("sklearn")
    monkeypatch.chdir(tmp_path)
    page = (ROOT / "docs/reference/python.md").read_text()
    blocks = re.findall(r"```python\n(.*?)```", page, re.S)
    assert len(blocks) > 3
    exec("\n".join(blocks), {})
