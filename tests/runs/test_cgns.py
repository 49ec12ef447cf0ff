"""solution.cgns follows the SIDS, the standard of CGNS, and serves as a grid with its conditions."""
import shutil
import subprocess

import h5py
import numpy as np
import pytest

from conftest import ROOT

ONE_STEP = "--output.cgns --solver.method runge-kutta --solver.sequencing false --solver.max-iterations 1"
CASES = {path.stem: [path] for path in sorted((ROOT / "options").glob("*.ini"))
         if not path.stem.endswith(("gradient", "optimize", "stability"))} | {
    "turbulent-pipe": [ROOT / "options/channel-turbulent.ini", "--flow.geometry axisymmetric --boundary.jmin axis"],
    "two-walls": ["--mesh.shape bump --flow.mach 0.5 --flow.model laminar --flow.reynolds 100 --boundary.jmin",
                  "'wall 1:9 temperature=1.5, wall 9:17 heat-flux=0.001 speed=-0.5, wall'"]}
NOZZLE = ROOT / "options/nozzle.ini"


@pytest.fixture(scope="module", params=CASES)
def written(module_steadfast, request):
    return module_steadfast.run(*CASES[request.param], ONE_STEP, expect=3)


@pytest.mark.skipif(not shutil.which("cgnscheck"), reason="cgnscheck is absent")
def test_cgnscheck_finds_nothing(written):
    report = subprocess.run(["cgnscheck", "-w3", written.directory / "solution.cgns"], capture_output=True, text=True)
    assert "checking complete" in report.stdout
    assert "WARNING" not in report.stdout and "ERROR" not in report.stdout and not report.stderr


def test_the_file_as_a_grid_gives_the_same_flow(steadfast, written):
    options = written.summary["options"]
    flow = [f"--{key}={str(value).lower()}" for key, value in options.items()
            if key.startswith(("flow.", "scheme.", "turbulence.", "runge-kutta.")) and key != "flow.geometry"]
    again = steadfast.run("--mesh.file", written.directory / "solution.cgns", *flow, ONE_STEP, expect=3)
    assert "is taken as" not in again.stdout and "left out" not in again.stdout
    for found, expected in zip(again.blocks, written.blocks, strict=True):
        for name, values in expected.items():
            np.testing.assert_allclose(found[name], values, rtol=1e-9, atol=1e-12, err_msg=name)


def arrays_of(result, node):
    """CGNS keeps the values of a node in a dataset named ' data'."""
    with h5py.File(result.directory / "solution.cgns") as file:
        return {name: child[" data"][()] for name, child in file[f"Base/{node}"].items() if name[0] != " "}


@pytest.mark.parametrize("fluid, speed", [("--flow.mach 0.3", 0.3), ("--flow.fluid incompressible", 1)])
def test_viscosities_have_the_scales_of_density_velocity_and_length(steadfast, fluid, speed):
    result = steadfast.run("--mesh.airfoil naca0012 --mesh.size 65x33 --flow.model spalart-allmaras", fluid,
                           "--flow.reynolds 1e6", ONE_STEP, expect=3)
    state, field = arrays_of(result, "ReferenceState"), arrays_of(result, "Zone/FlowSolution")
    assert state["VelocityMagnitude"] == speed
    assert state["Density"] * speed * state["Reynolds_Length"] / state["ViscosityMolecular"] == pytest.approx(1e6)
    # Far from the body nu-tilde is 3 nu, and then the eddy viscosity is 0.210438 mu (Turbulence Modeling Resource).
    far = (-1, 32)
    assert field["VelocityX"][far] == pytest.approx(speed, rel=1e-3)
    assert field["TurbulentSANuTilde"][far] == pytest.approx(3 * speed / 1e6, rel=1e-3)
    assert field["ViscosityEddy"][far] == pytest.approx(0.210438 * speed / 1e6, rel=1e-3)


def test_variables_without_a_standard_name_stand_beside_the_flow_solution(steadfast):
    result = steadfast.run(ROOT / "options/naca0012-transition.ini", "--mesh.size 33x81", ONE_STEP, expect=3)
    arrays = arrays_of(result, "Zone/ModelVariables")
    assert np.ptp(arrays["LogIntermittency"]) > 0
    assert (arrays["LogIntermittency"] == result.solution["log_intermittency"]).all()
    assert (arrays["AmplificationFactor"] == result.solution["amplification"]).all()


def conditions_read_from(steadfast, result, *options):
    return " ".join(steadfast("mesh", "--mesh.file", result.directory / "solution.cgns", *options).stdout.split())


def test_the_values_of_another_fluid_are_refused(steadfast):
    grid = steadfast.run(NOZZLE, ONE_STEP, expect=3).directory / "solution.cgns"
    assert "another fluid" in steadfast("mesh", "--flow.fluid incompressible --mesh.file", grid, expect=2).errors[0]


def test_a_side_whose_profile_was_in_a_file_needs_its_key(steadfast):
    (steadfast.folder / "inlet.csv").write_text("y,total-pressure\n0,1\n1.5,1.01\n")
    inlet = "--boundary.imin 'inflow file=inlet.csv'"
    result = steadfast.run(NOZZLE, ONE_STEP, inlet, expect=3)
    assert "boundary.imin" in steadfast("mesh", "--mesh.file", result.directory / "solution.cgns", expect=2).errors[0]
    assert "imax: outflow 1:33 pressure=0.75" in conditions_read_from(steadfast, result, inlet)
