"""Random commands in one directory, with kills, limits, a full disk and the user's edits between them."""
import json
import os
import random
import signal

import h5py
import pytest
import steadfast as package
from conftest import MANIFEST, PROGRAM, contents, read_table

SEEDS = sorted({*range(int(os.environ.get("STEADFAST_SEEDS", 6))), 120})  # 120 kills a gradient while it moves files
CASE = "--mesh.airfoil naca2412 --mesh.size 33x9"
COMMANDS = {"run": "", "gradient": "--functions cl", "polar": "--alpha 0,1", "refine": "--levels 2",
            "compare": "--methods auto,newton", "sweep": "--vary flow.alpha=0,1 --keep-fields"}
if "STEADFAST_WITHOUT_PYTHON" not in os.environ:
    COMMANDS["optimize"] = "--flow.lift 0.7 --optimize.variables 2 --optimize.max-iterations 1"
TABLES = ("polar.csv", "refine.json", "compare.csv", "sweep.csv", "optimized.dat", "gradient.json")


def finished_results(directory):
    """The summary and the field of each converged run, wherever they are, and the tables of the directory."""
    found = {(name, (directory / name).read_bytes()) for name in TABLES[:-1] if has_a_result(directory, name)}
    for path in directory.rglob("*summary.json"):
        fields = [path.with_name(name) for name in (".earlier-solution.h5", "solution.h5")]
        if path.name != "summary.json":  # a kill may have come while the run was moved to its folder, the summary last
            fields[1:1] = [moved for moved in path.parent.glob("earlier*/solution.h5")
                           if not moved.with_name("summary.json").exists()]
        field = next((field for field in fields[path.name == "summary.json":] if field.exists()), None)
        if field and json.loads(path.read_text())["converged"]:
            found.add((path.read_bytes(), field.read_bytes()))
    return found


def has_a_result(directory, name):
    if not (directory / name).exists():
        return False
    if name == "optimized.dat":
        state = directory / "optimize.json"
        return state.exists() and json.loads(state.read_text())["status"] != "failed"
    return "true" in (directory / name).read_text().partition("converged")[2]


def successes_in(directory):
    """They grow when a command achieves something."""
    lines = [line for path in directory.glob("*.jsonl") for line in path.read_text().splitlines()]
    return ({line for line in lines if '"status":"converged"' in line or '"design"' in line}
            | {path.read_text() for path in directory.rglob("*summary.json")
               if json.loads(path.read_text())["converged"]})


def assert_consistent(directory, own=()):
    """A summary describes the files beside it."""
    for path in directory.rglob("summary.json"):
        summary, folder = json.loads(path.read_text()), path.parent
        if not summary["converged"]:
            continue
        if (folder / "history.csv").exists() and folder / "history.csv" not in own:
            assert read_table(folder / "history.csv")["cl"][-1] == pytest.approx(summary["forces"]["cl"]), folder
        if (folder / "solution.h5").exists():
            with h5py.File(folder / "solution.h5") as file:
                assert [file["flow"].attrs[name] for name in ("mach", "alpha")] == [
                    summary["options"][f"flow.{name}"] for name in ("mach", "alpha")], folder
        if (folder / "gradient.json").exists():
            assert json.loads((folder / "gradient.json").read_text())["cl"]["value"] == pytest.approx(
                summary["forces"]["cl"], abs=1e-7), folder


def edit(chance, directory):
    """Changes a table or puts a file where a result may go. Returns its path."""
    tables = sorted(directory.rglob("[a-z]*.csv"))
    if tables and chance.random() < 0.6:
        path = chance.choice(tables)
        header, *rows = path.read_text().splitlines()
        path.write_text(chance.choice([f"{header},remark\n" + "".join(f"{row},0\n" for row in rows),
                                       "\n".join([header, *rows, *rows[-1:], ""]) + "\n" * (not rows)]))
    else:
        path = directory / chance.choice(["notes.txt", "earlier/notes.txt", "alpha_1/surface.csv", "polar.csv",
                                          "optimized/surface.csv", "solution.xmf", "diverged.h5"])
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text("my own\n")
    return path


@pytest.mark.parametrize("seed", SEEDS)
def test_no_sequence_of_commands_loses_a_users_file_or_a_finished_result(steadfast, monkeypatch, seed):
    chance, directory, own = random.Random(seed), steadfast.folder / "out", {}
    commands = chance.sample(sorted(COMMANDS), 2) + [sorted(COMMANDS)[seed % len(COMMANDS)]] * 2
    for step in range(14):
        if own and chance.random() < 0.4:
            own.popitem()[0].unlink()
        if step > 2 and chance.random() < 0.2:
            path = edit(chance, directory)
            own[path] = path.read_bytes()
        command = chance.choice(commands)
        mishap = chance.choice(["", "", "kill", "kill", "full", "limit"]) if step > 1 else ""
        words = [CASE, COMMANDS[command], "--flow.mach", chance.choice([0.7, 0.72])]
        before, finished, successes = contents(directory), finished_results(directory), successes_in(directory)
        with monkeypatch.context() as patch:
            if mishap in ("kill", "full"):
                for name, value in {"LD_PRELOAD": PROGRAM.parent / "tests/libmishap.so", "MISHAP": mishap,
                                    "MISHAP_FOLDER": directory, "MISHAP_AT": chance.randrange(1, 45)}.items():
                    patch.setenv(name, str(value))
            running = steadfast.start(command, *words, "--solver.max-iterations 1" * (mishap == "limit"), out="out")
            result = running.finish(None)
        story = f"step {step}: {command} with {mishap or 'no mishap'}: {result.stderr}"

        codes = {"": [0, 3 * (command == "optimize")], "limit": [0, 3], "full": [0, 1, 3 * (command == "optimize")],
                 "kill": [0, -signal.SIGKILL, 3 * (command == "optimize")]}[mishap]
        assert result.code in codes + [2, 3] * bool(own), story
        assert all(path.read_bytes() == content for path, content in own.items()), story
        if result.code == 2:
            assert contents(directory) | {".lock": b""} == before | {".lock": b""}, story
        has_resumed = "kept from before" in result.stdout or "resuming" in result.stdout
        if result.code != 0 and successes_in(directory) <= successes and not has_resumed:
            assert not [entry[0][:20] for entry in finished - finished_results(directory)], story
        assert_consistent(directory, own)

    for path in own:
        path.unlink()
    for command in commands[:3]:
        steadfast(command, CASE, COMMANDS[command], "--flow.mach 0.7", out="out", expect=3 * (command == "optimize"))
        assert package.read(directory, "run" if command == "gradient" else command).converged is not False
    assert_consistent(directory)
    assert (directory / MANIFEST).exists() and not (directory / ".lock").exists()
