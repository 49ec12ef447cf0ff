"""The command sweep: its table, its failures, and its resuming."""
import csv
import json
import random
import re
import resource
import shutil
import signal

import numpy as np
import pytest
from conftest import MANIFEST, contents
from steadfast import read

TURBULENT = "--mesh.airfoil naca2412 --mesh.size 49x17 --flow.model spalart-allmaras --flow.mach 0.2"
TINY = "--mesh.shape bump --mesh.size 9x5"


def rows_of(result):
    with open(result.directory / "sweep.csv", newline="") as stream:
        return list(csv.DictReader(stream))


def solved_in(result):
    return len(re.findall(r"^\[ *\d+/\d+\]", result.stdout, re.MULTILINE))


def test_the_table_is_that_of_single_runs_on_any_groups_of_ranks(steadfast):
    varied = "--vary flow.alpha=2,1.5,1 --vary flow.reynolds=1e6,3e6"
    table = steadfast("sweep", TURBULENT, varied).table("sweep.csv")
    assert list(table) == "flow.alpha flow.reynolds cl cd cm converged iterations seconds".split() + [
        "error_cl", "error_cd", "error_cm"]
    assert list(zip(table["flow.alpha"], table["flow.reynolds"])) == [(a, r) for a in (2, 1.5, 1) for r in (1e6, 3e6)]
    single = steadfast.run(TURBULENT, "--flow.alpha 2 --flow.reynolds 3e6").forces
    assert [table[name][1] for name in ("cl", "cd", "cm")] == pytest.approx([single[n] for n in ("cl", "cd", "cm")],
                                                                            abs=1e-7)
    shared = steadfast("sweep", TURBULENT, varied, "--ranks-per-run 2 --keep-fields", ranks=4)
    study = read(shared.directory)
    assert study.cl == pytest.approx(table["cl"], abs=1e-7) and study.cd == pytest.approx(table["cd"], abs=1e-7)
    assert [(run.cl, run.summary["ranks"]) for run in study.runs] == [(cl, 2) for cl in study.cl]


def test_neighbouring_angles_start_warm_and_leave_no_fields(steadfast):
    case = "--mesh.airfoil naca2412 --mesh.size 49x17 --vary flow.alpha=0:0.2:0.1 --vary flow.mach=0.3,0.4"
    warm, cold = steadfast("sweep", case), steadfast("sweep", case, "--cold")
    assert (warm.table("sweep.csv")["iterations"][2:] < cold.table("sweep.csv")["iterations"][2:]).all()
    assert set(contents(warm.directory)) == {MANIFEST, "sweep.csv", "sweep.json", "sweep.jsonl"}


def test_a_sweep_that_is_killed_and_stopped_ends_with_every_row_once(steadfast):
    case = TINY, "--vary flow.mach=0.3:0.59:0.01 --vary mesh.thickness=0.01:0.1:0.01"
    chance = random.Random(3)
    table, records = (steadfast.folder / "sweep" / name for name in ("sweep.csv", "sweep.jsonl"))
    for how, rows in ((signal.SIGKILL, 20), (signal.SIGTERM, 60), (signal.SIGKILL, 100)):
        sitting, enough = steadfast.start("sweep", *case, out="sweep"), rows + chance.randrange(20)
        sitting.wait_until(lambda: table.exists() and table.read_text().count("\n") > enough)
        sitting.process.send_signal(how)
        sitting.finish(3 if how == signal.SIGTERM else -how)
        for file in (table, records):
            file.write_bytes(file.read_bytes()[:-chance.randrange(2, 30)])  # as a kill in the midst of a write would
    result = steadfast("sweep", *case, out="sweep", ranks=2)
    assert solved_in(result) <= 200
    rows = rows_of(result)
    assert [(row["flow.mach"], row["mesh.thickness"]) for row in rows] == [
        (f"{mach / 100:g}", f"{thickness / 100:g}") for mach in range(30, 60) for thickness in range(1, 11)]
    assert len({json.loads(line)["fingerprint"] for line in records.read_text().splitlines()}) == 300
    assert (np.diff(result.table("sweep.csv")["cd"].reshape(30, 10)) > 0).all()  # a thicker bump loses more


