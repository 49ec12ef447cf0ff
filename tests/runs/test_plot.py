"""The pictures, drawn from the exact potential flow round a cylinder and from small tables."""
import io
import json
import resource
import subprocess
import sys
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from unittest import mock

import h5py
import numpy as np
import pytest
from conftest import contents
from matplotlib.figure import Figure
from steadfast import files, messages
from steadfast.plotting import boundaries, command, contours, field, figures, measured, mesh, selection

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"


def write_summary(directory, **entries):
    directory.mkdir(exist_ok=True)
    summary = {"format": 1, "converged": True, "options": {"flow.mach": 2.0, "flow.reynolds": 400.0}}
    (directory / "summary.json").write_text(json.dumps(summary | entries))
    (directory / "history.csv").write_text("level,iteration,seconds,residual,cl,cd\n"
                                           "1,0,0.1,1,0,2\n0,0,0.2,1e-2,0,1\n0,1,0.3,1e-11,0,1\n0,2,0.")


def write_cylinder(directory, side="jmin"):
    write_summary(directory)
    nodes = np.geomspace(1, 20, 49)[:, None] * np.exp(-2j * np.pi * (np.arange(97) % 96) / 96)
    velocity = (1 - 4**2 / (nodes[1:, 1:] + nodes[1:, :-1] + nodes[:-1, 1:] + nodes[:-1, :-1])**2).conj()
    arrays = {"mesh/x": nodes.real, "mesh/y": nodes.imag, "flow/u": velocity.real, "flow/v": velocity.imag,
              "flow/pressure": (1 - abs(velocity)**2) / 2}
    with h5py.File(directory / "solution.h5", "w") as file:
        for name, values in arrays.items():
            file[name] = values if side == "jmin" else values[::-1].T
    rows = [f"{side},{z.real},{z.imag},{1 - 4 * z.imag**2 - 0.1 * z.imag},0,0\n" for z in mesh.face_centres(nodes[0])]
    (directory / "surface.csv").write_text("side,x,y,cp,cf,yplus\n" + "".join(rows))


def drawn(directory, *data):
    figures.use_style()
    return selection.figures_of(directory, measured.Measurements(list(data), 2.0), None, [])


def curves(axes):
    return {line.get_label(): line.get_xydata() for line in axes.lines}


def title(figure):
    return figure.texts[0].get_text()


def plot(*arguments, **settings):
    """In this process, which has imported Matplotlib already, unless it needs settings of its own."""
    if settings:
        return subprocess.run([sys.executable, SCRIPTS / "plot.py", *arguments], capture_output=True, text=True,
                              **settings)
    with (mock.patch("sys.argv", ["plot.py", *map(str, arguments)]), redirect_stdout(io.StringIO()) as stdout,
          redirect_stderr(io.StringIO()) as stderr):
        try:
            code = command.main()
        except SystemExit as ending:
            code = ending.code
    return subprocess.CompletedProcess(arguments, code, stdout.getvalue(), stderr.getvalue())


def save_as_user(directory, *names):
    for name in names:
        Figure().savefig(directory / f"{name}.png", dpi=130)


def said(done):
    """The messages, with their line breaks undone."""
    return " ".join(done.stderr.split())


def c_grid(condition):
    """Round an ellipse of chord 1, with the far field 200 chords away."""
    wake = np.geomspace(200, 1, 9)[:-1]
    circle = np.concatenate([wake, np.exp(-2j * np.pi * np.arange(33) / 32), wake[::-1]])
    wall = (circle + 0.8 / circle) / 3.6 + 0.5
    root = np.sqrt(np.abs(wall - 0.01)) * np.exp(0.5j * (np.unwrap(np.angle(wall - 0.01)) + 2 * np.pi))
    nodes = (root + 1j * (np.geomspace(1, 15, 9)[:, None] - 1)) ** 2
    ranges = [("jmin", 1, 9, "cut"), ("jmin", 9, 41, condition), ("jmin", 41, 49, "cut"), ("jmax", 1, 49, "farfield")]
    return json.dumps({"title": "wing", "blocks": [{"ni": 49, "x": list(nodes.real.flat), "y": list(nodes.imag.flat)}],
                       "ranges": [dict(zip(("side", "first", "last", "condition"), entry), block=1)
                                  for entry in ranges]})


