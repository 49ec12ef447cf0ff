"""The methods of Riggins and of Nachtigal and Semeraro are ways to one steady state."""
import re
import subprocess

import numpy as np
import pytest

from conftest import cached

METHODS = ["newton", "newton-krylov", "qmr", "beam-warming", "line-gauss-seidel", "hybrid", "multigrid"]
CAVITY = "--mesh.shape cavity --mesh.size 29x29 --flow.fluid incompressible --flow.model laminar --flow.reynolds 100"
TURBULENT = "--mesh.shape plate --mesh.size 33x33 --flow.model spalart-allmaras --flow.mach 0.3 --flow.reynolds 1e6"


@pytest.fixture(scope="module")
def bump(root):
    return [root / "options/bump-transonic.ini", "--mesh.size 49x25"]


@pytest.fixture(scope="module")
def reference(module_steadfast, bump):
    return module_steadfast.run(*bump, "--solver.method newton --newton.reuse 0 --solver.tolerance 1e-12")


@pytest.fixture(scope="module")
def small_reference(module_steadfast, bump):
    return module_steadfast.run(*bump, "--mesh.size 33x17 --solver.method newton --solver.tolerance 1e-12")


def assert_same_flow(result, reference):
    assert result.summary["residual"] <= 1e-10
    assert result.forces["cd"] == pytest.approx(reference.forces["cd"], abs=1e-7)
    assert result.surface["cp"] == pytest.approx(reference.surface["cp"], abs=1e-6)


@pytest.mark.parametrize("ranks", [1, 2])
@pytest.mark.parametrize("method", METHODS)
def test_every_method_finds_the_same_transonic_flow(steadfast, bump, reference, method, ranks):
    assert_same_flow(steadfast.run(*bump, "--solver.method", method, ranks=ranks), reference)


def test_every_method_finds_the_same_flow_with_hllc(steadfast):
    case = "--mesh.shape bump --mesh.size 25x13 --flow.mach 0.85 --scheme.flux hllc"
    expected = steadfast.run(case)
    for method in [*METHODS, "runge-kutta"]:
        assert_same_flow(steadfast.run(case, "--solver.method", method), expected)


@pytest.mark.parametrize("options", [
    "newton --newton.lu band -ksp_type preonly",
    "newton --newton.lu mumps --newton.ordering minimum-degree",
    "newton -pc_type linegs",
    "newton-krylov -pc_type beamwarming",
    "newton-krylov -pc_type asm -pc_asm_blocks 3 -sub_pc_type bandlu",
    "newton-krylov --newton-krylov.subdomains sparse",
    "qmr --qmr.variant qmrcgs -pc_type ilu",
    "line-gauss-seidel --line-gauss-seidel.pentadiagonal true",
    "multigrid --multigrid.cycle w --multigrid.coarsest direct",
    "multigrid --multigrid.smoother beam-warming",
    "multigrid --multigrid.smoother runge-kutta",
])
def test_the_choices_within_a_method_leave_the_flow_alone(steadfast, bump, small_reference, options):
    result = steadfast.run(*bump, "--mesh.size 33x17 --solver.method", options)
    assert_same_flow(result, small_reference)
    assert "unused" not in result.stdout + result.stderr


@pytest.mark.parametrize("case", [CAVITY, TURBULENT], ids=["closed cavity", "turbulent plate"])
def test_the_methods_agree_in_other_fluids_and_models(steadfast, case):
    first, *others = [steadfast.run(case, "--solver.method", method).solution for method in METHODS]
    for solution in others:
        for name in ("u", "pressure"):
            assert solution[name] == pytest.approx(first[name], abs=1e-6)


@pytest.mark.parametrize("method, cfl", [("beam-warming", 100), ("line-gauss-seidel", 1e5)])
def test_a_march_backs_off_from_an_unstable_cfl_number(steadfast, root, method, cfl):
    result = steadfast.run(root / "options/bump-supersonic.ini", "--mesh.size 41x21 --line-gauss-seidel.max-cfl 1e5",
                           f"--solver.method {method} --{method}.cfl {cfl}")
    assert float(re.findall(r"^ +0 .* (\S+) +1 +\S+$", result.stdout, re.MULTILINE)[-1]) < cfl


def test_newton_reuses_its_factors_unless_told_how_often_to_make_them(steadfast, bump, reference):
    assert reference.summary["work"]["factorizations"] == reference.summary["iterations"]
    free = steadfast.run(*bump, "--solver.method newton").summary
    assert free["work"]["factorizations"] <= free["iterations"] / 2
    fixed = steadfast.run(*bump, "--solver.method newton --newton.reuse 1").summary
    assert fixed["work"]["factorizations"] == np.ceil(fixed["iterations"] / 2)