def test_the_time_limit_stops_every_group(steadfast):
    result = steadfast("sweep", TINY, "--vary flow.mach=0.1:0.5:0.0001 --solver.max-seconds 1e-6", ranks=2, expect=3)
    assert "solver.max-seconds" in result.errors[0]
    assert read(result.directory).missing == 4001


def test_resuming_costs_no_more_for_a_plan_of_millions(steadfast):
    case = TINY, "--vary flow.mach=0.1:0.4999:0.0001 --vary mesh.thickness=0.0001:0.2:0.0001"
    table = steadfast.folder / "sweep/sweep.csv"
    for rows in (5, 5):
        rows += table.read_text().count("\n") if table.exists() else 0
        sitting = steadfast.start("sweep", *case, out="sweep",
                                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_CPU, (20, 20)))
        sitting.wait_until(lambda: table.exists() and table.read_text().count("\n") > rows)
        sitting.process.terminate()
        result = sitting.finish(3)
    assert "kept from before" in result.stdout and "SIGTERM" in result.errors[0]
    sweep = read(result.directory)
    assert sweep.converged.all() and len(sweep) + sweep.missing == 8_000_000
    assert "UNFINISHED" in sweep.plot("sweep").texts[0].get_text()


def test_a_case_is_kept_when_a_fixed_key_becomes_a_varied_one(steadfast):
    steadfast("sweep", TINY, "--flow.mach 0.3 --vary mesh.thickness=0.01,0.02", out="sweep")
    result = steadfast("sweep", TINY, "--vary flow.mach=0.2,0.3 --vary mesh.thickness=0.01,0.02", out="sweep")
    assert solved_in(result) == 2 and len(rows_of(result)) == 4


def test_a_table_that_the_user_has_edited_is_never_replaced(steadfast):
    table = steadfast("sweep", TINY, "--vary flow.mach=0.3,0.4", out="sweep").directory / "sweep.csv"
    ours = table.read_text()
    for edited in (ours.replace("\n", ",0\n"), ours.replace("true", "TRUE"), "".join(ours.splitlines(True)[:-1])):
        table.write_text(edited)
        [error] = steadfast("sweep", TINY, "--vary flow.mach=0.3,0.5", out="sweep", expect=2).errors
        assert "has been changed since" in error and table.read_text() == edited


@pytest.mark.parametrize("ranks", [1, 2])
def test_a_full_disk_ends_the_sweep(steadfast, ranks):
    first = steadfast("sweep", TINY, "--vary flow.mach=0.3,0.4 --keep-fields", out="sweep")
    folder = first.directory / rows_of(first)[1]["directory"]
    (folder / "solution.h5").unlink()
    (folder / "surface.csv.partial").symlink_to("/dev/full")
    result = steadfast("sweep", TINY, "--vary flow.mach=0.4:0.5:0.0001 --keep-fields", out="sweep", ranks=ranks,
                       expect=1)
    assert "No space left" in result.errors[0] and solved_in(result) < 400


def test_no_row_is_made_from_a_file_that_has_changed_during_the_sweep(steadfast, root):
    first, second = (root / "meshes/joukowski.dat").read_text(), (root / "meshes/naca4412-lednicer.dat").read_text()
    section, table = steadfast.folder / "section.dat", steadfast.folder / "sweep/sweep.csv"
    section.write_text(first)
    sitting = steadfast.start("sweep", "--mesh.airfoil section.dat --mesh.size 33x9 --vary flow.mach=0.3:0.31:0.00001",
                              out="sweep")
    sitting.wait_until(lambda: table.exists() and table.read_text().count("\n") > 3)
    section.write_text(second)
    result = sitting.finish(3)
    assert "cases could not be run" in result.errors[0] and "section.dat has changed" in result.stdout
    sweep = read(result.directory)
    assert np.ptp(sweep.cl[sweep.converged]) < 0.01


