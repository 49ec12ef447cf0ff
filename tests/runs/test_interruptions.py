"""A run is never lost: signals, kills, limits, full disks, divergence and rivals."""
import ctypes.util
import resource
import signal

import numpy as np
import pytest
import steadfast as package

from conftest import MANIFEST, contents

BUMP = "--mesh.shape bump --mesh.size 41x17 --flow.mach 0.5"
SLOW = f"{BUMP} --solver.method runge-kutta --runge-kutta.cfl 0.01"  # never converges in the time of a test
UNSTABLE = f"{BUMP} --solver.method runge-kutta --runge-kutta.cfl 4 --flow.mach 0.6"
EVERY_STEP = "--output.checkpoint-seconds 1e-6"


@pytest.fixture(scope="module")
def drag(module_steadfast):
    return module_steadfast.run(BUMP).forces["cd"]


@pytest.mark.parametrize("number, ranks, then", [
    (signal.SIGTERM, 1, 3), (signal.SIGINT, 1, 1), (signal.SIGUSR1, 2, 1)], ids=["SIGTERM", "SIGINT", "SIGUSR1"])
def test_a_signal_saves_a_state_that_resumes_to_the_same_drag(steadfast, drag, number, ranks, then):
    running = steadfast.start("run", SLOW, ranks=ranks, out="bump")
    running.wait_for("history.csv")
    running.process.send_signal(number)
    stopped = running.finish(expect=3)
    assert stopped.summary["converged"] is False and number.name in stopped.summary["reason"]
    resumed = steadfast.run(BUMP, "--solver.start bump/solution.h5", ranks=then)
    assert resumed.history["residual"][0] == pytest.approx(stopped.summary["residual"], rel=1e-9)
    assert resumed.forces["cd"] == pytest.approx(drag, abs=1e-7)


@pytest.mark.parametrize("hang_ups, library, reason", [
    (signal.SIG_DFL, None, "SIGHUP"), (signal.SIG_IGN, None, "SIGTERM"), (signal.SIG_IGN, "ucs", "SIGTERM")],
    ids=["plain", "nohup", "nohup-with-UCX"])
def test_a_hang_up_stops_a_run_unless_it_is_under_nohup(steadfast, monkeypatch, hang_ups, library, reason):
    if library:  # UCX's libucs installs a handler for SIGHUP while it is loaded
        monkeypatch.setenv("LD_PRELOAD", ctypes.util.find_library(library) or pytest.skip("UCX is absent"))
    running = steadfast.start("run", SLOW, preexec_fn=lambda: signal.signal(signal.SIGHUP, hang_ups))
    running.wait_for("history.csv")
    running.process.send_signal(signal.SIGHUP)
    length = (running.directory / "history.csv").stat().st_size
    running.wait_until(lambda: reason == "SIGHUP" or (running.directory / "history.csv").stat().st_size > length)
    if reason == "SIGTERM":
        running.process.terminate()
    assert reason in running.finish(expect=3).summary["reason"]


def test_the_limit_on_wall_time_stops_and_saves(steadfast):
    result = steadfast.run(SLOW, "--solver.max-seconds 1e-6", expect=3)
    assert "solver.max-seconds" in result.summary["reason"] and result.solution["u"].shape == (16, 40)


@pytest.mark.parametrize("moment", ["solution.h5.partial", "surface.csv.partial"])
def test_a_kill_while_writing_leaves_a_solution_and_no_false_summary(steadfast, drag, moment):
    steadfast.run(BUMP, "--flow.mach 0.4", out="bump")
    running = steadfast.start("run", SLOW, EVERY_STEP, out="bump")
    running.wait_for(moment)
    running.process.kill()
    assert not (running.finish(expect=-signal.SIGKILL).directory / "summary.json").exists()
    resumed = steadfast.run(BUMP, "--solver.start bump/solution.h5", out="bump")
    assert resumed.forces["cd"] == pytest.approx(drag, abs=1e-7)
    assert not list(resumed.directory.glob("*.partial"))


def assert_failed_but_kept(result, earlier):
    assert len(result.errors) == 1 and "cannot write" in result.errors[0]
    assert contents(result.directory) == earlier


def quota(size):
    return lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))


@pytest.mark.parametrize("size, start", [(20000, ""), (500, ""), (20000, "--solver.start bump/solution.h5")])
def test_a_quota_too_small_for_the_results_keeps_the_earlier_set_whole(steadfast, size, start):
    earlier = contents(steadfast.run(BUMP, out="bump").directory)
    result = steadfast.run(BUMP, "--flow.mach 0.4", start, out="bump", expect=1, preexec_fn=quota(size))
    assert_failed_but_kept(result, earlier)


def test_a_failure_in_a_new_directory_is_in_its_summary(steadfast):
    summary = steadfast.run(BUMP, expect=1, preexec_fn=quota(20000)).summary
    assert summary["converged"] is False and summary["solution"] is None


def test_results_that_fit_stay_when_the_cgns_file_does_not(steadfast):
    steadfast.run(BUMP, "--output.cgns", out="bump")
    result = steadfast.run(BUMP, "--flow.mach 0.4 --output.cgns", out="bump", expect=1, preexec_fn=quota(120000))
    assert "solution.cgns" in result.errors[0] and not (result.directory / "solution.cgns").exists()
    assert result.summary["options"]["flow.mach"] == 0.4
    assert result.solution["mach"][:, 0] == pytest.approx(0.4, abs=0.01)


