"""What earlier releases stored still opens.

The files in data/format-1 were written by steadfast 1.0.0. Never write them again: they stand for the files that users
keep.
"""
import shutil

import h5py
import pytest
from conftest import contents
from pytest import approx

FLUIDS = {"compressible": "--flow.mach 0.5", "incompressible": ""}
MODELS = {"euler": "", "laminar": "--flow.reynolds 100", "spalart-allmaras": "--flow.reynolds 1e5"}


@pytest.fixture(scope="module")
def format_1(root):
    return root / "tests/runs/data/format-1"


@pytest.mark.parametrize("fluid, model, cl, cd", [
    ("compressible", "euler", -0.0023003479, 0.0033830414),
    ("compressible", "laminar", -0.0205645030, 0.3492406599),
    ("compressible", "spalart-allmaras", -0.0051502310, 0.0231970613),
    ("incompressible", "euler", -0.0011963934, 0.0024496010),
    ("incompressible", "laminar", -0.0487171367, 0.5489010352),
    ("incompressible", "spalart-allmaras", -0.0047213654, 0.0249680311)])
def test_a_solution_of_each_fluid_and_model_opens_whole(steadfast, format_1, fluid, model, cl, cd):
    # That release found an inlet's speed only roughly where it was slow, which leaves a residual of up to 3e-8.
    stored = format_1 / f"{fluid}-{model}.h5"
    result = steadfast.run(f"--mesh.shape bump --mesh.size 13x11 --flow.fluid {fluid} --flow.model {model}",
                           FLUIDS[fluid], MODELS[model], "--solver.tolerance 1e-7 --solver.start", stored)
    assert result.summary["iterations"] == 0
    assert (result.forces["cl"], result.forces["cd"]) == approx((cl, cd), abs=1e-9)
    with h5py.File(stored, "r") as file:
        for name, values in file["flow"].items():
            assert result.solution[name] == approx(values[()], rel=1e-12, abs=1e-13), name


def test_a_solution_of_first_order_opens(steadfast, format_1):
    case = "--mesh.shape bump --mesh.size 13x7 --flow.mach 0.5 --scheme.order 1"
    result = steadfast.run(case, "--solver.tolerance 1e-2 --solver.start", format_1 / "first-order.h5")
    assert result.summary["iterations"] == 0


def test_a_study_keeps_its_points_and_goes_on(steadfast, format_1):
    shutil.copytree(format_1 / "study", steadfast.folder, dirs_exist_ok=True)
    result = steadfast("polar", "case.ini --mach 0.4,0.5", out="polar")
    assert result.stdout.count("kept from before") == 1
    assert contents(result.directory / "mach_0.4") == contents(format_1 / "study/polar/mach_0.4")
    assert result.table("polar.csv")["converged"].tolist() == ["true", "true"]
