"""Launchers that do not make one MPI job, and the Slurm script among mocks. check_slurm.sh uses a real Slurm."""
import os
import signal
import subprocess

import pytest

from conftest import MPI_ENVIRONMENT, PROGRAM, TIMEOUT, Result, Running

BUMP = "--mesh.shape bump --mesh.size 41x17 --flow.mach 0.5"
SLOW = f"{BUMP} --solver.method runge-kutta --runge-kutta.cfl 0.01 --solver.max-seconds 60"

BATCH_SCRIPT = {"SLURM_JOBID": "7", "SLURM_NODELIST": "node", "SLURM_NTASKS": "4", "SLURM_PROCID": "0"}
LONE_TASK = BATCH_SCRIPT | {"SLURM_STEP_ID": "0", "SLURM_STEP_NUM_TASKS": "1"}
THIRD_OF_FOUR = LONE_TASK | {"SLURM_STEP_NUM_TASKS": "4", "SLURM_PROCID": "2"}
INDEPENDENT = {"STEADFAST_INDEPENDENT_TASKS": "1"}


@pytest.fixture
def set_variables(monkeypatch):
    return lambda variables: [monkeypatch.setenv(name, value) for name, value in variables.items()]


@pytest.fixture(scope="module")
def is_open_mpi(module_steadfast):
    return module_steadfast("--mpi-version").stdout.startswith("Open MPI")


def test_tasks_that_are_not_one_job_are_refused_with_the_flag_that_helps(steadfast, set_variables, is_open_mpi):
    set_variables(THIRD_OF_FOUR)
    result = steadfast.run(BUMP, expect=2)
    assert "4 separate runs" in result.errors[0] and not result.directory.exists()
    assert ("--mpi=pmix" if is_open_mpi else "--mpi=pmi2") in result.errors[0]


def test_the_mpirun_of_another_mpi_is_refused(steadfast, set_variables, is_open_mpi):
    set_variables({"PMI_RANK": "0", "PMI_SIZE": "2"} if is_open_mpi else
                  {"OMPI_COMM_WORLD_RANK": "0", "OMPI_COMM_WORLD_SIZE": "2"})
    assert "2 separate runs" in steadfast.run(BUMP, expect=2).errors[0]


@pytest.mark.parametrize("variables", [BATCH_SCRIPT, LONE_TASK, THIRD_OF_FOUR | INDEPENDENT],
                         ids=["batch-script", "srun-n1", "independent"])
def test_a_run_that_is_meant_to_be_alone_is_solved(steadfast, set_variables, variables):
    set_variables(variables)
    assert steadfast.run(BUMP).summary["ranks"] == 1


def test_independent_tasks_that_the_launcher_has_joined_are_refused(steadfast, set_variables):
    set_variables(INDEPENDENT)
    assert "--mpi=none" in steadfast.run(BUMP, ranks=2, expect=2).errors[0]


def test_a_later_task_does_its_own_serial_command(steadfast, set_variables):
    set_variables(THIRD_OF_FOUR)
    steadfast("mesh", BUMP, "--output.grid third.xyz")
    assert (steadfast.folder / "third.xyz").exists()
    assert "unknown command" in steadfast("msh", expect=2).errors[0]


def test_a_serial_command_is_never_lost_under_mpirun(tmp_path):
    each = f'"{PROGRAM}" mesh {BUMP} --output.grid "$OMPI_COMM_WORLD_RANK$PMI_RANK.xyz"'
    subprocess.run(["mpirun", "-n", "2", "sh", "-c", each], cwd=tmp_path, env=MPI_ENVIRONMENT | os.environ, check=True)
    assert {path.name for path in tmp_path.iterdir()} == {"0.xyz", "1.xyz"}


def test_open_mpi_does_one_serial_command_once(steadfast):
    if not steadfast("--mpi-version").stdout.startswith("Open MPI"):
        pytest.skip("only Open MPI tells a rank what the others were given")
    assert steadfast("mesh", BUMP, ranks=2).stdout.count("grid:") == 1


def test_what_a_killed_mpich_left_does_not_crash_a_later_process_of_its_number(steadfast):
    if not steadfast("--mpi-version").stdout.startswith("MPICH"):
        pytest.skip("the program does not use MPICH")
    script = f': > "/dev/shm/mpich_shm_$(printf %x $$)_0"; exec "{PROGRAM}" run {BUMP}'
    subprocess.run(["sh", "-c", script], cwd=steadfast.folder, check=True)


