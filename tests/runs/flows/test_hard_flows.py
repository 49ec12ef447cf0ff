"""What `auto` does before it gives up, and what a failure says."""
import pytest


def test_a_cavity_that_diverges_on_coarse_grids_converges_on_its_own(steadfast, root):
    result = steadfast.run(root / "options/cavity.ini", "--mesh.size 97x97 --flow.reynolds 10000")
    assert result.summary["iterations"] < 60


def test_a_run_that_stalls_starts_again_by_continuation_and_ends_on_its_own_residual(steadfast, root):
    case = f"{root / 'options/cavity.ini'} --mesh.size 65x65 --flow.reynolds 6000"
    direct = steadfast.run(case, "--solver.sequencing false --solver.method newton-krylov", expect=3)
    assert "solver.method = auto" in direct.summary["reason"]
    result = steadfast.run(case, "--solver.sequencing false")
    assert "starts again from an easier flow" in result.stdout
    again = steadfast.run(case, "--solver.method newton --solver.start", result.directory / "solution.h5")
    assert again.summary["iterations"] == 0


@pytest.mark.parametrize("options", ["-snes_linesearch_type basic", "-snes_linesearch_type l2",
                                     "-snes_linesearch_type bt", "-snes_type newtontr",
                                     "-snes_type ngmres -npc_snes_type newtonls"])
def test_a_line_search_or_a_snes_of_the_users_keeps_the_limits_on_a_correction(steadfast, options):
    case = "--mesh.airfoil naca0012 --mesh.size 65x17 --flow.mach 0.85 --flow.alpha 2 --solver.sequencing false"
    result = steadfast.run(case, options)
    assert result.forces["cd"] == pytest.approx(steadfast.run(case).forces["cd"], rel=1e-7)


def test_anderson_mixing_keeps_the_cfl_number_that_its_march_has_lowered(steadfast, root):
    result = steadfast.run(root / "options/bump-supersonic.ini", "--mesh.size 41x21 --solver.method beam-warming",
                           "--beam-warming.cfl 100 --solver.accelerator anderson")
    assert result.summary["converged"]


def test_explicit_steps_never_leave_a_state_without_pressure(steadfast):
    result = steadfast.run("--mesh.shape cylinder --mesh.size 33x17 --flow.mach 12 --solver.method runge-kutta",
                           "--scheme.flux central --runge-kutta.cfl 2.8 --solver.max-iterations 300", expect=4)
    assert "left no valid state" in result.summary["reason"]
    assert result.solution["pressure"].min() > 0 and result.solution["density"].min() > 0
