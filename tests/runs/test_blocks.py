"""Grids whose blocks make no rectangle: a step, and a plate without thickness."""
import re
from xml.etree import ElementTree

import h5py
import numpy as np
import pytest
from grids import write_grid
from pytest import approx

STEP = "--mesh.shape step --mesh.length 12 --mesh.height 2 --flow.model laminar --flow.reynolds 30 --flow.mach 0.3"
SMALL = f"{STEP} --mesh.size 22x16"


def reattachment(result):
    """The last zero of the friction on the floor behind the step."""
    floor = (result.surface["y"] == 0) & (result.surface["block"] == 2)
    order = np.argsort(result.surface["x"][floor])
    x, cf = result.surface["x"][floor][order], result.surface["cf"][floor][order]
    last = np.flatnonzero(cf < 0)[-1]
    return np.interp(0, cf[last:last + 2], x[last:last + 2])


@pytest.fixture(scope="module")
def step(module_steadfast):
    return module_steadfast.run(SMALL)


def test_the_example_of_a_step_reattaches_where_nasas_codes_do(steadfast, root):
    """With Spalart-Allmaras CFL3D, FUN3D and WIND give 6.1 step heights (Turbulence Modeling Resource)."""
    assert reattachment(steadfast.run(root / "options/step.ini")) == approx(6.1, abs=0.3)


def test_the_mass_that_enters_leaves_and_the_walls_add_up(step):
    ranges = step.summary["boundaries"]
    flows = [entry["mass_flow"] for entry in ranges if entry["condition"] != "wall"]
    assert max(flows) > 0.1 and sum(flows) == approx(0, abs=1e-9)
    assert sum(entry["cd"] for entry in ranges if entry["condition"] == "wall") == approx(step.forces["cd"])


@pytest.mark.parametrize("method, ranks", [
    ("newton", 1), ("newton", 2), ("newton-krylov", 1), ("qmr", 1), ("line-gauss-seidel", 1), ("multigrid", 2),
    ("hybrid", 1), ("runge-kutta", 1), ("runge-kutta --solver.accelerator dmr", 1),
    ("runge-kutta --solver.accelerator sbmr", 1)])
def test_the_methods_agree(steadfast, step, method, ranks):
    assert steadfast.run(SMALL, "--solver.method", method, ranks=ranks).forces == approx(step.forces, abs=1e-6)


def test_a_method_that_needs_one_rectangle_says_so(steadfast):
    assert "one rectangle" in steadfast.run(SMALL, "--solver.method beam-warming", expect=2).errors[0]


def test_a_state_goes_on_from_any_number_of_ranks_and_from_a_coarser_grid(steadfast, step):
    shared = steadfast.run(SMALL, "--solver.start", step.directory / "solution.h5", ranks=3)
    alone = steadfast.run(SMALL, "--solver.start", shared.directory / "solution.h5")
    assert shared.summary["iterations"] == alone.summary["iterations"] == 0
    finer = steadfast.run(STEP, "--mesh.size 43x31 --solver.start", step.directory / "solution.h5")
    assert finer.history["residual"][0] < 0.2
    assert "block" in steadfast.run("--mesh.shape bump --flow.mach 0.3 --solver.start", step.directory / "solution.h5",
                                    expect=2).errors[0]


def test_the_description_for_paraview_fits_the_arrays_of_every_block(step):
    grids = ElementTree.parse(step.directory / "solution.xmf").findall("Domain/Grid[@GridType='Collection']/Grid")
    assert len(grids) == 2
    with h5py.File(step.directory / "solution.h5") as file:
        for item in (item for grid in grids for item in grid.iter("DataItem")):
            assert file[item.text.split(":")[1]].shape == tuple(map(int, item.get("Dimensions").split()))


def test_a_refinement_study_coarsens_every_block(steadfast):
    study = steadfast("refine", STEP, "--mesh.size 41x29")
    blocks = np.array([study.part(f"level_{level}").summary["blocks"] for level in range(3)])
    assert (blocks[:-1] == 2 * blocks[1:]).all()


def test_many_ranks_share_the_cells_evenly(steadfast, root):
    text = steadfast.run(root / "options/step.ini", "--solver.max-iterations 1 --solver.sequencing false", ranks=7,
                         expect=3).stdout
    fewest, most = map(int, re.search(r"ranks\s+with\s+(\d+)\s+to\s+(\d+)", text).groups())
    assert most < 1.1 * fewest


@pytest.mark.parametrize("geometry, floor", [("planar", "wall"), ("axisymmetric", "axis")])
def test_a_parabolic_inflow_spans_the_blocks_of_its_inlet(steadfast, geometry, floor):
    nodes = np.linspace(0, 2, 9) + 1j * np.linspace(0, 1, 11)[:, None]
    flow = f"--flow.fluid incompressible --flow.model laminar --flow.reynolds 20 --flow.geometry {geometry}"
    inflow = "'inflow profile=parabolic'"
    whole = steadfast.run("--mesh.file", write_grid(steadfast.folder / "one.xyz", nodes), flow, "--boundary.imin",
                          inflow, f"--boundary.imax outflow --boundary.jmin {floor} --boundary.jmax wall")
    grid = write_grid(steadfast.folder / "two.xyz", nodes[:4], nodes[:2:-1])
    for merge in ("true", "false"):
        cut = steadfast.run("--mesh.file", grid, "--mesh.merge", merge, flow,
                            *(f"--boundary.{block}.imin {inflow} --boundary.{block}.imax outflow" for block in (1, 2)),
                            f"--boundary.1.jmin {floor} --boundary.2.jmin wall")
        assert cut.forces == approx(whole.forces, abs=1e-8)


def test_coincident_faces_that_a_map_makes_walls_are_a_plate(steadfast):
    """By symmetry it has twice the drag of one side, which is a grid of one block."""
    upper = np.linspace(-1, 2, 25) + 1j * np.linspace(0, 1, 9)[:, None] ** 2
    behind = np.vstack([upper[:0:-1, 8:].conj(), upper[:, 8:]])
    grid = write_grid(steadfast.folder / "plate.xyz", upper[::-1, :9].conj(), upper[:, :9], behind)
    flow = "--flow.model laminar --flow.reynolds 100 --flow.mach 0.3 --scheme.point-vortex false"
    (steadfast.folder / "plate.nmf").write_text(
        "3\n1 2 9 9\n2 2 9 9\n3 2 17 17\n'viscous_solid' 1 2 1 2 1 9\n'viscous_solid' 2 1 1 2 1 9\n")
    outline = ("1.imin", "1.jmin", "2.imin", "2.jmax", "3.jmin", "3.jmax", "3.imax")
    plate = steadfast.run("--mesh.file", grid, "--mesh.map plate.nmf", flow,
                          *(f"--boundary.{side} farfield" for side in outline))
    half = steadfast.run("--mesh.file", write_grid(steadfast.folder / "half.xyz", upper), flow,
                         "--boundary.jmin 'wall 1:9, symmetry'",
                         *(f"--boundary.{side} farfield" for side in ("imin", "imax", "jmax")))
    assert plate.forces["cl"] == approx(0, abs=1e-8)
    assert plate.forces["cd"] == approx(2 * half.forces["cd"], rel=0.01)
    assert "3 blocks were joined" in steadfast("mesh", "--mesh.file", grid).stdout
