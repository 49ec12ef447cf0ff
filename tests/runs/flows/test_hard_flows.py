"""What `auto` does before it gives up, and what a failure says."""
import numpy as np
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


def steps_on_all_grids(result):
    return len(result.table("history.csv")["level"])


def nozzle(total_pressure, outlet):
    return (f"--mesh.shape nozzle --boundary.imin 'inflow total-pressure={total_pressure} total-temperature=1' "
            f"--boundary.imax 'outflow {outlet}'")


def test_a_shock_finds_its_place_at_first_order(steadfast):
    steadfast.run(nozzle(1.631, "pressure=1"), "--mesh.area-ratio 9.52 --flow.mach 0.3 --solver.max-iterations 60")


def test_a_slow_flow_starts_damped(steadfast):
    result = steadfast.run("--mesh.airfoil naca0010 --mesh.size 129x33 --flow.mach 0.0206 --flow.alpha 11.77")
    assert steps_on_all_grids(result) < 80


def test_a_mass_flow_near_choking_is_approached_from_below(steadfast):
    steadfast.run(nozzle(1, "mass-flow=0.955"), "--mesh.size 65x13 --mesh.area-ratio 8 --flow.mach 0.3")


def test_free_fronts_start_from_turbulent_layers(steadfast):
    steadfast.run("--mesh.airfoil naca4412 --mesh.size 193x49 --flow.model spalart-allmaras --flow.transition free",
                  "--flow.mach 0.15 --flow.reynolds 1e6 --flow.alpha 6 --solver.max-iterations 20")


def test_a_front_on_a_hot_wall_gets_a_stronger_solver_and_is_followed_until_it_rests(steadfast):
    result = steadfast.run("--mesh.shape plate --mesh.size 69x49 --flow.model spalart-allmaras --flow.mach 4",
                           "--flow.reynolds 1e7 --solver.sequencing false")
    assert "a stronger one takes over" in result.stdout


def test_the_turbulence_of_a_jet_does_not_drain_away_beside_its_backflow(steadfast):
    result = steadfast.run(nozzle(1.893, "pressure=0.6"), "--mesh.size 65x33 --mesh.area-ratio 4 --mesh.length 6",
                           "--flow.model spalart-allmaras --flow.mach 1 --flow.reynolds 1.8e6")
    u, nu_tilde = result.solution["u"], result.solution["nu_tilde"]
    edge = np.flatnonzero(u[:, -1] < 0)[0]
    assert nu_tilde[edge, -1] == pytest.approx(nu_tilde[edge, -2], rel=0.2)
