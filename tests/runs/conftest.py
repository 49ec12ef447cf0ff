"""Fixtures for tests that run the program as a user does.

    def test_a_bump_has_drag(steadfast):
        result = steadfast.run("--mesh.shape bump --flow.mach 0.85", ranks=2)
        assert result.forces["cd"] > 0

The program is $STEADFAST, or else build/steadfast.
"""
import csv
import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = Path(os.environ.get("STEADFAST", ROOT / "build/steadfast")).resolve()
TIMEOUT = 180
MANIFEST = ".steadfast-manifest"
PYTHON_PATH = PROGRAM.parent / "python"
sys.path.insert(0, str(PYTHON_PATH))

# CTest says whether the program has CGNS. If it has not, a test is skipped at the first command that needs it.
HAS_CGNS = "STEADFAST_WITHOUT_CGNS" not in os.environ
WITHOUT_CGNS = "built without the CGNS library"
CGNS_IF_BUILT = "--output.cgns" if HAS_CGNS else ""

needs_extension = pytest.mark.skipif("STEADFAST_WITHOUT_PYTHON" in os.environ, reason="the Python module was not built")

# Open MPI refuses root and more ranks than cores, and waits a second between its signals when a rank exits with a code.
# A rank of MPICH that waits would keep its core from the rank that it waits for.
MPI_ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_mpi_yield_when_idle": "1",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMPI_MCA_pml": "ob1",
    "HWLOC_PLUGINS_PATH": "",  # these two spare each rank the search for devices
    "HWLOC_COMPONENTS": "-pci,-gl,-opencl,-linuxio,-x86",
    "MPIR_CVAR_CH4_PROGRESS_THROTTLE": "1",
    "MPIR_CVAR_CH4_PROGRESS_THROTTLE_NO_PROGRESS_COUNT": "100",
}


def cached(name):
    """A setting of the program's build directory."""
    return re.search(rf"^{name}:\w+=(.*)$", (PROGRAM.parent / "CMakeCache.txt").read_text(), re.MULTILINE)[1]


def old_processor():
    """The words that run a command on an emulated processor without AVX, which the program must have been built for."""
    if not shutil.which("qemu-x86_64"):
        pytest.skip("qemu-x86_64 is absent")
    if cached("STEADFAST_PORTABLE").upper() in ("ON", "TRUE", "1") or "avx2" not in Path("/proc/cpuinfo").read_text():
        pytest.skip("this build does not need AVX2")
    return ["qemu-x86_64", "-cpu", "Nehalem"]


def read_table(path):
    """A CSV file as a dict of columns: floats, with NaN for an empty field, or else strings."""
    with open(path, newline="") as stream:
        names, *rows = csv.reader(stream)
    table = {}
    for k, name in enumerate(names):
        try:
            table[name] = np.array([float(row[k] or "nan") for row in rows])
        except ValueError:
            table[name] = np.array([row[k] for row in rows])
    return table


def contents(directory):
    """The bytes of each file below a directory."""
    return {str(path.relative_to(directory)): path.read_bytes() for path in directory.rglob("*") if path.is_file()}


@dataclass
class Result:
    """A finished command and its output directory."""

    directory: Path
    code: int = 0
    stdout: str = ""
    stderr: str = ""

    def table(self, name):
        return read_table(self.directory / name)

    def json(self, name):
        return json.loads((self.directory / name).read_text())

    def part(self, name):
        """One run of a study."""
        return Result(self.directory / name)

    @property
    def summary(self):
        return self.json("summary.json")

    @property
    def forces(self):
        return self.summary["forces"]

    @property
    def history(self):
        return self.table("history.csv")

    @property
    def surface(self):
        return self.table("surface.csv")

    @property
    def solution(self):
        """x and y at the nodes, and u, v, pressure, ... in the cells, each indexed [j, i]."""
        [block] = self.blocks
        return block

    @property
    def blocks(self):
        """The same for each block of any grid."""
        with h5py.File(self.directory / "solution.h5", "r") as file:
            roots = [file[f"blocks/{number + 1}"] for number in range(len(file.get("blocks", [])))] or [file]
            return [{name: array[()] for group in ("mesh", "flow") for name, array in root[group].items()}
                    for root in roots]

    @property
    def errors(self):
        """The program's own messages, without those of mpirun."""
        return [line for line in self.stderr.splitlines() if line.startswith("steadfast:")]


@dataclass
class Running:
    """A command that has been started."""

    process: subprocess.Popen
    directory: Path

    def wait_until(self, condition):
        deadline = time.monotonic() + TIMEOUT
        while not condition():
            assert self.process.poll() is None, f"it ended early: {self.process.communicate()}"
            assert time.monotonic() < deadline, "the condition never held"
            time.sleep(0.001)

    def wait_for(self, name):
        self.wait_until((self.directory / name).exists)

    def finish(self, expect=0):
        """Waits for the end, and asserts the exit code unless `expect` is None."""
        stdout, stderr = self.process.communicate(timeout=TIMEOUT)
        code = self.process.returncode
        if not HAS_CGNS and WITHOUT_CGNS in stderr:
            pytest.skip(WITHOUT_CGNS)
        if code == -signal.SIGXFSZ and "HYDRA" in subprocess.getoutput("mpirun --version"):
            pytest.skip("MPICH cannot start under a small limit on file size, since its shared memory is a file")
        assert expect in (None, code), f"exit {code}: {shlex.join(self.process.args)}\n{stdout[-3000:]}\n{stderr}"
        return Result(self.directory, code, stdout, stderr)


class Steadfast:
    """Runs the program in `folder`. A string argument is split as a shell would; a path or a number is one word."""

    def __init__(self, folder):
        self.folder = folder
        self.started = []

    def start(self, command, *arguments, ranks=1, out=None, **popen):
        """A solving command writes into `out`, by default a new directory."""
        words = [word for given in arguments for word in (shlex.split(given) if isinstance(given, str) else [given])]
        directory = self.folder / (out or f"out{len(self.started)}")
        if command in ("run", "polar", "refine", "compare", "sweep", "gradient", "optimize", "stability"):
            words += ["--output.directory", directory]
        launcher = ["mpirun", "-n", ranks] if ranks > 1 else []
        process = subprocess.Popen(
            [str(word) for word in (*launcher, PROGRAM, command, *words)], cwd=self.folder, text=True, errors="replace",
            env=(MPI_ENVIRONMENT if launcher else {}) | dict(os.environ), stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE, stderr=subprocess.PIPE, **popen)
        self.started.append(process)
        return Running(process, directory)

    def __call__(self, command, *arguments, expect=0, **settings):
        return self.start(command, *arguments, **settings).finish(expect)

    def run(self, *arguments, **settings):
        return self("run", *arguments, **settings)

    def close(self):
        for process in self.started:
            if process.poll() is None:
                process.send_signal(signal.SIGTERM if process.args[0] == "mpirun" else signal.SIGKILL)
                process.communicate()


@pytest.fixture
def steadfast(tmp_path):
    program = Steadfast(tmp_path)
    yield program
    program.close()


@pytest.fixture(scope="module")
def module_steadfast(tmp_path_factory):
    """For a fixture whose run several tests read."""
    program = Steadfast(tmp_path_factory.mktemp("module"))
    yield program
    program.close()


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """The folder of public grids and airfoils beside the checkout."""
    folder = ROOT.parent / "shared"
    if not (folder / "grids").is_dir():
        pytest.skip("../shared is absent")
    return folder
