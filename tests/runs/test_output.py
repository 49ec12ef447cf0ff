"""The files of a run, as users' scripts and viewers read them."""
import os
import pty
import subprocess
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest

from conftest import CGNS_IF_BUILT, HAS_CGNS, MANIFEST, PROGRAM, WITHOUT_CGNS

WING = "--mesh.airfoil naca2412 --mesh.size 65x17 --flow.mach 0.5 --flow.alpha -2"


@pytest.fixture(scope="module")
def run(module_steadfast):
    return module_steadfast.run(WING, CGNS_IF_BUILT)


def test_a_run_leaves_its_files_and_no_others(run):
    assert sorted(os.listdir(run.directory)) == [
        MANIFEST, "history.csv", *["solution.cgns"] * HAS_CGNS, "solution.h5", "solution.xmf", "summary.json",
        "surface.csv"]


def test_the_summary_has_the_promised_entries(run):
    summary = run.summary
    assert [summary[key] for key in ("format", "converged", "reason", "ranks", "cells")] == [
        1, True, "tolerance reached", 1, [64, 16]]
    assert summary["residual"] <= 1e-10 and summary["seconds"] > 0
    assert set(summary["forces"]) >= {"cl", "cd", "cd_pressure", "cd_viscous", "cm"}
    assert set(summary["work"]) >= {"residuals", "jacobians", "factorizations", "linear_iterations"}
    options = summary["options"]
    assert [options[key] for key in ("flow.alpha", "scheme.flux", "solver.sequencing")] == [-2, "roe", True]


def test_the_history_goes_from_coarse_grids_to_the_summarys_result(run):
    history = run.history
    assert list(history) == "level,iteration,seconds,residual,cl,cd".split(",")
    assert history["level"][0] > 0 and (np.diff(history["level"]) <= 0).all()
    assert (np.diff(history["seconds"]) >= 0).all() and history["seconds"][-1] <= run.summary["seconds"]
    assert [history[name][-1] for name in ("level", "iteration", "residual", "cl")] == [
        0, run.summary["iterations"], run.summary["residual"], run.forces["cl"]]


def test_the_surface_has_a_row_for_each_wall_face_in_order(run):
    surface, wall = run.surface, run.solution["x"][0]
    assert list(surface) == "side,x,y,cp,cf,yplus,block,temperature,heat_flux".split(",")
    assert surface["x"] == pytest.approx((wall[1:] + wall[:-1]) / 2)


def test_the_far_field_of_the_solution_is_the_free_stream(run):
    solution = run.solution
    assert solution["x"].shape == (17, 65) and solution["pressure"].shape == (16, 64)
    stream = {"u": 0.5 * np.cos(np.radians(2)), "v": -0.5 * np.sin(np.radians(2)), "pressure": 1 / 1.4, "mach": 0.5}
    for name, value in stream.items():
        assert solution[name][-1] == pytest.approx(value, abs=1e-3)
    with h5py.File(run.directory / "solution.h5") as file:
        assert file.attrs["format"] == 1


def test_three_ranks_write_the_same_solution(run, steadfast):
    parallel = steadfast.run(WING, ranks=3)
    assert parallel.summary["ranks"] == 3 and parallel.stdout.count("results in") == 1
    for name, values in run.solution.items():
        assert parallel.solution[name] == pytest.approx(values, abs=1e-7)


def test_the_xdmf_file_describes_the_arrays_as_they_are(run):
    items = list(ElementTree.parse(run.directory / "solution.xmf").iter("DataItem"))
    assert len(items) == 7
    for item in items:
        name, path = item.text.split(":")
        with h5py.File(run.directory / name) as file:
            assert file[path].shape == tuple(map(int, item.get("Dimensions").split()))
    solution = run.solution
    assert (solution["xy"].reshape(17, 65, 2) == np.dstack([solution["x"], solution["y"]])).all()


@pytest.mark.parametrize("module, kind", [("vtkIOXdmf2", "vtkXdmfReader"), ("vtkIOXdmf3", "vtkXdmf3Reader")])
def test_vtks_xdmf_readers_find_the_nodes_and_the_values(run, module, kind):
    library = pytest.importorskip(f"vtkmodules.{module}", reason="VTK's XDMF readers (python3-paraview) are absent")
    reader = getattr(library, kind)()
    reader.SetFileName(str(run.directory / "solution.xmf"))
    reader.Update()
    grid, solution = reader.GetOutputDataObject(0), run.solution
    assert grid.GetNumberOfCells() == 64 * 16
    for name in ("u", "v", "pressure", "density", "mach"):
        assert (np.array(memoryview(grid.GetCellData().GetArray(name))) == solution[name].ravel()).all()
    corners = np.array([grid.GetPoint(grid.GetCell(3 * 64 + 5).GetPointId(k)) for k in range(4)])
    assert corners.mean(axis=0) == pytest.approx([solution["x"][3:5, 5:7].mean(), solution["y"][3:5, 5:7].mean(), 0])


@pytest.mark.skipif(not HAS_CGNS, reason=WITHOUT_CGNS)
def test_the_cgns_file_carries_the_grid_and_its_conditions(run, steadfast):
    again = steadfast.run("--mesh.file", run.directory / "solution.cgns", "--flow.mach 0.5 --flow.alpha -2")
    assert again.forces == pytest.approx(run.forces, abs=1e-7)


def test_results_go_by_default_under_the_name_of_the_case(tmp_path):
    (tmp_path / "my wing.ini").write_text("[mesh]\nairfoil = naca2412\nsize = 33x9\n[flow]\nmach = 0.5\n")
    subprocess.run([PROGRAM, "run", "my wing.ini"], cwd=tmp_path, capture_output=True, check=True)
    assert (tmp_path / "results/my wing/summary.json").exists()


def test_a_study_on_a_terminal_shows_the_time_left(tmp_path):
    ours, theirs = pty.openpty()
    subprocess.run([PROGRAM, "polar", *WING.split(), "--alpha", "0,1"], cwd=tmp_path, stdout=theirs, stderr=theirs,
                   env=os.environ | {"TERM": "xterm"}, check=True)
    os.close(theirs)
    shown = os.read(ours, 10000).decode()
    os.close(ours)
    assert " left" in shown and "\033[K" in shown