@pytest.mark.parametrize("side", ["jmin", "imax"])
def test_streamlines_are_those_of_potential_flow(tmp_path, side):
    write_cylinder(tmp_path, side)
    flow = field.Field.of(selection.Run.read(tmp_path))
    near = abs(flow.nodes) < 3
    assert flow.stream_function()[near] == pytest.approx((flow.nodes + 1 / flow.nodes).imag[near], abs=0.01)


def test_cp_is_negative_up_and_tells_the_sides_apart(tmp_path):
    write_cylinder(tmp_path)
    pictures = drawn(tmp_path)
    assert set(pictures) == {"history", "cp", "speed", "pressure", "grid"}
    axes = pictures["cp"].axes[0]
    assert axes.yaxis_inverted()
    assert curves(axes)["upper side"][:, 1].min() == pytest.approx(-3.1, abs=0.02)
    assert "NOT" not in title(pictures["cp"])


def test_measurements_are_scaled_converted_and_grouped(tmp_path):
    write_cylinder(tmp_path)
    taps, gauge = tmp_path / "taps.csv", tmp_path / "gauge.csv"
    taps.write_text("# a, comment\r\nRun 12;;\r\nSurface;x/c;Cp\r\nupper;0,5;-1,5\r\nlower;1;0,25\r\n",
                    encoding="utf-16")
    gauge.write_text("x_in p_over_pstag\n1  0,1278\n")  # the free stream's own at Mach 2
    lines = curves(drawn(tmp_path, taps, gauge)["cp"].axes[0])
    assert lines["taps, surface upper"].tolist() == [[0.25, -1.5]]
    assert lines["gauge"][0] == pytest.approx([0.5, 0], abs=1e-4)


def test_an_unconverged_or_unfinished_run_says_so(tmp_path):
    write_cylinder(tmp_path)
    write_summary(tmp_path, converged=False, reason="stalled")
    assert all("NOT CONVERGED: stalled" in title(figure) for name, figure in drawn(tmp_path).items() if name != "grid")
    (tmp_path / "summary.json").unlink()
    assert "has not ended" in title(drawn(tmp_path)["history"])


def test_a_failed_point_is_left_off_the_polars_curve(tmp_path):
    (tmp_path / "polar.csv").write_text("alpha,cl,cd,cm,converged\n4,0.4,0,0,true\n20,0.9,1,0,false\n0,0,0,0,true\n")
    figure = drawn(tmp_path)["polar"]
    lines = curves(figure.axes[0])
    np.testing.assert_equal(lines["steadfast"], [[0, 0], [4, 0.4], [20, np.nan]])
    assert lines["not converged"].tolist() == [[20, 0.9]]
    assert "1 of 3" in title(figure)


def test_the_refinement_curve_passes_through_values_of_its_order(tmp_path):
    force = {"values": [1.01, 1.04, 1.16], "order": 2.0, "extrapolated": 1.0, "gci": 0.012}
    unsure = {"values": [1, 2, 1], "order": None, "extrapolated": None, "gci": None}
    (tmp_path / "refine.json").write_text(json.dumps({"cd": force, "cl": unsure, "spacings": [1, 2, 4],
                                                      "converged": [True] * 3}))
    lift, drag = (curves(axes) for axes in drawn(tmp_path)["refine"].axes)
    assert np.interp(drag["grids"][:, 0], *drag["order 2.00"].T) == pytest.approx(force["values"])
    assert list(lift) == ["grids"]


