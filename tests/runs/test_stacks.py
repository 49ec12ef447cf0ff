"""Builds and machines unlike the one that runs the tests: other libraries, no CGNS, an older processor, no root."""
import gzip
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from conftest import HAS_CGNS, PROGRAM, ROOT, WITHOUT_CGNS, cached, old_processor

BUMP = "--mesh.shape bump --mesh.size 25x9 --flow.mach 0.5"


def execute(*command, **settings):
    return subprocess.run([str(word) for word in command], capture_output=True, text=True, **settings)


def configure(folder, *options):
    """The exit code and the messages of CMake, for the compilers and the PETSc of the program under test."""
    names = ("CMAKE_C_COMPILER", "CMAKE_CXX_COMPILER", "PETSC_DIR", "PETSC_ARCH")
    same = [f"-D{name}={cached(name)}" for name in names]
    done = execute("cmake", "-S", ROOT, "-B", folder, "-DSTEADFAST_TESTS=OFF", *same, *options)
    return done.returncode, " ".join(done.stderr.split())


def library_on_another_hdf5(folder, name):
    """A shared library that loads an HDF5 of a release that does not exist."""
    (folder / "hdf5.c").write_text("int H5open(void) { return 0; }")
    (folder / "user.c").write_text("int H5open(void); int use(void) { return H5open(); }")
    compiler = [cached("CMAKE_C_COMPILER"), "-shared", "-fPIC"]
    execute(*compiler, "hdf5.c", "-o", "libhdf5.so.9", "-Wl,-soname,libhdf5.so.9", cwd=folder, check=True)
    execute(*compiler, "user.c", "libhdf5.so.9", "-o", name, f"-Wl,-rpath,{folder}", cwd=folder, check=True)
    return folder / name


@pytest.fixture(scope="module")
def elsewhere(tmp_path_factory):
    """A build directory outside the checkout, with a CGNS that does not fit, and what CMake said of it."""
    folder = tmp_path_factory.mktemp("elsewhere")
    cgns = library_on_another_hdf5(folder, "libcgns.so")
    code, messages = configure(folder / "build", f"-DCGNS_LIBRARY={cgns}", f"-DCGNS_INCLUDE_DIR={folder}")
    assert code == 0, messages
    return folder / "build", messages


def test_a_cgns_on_another_hdf5_is_left_out_with_a_warning_or_refused_if_it_was_asked_for(elsewhere):
    build, messages = elsewhere
    assert re.search(r"libcgns.so loads \S+/libhdf5.so.9, but .* will not read or write CGNS", messages)
    assert "cgns_file.cpp" not in (build / "compile_commands.json").read_text()
    code, messages = configure(build, "-DSTEADFAST_CGNS=ON")
    assert code != 0 and "Two HDF5s in one process" in messages


def test_a_petsc_on_another_hdf5_is_refused(tmp_path):
    (tmp_path / "lib/pkgconfig").mkdir(parents=True)
    library_on_another_hdf5(tmp_path / "lib", "libpetsc.so")
    (tmp_path / "lib/pkgconfig/PETSc.pc").write_text(
        f"Name: PETSc\nDescription: a stand-in\nVersion: 3.20.0\nLibs: -L{tmp_path}/lib -lpetsc\n")
    code, messages = configure(tmp_path / "build", f"-DPETSC_DIR={tmp_path}", "-DPETSC_ARCH=",
                               f"-DCMAKE_PREFIX_PATH={cached('PETSC_DIR')}/{cached('PETSC_ARCH')}")
    assert code != 0 and re.search(r"PETSc loads \S+/libhdf5.so.9, but", messages), messages


def test_plot_finds_its_script_from_a_build_directory_outside_the_checkout(elsewhere):
    assert "DIRECTORY" in execute(shutil.copy(PROGRAM, elsewhere[0]), "plot", "--help", check=True).stdout


@pytest.mark.skipif(HAS_CGNS, reason="this build has CGNS")
@pytest.mark.parametrize("arguments, place", [
    (f"{BUMP} --output.cgns", "output.cgns"), ("--mesh.file grid.cgns --flow.mach 0.5", "grid.cgns"),
    ("--mesh.file grid.cgns.gz --flow.mach 0.5", "grid.cgns.gz")])
def test_a_build_without_cgns_refuses_its_files_before_it_solves(tmp_path, arguments, place):
    start = b"\x89HDF\r\n\x1a\n" + bytes(100)
    (tmp_path / "grid.cgns").write_bytes(start)
    (tmp_path / "grid.cgns.gz").write_bytes(gzip.compress(start))
    done = execute(PROGRAM, "run", *arguments.split(), cwd=tmp_path)
    [message] = done.stderr.splitlines()
    assert done.returncode == 2 and place in message and WITHOUT_CGNS in message
    assert not (tmp_path / "results").exists()


def test_an_older_processor_gets_a_message_in_place_of_a_crash(tmp_path):
    done = execute(*old_processor(), PROGRAM, "run", *BUMP.split(), cwd=tmp_path)
    assert done.returncode == 1 and re.search(r"steadfast: error: .*avx2.*STEADFAST_PORTABLE", done.stderr), done.stderr
    assert not (tmp_path / "results").exists()


class OtherLinux:
    """A copy of the scripts, on a path that has neither Debian's tools nor PETSc."""

    def __init__(self, folder):
        self.folder = folder
        shutil.copytree(ROOT / "scripts", folder / "scripts")
        shutil.copy(ROOT / "environment.yml", folder)
        (folder / "bin").mkdir()
        for tool in ("bash", "cmp", "cp", "dirname", "ls", "mkdir", "realpath", "rm"):
            (folder / "bin" / tool).symlink_to(shutil.which(tool))

    def install(self, name, script):
        (self.folder / "bin" / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.folder / "bin" / name).chmod(0o755)

    def install_conda(self):
        self.install("conda", '[ "$1" = env ] || exit; while [ "$1" != --prefix ]; do shift; done; '
                              'mkdir -p "$2/conda-meta"; echo "$2" >>made')

    def set_up(self, **variables):
        return execute("scripts/setup.sh", "test", cwd=self.folder, env={"PATH": self.folder / "bin"} | variables)

    @property
    def environments_made(self):
        log = self.folder / "made"
        return [Path(line).name for line in log.read_text().splitlines()] if log.exists() else []


def test_without_debians_packages_the_conda_environment_is_made_once_for_each_version_of_its_list(tmp_path):
    system = OtherLinux(tmp_path)
    assert "put conda, mamba or micromamba on the path" in system.set_up().stderr
    system.install_conda()
    assert system.set_up().returncode == 0 and system.set_up().returncode == 0
    assert system.environments_made == [".conda"]
    with open(tmp_path / "environment.yml", "a") as packages:
        packages.write("  - slepc\n")
    assert system.set_up().returncode == 0 and system.environments_made == [".conda", ".conda"]


def test_a_users_own_petsc_comes_before_conda(tmp_path):
    system = OtherLinux(tmp_path)
    system.install_conda()
    assert system.set_up(PETSC_DIR=os.devnull).returncode == 0
    system.install("pkg-config", "exit 0")
    assert system.set_up().returncode == 0 and system.environments_made == []


def test_a_directory_of_the_users_is_not_replaced_by_an_environment(tmp_path):
    system = OtherLinux(tmp_path)
    system.install_conda()
    done = system.set_up(STEADFAST_CONDA="scripts")
    assert done.returncode == 1 and "holds files" in done.stderr and (tmp_path / "scripts/setup.sh").exists()