def test_what_a_kill_leaves_is_never_drawn_as_one_run_and_is_cleared_by_the_next(steadfast):
    clean = set(contents(steadfast.run(BUMP, out="bump").directory))
    running = steadfast.start("run", SLOW, out="bump")
    running.wait_for(".earlier-history.csv")
    running.wait_until(lambda: len(contents(running.directory).get("history.csv", "")) > 200)
    running.process.kill()
    running.finish(expect=-signal.SIGKILL)
    steadfast("plot", "bump")
    assert [path.name for path in running.directory.glob("*.png")] == ["history.png"]
    (running.directory / "solution.cgns.partial").write_text("half")
    assert set(contents(steadfast.run(BUMP, out="bump").directory)) == clean | {"history.png"}


def test_a_disk_that_fills_on_one_rank_ends_all_and_keeps_the_last_solution(steadfast, tmp_path):
    earlier = contents(steadfast.run(BUMP, out="bump").directory)
    (tmp_path / "bump/surface.csv.partial").symlink_to("/dev/full")
    assert_failed_but_kept(steadfast.run(SLOW, EVERY_STEP, out="bump", ranks=2, expect=1), earlier)


def test_a_diverged_run_names_a_cell_and_spares_its_start(steadfast):
    start = steadfast.run(BUMP, out="bump").directory / "solution.h5"
    before = start.read_bytes()
    result = steadfast.run(UNSTABLE, EVERY_STEP, "--solver.start", start, out="bump", expect=4)
    assert len(result.errors) == 1 and "cell" in result.errors[0]
    assert start.read_bytes() == before
    assert (result.summary["converged"], result.summary["solution"]) == (False, "diverged.h5")
    assert np.isfinite(result.history["residual"]).all()
    diverged = (result.directory / "diverged.h5").read_bytes()
    steadfast.run(UNSTABLE, "--solver.start bump/diverged.h5", out="bump", expect=4)
    assert (start.read_bytes(), (result.directory / "diverged.h5").read_bytes()) == (before, diverged)
    assert not list(steadfast.run(BUMP, out="bump").directory.glob("diverged*"))


def test_a_finished_run_is_kept_beside_an_unfinished_one_until_another_finishes(steadfast):
    finished = contents(steadfast.run(BUMP, out="bump").directory)
    for _ in range(2):
        stopped = steadfast.run(BUMP, "--flow.mach 0.4 --solver.max-iterations 1", out="bump", expect=3)
        assert stopped.summary["converged"] is False
        assert contents(stopped.directory / "earlier") | {MANIFEST: ""} == finished | {MANIFEST: ""}
    assert set(contents(steadfast.run(BUMP, out="bump").directory)) == set(finished)


def test_a_killed_study_resumes_from_its_checkpoint(steadfast):
    study = ("polar", SLOW, "--alpha 0")
    running = steadfast.start(*study, EVERY_STEP, out="bump")
    running.wait_for("alpha_0/solution.h5")
    running.wait_until(lambda: len((running.directory / "alpha_0/history.csv").read_text().splitlines()) > 20)
    running.process.kill()
    running.finish(expect=-signal.SIGKILL)
    resumed = steadfast(*study, "--solver.max-iterations 1", out="bump", expect=3)
    assert len(resumed.part("alpha_0").history["residual"]) > 20


def test_a_second_run_on_one_directory_is_refused(steadfast):
    first = steadfast.start("run", SLOW, out="bump")
    first.wait_for("history.csv")
    assert "in use by another run" in steadfast.run(BUMP, out="bump", expect=2).errors[0]
    assert set(contents(first.directory)) == {".lock", MANIFEST, "history.csv"}


def test_the_users_own_run_in_a_folder_named_earlier_stays(steadfast):
    finished = contents(steadfast.run(BUMP, out="bump").directory)
    own = contents(steadfast.run(BUMP, "--flow.mach 0.3", out="bump/earlier").directory)
    stopped = steadfast.run(BUMP, "--flow.mach 0.4 --solver.max-iterations 1", out="bump", expect=3)
    assert "earlier-2" in stopped.stdout
    assert contents(stopped.directory / "earlier-2")["solution.h5"] == finished["solution.h5"]
    steadfast.run(BUMP, out="bump")
    assert contents(stopped.directory / "earlier") == own and not (stopped.directory / "earlier-2").exists()


def test_a_file_that_comes_into_the_way_during_a_run_stays_and_is_no_bad_input(steadfast):
    running = steadfast.start("run", SLOW)
    running.wait_for("history.csv")
    (running.directory / "surface.csv").write_text("mine")
    running.process.terminate()
    assert "surface.csv" in running.finish(1).errors[0] and (running.directory / "surface.csv").read_text() == "mine"


def test_a_row_keeps_its_run_when_another_study_stops_after_a_checkpoint(steadfast):
    steadfast("polar", BUMP, "--alpha 0", out="polar")
    steadfast("polar", SLOW, EVERY_STEP, "--alpha 0 --solver.max-iterations 5", out="polar", expect=3)
    polar = package.read(steadfast.folder / "polar")
    assert polar.runs[0].converged and polar.runs[0].cd == polar.cd[0]
