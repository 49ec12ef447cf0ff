"""The command stability, against exact modes and against runs in time."""
import os
import shutil

import numpy as np
import pytest
import steadfast as package
from conftest import contents
from grids import write_grid
from pytest import approx

LAMINAR = "--flow.fluid incompressible --flow.model laminar"
CYLINDER = f"--mesh.shape cylinder --mesh.size 49x33 --mesh.farfield 20 {LAMINAR}"
needs_slepc = pytest.mark.skipif("STEADFAST_WITHOUT_SLEPC" in os.environ, reason="this build has no SLEPc")


def rate_and_frequency(values, interval):
    """Of the one oscillation in evenly spaced values, by Prony's method."""
    changes = np.diff(values)
    a, b = np.linalg.lstsq(np.column_stack([changes[1:-1], changes[:-2]]), changes[2:], rcond=None)[0]
    exponent = np.log(np.roots([1, -a, -b])[0]) / interval
    return exponent.real, abs(exponent.imag)


@pytest.fixture(scope="module")
def wake(module_steadfast):
    return module_steadfast("stability", CYLINDER, "--flow.reynolds 80 --stability.max-omega 3")


@needs_slepc
def test_a_run_in_time_grows_as_the_leading_mode_does(wake, steadfast):
    spectrum = wake.json("stability.json")
    assert spectrum["stable"] is False and "UNSTABLE" in wake.stdout and spectrum["omega_range"][1] >= 3
    assert np.all(np.diff([mode["growth"] for mode in spectrum["modes"]]) <= 0)
    marched = steadfast.run(CYLINDER, "--flow.reynolds 80 --flow.alpha 1e-3 --time.step 0.1 --time.steps 600",
                            "--time.order 2 --solver.start", wake.directory / "solution.h5")
    growth, omega = rate_and_frequency(marched.history["cl"][400::15], 1.5)
    # The steps in time have an error of (0.1 omega)^2 / 3 in omega.
    assert growth == approx(spectrum["modes"][0]["growth"], rel=0.02)
    assert omega == approx(spectrum["modes"][0]["omega"], rel=0.005)


@needs_slepc
def test_the_modes_are_drawn(wake):
    run = package.read(wake.directory)
    assert "UNSTABLE" in run.plot("spectrum")._suptitle.get_text()
    assert run.plot("mode-1").axes[0].get_xlim()[1] > 4


@needs_slepc
def test_the_modes_of_couette_flow_are_sines_in_the_units_of_the_reference_length(steadfast):
    nodes = np.linspace(0, 0.1, 5) + 1j * np.linspace(0, 2, 41)[:, None]
    grid = write_grid(steadfast.folder / "gap.xyz", nodes[:21], nodes[20:])
    result = steadfast("stability", LAMINAR, "--flow.reynolds 10 --reference.length 2 --mesh.merge false --mesh.file",
                       grid, *(f"--boundary.{block}.{side} periodic" for block in "12" for side in ("imin", "imax")),
                       "--boundary.1.jmin wall --boundary.2.jmax 'wall speed=1'", ranks=2)
    spectrum = result.json("stability.json")
    assert spectrum["stable"] is True
    for number, mode in enumerate(spectrum["modes"][:3], 1):
        assert mode == approx({"growth": -(number * np.pi)**2 / 20, "omega": 0}, rel=0.01, abs=1e-9)


@needs_slepc
def test_the_point_vortex_takes_part_in_a_gas_that_settles_as_its_leading_mode_says(steadfast):
    """The vortex changes this rate by 15%."""
    case = ("--mesh.shape cylinder --mesh.size 33x21 --mesh.farfield 4 --flow.mach 0.4 --scheme.point-vortex "
            "--flow.model laminar --flow.reynolds 100 --scheme.limiter supersonic")
    steady = steadfast("stability", case, "--stability.max-omega 3")
    mode = steady.json("stability.json")["modes"][0]
    marched = steadfast.run(case, "--flow.alpha 1e-4 --time.step 0.25 --time.steps 500 --time.order 2",
                            "--solver.method beam-warming --solver.start", steady.directory / "solution.h5")
    found = rate_and_frequency(marched.history["cl"][330::15], 15 * 0.25 * 0.4)
    assert found == approx((mode["growth"], mode["omega"]), rel=0.02)


