"""The pictures of grids of several blocks, which are turned and mirrored, with flows that are known exactly."""
import itertools
import json

import h5py
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from steadfast.plotting import mesh, surface
from test_plot import boundaries, contours, curves, field, measured, selection, write_summary


def box(x0, x1, y0, y1, cells=4):
    return np.linspace(x0, x1, cells + 1) + 1j * np.linspace(y0, y1, cells + 1)[:, None]


def turned(blocks):
    """Each in another of the eight ways, and with round-off of its own."""
    return [(nodes.T if k & 1 else nodes)[::-1 if k & 2 else 1, ::-1 if k & 4 else 1] + k * 1e-9j
            for k, nodes in enumerate(blocks)]


def write_run(directory, blocks, is_wall, velocity=np.ones_like, **summary):
    """On the walls cp is y, and in the cells the pressure is x."""
    write_summary(directory, **summary)
    rows = []
    with h5py.File(directory / "solution.h5", "w") as file:
        for number, nodes in enumerate(blocks, 1):
            centres = mesh.face_centres(mesh.face_centres(nodes).T).T
            arrays = {"mesh/x": nodes.real, "mesh/y": nodes.imag, "flow/u": velocity(centres).real,
                      "flow/v": velocity(centres).imag, "flow/pressure": centres.real}
            for name, values in arrays.items():
                file[f"blocks/{number}/{name}"] = values
            rows += [f"{side},{z.real},{z.imag},{z.imag},0,{number}\n" for side in sorted(mesh.SIDES)
                     for z in mesh.face_centres(nodes[mesh.SIDES[side]]) if is_wall(np.round(z, 6))]
    (directory / "surface.csv").write_text("side,x,y,cp,cf,block\n" + "".join(rows))
    run = selection.Run.read(directory)
    return run, field.Field.of(run)


def cp_axes(run, *data):
    return dict(surface.surface_drawings(run, measured.Measurements(list(data), 1)))["cp"]().axes[0]


def test_streamlines_round_a_cylinder_of_twelve_blocks_are_those_of_potential_flow(tmp_path):
    ring = np.geomspace(1, 20, 49)[:, None] * np.exp(2j * np.pi * np.arange(97) / 96)
    blocks = turned([ring[j, i:i + 17] for j in (np.s_[:9], np.s_[8:]) for i in range(0, 96, 16)])
    run, flow = write_run(tmp_path, blocks, lambda z: abs(z) < 1, lambda z: (1 - 1 / z**2).conj())
    assert all(np.array_equal(*pair) for pair in zip(flow.mesh.blocks, blocks))
    near = abs(flow.nodes) < 3
    assert flow.stream_function()[near] == pytest.approx((flow.nodes + 1 / flow.nodes).imag[near], abs=0.02)
    sides = curves(cp_axes(run))
    assert list(sides) == ["upper side", "lower side"] and sides["upper side"][1:-1, 1].min() > 0


def test_contours_have_one_scale_and_no_seam(tmp_path):
    blocks = turned([box(x, x + 1, y, y + 1) for x in range(4) for y in range(2)])
    run, flow = write_run(tmp_path, blocks, lambda z: False)
    figure = contours.contour_figure(run, flow, flow.whole_view(), "x", flow.cells["pressure"], False)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    left, bottom, right, top = figure.axes[0].bbox.extents.astype(int)
    green = np.asarray(canvas.buffer_rgba())[::-1][bottom + 4:top - 4, left + 4:right - 4, 1].astype(int)
    assert (np.diff(green) >= 0).all()  # green rises all along the colour bar
    assert (green == green[0]).all() and len(set(green[0])) > 20


def test_each_element_is_one_closed_curve_against_x_over_c(tmp_path):
    holes = (1, 3)
    blocks = turned([box(x, x + 1, y, y + 1) for x in range(5) for y in range(3) if y != 1 or x not in holes])
    run, _ = write_run(tmp_path, blocks, lambda z: any(x <= z.real <= x + 1 and 1 <= z.imag <= 2 for x in holes),
                       options={"reference.length": 2.0})
    (tmp_path / "taps.csv").write_text("element,x,cp\nslat,0.75,2\nflap,1.75,1\n")
    axes = cp_axes(run, tmp_path / "taps.csv")
    lines = curves(axes)
    assert axes.get_xlabel() == "x/c" and lines["taps, element flap"].tolist() == [[1.75, 1]]
    for name, x in zip(("body 1", "body 2"), holes):
        points = lines[name] @ [2, 1j]
        assert (points.real.min(), points.real.max()) == (x, x + 1)
        assert len(points) == 17 and points[0] == points[-1] and abs(np.diff(points)).max() < 0.251


def test_a_step_is_shown_whole_with_a_curve_for_each_wall(tmp_path):
    blocks = turned([box(-1, 0, 1, 2), box(0, 1, 0, 1), box(0, 1, 1, 2), box(1, 9, 0, 1), box(1, 9, 1, 2)])
    run, flow = write_run(tmp_path, blocks, lambda z: z.real < 1 and (
        z.imag in (0, 2) or (z.real <= 0 and z.imag <= 1 and z.real > -1)))
    assert flow.near_view() == flow.whole_view()
    ceiling, floor = sorted((points @ [1, 1j] for points in curves(cp_axes(run)).values()), key=len)
    assert (len(floor), len(ceiling)) == (12, 8) and abs(np.diff(floor)).max() < 0.251


def test_values_do_not_pass_through_a_plate_of_no_thickness(tmp_path):
    blocks = turned([box(x, x + 1, y, y + 1) for y in (-1, 0) for x in (0, 1)])
    _, flow = write_run(tmp_path, blocks, lambda z: z.imag == 0 and z.real < 1, lambda z: np.sign(z.imag))
    speeds, places = flow.mesh.at_nodes(flow.cells["u"]), np.round(flow.nodes, 6)
    assert sorted(speeds[places == 0.5]) == [-1, 1] and list(speeds[places == 1.5]) == [0, 0]


def test_the_centre_line_of_a_cavity_may_be_an_interface(tmp_path):
    blocks = turned([box(x, x + 1, y, y + 1) for x, y in itertools.product((-1, 0), repeat=2)])
    _, flow = write_run(tmp_path, blocks, lambda z: 1 in (abs(z.real), abs(z.imag)), lambda z: 1j * z)
    y, u = flow.on_centre_line("u", upright=True)
    assert flow.mesh.is_enclosed() and len(y) == 8 and u == pytest.approx(-y)


def test_a_grids_picture_numbers_the_blocks_and_names_their_conditions():
    blocks = [box(0, 1, 0, 1), box(1, 2, 0, 1)[:, ::-1]]
    ranges = [(1, "imax", "interface"), (2, "imax", "interface"), (1, "jmin", "wall"), (2, "imin", "outflow")]
    figure = boundaries.boundary_figure(boundaries.read_grid(json.dumps({
        "title": "duct", "blocks": [{"ni": 5, "nj": 5, "x": list(z.real.flat), "y": list(z.imag.flat)} for z in blocks],
        "ranges": [{"block": block, "side": side, "first": 1, "last": 5, "condition": condition}
                   for block, side, condition in ranges]}).encode()))
    places = {text.get_text(): text.xy for text in figure.axes[0].texts if text.get_visible()}
    assert (places["1"], places["2"]) == ((0.5, 0.5), (1.5, 0.5))
    assert places["1.jmin 1:5"][1] == 0 and places["2.imin 1:5"][0] == 2
    assert [text.get_text() for text in figure.legends[0].get_texts()] == ["wall", "outflow", "interface"]
