"""Runge-Kutta marching and the accelerators. Costs are counted in steps and residuals, which do not vary."""
import pytest
from pytest import approx

MARCH = "--solver.method runge-kutta"
BUMP = "--mesh.shape bump --mesh.size 25x9"
CAVITY = "--mesh.shape cavity --mesh.size 17x17 --flow.fluid incompressible --flow.model laminar --flow.reynolds 100"
TURBULENT = "--mesh.shape channel --mesh.size 13x17 --flow.model spalart-allmaras --flow.reynolds 1e4"

accelerators = pytest.mark.parametrize("accelerator", ["dmr", "sbmr", "line-sbmr"])


def steps(result):
    return result.summary["iterations"]


def assert_same_flow(result, expected):
    for name in ("u", "v", "pressure"):
        assert result.solution[name] == approx(expected.solution[name], abs=1e-6)


@pytest.mark.parametrize("case", [
    f"{BUMP} --flow.mach 1.6 --scheme.flux roe", f"{BUMP} --flow.mach 0.3 --scheme.flux van-leer",
    f"{BUMP} --flow.mach 0.85 --scheme.flux central", f"{BUMP} --flow.mach 0.5 --scheme.kappa -1",
    f"{CAVITY} --runge-kutta.beta 4", f"{CAVITY} --scheme.flux central --runge-kutta.freeze true",
    f"{TURBULENT} --flow.mach 0.5", f"{TURBULENT} --flow.fluid incompressible --runge-kutta.tss 0.8"])
def test_runge_kutta_reaches_newtons_answer_at_its_default_cfl_number(steadfast, case):
    assert_same_flow(steadfast.run(case, MARCH), steadfast.run(case))


def test_the_march_runs_on_ts_and_takes_its_options(steadfast):
    assert "jameson4" in steadfast.run(CAVITY, MARCH, "-ts_view").stdout
    assert steps(steadfast.run(CAVITY, MARCH, "-ts_max_steps 7", expect=3)) == 7


def test_a_cfl_number_beyond_the_limit_diverges_and_names_the_cell(steadfast):
    result = steadfast.run(BUMP, MARCH, "--flow.mach 0.5 --runge-kutta.cfl 6", expect=4)
    assert "cell (" in result.summary["reason"] and not result.summary["converged"]


def test_a_start_that_is_too_violent_is_made_again_gently(steadfast, root):
    case = (root / "options/hiemenz.ini", "--mesh.size 41x41")
    assert_same_flow(steadfast.run(*case, MARCH), steadfast.run(*case))


def test_smoothing_makes_that_cfl_number_stable_and_saves_steps(steadfast):
    case = f"{BUMP} {MARCH} --flow.mach 0.5 --scheme.flux central"
    assert steps(steadfast.run(case, "--runge-kutta.cfl 6 --runge-kutta.smoothing 1.5")) < steps(steadfast.run(case))


def test_smoothing_is_stable_where_neighbouring_cells_take_very_different_steps(steadfast):
    case = "--mesh.airfoil naca0012 --mesh.size 49x13 --flow.mach 0.8 --flow.alpha 1.25"
    assert_same_flow(steadfast.run(case, MARCH, "--runge-kutta.smoothing 2"), steadfast.run(case))


def test_an_upwind_flux_takes_its_own_cfl_number_in_place_of_the_central_ones(steadfast):
    result = steadfast.run(CAVITY, MARCH, "--runge-kutta.cfl 2.8")
    assert "suits the central flux" in result.stdout and result.summary["options"]["runge-kutta.cfl"] < 1.75


def test_time_step_scaling_saves_most_steps_on_a_clustered_grid(steadfast, root):
    case = (root / "options/channel-laminar.ini", MARCH, "--mesh.size 21x41 --solver.tolerance 1e-6")
    scaled = steps(steadfast.run(*case))
    steadfast.run(*case, "--runge-kutta.tss 0 --solver.max-iterations", 2 * scaled, expect=3)


@pytest.mark.parametrize("example, options, share", [
    ("hiemenz", "", 0.4), ("cylinder-euler", "", 0.4), ("cascade", "", 0.3), ("cascade", "--flow.alpha 10", 0.65),
    ("cylinder-viscous", "", 0.8), ("cavity", "", 0.8)])
def test_dmr_saves_the_share_of_the_work_that_its_papers_report(steadfast, root, example, options, share):
    case = (root / f"options/{example}.ini", options, MARCH, "--solver.tolerance 1e-8")
    plain, accelerated = steadfast.run(*case), steadfast.run(*case, "--solver.accelerator dmr")
    assert accelerated.summary["work"]["residuals"] < share * plain.summary["work"]["residuals"]
    assert accelerated.forces["cd"] == approx(plain.forces["cd"], abs=1e-5)


def test_the_papers_own_form_of_dmr_saves_the_steps_that_they_report_on_hiemenz_flow(steadfast, root):
    case = (root / "options/hiemenz.ini", MARCH, "--solver.tolerance 1e-8")
    paper = "--solver.accelerator dmr --dmr.consecutive true --dmr.period 10 --dmr.depth 3"
    assert steps(steadfast.run(*case, paper)) < 0.4 * steps(steadfast.run(*case))


def test_line_sbmr_beats_sbmr_which_beats_the_plain_march_in_the_channel(steadfast, root):
    case = (root / "options/channel-laminar.ini", MARCH, "--solver.tolerance 1e-6 --solver.accelerator")
    lines, whole, plain = (steadfast.run(*case, name).summary["work"]["residuals"]
                           for name in ("line-sbmr", "sbmr", "none"))
    assert lines < whole < plain


@pytest.mark.parametrize("accelerator", ["dmr", "sbmr", "line-sbmr", "anderson"])
@pytest.mark.parametrize("method", ["runge-kutta", "beam-warming", "line-gauss-seidel"])
def test_an_accelerated_march_reaches_newtons_answer_in_turbulent_flow(steadfast, method, accelerator):
    case = f"{TURBULENT} --flow.fluid incompressible"
    assert_same_flow(steadfast.run(case, f"--solver.method {method} --solver.accelerator {accelerator}"),
                     steadfast.run(case))


@accelerators
def test_three_ranks_take_the_steps_of_one(steadfast, root, accelerator):
    case = (root / "options/cascade.ini", MARCH, "--flow.alpha 10 --runge-kutta.tss 0.8 --solver.max-iterations 300",
            "--solver.accelerator", accelerator)
    one, three = (steadfast.run(*case, ranks=ranks, expect=3).history["residual"] for ranks in (1, 3))
    assert three == approx(one, rel=1e-3)


@accelerators
@pytest.mark.parametrize("case", ["--mesh.shape wedge --mesh.size 33x25 --flow.mach 2", f"{BUMP} --flow.mach 0.85"])
def test_no_accelerator_adds_a_tenth_to_the_work_on_a_flow_with_shocks(steadfast, case, accelerator):
    plain, accelerated = (steadfast.run(case, MARCH, "--solver.accelerator", name) for name in ("none", accelerator))
    assert accelerated.summary["work"]["residuals"] < 1.1 * plain.summary["work"]["residuals"]


def test_newtons_method_says_that_it_has_no_use_for_an_accelerator(steadfast):
    assert "solver.accelerator has no effect" in steadfast.run(CAVITY, "--solver.accelerator dmr").stderr