def test_a_comparison_shows_each_history_and_takes_names_as_text(tmp_path):
    name = r"_$\nonsense{$"
    write_summary(tmp_path / name, name=name, converged=False)
    (tmp_path / "compare.csv").write_text(f"method,converged,seconds\n{name},false,0.3\n")
    legend = drawn(tmp_path)["compare"].axes[0].get_legend()
    assert "(not converged)" in legend.get_texts()[0].get_text()
    done = plot(tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "compare.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("name, content, cause", [
    ("data.csv", "x,cp\n0.1,0.2\n0.2,high\n", "line 3: cp must be a number, not 'high'"),
    ("data.csv", "x,cp\n0,1,0,2\n", "line 2: 4 fields"),
    ("summary.json", "{", "summary.json"),
    ("summary.json", '{"format": 2}', "newer"),
    ("solution.h5", "text", "solution.h5"),
    ("history.csv", "level,seconds\n0,1\n", "no column 'iteration'"),
])
def test_a_broken_file_is_named(tmp_path, name, content, cause):
    write_cylinder(tmp_path)
    (tmp_path / "data.csv").write_text("x,cp\n0,1\n")
    (tmp_path / name).write_text(content)
    with pytest.raises(messages.InputError, match=cause):
        drawn(tmp_path, tmp_path / "data.csv")


def test_bad_input_is_exit_2_and_writes_nothing(tmp_path):
    assert "holds no results" in said(plot(tmp_path))
    write_summary(tmp_path)
    (tmp_path / "data.csv").write_text("alpha,cl\n0,0\n")
    done = plot(tmp_path, "--data", tmp_path / "data.csv")
    assert done.returncode == 2 and "(alpha, cl) give no point" in said(done)
    assert not list(tmp_path.glob("*.png"))


def test_help_and_errors_fit_80_columns(tmp_path):
    usage, error = plot("--help").stdout, plot(tmp_path, "--data-length", "x" * 9000)
    assert "Example" in usage and "grid-picture" not in usage
    assert error.returncode == 2 and error.stderr.startswith("steadfast: error: ") and len(error.stderr) < 200
    assert max(map(len, (usage + error.stderr).splitlines())) <= 80


def test_a_foreign_picture_stops_the_plot_before_anything_is_written(tmp_path):
    write_cylinder(tmp_path)
    Figure().savefig(tmp_path / "grid.png", dpi=100)
    before = contents(tmp_path)
    done = plot(tmp_path)
    assert done.returncode == 2 and "grid.png, which steadfast did not write" in said(done)
    assert contents(tmp_path) == before


def test_only_our_own_earlier_pictures_are_removed(tmp_path):
    write_summary(tmp_path)
    files.write_pictures(tmp_path, dict.fromkeys(["cf.png", "history.png", "mach.png"], b"a picture"), "plot")
    files.write_pictures(tmp_path, {"grid.png": b"a grid"}, "mesh")
    (tmp_path / "mach.png").write_bytes(b"a picture with an arrow")
    (tmp_path / "polar.csv").write_text("alpha,cl\n0,0\n")  # the user's, as are the next three
    save_as_user(tmp_path, "cp", "polar")
    (tmp_path / "speed.png").symlink_to("cp.png")
    done = plot(tmp_path)
    assert done.returncode == 0 and "earlier plot: cf.png" in said(done)
    assert {path.stem for path in tmp_path.glob("*.png")} == {"history", "mach", "grid", "cp", "speed", "polar"}


def test_the_marked_pictures_of_a_release_without_a_manifest_are_ours(tmp_path):
    write_summary(tmp_path)
    for name in ("history", "cf", "renamed"):
        Figure().savefig(tmp_path / f"{name}.png", metadata={"Software": "steadfast plot"})
    assert plot(tmp_path).returncode == 0
    assert {path.stem for path in tmp_path.glob("*.png")} == {"history", "renamed"}


def test_a_users_picture_beside_our_table_is_never_taken_for_ours(tmp_path):
    (tmp_path / "polar.csv").write_text("alpha,cl,cd,cm,converged\n0,0,0,0,true\n")
    save_as_user(tmp_path, "polar")
    before = contents(tmp_path)
    assert plot(tmp_path).returncode == 2 and contents(tmp_path) == before


@pytest.mark.parametrize("name, cause", [("big", "at least 3072 MB"), ("/dev/zero", "at least 16 MB")])
def test_huge_measured_data_is_refused_unread(tmp_path, name, cause):
    with open(tmp_path / "big", "wb") as file:
        file.truncate(3 << 30)
    done = plot(tmp_path, "--data", tmp_path / name)
    (tmp_path / "big").unlink()
    assert done.returncode == 2 and cause in said(done)


