"""The command optimize, on a transonic inviscid flow whose drag is its shock's."""
import resource
import shutil
import signal
from pathlib import Path

import numpy as np
import pytest
from conftest import TIMEOUT, contents, needs_extension
from pytest import approx
from steadfast import plot
from steadfast.shaping.flows import Failure
from steadfast.shaping.problem import Condition, Design, bounds_of, parse_conditions
from steadfast.shaping.search import Search
from steadfast.shaping.shape import Shape

pytestmark = needs_extension
FLOW = "--mesh.size 49x13 --mesh.farfield 20 --flow.mach 0.75 --flow.lift 0.4"
CASE = f"--mesh.airfoil naca0012 {FLOW} --optimize.variables 3"
BOUNDED = f"{CASE} --optimize.min-cm=-0.04 --optimize.min-thickness 0.115 --optimize.tolerance 0.03"


def area_of(file):
    x, y = np.loadtxt(file, skiprows=1).T
    return (x * np.roll(y, -1) - y * np.roll(x, -1)).sum() / 2


@pytest.fixture(scope="module")
def optimum(module_steadfast):
    return module_steadfast("optimize", BOUNDED)


def test_a_new_run_of_the_best_design_has_less_drag_and_meets_the_bounds(optimum, steadfast):
    table, file = optimum.table("optimize.csv"), optimum.directory / "optimized.dat"
    assert list(table) == "iteration cd cl cm area alpha seconds".split()
    forces = steadfast.run(FLOW, "--mesh.airfoil", file).forces
    assert forces["cd"] == approx(table["cd"][-1], abs=1e-8) and forces["cd"] < 0.8 * table["cd"][0]
    assert forces["cm"] >= -0.04 and forces["cl"] == approx(0.4)
    assert area_of(file) >= table["area"][0] == approx(0.08077, abs=1e-4)  # the integral of the closed NACA polynomial
    y = np.loadtxt(file, skiprows=1)[:, 1]
    assert (y - y[::-1]).max() >= 0.1149
    assert len(plot(optimum.directory, "optimize").axes[0].lines) == 2


def test_a_stopped_optimisation_resumes_on_its_path(optimum, steadfast):
    running = steadfast.start("optimize", BOUNDED, out="same")
    table = running.directory / "optimize.csv"
    running.wait_until(lambda: table.exists() and len(table.read_text().splitlines()) > 3)
    running.process.send_signal(signal.SIGTERM)
    stopped = running.finish(3)
    before = stopped.table("optimize.csv")
    assert "resumes" in stopped.errors[0] and stopped.json("optimize.json")["converged"] is False
    after = steadfast("optimize", BOUNDED, out="same", ranks=2).table("optimize.csv")
    assert list(after["seconds"][:3]) == list(before["seconds"][:3])
    assert after["cd"][:6] == approx(optimum.table("optimize.csv")["cd"][:6], rel=1e-3)


def test_impossible_bounds_end_with_the_nearest_design_and_its_violation(steadfast):
    result = steadfast("optimize", CASE, "--optimize.max-thickness 0.07 --optimize.max-iterations 4",
                       "--optimize.conditions 'mach=0.75, mach=0.6 lift=0.2 weight=3'", expect=3)
    assert "optimize.max-thickness" in result.errors[0] or "optimize.min-area" in result.errors[0]
    assert result.json("optimize.json")["status"] == "infeasible" and area_of(result.directory / "optimized.dat") > 0
    table = result.table("optimize.csv")
    assert table["cd"] == approx((table["cd_1"] + 3 * table["cd_2"]) / 4) and table["cl_2"] == approx(0.2)


def test_the_best_design_is_never_overwritten_by_its_own_optimisation(optimum, module_steadfast):
    before = contents(optimum.directory)
    refused = module_steadfast("optimize", FLOW, "--mesh.airfoil", optimum.directory / "optimized.dat",
                               out=optimum.directory.name, expect=2)
    assert "overwrite the input" in refused.errors[0] and contents(optimum.directory) == before


def test_bounds_that_contradict_each_other_are_refused(steadfast):
    refused = steadfast("optimize", FLOW, "--mesh.airfoil naca2412 --optimize.min-cm 0.1 --optimize.max-cm 0", expect=2)
    assert "is above optimize.max-cm" in refused.errors[0]


@pytest.mark.parametrize("change", ["--solver.max-iterations 2", "--flow.lift 6", "--optimize.max-iterations 1",
                                    "--flow.lift 0.45 --solver.max-seconds 1e-6"])
def test_a_command_that_achieves_nothing_leaves_the_finished_design(optimum, steadfast, change):
    before = contents(shutil.copytree(optimum.directory, steadfast.folder / "again"))
    result = steadfast("optimize", BOUNDED, change, out="again", expect=3)
    assert "earlier results stay" in result.stdout and contents(result.directory) == before


def test_bounds_that_no_design_meets_leave_the_finished_design(optimum, steadfast):
    directory = shutil.copytree(optimum.directory, steadfast.folder / "again")
    result = steadfast("optimize", CASE, "--optimize.min-cm 0.5 --optimize.max-iterations 2", out="again", expect=3)
    changed = {name for name, content in contents(optimum.directory).items() if contents(directory)[name] != content}
    assert changed == {"optimize.jsonl", ".steadfast-manifest"} and "no design within the bounds" in result.errors[0]


