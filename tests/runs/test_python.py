"""The Python package, beside the program."""
import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

import matplotlib
import numpy as np
import pytest
import steadfast as package
from conftest import MPI_ENVIRONMENT, PYTHON_PATH, TIMEOUT, needs_extension

pytestmark = needs_extension
SMALL = {"mesh.size": "49x17", "flow.mach": 0.4, "flow.alpha": 2}
ENVIRONMENT = MPI_ENVIRONMENT | dict(os.environ) | {"PYTHONPATH": str(PYTHON_PATH)}


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def points(root):
    return np.loadtxt(root / "meshes/joukowski.dat", skiprows=1)


def test_an_array_gives_the_results_of_its_file_and_writes_nothing(steadfast, root, points, tmp_path):
    flow = {"flow.model": "spalart-allmaras", "flow.mach": 0.2, "flow.reynolds": 3e6, "flow.alpha": np.float32(4),
            "mesh.size": (65, 33), "output.grid": "grid.p2dfmt"}
    result = package.solve(options=flow, airfoil=points)
    assert not list(tmp_path.iterdir())
    assert any("output.grid has no effect" in warning for warning in result.warnings)

    run = steadfast.run("--flow.model spalart-allmaras --flow.mach 0.2 --flow.reynolds 3e6 --flow.alpha 4",
                        "--mesh.size 65x33 --mesh.airfoil", root / "meshes/joukowski.dat")
    for got in (pickle.loads(pickle.dumps(result)), package.read(run.directory)):
        assert got.converged and got.summary["forces"] == pytest.approx(run.forces, abs=1e-7)
        assert got.surface.keys() == run.surface.keys() and got.history.keys() == run.history.keys()
        assert got.surface["cf"] == pytest.approx(run.surface["cf"], abs=1e-7)
        assert got.field["eddy_viscosity"] == pytest.approx(run.solution["eddy_viscosity"], abs=1e-5)


def test_blocks_in_memory_give_the_flow_of_the_whole_grid(points):
    whole = package.solve(options=SMALL, airfoil=points)
    x, y = whole.field["x"], whole.field["y"]
    flow = SMALL | {"mesh.size": None, "mesh.merge": False}
    halves = [(x[:, :25], y[:, :25]), (x[:, 24:].T, y[:, 24:].T)]
    result = package.solve(options=flow, grid=halves)
    assert result.cl == pytest.approx(whole.cl, abs=1e-7)
    assert result.blocks[1]["mach"].T == pytest.approx(whole.field["mach"][:, 24:], abs=1e-6)
    assert result.field["mach"].shape == (48 * 16,)
    assert package.solve(options=flow, grid=halves, start=result).iterations == 0


@pytest.mark.parametrize("arguments, cause", [
    ({"options": SMALL | {"flow.mack": 1}}, "unknown key 'flow.mack'; the nearest is 'flow.mach'"),
    ({"options": SMALL | {"flow.alpha": [1, 2]}}, "flow.alpha: a value is a number"),
    ({"options": SMALL | {"flow.alpha": np.nan}}, "flow.alpha: 'nan' is not"),
    ({"options": SMALL | {"-ksp_type": "absent"}}, "-ksp_type"),
    ({"options": SMALL | {"mesh.airfoil": "naca0012"}}, "not both"),
    ({"case": SMALL}, "keys go in options="),
    ({"case": "absent.ini"}, "cannot read the case file absent.ini"),
    ({"airfoil": np.zeros((2, 40))}, "transpose it"),
    ({"airfoil": [[1, 0], [0, np.nan]]}, "the point at index 1 is"),
    ({"airfoil": np.ones((9, 2), complex)}, "real numbers"),
    ({"airfoil": None, "grid": (np.zeros((4, 5)), np.zeros((5, 4)))}, "y has 4x5 values, where 5x4 are expected"),
    ({"airfoil": None, "grid": np.meshgrid([0, 1, 2, 1.5], [0, 1, 2])}, "is folded"),
    ({"comm": "world"}, "mpi4py")])
