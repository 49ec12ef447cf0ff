"""The pictures, drawn from the exact potential flow round a cylinder and from small tables."""
import json
import subprocess
import sys
from pathlib import Path

import h5py
import numpy as np
import pytest

SCRIPTS = Path(__file__).resolve().parents[2] / "scripts"
sys.path.insert(0, str(SCRIPTS))

from steadfast_plot import command, field, figures, measured, results  # noqa: E402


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
    rows = [f"{side},{z.real},{z.imag},{1 - 4 * z.imag**2 - 0.1 * z.imag},0,0\n" for z in field.face_centres(nodes[0])]
    (directory / "surface.csv").write_text("side,x,y,cp,cf,yplus\n" + "".join(rows))


def drawn(directory, *data):
    figures.use_style()
    return dict(command.figures_of(directory, measured.Measurements(list(data), 2.0), None))


def curves(axes):
    return {line.get_label(): line.get_xydata() for line in axes.lines}


def title(figure):
    return figure.texts[0].get_text()


def plot(*arguments):
    return subprocess.run([sys.executable, SCRIPTS / "plot.py", *arguments], capture_output=True, text=True)


@pytest.mark.parametrize("side", ["jmin", "imax"])
def test_streamlines_are_those_of_potential_flow(tmp_path, side):
    write_cylinder(tmp_path, side)
    flow = field.Field.read(results.Run.read(tmp_path))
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
    (tmp_path / "refine.json").write_text(json.dumps({"cd": force, "cl": unsure}))
    lift, drag = (curves(axes) for axes in drawn(tmp_path)["refine"].axes)
    assert np.interp(drag["grids"][:, 0], *drag["order 2.00"].T) == pytest.approx(force["values"])
    assert list(lift) == ["grids"]


def test_a_comparison_shows_each_history_and_takes_names_as_text(tmp_path):
    name = r"_$\nonsense{$"
    write_summary(tmp_path / name, name=name)
    (tmp_path / "compare.csv").write_text(f"method,converged,seconds\n{name},false,0.3\n")
    legend = drawn(tmp_path)["compare"].axes[0].get_legend()
    assert "(not converged)" in legend.get_texts()[0].get_text()
    done = plot(tmp_path)
    assert (done.returncode, done.stderr) == (0, "")
    assert (tmp_path / "compare.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("name, content, cause", [
    ("data.csv", "x,cp\n0.1,0.2\n0.2,high\n", "line 3: cp is 'high'"),
    ("data.csv", "x,cp\n0,1,0,2\n", "line 2: 4 fields"),
    ("summary.json", "{", "summary.json"),
    ("summary.json", '{"format": 2}', "newer"),
    ("solution.h5", "text", "solution.h5"),
    ("history.csv", "level\n0\n", "no column 'iteration'"),
])
def test_a_broken_file_is_named(tmp_path, name, content, cause):
    write_cylinder(tmp_path)
    (tmp_path / "data.csv").write_text("x,cp\n0,1\n")
    (tmp_path / name).write_text(content)
    with pytest.raises(results.InputError, match=cause):
        drawn(tmp_path, tmp_path / "data.csv")


def test_bad_input_is_exit_2_and_writes_nothing(tmp_path):
    assert "holds no results" in plot(tmp_path).stderr
    write_summary(tmp_path)
    (tmp_path / "data.csv").write_text("alpha,cl\n0,0\n")
    done = plot(tmp_path, "--data", tmp_path / "data.csv")
    assert done.returncode == 2 and "(alpha, cl) give no point" in done.stderr
    assert not list(tmp_path.glob("*.png"))