@needs_slepc
def test_a_flow_that_has_not_converged_has_no_modes_and_a_search_that_was_stopped_no_verdict(steadfast):
    stopped = steadfast("stability", CYLINDER, "--flow.reynolds 80 --solver.max-iterations 1", expect=3)
    assert not list(stopped.directory.glob("stability.*"))
    running = steadfast.start("stability", CYLINDER, "--flow.reynolds 20 --stability.max-omega 1e9")
    running.wait_for("summary.json")
    running.process.terminate()
    assert running.finish(3).json("stability.json")["stable"] is None


@needs_slepc
def test_a_search_that_is_stopped_leaves_the_verdict_of_an_earlier_one(wake, steadfast):
    before = contents(shutil.copytree(wake.directory, steadfast.folder / "again"))
    case = f"{CYLINDER} --flow.reynolds 80 --stability.max-omega 1e9"
    stopped = steadfast("stability", case, "--solver.max-seconds 1e-6", out="again", expect=3)
    assert contents(stopped.directory) == before
    running = steadfast.start("stability", case, out="again")
    next(line for line in running.process.stdout if "seeking" in line)
    running.process.terminate()
    after = contents(running.finish(3).directory)
    assert all(after[name] == before[name] for name in ("stability.json", "stability.h5"))
    for _ in range(2):
        steadfast("stability", CYLINDER, "--flow.reynolds 40 --stability.max-omega 0.01", out="again", expect=3)
        assert contents(stopped.directory / "earlier")["stability.h5"] == before["stability.h5"]


@needs_slepc
@pytest.mark.parametrize("words, doubt", [
    ("--mesh.shape sphere --flow.reynolds 300", "axisymmetric"),
    ("--mesh.shape cylinder --flow.reynolds 20 -stability_eps_ncv 30", "weakened"),
    ("--mesh.shape cylinder --flow.reynolds 40 --stability.max-omega 0.01", "would shed")])
def test_a_search_that_cannot_see_the_modes_that_matter_has_no_verdict(steadfast, words, doubt):
    spectrum = steadfast("stability", LAMINAR, "--mesh.size 33x21", words, expect=3).json("stability.json")
    assert spectrum["stable"] is None and doubt in spectrum["doubt"]


@needs_slepc
def test_a_tighter_tolerance_for_slepc_does_not_hide_a_growing_mode(steadfast):
    result = steadfast("stability", LAMINAR, "--mesh.shape cylinder --mesh.size 65x49 --flow.reynolds 60",
                       "--stability.max-omega 3 -stability_eps_ncv 30 -stability_eps_tol 1e-12")
    spectrum = result.json("stability.json")
    assert spectrum["stable"] is False and spectrum["modes"][0]["omega"] == approx(0.75, rel=0.05)


@pytest.mark.parametrize("command", ["gradient", pytest.param("stability", marks=needs_slepc)])
def test_a_loose_tolerance_is_refused(steadfast, command):
    refused = steadfast(command, CYLINDER, "--flow.reynolds 55 --solver.tolerance 0.1", expect=2)
    assert "solver.tolerance" in refused.errors[0]


@pytest.mark.parametrize("case, warns", [
    (f"{CYLINDER} --flow.reynolds 80", True), (f"{CYLINDER} --flow.reynolds 20", False),
    ("--mesh.airfoil naca0012 --mesh.size 65x25 --flow.model spalart-allmaras --flow.reynolds 1e6 --flow.mach 0.2 "
     "--flow.alpha 8", False)])
def test_a_run_with_much_separated_flow_names_the_command(steadfast, case, warns):
    assert any("steadfast stability" in warning for warning in steadfast.run(case).summary["warnings"]) == warns