def test_bad_input_is_a_value_error(arguments, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        package.solve(**{"options": SMALL, "airfoil": "naca2412"} | arguments)


def test_a_solve_after_a_failed_one_is_right(points):
    before = package.solve(options=SMALL, airfoil=points)
    failed = package.solve(options=SMALL | {"-ksp_max_it": 1, "solver.max-iterations": 2}, airfoil=points)
    assert not failed.converged and "NOT CONVERGED" in repr(failed)
    with pytest.raises(ZeroDivisionError):
        package.solve(options=SMALL, airfoil=points, progress=lambda step: 1 / (2 - step.iteration))
    assert package.solve(options=SMALL, airfoil=points).cl == before.cl
    assert package.solve(options=SMALL, airfoil=points, start=failed).cl == pytest.approx(before.cl, abs=1e-7)


def test_ctrl_c_stops_a_solve_that_would_go_on_and_saves_it():
    endless = SMALL | {"solver.method": "runge-kutta", "solver.tolerance": 1e-30, "solver.max-iterations": 10**6}

    def interrupt_once_begun():
        while not Path("stopped/history.csv").exists():
            time.sleep(0.001)
        os.kill(os.getpid(), signal.SIGALRM)

    earlier = signal.signal(signal.SIGALRM, signal.default_int_handler)
    threading.Thread(target=interrupt_once_begun, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        package.solve(options=endless, airfoil="naca2412", directory="stopped")
    signal.signal(signal.SIGALRM, earlier)
    assert package.read("stopped").reason == "cancelled"


def test_a_change_wins_however_its_key_is_spelt():
    assert package.Solver(options=SMALL, airfoil="naca2412").solve({"--flow.Alpha": 3}).alpha == 3


def test_a_solving_thread_neither_hangs_a_fork_nor_breaks_the_exit():
    script = f"""
import multiprocessing, threading, steadfast
def solve(options, progress=None):
    return steadfast.solve(options={SMALL} | options, airfoil="naca0012", progress=progress)
begun = threading.Event()
endless = {{"solver.method": "runge-kutta", "solver.tolerance": 1e-30, "solver.max-iterations": 10**6}}
threading.Thread(target=solve, args=(endless, lambda step: begun.set()), daemon=True).start()
begun.wait()
child = multiprocessing.get_context("fork").Process(target=solve, args=({{}},))
child.start()
child.join()
"""
    done = subprocess.run([sys.executable, "-c", script], env=ENVIRONMENT, check=True, timeout=TIMEOUT,
                          capture_output=True, text=True)
    assert "was forked while another thread was solving" in done.stderr


@pytest.mark.parametrize("launcher", [[], ["mpirun", "-n", "2"]], ids=["alone", "two ranks"])
def test_a_forked_child_exits_and_leaves_mpi_to_its_parent(launcher):
    script = f"""
import os, sys, steadfast
solver = steadfast.Solver(options={SMALL}, airfoil="naca0012")
lift = solver.solve().cl
if os.fork() == 0:
    del solver
    sys.exit(0)
assert os.wait()[1] == 0
assert abs(steadfast.solve(options={SMALL}, airfoil="naca0012").cl - lift) < 1e-12
"""
    subprocess.run([*launcher, sys.executable, "-c", script], env=ENVIRONMENT, check=True, timeout=TIMEOUT)


def test_mpi_is_started_for_any_one_thread_at_a_time():
    pytest.importorskip("mpi4py")
    script = f"""
import concurrent.futures, steadfast
def lift():
    return steadfast.solve(options={SMALL}, airfoil="naca0012").cl
with concurrent.futures.ThreadPoolExecutor() as pool:
    first = pool.submit(lift).result()
assert lift() == first
from mpi4py import MPI
assert MPI.Query_thread() >= MPI.THREAD_SERIALIZED
"""
    subprocess.run(["mpirun", "-n", "2", sys.executable, "-c", script], env=ENVIRONMENT, check=True, timeout=TIMEOUT)


def test_too_many_points_are_refused_before_they_are_converted():
    class Unreadable:
        def __len__(self):
            return 1_900_000

    for airfoil in (np.zeros((1_900_000, 2)), Unreadable()):
        with pytest.raises(ValueError, match="1900000 points, and the limit is 100000"):
            package.solve(options=SMALL, airfoil=airfoil)


def test_many_solves_do_not_grow_the_process(points):
    def resident_after(count):
        for k in range(count):
            package.solve(options={"mesh.size": "17x5", "flow.mach": 0.3, "flow.alpha": k % 3}, airfoil=points)
        return int(Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")

    settled = resident_after(20)
    assert resident_after(200) - settled < 500_000  # one result alone takes 10 kB


def test_a_polar_in_a_directory_is_the_programs_and_resumes(steadfast):
    first = package.polar(options=SMALL, airfoil="naca2412", alpha=[0, 1], directory="polar")
    run = steadfast("polar", "--mesh.airfoil naca2412 --mesh.size 49x17 --flow.mach 0.4 --alpha 0:2:1", out="polar")
    assert run.stdout.count("kept from before") == 2
    for polar in (package.polar(options=SMALL, airfoil="naca2412", alpha=range(3), directory="polar"),
                  package.read("polar")):
        assert list(polar.table) == list(run.table("polar.csv"))
        assert list(polar.cl) == list(run.table("polar.csv")["cl"])
        assert (polar.runs[1].field["u"] == first.runs[1].field["u"]).all()


def test_plots_show_the_result_and_leave_the_users_style(points):
    result = package.solve(options=SMALL | {"solver.max-iterations": 2}, airfoil=points)
    with matplotlib.rc_context({"lines.linewidth": 7}):
        figure = result.plot("cp")
        assert matplotlib.rcParams["lines.linewidth"] == 7
    assert min(line.get_ydata().min() for line in figure.axes[0].lines) == result.surface["cp"].min()
    assert "NOT CONVERGED" in figure.texts[0].get_text()
    with pytest.raises(ValueError, match="there are: history, cp, mach"):
        result.plot("cq")


def test_a_directory_of_the_first_release_is_read(root):
    polar = package.read(root / "tests/runs/data/format-1/study/polar")
    assert polar.runs[0].cl == polar.cl[0] and polar.runs[0].field["mach"].ndim == 2


def test_the_examples_of_the_manual_run(root):
    pytest.importorskip("mpi4py")
    script = "\n".join(re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.DOTALL))
    subprocess.run([sys.executable, "-c", script], env=ENVIRONMENT, check=True, timeout=TIMEOUT)
    assert Path("cp.pdf").exists()


def test_ranks_solve_together_or_in_their_own_communicators():
    pytest.importorskip("mpi4py")
    script = f"""
import steadfast
from mpi4py import MPI
rank = MPI.COMM_WORLD.rank
own = steadfast.solve(options={SMALL} | {{"flow.alpha": 2 * rank}}, airfoil="naca0012", comm=MPI.COMM_SELF)
shared = steadfast.solve(options={SMALL}, airfoil="naca0012")
assert shared.summary["ranks"] == 2 and abs(own.cl - rank * shared.cl) < 1e-7
kept = steadfast.Solver(options={SMALL}, airfoil="naca0012", comm=MPI.COMM_WORLD.Dup())
assert abs(kept.solve().cl - shared.cl) < 1e-12
"""
    subprocess.run(["mpirun", "-n", "2", sys.executable, "-m", "mpi4py", "-c", script], env=ENVIRONMENT, check=True,
                   timeout=TIMEOUT)