def test_an_unreadable_airfoil_is_one_row_and_names_stay_text(steadfast, root):
    names = ["+bad.dat", "=1+1.dat", 'a,"b".dat']
    for name in names:
        shutil.copy(root / "meshes/joukowski.dat", steadfast.folder / name)
    (steadfast.folder / names[0]).write_text("no points\n")
    case = "--flow.mach 0.3 --mesh.size 33x9 --vary mesh.airfoil=*.dat --keep-fields"
    result = steadfast("sweep", case, out="sweep", expect=3)
    assert [(row["mesh.airfoil"], row["converged"], row["cl"] == "") for row in rows_of(result)] == [
        ("'+bad.dat", "false", True), ("'=1+1.dat", "true", False), ('a,"b".dat', "true", False)]
    assert list(read(result.directory)["mesh.airfoil"]) == names
    assert [run.status for run in read(result.directory).runs] == ["failed", "converged", "converged"]
    assert "+bad.dat" in json.loads((result.directory / "sweep.jsonl").read_text().splitlines()[0])["reason"]
    assert "1 of 3 cases" in read(result.directory).plot("sweep").texts[0].get_text()

    for name in names[:2]:
        shutil.copy(root / "meshes/naca4412-lednicer.dat", steadfast.folder / name)
    mended = steadfast("sweep", case, out="sweep")
    lifts = mended.table("sweep.csv")["cl"]
    assert solved_in(mended) == 2 and lifts[0] == lifts[1] != lifts[2]


@pytest.mark.parametrize("text", [
    "flow.mach,cl,converged\n0.3,0.25,true\n0.4,,false\n0.5,0.2",
    "flow.mach;cl;converged;\r\n0,3;0,25;TRUE;\r\n;;;\r\n0,4;;FALSE;",
    "flow.mach;cl;converged\n0,3;0,25;WAHR\n0,4;;FALSCH\n",
    "flow.mach,cl,converged\n-,-,-\n0.3,0.25,true\n0.4,,false\n",
    "\ufeffFlow.mach\tCL\tconverged\n0.3\t0.25\ttrue\n0.4\t\tfalse"])
def test_a_table_is_read_while_it_grows_and_after_a_spreadsheet_has_saved_it(tmp_path, text):
    (tmp_path / "sweep.csv").write_bytes(text.encode())
    np.testing.assert_equal(read(tmp_path).table,
                            {"flow.mach": [0.3, 0.4], "cl": [0.25, np.nan], "converged": [True, False]})


def test_only_cases_whose_outcome_may_change_are_solved_again(steadfast):
    def solved(*words, expect=0):
        return solved_in(steadfast("sweep", TINY, *words, out="sweep", expect=expect))

    assert solved("--vary flow.mach=0.3,0.4 --solver.max-iterations 1", expect=3) == 2
    assert solved("--vary flow.mach=0.3,0.4 --solver.max-iterations 1", expect=3) == 0
    assert solved("--vary flow.mach=0.3,0.4") == 2
    assert solved("--vary flow.mach=0.3,0.4 --cold") == 2
    assert solved("--vary flow.mach=0.3,0.4 --scheme.order 1") == 2
    assert solved("--vary flow.mach=0.2:0.4:0.1 --solver.max-iterations 50") == 1
    assert solved("--flow.mach 0.3 --vary solver.max-iterations=1,50", expect=3) == 2


@pytest.mark.parametrize("words, cause", [
    ("--vary flow.mack=0.3", "the nearest is 'flow.mach'"), ("--vary flow.mach=0.3:0.1:0.1", "do not lead"),
    ("--vary flow.mach=0.3,0.4 --mesh.flap 0.7", "does not apply"), ("--vary flow.mach=0.3", "did not write"),
    ("--vary flow.mach=0.3,0.4 --solver.start absent.h5", "absent.h5")])
def test_a_mistake_of_the_whole_sweep_touches_nothing(steadfast, words, cause):
    (steadfast.folder / "own").mkdir()
    (steadfast.folder / "own/sweep.csv").write_text("flow.mach,cl,cd,cm,converged,iterations,seconds,my remark\n")
    before = contents(steadfast.folder)
    [error] = steadfast("sweep", TINY, words, out="own", expect=2).errors
    assert cause in error and contents(steadfast.folder) == before


def test_the_examples_of_the_manual_run(steadfast, root):
    (steadfast.folder / "meshes").symlink_to(root / "meshes")
    page = (root / "docs/sweeps.md").read_text().replace("\\\n", "")
    commands = re.findall(r"^    (?:mpirun -n (\d) )?steadfast (\w+) (.*)", page, re.MULTILINE)
    for ranks, command, words in commands:
        named = re.search(r"--output.directory (\S+)", words)
        steadfast(command, words, ranks=int(ranks or 1), out=named and named[1])
    assert len(commands) == 4 and (steadfast.folder / "results/sections/sweep.png").exists()
