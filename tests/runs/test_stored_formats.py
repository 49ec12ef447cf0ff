"""What earlier releases stored still opens.

The files in data/format-1 were written by commit 9728ce0, and those in data/release-9971b99 by that commit. Never write
them again: they stand for the files that users keep.
"""
import shutil

import h5py
import pytest
import steadfast as package
from conftest import contents, needs_extension, read_table
from pytest import approx

FLUIDS = {"compressible": "--flow.mach 0.5", "incompressible": ""}
MIRROR = "--boundary.jmax symmetry"  # what a slip wall was in viscous flow
SCHEME = "--scheme.limiter supersonic --scheme.turbulence-order 1 --sst.wall-omega 60"  # that of those releases
MODELS = {"euler": "", "laminar": f"--flow.reynolds 100 {MIRROR}", "spalart-allmaras": f"--flow.reynolds 1e5 {MIRROR}"}


@pytest.fixture(scope="module")
def format_1(root):
    return root / "tests/runs/data/format-1"


@pytest.mark.parametrize("fluid, model, cl, cd", [
    ("compressible", "euler", -0.0023003479, 0.0033830414),
    ("compressible", "laminar", None, 0.3492406599),
    ("compressible", "spalart-allmaras", None, 0.0231970613),
    ("incompressible", "euler", -0.0011963934, 0.0024496010),
    ("incompressible", "laminar", None, 0.5489010352),
    ("incompressible", "spalart-allmaras", None, 0.0249680311)])
def test_a_solution_of_each_fluid_and_model_opens_whole(steadfast, format_1, fluid, model, cl, cd):
    # That release found an inlet's speed only roughly where it was slow, which leaves a residual of up to 3e-8.
    stored = format_1 / f"{fluid}-{model}.h5"
    result = steadfast.run(f"--mesh.shape bump --mesh.size 13x11 --flow.fluid {fluid} --flow.model {model}",
                           FLUIDS[fluid], MODELS[model], SCHEME, "--solver.tolerance 1e-7",
                           "--solver.start", stored)
    assert result.summary["iterations"] == 0
    assert result.forces["cd"] == approx(cd, abs=1e-9)
    assert cl is None or result.forces["cl"] == approx(cl, abs=1e-9)  # a mirror's pressure is no part of the lift
    with h5py.File(stored, "r") as file:
        for name, values in file["flow"].items():
            assert result.solution[name] == approx(values[()], rel=1e-12, abs=1e-13), name


def test_a_solution_of_first_order_opens(steadfast, format_1):
    case = "--mesh.shape bump --mesh.size 13x7 --flow.mach 0.5 --scheme.order 1"
    result = steadfast.run(case, "--solver.tolerance 1e-2 --solver.start", format_1 / "first-order.h5")
    assert result.summary["iterations"] == 0


def test_a_study_of_the_first_release_is_solved_again(steadfast, format_1):
    shutil.copytree(format_1 / "study", steadfast.folder, dirs_exist_ok=True)
    resumed, new = (steadfast("polar", "case.ini --mach 0.4,0.5", out=out) for out in ("polar", "new"))
    assert resumed.table("polar.csv")["cd"].tolist() == new.table("polar.csv")["cd"].tolist()


@pytest.fixture
def released(steadfast, root):
    """A copy of the directories, in the folder where the program runs."""
    return shutil.copytree(root / "tests/runs/data/release-9971b99", steadfast.folder, dirs_exist_ok=True)


@pytest.mark.parametrize("name, picture", [
    ("polar", "polar"), ("refine", "refine"), ("compare", "compare"), ("sweep", "sweep"),
    ("gradient", "sensitivity-cl"), ("stability", "spectrum"), ("blocks", "speed"), ("sst", "omega"),
    ("transition", "amplification"), ("in-time", "history")])
def test_a_directory_of_each_kind_is_drawn(released, name, picture):
    before = contents(released / name)
    assert package.plot(released / name, picture).axes and contents(released / name) == before


def test_an_optimisation_is_drawn(steadfast, released):
    assert "optimize.png" in steadfast("plot", "optimize").stdout


@pytest.mark.parametrize("name", ["polar", "compare", "sweep"])
def test_a_table_is_read_as_it_was_stored(released, name):
    assert package.read(released / name).cd.tolist() == read_table(released / name / f"{name}.csv")["cd"].tolist()


PLATE = "--mesh.shape plate --mesh.size 13x11 --flow.mach 0.3 --flow.reynolds 1e5"
LIQUID = "--flow.fluid incompressible --flow.model laminar"


@pytest.mark.parametrize("name, case", [
    ("gradient", "wing.ini --scheme.point-vortex false --scheme.limiter van-albada"),
    ("stability", f"--mesh.shape cylinder --mesh.size 17x9 {LIQUID} --flow.reynolds 10 --scheme.point-vortex false"),
    ("blocks", f"--mesh.shape step --mesh.size 13x9 {LIQUID} --flow.reynolds 20"),
    ("sst", f"{PLATE} --flow.model sst"),
    ("transition", f"{PLATE} --flow.model spalart-allmaras --flow.transition free")])
def test_a_solution_still_solves_its_case_once_the_changelog_is_followed(steadfast, released, name, case):
    stored = package.read(released / name)
    result = steadfast.run(SCHEME, case, "--reference.length 1 --solver.tolerance 1e-8 --solver.start",
                           f"{name}/solution.h5")
    assert result.summary["iterations"] == 0 and result.forces["cd"] == approx(stored.cd, abs=1e-10)
    for block, stored_block in zip(result.blocks, stored.blocks, strict=True):
        for variable, values in stored_block.items():
            assert block[variable] == approx(values, rel=1e-9, abs=1e-12), variable


def test_a_run_in_time_goes_on_with_its_history(steadfast, released):
    case = "--mesh.shape bump --mesh.size 13x7 --flow.mach 0.5 --time.step 0.1"
    resumed = steadfast.run(case, SCHEME, "--time.steps 3 --solver.start in-time/solution.h5", out="in-time")
    assert resumed.history["iteration"][-1] == 6
    assert resumed.forces["cd"] == approx(0.014399, rel=1e-3)  # that release's own, after six steps


@pytest.mark.parametrize("command, words, code", [
    ("polar", "--alpha 1,2", 0), ("sweep", "--vary flow.alpha=1,2", 0), ("compare", "--methods auto,newton", 0),
    pytest.param("optimize", "--optimize.variables 2 --optimize.max-iterations 2", 3, marks=needs_extension)])
def test_a_resumed_study_ends_equal_to_a_new_one(steadfast, released, command, words, code):
    stored = read_table(released / command / f"{command}.csv")["cd"]
    resumed, new = (steadfast(command, "wing.ini", words, out=out, expect=code).table(f"{command}.csv")["cd"]
                    for out in (command, "new"))
    assert resumed == approx(new, abs=1e-9) and abs(new[0] - stored[0]) > 1e-5


def test_a_resumed_refinement_ends_equal_to_a_new_one(steadfast, released):
    resumed, new = (steadfast("refine", "wing.ini --levels 2 --mesh.size 33x9", out=out).json("refine.json")["cl"]
                    for out in ("refine", "new"))
    assert resumed["values"] == approx(new["values"], abs=1e-9)
