"""What must not change the answer: how a grid is placed and indexed, the ranks, the method, and a line of symmetry."""
import numpy as np
import pytest
from grids import nodes_of, write_grid
from pytest import approx

FLOWS = {"euler": ("--flow.mach 0.75 --flow.model euler", 1e3, "o"),
         "laminar": ("--flow.fluid incompressible --flow.model laminar", 300, "o"),
         "turbulent": ("--flow.mach 0.3 --flow.model spalart-allmaras", 1e6, "c")}
LAMINAR = "--flow.model laminar --flow.mach 0.5 --flow.reynolds 2000"


@pytest.fixture(scope="module", params=FLOWS)
def wing(request, module_steadfast):
    """On a grid whose sizes do not halve."""
    flow, reynolds, topology = FLOWS[request.param]
    return flow, reynolds, module_steadfast.run(
        f"--mesh.airfoil naca2412 --mesh.size 62x28 --mesh.farfield 20 --mesh.topology {topology}", flow,
        f"--flow.reynolds {reynolds} --flow.alpha 2")


@pytest.mark.parametrize("reindex, scale, turn, mirror", [
    (np.fliplr, 1000, 0, 1), (np.flipud, 1e-3, 90, 1), (np.transpose, 1, -150, -1), (np.rot90, 25.4, 37, -1)])
def test_forces_do_not_depend_on_indexing_unit_orientation_or_handedness(steadfast, wing, reindex, scale, turn, mirror):
    flow, reynolds, original = wing

    def moved(point):
        return scale * np.exp(1j * np.radians(turn)) * (point.real + 3 + 1j * mirror * (point.imag - 1))

    grid = write_grid(steadfast.folder / "moved.xyz", moved(reindex(nodes_of(original))))
    result = steadfast.run("--mesh.file", grid, flow, "--flow.reynolds", reynolds / scale, "--flow.alpha",
                           turn + 2 * mirror)
    expected = {name: value * (mirror if name in ("cl", "cm") else 1) for name, value in original.forces.items()}
    assert result.forces == approx(expected, abs=1e-7)
    for column in ("cp", "cf", "yplus"):
        assert np.sort(result.surface[column]) == approx(np.sort(original.surface[column]), abs=1e-5)


def test_the_surface_file_integrates_to_the_forces(wing):
    result = wing[2]
    surface, wall = result.surface, nodes_of(result)[0]
    centres = surface["x"] + 1j * surface["y"]
    first = abs((wall[1:] + wall[:-1]) / 2 - centres[0]).argmin()
    edges = np.diff(wall)[first:first + len(centres)]  # clockwise
    stream = np.exp(1j * np.radians(2))
    options = result.summary["options"]
    chord, pivot = options["reference.length"], options["reference.x"] + 1j * options["reference.y"]
    pressure = -1j * edges * surface["cp"] / chord
    # The attached flow parts at a node near the highest pressure.
    peak = surface["cp"].argmax()
    frictions = [edges * np.where(np.arange(len(edges)) < front, -1, 1) * surface["cf"] / chord
                 for front in range(peak - 1, peak + 3)]
    friction = min(frictions, key=lambda forces: abs((forces.sum() / stream).real - result.forces["cd_viscous"]))
    assert (pressure.sum() / stream).real == approx(result.forces["cd_pressure"], abs=1e-8)
    assert (friction.sum() / stream).real == approx(result.forces["cd_viscous"], abs=1e-8)
    assert ((pressure + friction).sum() / stream).imag == approx(result.forces["cl"], abs=1e-8)
    moment = -(np.conj(centres - pivot) * (pressure + friction)).sum().imag / chord
    assert moment == approx(result.forces["cm"], abs=1e-8)


def test_the_surface_file_is_the_same_on_three_ranks(steadfast, wing):
    flow, reynolds, original = wing
    grid = write_grid(steadfast.folder / "wing.xyz", nodes_of(original))
    surface = steadfast.run("--mesh.file", grid, flow, f"--flow.reynolds {reynolds} --flow.alpha 2", ranks=3).surface
    for column in ("x", "y", "cp", "cf", "yplus"):
        assert surface[column] == approx(original.surface[column], abs=1e-5)


@pytest.mark.parametrize("flow", ["--flow.mach 0.8", LAMINAR,
                                  "--flow.fluid incompressible --flow.model spalart-allmaras --flow.reynolds 1e6"])
def test_half_a_symmetric_body_has_half_the_drag(steadfast, flow):
    whole = steadfast.run("--mesh.airfoil naca0012 --mesh.topology o --mesh.size 65x33 --mesh.farfield 20", flow)
    grid = write_grid(steadfast.folder / "half.xyz", nodes_of(whole)[:, 32:])
    half = steadfast.run("--mesh.file", grid, flow, "--boundary.imin symmetry --boundary.imax symmetry",
                         "--boundary.jmin wall --boundary.jmax farfield")
    assert 2 * half.forces["cd"] == approx(whole.forces["cd"], abs=1e-8)


def test_auto_and_newton_agree_in_lift_on_one_to_five_ranks(steadfast, shared):
    lifts = [steadfast.run("--mesh.file", shared / "grids/n0012_113-33.p2dfmt", LAMINAR,
                           f"--flow.alpha 2 --solver.method {method} --solver.tolerance 1e-11",
                           ranks=ranks).forces["cl"]
             for method in ("auto", "newton") for ranks in range(1, 6)]
    assert np.ptp(lifts) < 1e-7