def test_a_mistaken_command_is_reported_once_under_mpirun(steadfast):
    assert len(steadfast("rnu", ranks=2, expect=2).errors) == 1


@pytest.fixture
def job(root, tmp_path):
    """Starts the script among mocks of Slurm's commands, which note what they are asked in `requests`. Its clock
    stands at the time in `now`."""
    mocks = {
        "srun": '''[ "$1" = --mpi=list ] && exec echo none pmi2 pmix
                   case $1 in --mpi=*) echo "srun $1" >> requests; shift ;; *) echo srun >> requests ;; esac
                   while [ -e held ]; do sleep 0.01; done; exec "$@"''',
        "scontrol": '[ "$1" = show ] && exec echo "MpiDefault = ${SITE_MPI:-none}"; echo "$@" >> requests',
        "squeue": "cat times",
        "date": "cat now; echo >> polls"}
    for name, body in mocks.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    (tmp_path / "times").write_text("0 NONE\n")
    (tmp_path / "now").write_text("1000\n")
    (tmp_path / "polls").touch()

    def start(case, **variables):
        slurm = {"SLURM_JOB_ID": "7", "PATH": f"{tmp_path}:{os.environ['PATH']}", "STEADFAST": str(PROGRAM)}
        return subprocess.Popen([root / "scripts/slurm-job.sh", "my job", "run", *case.split()], cwd=tmp_path,
                                env=os.environ | slurm | variables, stdout=subprocess.PIPE, text=True)

    return start


def requests_of(process, folder, expect):
    process.communicate(timeout=TIMEOUT)
    assert process.returncode == expect
    return (folder / "requests").read_text().splitlines()


def wait_for_a_whole_poll(process, folder):
    """The script reads the clock once in each round of its loop."""
    polls = folder / "polls"
    before = polls.stat().st_size
    Running(process, folder).wait_until(lambda: polls.stat().st_size >= before + 2)


def test_the_job_requeues_itself_when_warned_and_resumes(job, steadfast, tmp_path, is_open_mpi):
    first = job(SLOW)
    assert any("residual" in line for line in first.stdout)
    (tmp_path / "times").write_text("0 1170\n")
    first.send_signal(signal.SIGURG)
    assert requests_of(first, tmp_path, 3) == ["srun --mpi=pmix" if is_open_mpi else "srun --mpi=pmi2", "requeue 7"]
    second = job(BUMP, SLURM_RESTART_COUNT="1")
    assert "start: my job/solution.h5" in second.communicate()[0] and second.returncode == 0
    assert (tmp_path / "requests").read_text().count("requeue") == 1
    assert Result(tmp_path / "my job").forces["cd"] == pytest.approx(steadfast.run(BUMP).forces["cd"], abs=1e-7)


def test_a_signal_before_the_program_has_started_waits_for_its_first_step(job, tmp_path):
    (tmp_path / "held").touch()
    process = job(SLOW, SLURM_ARRAY_JOB_ID="5", SLURM_ARRAY_TASK_ID="2")
    Running(process, tmp_path).wait_for("requests")
    process.send_signal(signal.SIGUSR1)
    wait_for_a_whole_poll(process, tmp_path)
    (tmp_path / "held").unlink()
    assert requests_of(process, tmp_path, 3)[-1] == "requeue 5_2"
    assert len(Result(tmp_path / "my job").history["residual"]) > 1


def test_a_short_job_works_for_two_thirds_of_its_time(job, tmp_path):
    (tmp_path / "times").write_text("801 1101\n")
    process = job(SLOW)
    assert any("residual" in line for line in process.stdout)
    wait_for_a_whole_poll(process, tmp_path)
    (tmp_path / "now").write_text("1001\n")
    assert requests_of(process, tmp_path, 3)[-1] == "requeue 7"
    assert "SIGUSR1" in Result(tmp_path / "my job").summary["reason"]


@pytest.mark.parametrize("choice", [{"SITE_MPI": "cray_shasta"}, {"SLURM_MPI_TYPE": "pmi2"}, {"LAUNCHER": "srun"}],
                         ids=lambda choice: next(iter(choice)))
def test_the_job_leaves_the_interface_to_a_site_or_user_who_has_chosen_one(job, tmp_path, choice):
    assert requests_of(job(BUMP, **choice), tmp_path, 0) == ["srun"]
