"""Comparisons of methods."""
import pytest

BUMP = "--mesh.shape bump --mesh.size 25x9 --flow.mach 0.5"


def test_methods_start_alike_and_reach_one_answer(steadfast):
    result = steadfast("compare", BUMP, "--methods 'Newton, runge-kutta,runge-kutta+dmr'")
    table = result.table("compare.csv")
    assert list(table) == "method,converged,iterations,seconds,residual,cl,cd".split(",")
    assert table["method"].tolist() == ["newton", "runge-kutta", "runge-kutta+dmr"]
    assert table["cl"] == pytest.approx(table["cl"][0], abs=1e-7)
    assert [result.part(name).history["residual"][0] for name in table["method"][1:]] == pytest.approx([1, 1])
    assert table["iterations"][1] == steadfast.run(BUMP, "--solver.method runge-kutta").summary["iterations"]


def test_a_method_that_stops_short_is_marked_and_the_rest_go_on(steadfast):
    result = steadfast("compare", BUMP, "--methods runge-kutta,newton --solver.max-iterations 30", ranks=2, expect=3)
    assert result.table("compare.csv")["converged"].tolist() == ["false", "true"]
    assert result.stdout.count("NOT CONVERGED") == 1


def test_each_method_has_the_whole_limit_on_wall_time(steadfast):
    result = steadfast("compare", BUMP, "--methods runge-kutta,newton --solver.max-seconds 1e-6", expect=3)
    assert result.table("compare.csv")["method"].tolist() == ["runge-kutta", "newton"]
    assert all("max-seconds" in result.part(name).summary["reason"] for name in ("runge-kutta", "newton"))


def test_a_start_that_a_method_would_overwrite_is_refused(steadfast):
    start = steadfast("compare", BUMP, "--methods newton", out="race").directory / "newton/solution.h5"
    result = steadfast("compare", BUMP, "--methods newton,auto --solver.start", start, out="race", expect=2)
    assert "would overwrite the input" in result.errors[0]