def test_a_lack_of_memory_is_one_message(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["plot", str(tmp_path)])
    monkeypatch.setattr(command, "figures_of", lambda *_: bytearray(1 << 62))
    assert command.main() == 1
    assert capsys.readouterr().err == "steadfast: error: there is not enough memory to draw these pictures\n"


def test_a_full_disk_leaves_the_earlier_picture_whole(tmp_path):
    write_summary(tmp_path)
    files.write_pictures(tmp_path, {"history.png": b"a picture"}, "plot")
    before = contents(tmp_path)
    done = plot(tmp_path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000)))
    assert done.returncode == 1 and "history.png: File too large" in said(done)
    assert contents(tmp_path) == before


def test_a_users_file_with_the_name_of_a_study_is_skipped(tmp_path):
    write_summary(tmp_path)
    for name, content in {"polar.csv": "alpha,cl\n0,0\n", "refine.json": '{"cd": 3}', "compare.csv": "a;b\n"}.items():
        (tmp_path / name).write_text(content)
    notes = []
    assert list(selection.figures_of(tmp_path, measured.Measurements([], 1), None, notes)) == ["history"]
    assert [note.split(",")[0] for note in notes] == ["skipped"] * 3


def test_the_field_is_the_one_that_the_summary_names(tmp_path):
    write_cylinder(tmp_path)
    (tmp_path / "solution.h5").rename(tmp_path / "diverged.h5")
    (tmp_path / "solution.h5").write_text("an earlier run's")
    write_summary(tmp_path, solution="diverged.h5")
    assert "speed" in drawn(tmp_path)
    write_summary(tmp_path, solution=None)
    assert list(drawn(tmp_path)) == ["history"]


def test_a_run_that_has_saved_no_state_shows_its_history_alone(tmp_path):
    write_cylinder(tmp_path)
    (tmp_path / "summary.json").rename(tmp_path / ".earlier-summary.json")
    done = plot(tmp_path)
    assert done.stdout == f"{tmp_path / 'history.png'}\n" and "an earlier run's" in said(done)


@pytest.mark.parametrize("low, high, stream", [(0, 2.01, 2), (0.7, 2.5, 1.8), (-0.3, 0.9, 0), (2, 2 + 1e-9, 2)])
def test_no_contour_level_lies_in_a_uniform_stream(low, high, stream):
    ripples = stream + 1e-3 * (high - low) * np.sin(np.arange(300))
    values = np.concatenate([np.linspace(low, high, 700), ripples])
    levels = contours.contour_levels(low, high, values, np.ones(1000))
    assert len(set(np.searchsorted(levels[1:-1], ripples))) == 1
    assert levels[0] <= low and high <= levels[-1] and len(levels) > 15


@pytest.mark.parametrize("condition", ["wall", "no condition"])
def test_a_grids_picture_names_its_ranges_and_closes_in_on_the_body(condition):
    figure = boundaries.boundary_figure(boundaries.read_grid(c_grid(condition).encode()))
    whole, near = (np.ptp(axes.get_xlim()) for axes in figure.axes)
    assert whole > 200 and 1 < near < 3
    assert f"jmin, nodes 9 to 41: {condition}" in [text.get_text() for text in figure.legends[0].get_texts()]


@pytest.mark.parametrize("kind, start", [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("SVG", b"<?xml")])
def test_a_grids_picture_replaces_only_our_own(tmp_path, kind, start):
    path = tmp_path / f"wing.{kind}"
    Figure().savefig(path, dpi=130)
    with pytest.raises(messages.InputError, match="did not write"):
        files.write_pictures(tmp_path, {path.name: b"a grid"}, "mesh")
    path.unlink()
    files.write_pictures(tmp_path, {path.name: b"a grid"}, "mesh")
    done = plot("--grid-picture", path, input=c_grid("wall"))
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")
    assert path.read_bytes().startswith(start)


def test_a_grids_picture_has_a_known_format(tmp_path):
    done = plot("--grid-picture", tmp_path / "wing.jpg", input=c_grid("wall"))
    assert done.returncode == 2 and ".png, .pdf or .svg" in said(done) and not contents(tmp_path)