def test_newton_needs_no_more_factorisations_than_riggins_at_most(steadfast, root):
    result = steadfast.run(root / "options/naca0012-laminar.ini", "--mesh.shape half-airfoil --mesh.size 81x45",
                           "--solver.method newton --flow.mach 0.8 --flow.reynolds 10000")
    assert result.summary["work"]["factorizations"] <= 4  # his table 4


def test_hybrid_ends_the_shock_interaction_on_one_or_two_factorisations(steadfast, root):
    result = steadfast.run(root / "options/shock-boundary-layer.ini", "--mesh.size 31x57 --solver.method hybrid")
    assert result.summary["work"]["factorizations"] in (1, 2)


def test_the_shock_separates_the_boundary_layer_where_hakkinen_saw_it(steadfast, root):
    surface = steadfast.run(root / "options/shock-boundary-layer.ini").surface
    separated = surface["x"][surface["cf"] < 0]
    # NASA Memo 2-18-59W, figure 6b: from 1.70 to 2.20 inches, with the shock at 1.96. Computed bubbles are longer.
    assert (separated.min(), separated.max()) == pytest.approx((1.70 / 1.96, 2.20 / 1.96), abs=0.15)


def test_multigrid_takes_less_than_half_the_steps_of_its_smoother(steadfast, root):
    cycles, alone = (steadfast.run(root / "options/bump-transonic.ini", "--solver.method", method).summary
                     for method in ("multigrid", "line-gauss-seidel"))
    assert cycles["iterations"] * cycles["options"]["multigrid.steps"] < alone["iterations"] / 2


def test_mumps_goes_on_when_its_workspace_was_too_small(steadfast, bump, reference):
    result = steadfast.run(*bump, "--solver.method newton --newton.lu mumps -mat_mumps_icntl_14 -60",
                           "-ksp_view ::ascii_info_detail")
    assert_same_flow(result, reference)
    assert int(re.findall(r"ICNTL\(14\).*: +(-?\d+)", result.stdout)[-1]) > 0


@pytest.mark.parametrize("options", ["newton", "hybrid", "newton-krylov -pc_type bandlu"])
def test_factors_that_cannot_fit_are_refused_with_a_way_out(steadfast, bump, options):
    result = steadfast.run(*bump, "--newton.memory 0.001 --solver.method", options, expect=2)
    assert re.search(r"needs about [\d.]+ GB.*newton-krylov would need", result.errors[0])
    assert not (result.directory / "summary.json").exists()


# A processor whose only work is LAPACK's banded elimination, at a tick for each thousand operations.
COUNTING_CLOCK = """
#define _GNU_SOURCE
#include <dlfcn.h>
#include <time.h>

static double operations;
clock_t clock(void) { return operations / 1000; }

void dgbtrf_(int* m, int* n, int* kl, int* ku, double* band, int* leading, int* pivots, int* info) {
  for (int left = 0; left < *n; ++left) operations += 2.0 * (left < *kl ? left : *kl) * (left < *ku ? left : *ku);
  ((typeof(&dgbtrf_))dlsym(RTLD_NEXT, "dgbtrf_"))(m, n, kl, ku, band, leading, pivots, info);
}
"""


@pytest.mark.parametrize("ni, nj", [(65, 33), (85, 41)])
def test_the_cost_model_predicts_the_banded_factorisation(steadfast, root, tmp_path, monkeypatch, ni, nj):
    subprocess.run([cached("CMAKE_C_COMPILER"), "-shared", "-fPIC", "-x", "c", "-", "-o", tmp_path / "clock.so"],
                   input=COUNTING_CLOCK, text=True, check=True)
    monkeypatch.setenv("LD_PRELOAD", "./clock.so")
    text = steadfast("cost", root / "options/bump-transonic.ini", f"--measure 1 --mesh.size {ni}x{nj}").stdout
    # Four unknowns in a cell, and a stencil that reaches two lines away.
    assert f"order {4 * (ni - 1) * (nj - 1)}, half width {8 * (nj - 1) + 3}" in text
    predicted, measured = map(float, re.findall(r"(?:banded|measured) factorisation: (\S+) s", text))
    assert measured > 0 and predicted == pytest.approx(measured, rel=0.02)  # each is printed with three digits


@pytest.mark.parametrize("mach", [2.9, 3])
def test_a_multigrid_run_that_diverges_saves_the_state_of_its_last_cycle(steadfast, mach):
    case = f"--mesh.airfoil naca0012 --mesh.size 65x17 --flow.mach {mach}"
    result = steadfast.run(case, "--solver.method multigrid --multigrid.smoother beam-warming", expect=4)
    assert (result.solution["pressure"] > 0).all()
    again = steadfast.run(case, "--solver.max-iterations 1 --solver.start", result.directory / "solution.h5", expect=3)
    assert again.history["cd"][0] == pytest.approx(result.history["cd"][-1], rel=1e-8)
