"""What `cmake --install` leaves, used from a prefix that has been moved."""
import os
import re
import subprocess
import sys

import pytest
from conftest import PROGRAM, needs_extension, old_processor


def output_of(*command, cwd=None, env=None):
    done = subprocess.run([str(word) for word in command], cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    output_of("cmake", "--install", PROGRAM.parent, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved prefix")


def test_the_installed_program_finds_its_examples_and_its_plotting_script(prefix, tmp_path):
    for case in sorted((prefix / "share/steadfast/options").glob("*.ini")):
        if "meshes/" in case.read_text() or case.stem == "cavity":
            output_of(prefix / "bin/steadfast", "mesh", case, cwd=tmp_path)
    assert "DIRECTORY" in output_of(prefix / "bin/steadfast", "plot", "--help", cwd=tmp_path)


def test_every_script_that_the_manual_names_is_installed_unless_it_needs_the_checkout(prefix, root):
    checkout_only = {"build.sh", "check_install.sh", "check_slurm.sh", "check_stacks.sh", "fuzz.sh", "lint.sh",
                     "package.sh", "run.sh", "setup.sh", "test.sh"}
    manual = "".join(page.read_text() for page in [root / "README.md", *(root / "docs").glob("*.md")])
    named = set(re.findall(r"\bscripts/([\w-]+\.(?:py|sh))", manual))
    installed = {path.name for path in (prefix / "share/steadfast").glob("*.*") if os.access(path, os.X_OK)}
    assert named - installed <= checkout_only


@pytest.mark.parametrize("script, arguments, expected", [
    ("cold_starts.py", "--count 2 --stalling 0 --ranks 1", "2 of 2 converged"),
    ("convergence_study.py", "--fluxes roe --mesh.airfoil naca0012 --mesh.size 65x33 --flow.mach 0.5", "extrapolated"),
    ("timing.py", "--repeats 1", "| cavity |"),
    ("papers.py", "--help", "moved prefix/bin/steadfast"),
    ("verification.py", "--help", "moved prefix/bin/steadfast")])
def test_an_installed_script_finds_the_program_and_leaves_the_prefix_as_it_was(prefix, tmp_path, script, arguments,
                                                                               expected):
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("STEADFAST", "PYTHONDONTWRITEBYTECODE")}
    environment["COLUMNS"] = "1000"  # keeps --help from wrapping the program's path
    before = set(prefix.rglob("*"))
    python = [] if sys.executable == "/usr/bin/python3" else [sys.executable]  # the scripts name the former
    assert expected in output_of(*python, prefix / "share/steadfast" / script, *arguments.split(), cwd=tmp_path,
                                 env=environment)
    assert set(prefix.rglob("*")) == before


@needs_extension
def test_the_installed_python_package_solves(prefix, tmp_path):
    [folder] = prefix.glob("lib/python3*/site-packages")
    script = ("import steadfast; print(steadfast.__file__, "
              "steadfast.solve(options={'mesh.shape': 'bump', 'mesh.size': '17x9', 'flow.mach': 0.5}).converged)")
    said = output_of(sys.executable, "-B", "-c", script, cwd=tmp_path, env=os.environ | {"PYTHONPATH": str(folder)})
    assert said == f"{folder}/steadfast/__init__.py True\n"


def test_the_manual_page_has_every_key(prefix):
    manual = (prefix / "share/man/man1/steadfast.1").read_text().replace("\\-", "-")
    for key in output_of(PROGRAM, "options", "--keys").split():
        assert f".TP\n\\fB--{key}\\fR" in manual


def test_the_manual_page_has_every_command(prefix):
    manual = (prefix / "share/man/man1/steadfast.1").read_text()
    commands = re.findall(r"^  ([a-z]+)  ", output_of(PROGRAM, "--help"), re.MULTILINE)
    assert commands == re.findall(r"^\.TP\n(?:\.BR? |\\fB)([a-z]+)", manual, re.MULTILINE)
    assert "run" in commands


@pytest.mark.parametrize("line, expected", [
    ("p", ["polar", "plot"]), ("run --flow.mac", ["--flow.mach"]), ("refine --lev", ["--levels"]),
    ("run --scheme.flux ", ["roe", "van-leer", "central", "hllc"]), ("run --flow.model = l", ["laminar"]),
    ("run --flow.mach ", [])])
def test_bash_completes_commands_keys_and_choices(prefix, line, expected):
    script = """source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
                _steadfast "$1" "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}" """
    completion = prefix / "share/bash-completion/completions/steadfast"
    assert output_of("bash", "-c", script, completion, prefix / "bin/steadfast", *line.split(" ")).split() == expected


@pytest.fixture(scope="module")
def consumer(prefix, root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("consumer")
    output_of("cmake", "-S", root / "tests/consumer", "-B", folder, f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", folder)
    return folder / "lift"


def test_another_project_finds_the_library_and_solves_with_it(consumer, tmp_path):
    lift = dict(map(float, line.split()) for line in output_of(consumer, cwd=tmp_path).splitlines())
    # A symmetric section; thin-airfoil theory with Prandtl and Glauert's factor gives 0.253, thickness a tenth more.
    assert lift == {0: pytest.approx(0, abs=1e-6), 2: pytest.approx(0.28, abs=0.03)}


def test_the_library_throws_on_an_older_processor(consumer, tmp_path):
    done = subprocess.run([*old_processor(), consumer], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 1 and "STEADFAST_PORTABLE" in done.stderr
