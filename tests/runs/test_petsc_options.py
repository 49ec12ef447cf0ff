"""Every PETSc option acts, is reported as unused, or is refused in plain words."""
import re

import pytest

BUMP = "--mesh.shape bump --mesh.size 13x7 --flow.mach 0.5 --solver.max-iterations 30"
IN_TIME = "--time.step 0.02 --time.steps 10 --time.order 2"


def types_of(steadfast, solver, *options):
    text = steadfast.run(BUMP, *options, "-help", expect=None).stdout
    types = re.search(rf"^ *-{solver}_type <.*\(one of\) ([^(]*)", text, re.MULTILINE)[1].split()
    assert len(types) > 10
    return types


def assert_clean_ending(result, option):
    assert result.code in (0, 2, 3, 4) and "PETSC ERROR" not in result.stdout + result.stderr, (option, result.stderr)
    assert len(result.errors) == (result.code != 0), (option, result.stderr)


@pytest.mark.parametrize("solver, ranks", [("ksp", 1), ("pc", 1), ("pc", 2), ("snes", 1)])
def test_no_type_of_solver_crashes_or_claims_a_false_convergence(steadfast, solver, ranks):
    drag = steadfast.run(BUMP).forces["cd"]
    for name in types_of(steadfast, solver):
        result = steadfast.run(BUMP, f"-{solver}_type {name}", ranks=ranks, expect=None)
        assert_clean_ending(result, name)
        if result.code == 0:
            assert result.forces["cd"] == pytest.approx(drag, abs=1e-9), name


def test_every_type_of_time_stepper_follows_the_flow_or_is_refused(steadfast):
    drag = steadfast.run(BUMP, IN_TIME).forces["cd"]
    for name in types_of(steadfast, "ts", IN_TIME):
        result = steadfast.run(BUMP, IN_TIME, f"-ts_type {name}", expect=None)
        assert_clean_ending(result, name)
        assert result.code == 2 or result.forces["cd"] == pytest.approx(drag, rel=0.03), name


@pytest.mark.parametrize("options, words", [
    ("-snes_grid_sequence 2", "use solver.sequencing"),
    ("-snes_type fas", "use solver.method multigrid"),
    ("-coarse_snes_type nasm", "-coarse_snes_type nasm"),
    ("-npc_snes_type nrichardson", "use solver.method hybrid"),
    ("-snes_mf -pc_type ilu", "use -snes_mf_operator"),
    ("-pc_type mg -pc_mg_galerkin none", "solver.method multigrid"),
    ("-pc_type mg -mg_levels_ksp_type nonesuch", "-mg_levels_ksp_type: this PETSc has no type 'nonesuch'"),
    ("-coarse_pc_type mg -coarse_pc_mg_levels 0", "at least 1"),
    ("-pc_type fieldsplit -pc_fieldsplit_0_fields 0 -pc_fieldsplit_1_fields 1,2", "hold every field"),
    ("--boundary.imax 'outflow mass-flow=2' -snes_fd_color", "add -snes_mf_operator"),
    ("-pc_type gamg -mat_type baij", "needs aij"),
    ("-pc_type ilu -mat_type sbaij", "aij or baij"),
    ("-pc_type lu -pc_factor_mat_solver_type nonesuch", "no such lu"),
    ("-snes_linesearch_damping 0", "not above 0"),
    ("--solver.method runge-kutta -ts_type bdf", "one of euler")])
def test_an_option_that_cannot_act_is_refused_before_the_solve(steadfast, options, words):
    result = steadfast.run(BUMP, "--mesh.size 33x17", options, expect=2)
    assert words in result.errors[0] and "residual" not in result.stdout


@pytest.mark.parametrize("options, unused", [
    ("--solver.method runge-kutta --solver.tolerance 0.5", "-ksp_type bcgs"),
    ("--solver.method runge-kutta --solver.tolerance 0.5", "-pc_type lu"),
    ("-pc_type linemg", "-mat_type aij"),
    ("-snes_type newtonls", "-snes_linesearch_atol 1"),
    ("--solver.method line-gauss-seidel --solver.tolerance 0.5 -pc_type ilu", "-pc_linegs_cfl 5")])
def test_an_option_that_has_no_effect_is_reported(steadfast, options, unused):
    assert steadfast.run(BUMP, options, unused).stderr == f"warning: unused PETSc option {unused.split()[0]}\n"


@pytest.mark.parametrize("snes", ["newtonls", "newtontr"])
@pytest.mark.parametrize("limit", ["-snes_stol 1e-3", "-snes_rtol 1e-3", "-snes_atol 1e-4", "-snes_max_it 3",
                                   "-snes_max_funcs 6", "-snes_max_linear_solve_fail 2 -ksp_max_it 1"])
def test_a_limit_of_the_snes_ends_the_run_unconverged(steadfast, snes, limit):
    result = steadfast.run(BUMP, "-snes_type", snes, limit, expect=3)
    assert f"{limit.split()[0]} was met" in result.errors[0]
    assert 1 < result.summary["iterations"] < 8 and not result.summary["converged"]


def test_a_damped_newton_step_converges_at_the_rate_of_its_damping(steadfast):
    residuals = steadfast.run(BUMP, "--solver.max-iterations 60 -snes_linesearch_damping 0.6 -ksp_rtol 1e-8").history
    assert residuals["residual"][-1] / residuals["residual"][-2] == pytest.approx(0.4, rel=1e-2)


@pytest.mark.parametrize("options", ["-snes_fd_color -pc_type lu", "-snes_mf_operator", "-snes_mf"])
def test_differences_serve_a_time_accurate_run_and_count_as_residuals(steadfast, options):
    exact, differenced = steadfast.run(BUMP, IN_TIME), steadfast.run(BUMP, IN_TIME, options)
    assert differenced.forces["cd"] == pytest.approx(exact.forces["cd"], rel=1e-3)
    assert differenced.summary["work"]["residuals"] > 1.5 * exact.summary["work"]["residuals"]


@pytest.mark.parametrize("options", ["--time.order 1 --solver.method qmr -ksp_max_it 1",
                                     "-snes_max_it 1 -snes_rtol 1e-9", "-ksp_type gmres -ksp_max_it 0"])
def test_a_time_step_that_the_users_solver_leaves_unsolved_ends_the_run(steadfast, options):
    result = steadfast.run(BUMP, "--time.step 0.5 --time.steps 3", "" if "order" in options else "--time.order 2",
                           options, expect=3)
    assert "step 1 were not solved" in result.errors[0]


def test_the_history_shows_a_changed_time_step(steadfast):
    assert steadfast.run(BUMP, IN_TIME, "-ts_dt 0.01").history["time"][-1] == pytest.approx(0.1)


def test_an_option_that_is_switched_off_is_no_fault(steadfast):
    assert steadfast.run(BUMP, "-snes_grid_sequence 0 -snes_mf FALSE -pc_type ilu").stderr == ""


@pytest.mark.parametrize("options", ["-ksp_reuse_preconditioner", "-snes_lag_jacobian 100 -snes_linesearch_type bt"])
def test_a_preconditioner_is_kept_on_request(steadfast, options):
    assert steadfast.run(BUMP, "-pc_type lu", options).summary["work"]["factorizations"] == 1


def test_the_settings_of_ilu_reach_each_ranks_piece(steadfast):
    view = steadfast.run(BUMP, "-pc_type ilu -pc_factor_levels 2 -pc_factor_mat_ordering_type rcm -ksp_view", ranks=2)
    assert "2 levels of fill" in view.stdout and "ordering: rcm" in view.stdout
