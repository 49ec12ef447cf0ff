"""The pictures of transition and of the turbulence models' variables, drawn from results that are made up for them."""
from pathlib import Path

import h5py
import numpy as np
import pytest
from test_plot import curves, drawn, write_cylinder, write_summary

TURBULENT_POLAR = "alpha,cl,cd,cm,converged\n0,0.4,0.01,0,true\n4,0.8,0.012,0,true\n"
FREE_POLAR = ("alpha,cl,cd,cm,converged,transition_upper,transition_lower\n"
              "4,0.9,0.007,0,true,0.3,1\n0,0.5,0.005,0,true,0.4,0.6\n")


def write_wall(directory: Path, points: np.ndarray, index: np.ndarray, **transition: object) -> None:
    """Its cp is y, which shows the side that a mark is on."""
    write_summary(directory, transition=transition)
    rows = [f"jmin,{z.real},{z.imag},{z.imag},0.003,{value}\n" for z, value in zip(points, index)]
    (directory / "surface.csv").write_text("side,x,y,cp,cf,turbulence_index\n" + "".join(rows))


def test_transition_is_marked_on_each_side_of_a_body_of_any_chord(tmp_path: Path) -> None:
    circle = 5 + 2 * np.exp(-2j * np.pi * (np.arange(200) + 0.5) / 200)  # from x = 3 to 7
    write_wall(tmp_path, circle, 0.5 + circle.real - np.where(circle.imag > 0, 4, 5), upper=0.25, lower=0.5)
    pictures = drawn(tmp_path)
    marks = curves(pictures["cp"].axes[0])
    assert marks["upper transition, x/c = 0.250"][0] == pytest.approx([4, 3**0.5], abs=1e-3)  # the polygon's error
    assert marks["lower transition, x/c = 0.500"][0] == pytest.approx([5, -2], abs=1e-3)
    assert curves(pictures["cf"].axes[0])["upper transition, x/c = 0.250"][0] == pytest.approx([4, 0.003])


def test_a_plate_has_one_mark_or_says_that_it_stays_laminar(tmp_path: Path) -> None:
    x = np.linspace(0, 2, 41)
    write_wall(tmp_path, x, np.where(x == 0, 3, x / 1.6), upper=0.4, lower=None)  # with a spike at the leading edge
    marks = curves(drawn(tmp_path)["cp"].axes[0])
    assert list(marks) == ["wall on jmin", "upper transition, x/c = 0.400"]
    assert marks["upper transition, x/c = 0.400"][0] == pytest.approx([0.8, 0])
    write_wall(tmp_path, x, 0 * x, upper=1, lower=None)
    assert list(curves(drawn(tmp_path)["cp"].axes[0])) == ["wall on jmin", "no transition on the upper side"]


def test_a_polar_shows_transition_if_it_or_its_data_has_any(tmp_path: Path) -> None:
    free, turbulent = tmp_path / "free", tmp_path / "turbulent"
    for directory, table in ((free, FREE_POLAR), (turbulent, TURBULENT_POLAR)):
        directory.mkdir()
        (directory / "polar.csv").write_text(table)
    assert len(drawn(turbulent)["polar"].axes) == 4

    panels = [curves(axes) for axes in drawn(free, turbulent / "polar.csv")["polar"].axes]
    assert list(panels[1]) == ["steadfast", "turbulent/polar"]
    assert panels[2]["steadfast, upper"].tolist() == [[0.4, 0.5], [0.3, 0.9]]
    assert panels[5]["steadfast, lower"].tolist() == [[0, 0.6], [4, 1]]
    assert list(curves(drawn(turbulent, free / "polar.csv")["polar"].axes[2])) == ["free/polar, upper",
                                                                                   "free/polar, lower"]


@pytest.mark.parametrize("table", [
    "alpha CL CD Top_Xtr Bot_Xtr Top_Itr Bot_Itr\n2 0.7 0.006 0.25 0.5 30 140\n",
    "alpha CL CD Top Xtr Bot Xtr\n2 0.7 0.006 0.25 0.5\n",
    "side,cl,x_transition (%)\nupper,0.7,25\nlower,0.7,50\n",
    "transition,cl,xtr_upper,xtr_lower\nfree,0.7,0.25,0.5\n"])
def test_measured_transition_is_drawn_for_each_side(tmp_path: Path, table: str) -> None:
    (tmp_path / "polar.csv").write_text(FREE_POLAR)
    (tmp_path / "data.txt").write_text(table)
    lines = curves(drawn(tmp_path, tmp_path / "data.txt")["polar"].axes[2])
    assert [points.tolist() for name, points in lines.items() if "data" in name] == [[[0.25, 0.7]], [[0.5, 0.7]]]


def test_the_variables_of_the_models_have_colour_bars_that_suit_them(tmp_path: Path) -> None:
    write_cylinder(tmp_path)
    with h5py.File(tmp_path / "solution.h5", "r+") as file:
        inner = np.indices(file["flow/u"].shape)[0] < 5
        for name, values in {"amplification": (300, 0), "log_intermittency": (-3.9, 0), "k": (0.01, 0),
                             "omega": (100, 1e-8)}.items():
            file[f"flow/{name}"] = np.where(inner, *values)
    pictures = drawn(tmp_path)
    for name, limits in {"amplification": (0, 12), "intermittency": (np.exp(-3.9), 1), "k": (0, 0.01),
                         "omega": (-8, 2)}.items():
        assert pictures[name].axes[0].child_axes[0].get_ylim() == pytest.approx(limits)