def test_a_first_section_that_has_failed_is_tried_again(steadfast):
    short = f"{CASE} --optimize.max-iterations 1"
    failed = steadfast("optimize", short, "--solver.max-iterations 2", out="same", expect=3)
    assert failed.json("optimize.json")["status"] == "failed"
    assert steadfast("optimize", short, out="same", expect=3).table("optimize.csv")["iteration"].max() == 1


def test_another_optimisation_replaces_only_our_own_files_and_the_first_can_return(optimum, steadfast):
    directory = shutil.copytree(optimum.directory, steadfast.folder / "again")
    other = f"{CASE} --optimize.conditions 'mach=0.75, mach=0.76' --optimize.max-iterations 1"
    (directory / "optimized/surface.csv").write_text("mine")
    assert "optimized/surface.csv" in steadfast("optimize", BOUNDED, "--flow.lift 0.5", out="again", expect=2).errors[0]
    steadfast("optimize", other, out="again", expect=3)
    assert [file.name for file in (directory / "optimized").glob("[a-z]*")] == ["surface.csv"]
    (directory / "optimized/surface.csv").unlink()
    steadfast("optimize", BOUNDED, out="again")
    assert (directory / "optimize.csv").read_bytes() == (optimum.directory / "optimize.csv").read_bytes()
    assert sorted(path.name for path in directory.iterdir() if path.is_dir()) == ["initial", "optimized"]


def test_another_optimisation_keeps_the_flow_that_it_starts_from(optimum, steadfast):
    start = shutil.copytree(optimum.directory, steadfast.folder / "again") / "optimized/solution.h5"
    steadfast("optimize", CASE, "--optimize.conditions 'mach=0.75, mach=0.76' --optimize.max-iterations 1",
              "--solver.start", start, out="again", expect=3)
    assert start.read_bytes() == (optimum.directory / "optimized/solution.h5").read_bytes()


def test_a_closed_pipe_costs_no_work_and_a_small_quota_is_named(steadfast):
    running = steadfast.start("optimize", CASE, "--optimize.max-iterations 1")
    running.process.stdout.close()
    assert running.process.wait(TIMEOUT) == 3 and (running.directory / "optimized/summary.json").exists()
    full = steadfast("optimize", CASE, expect=1,
                     preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000)))
    assert "File too large" in full.errors[0]


def test_ctrl_c_while_python_starts_is_a_stop_like_any_other(steadfast):
    running = steadfast.start("optimize", CASE)
    running.wait_until(lambda: b"__main__.py" in Path(f"/proc/{running.process.pid}/cmdline").read_bytes())
    running.process.send_signal(signal.SIGINT)
    stopped = running.finish(3)
    assert "SIGINT" in stopped.errors[0] and "Traceback" not in stopped.stderr


def test_the_local_thickness_is_bounded_as_far_as_the_trailing_edge():
    x = (1 + np.cos(np.linspace(0, 2 * np.pi, 201))) / 2
    shape = Shape(np.column_stack([x, np.sign(100 - np.arange(201)) * 0.1 * np.sqrt(x) * (1 - x)]), 30)
    [bound] = bounds_of({"optimize.min-local-thickness": "0.25"}, shape)
    assert bound.violation(Design([-0.18 * (k == 29) for k in range(60)])) > 0.1  # it is 0.1 at the edge, 0.5 at 0.98


@pytest.mark.parametrize("text, cause", [("mach=0,7", "decimal point"), ("mach=0.7 mach=0.8", "twice"),
                                         ("weight=0", "above 0"), ("mach=0.5, lift=0.4", "no key in common"),
                                         ("lift=1,,lift=2", "2 is empty")])
def test_bad_conditions_are_named(text, cause):
    with pytest.raises(ValueError, match=cause):
        parse_conditions(text)


class Bowl:
    """Flows whose drag is least at a known design, and which fail where the first step lands."""

    conditions = [Condition({})]
    least = np.array([0.003, 0.001, -0.002, -0.001])

    def find_forces(self, design):
        if np.abs(design.variables).max() > 0.005:
            raise Failure("too far")
        design.cd = [1 + 1e5 * np.sum((design.variables - self.least)**2)]

    def find_slopes(self, design):
        design.cd_slopes = [list(2e5 * (design.variables - self.least))]


def test_a_design_that_fails_shortens_the_step():
    angle = np.linspace(0, 2 * np.pi, 41)
    shape = Shape(np.column_stack([(1 + np.cos(angle)) / 2, 0.05 * np.sin(angle)]), 2)
    designs = [Design([0.0] * 4)]
    Bowl().find_forces(designs[0])
    search = Search(Bowl(), bounds_of({"optimize.min-area": "1"}, shape), designs, 1e-6, 50, id, lambda *_: None)
    assert search.run().has_converged and any(design.failure for design in designs)
    assert search.best().variables == approx(Bowl.least, abs=1e-6)


def test_a_subsonic_inviscid_flow_has_no_drag_to_minimise(steadfast):
    result = steadfast("optimize", CASE, "--flow.mach 0.3", expect=2)
    assert "no drag" in result.errors[0] and not list(result.directory.glob("optimize*"))
