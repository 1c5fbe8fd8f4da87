"""The pictures: what their lines hold is checked against known shapes and numbers."""

import control as ct
import matplotlib.pyplot as plt
import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image
from support import mechanisms

import flexctl as fc
from flexctl.plots.sketch import STYLES, sketch

INF = np.inf
HOSTILE = r"_$\oops{$ <b>"


@pytest.fixture(autouse=True)
def closed_figures():
    yield
    plt.close("all")


def strokes(op):
    return {kind: points[0] for kind, points in sketch(op._mesh, op._state.x).items()}


def beams(lines):
    """The points of each line that stands for beams, but for the grey ones of the pose at rest."""
    wide = [line for line in lines if line.get_linewidth() == STYLES["beam"][1] and line.get_color()[0] == "C"]
    return [np.transpose(line.get_data_3d()) if hasattr(line, "get_data_3d") else line.get_xydata() for line in wide]


def cantilever(planar=True, elements=4, **beam):
    m = fc.Model(planar=planar)
    section = fc.Section(EIz=1, EIy=4, GJ=1, mass_per_length=1, rotary_inertia=(1e-3, 0, 0))
    m.beam("tip", "ground", to=(1, 0, 0), section=section, elements=elements, **beam)
    return m


@pytest.mark.parametrize("planar", [True, False])
@pytest.mark.parametrize(("method", "elements", "within"), [("fem", 6, 1e-3), ("rfem", 12, 1e-2)])
def test_a_beam_under_a_moment_is_drawn_as_a_circle(planar, method, elements, within):
    m = cantilever(planar, elements, method=method)
    m.load("tip", moment=(0, 0, np.pi))
    (points,) = beams(fc.mechanism_plot(fc.equilibrium(m)).lines[0, 0])
    assert len(points) > 20
    assert_allclose(np.hypot(points[:, 0], points[:, 1] - 1 / np.pi), 1 / np.pi, atol=within)
    assert_allclose(points[-1, :2], [0, 2 / np.pi], atol=within)


def test_a_telescope_shows_its_stock():
    m = fc.Model(planar=True)
    m.hinge("turn", "ground")
    m.telescope("out", "turn", to=(1, 0), section=fc.Section(EIz=1, mass_per_length=1), stock=0.8)
    drawn = strokes(fc.nominal(m, joints={"turn": np.pi / 2, "out": 0.5}))
    assert_allclose(drawn["beam"][[0, -1]], [[0, 0], [0, 1.5]], atol=1e-9)
    assert_allclose(drawn["guide"], [[0, 0], [0, -0.3]], atol=1e-9)


def test_a_flexible_body_turns_with_its_joint():
    solids = pytest.importorskip("solids")
    m = fc.Model()
    m.hinge("turn", "ground", axis=(0, 0, 1))
    mesh = solids.bar((1, 0.06, 0.1), (4, 1, 1))
    m.flexible_body("bar", "turn", mesh=mesh, material=solids.ALUMINIUM, attach={"x": 0}, modes=4)
    wire = strokes(fc.nominal(m, joints={"turn": np.pi / 2}))["wire"]
    assert_allclose([np.nanmin(wire, axis=0), np.nanmax(wire, axis=0)], [[-0.03, 0, -0.05], [0.03, 1, 0.05]], atol=1e-9)


def test_rigid_links_rods_and_springs():
    drawn = strokes(fc.nominal(mechanisms.pendulum(0.7), joints={"pivot": 0.5}))
    assert_allclose(drawn["rigid"], [[0, 0], [0.7 * np.sin(0.5), -0.7 * np.cos(0.5)]], atol=1e-12)
    assert_allclose(drawn["mass"], drawn["rigid"][1:])
    drawn = strokes(fc.nominal(mechanisms.four_bar()[0]))
    assert_allclose(np.linalg.norm(drawn["rod"][1::3] - drawn["rod"][::3], axis=1), [1, 1, 1, 1])
    assert_allclose(drawn["spring"][[0, -1]] * 2**0.5, [[-1, 1], [1, 1]])


@pytest.mark.parametrize("planar", [True, False])
def test_mode_shapes_are_a_cantilevers(planar):
    # In space, the second mode is the first in the stiff plane.
    plot = fc.mode_plot(fc.linearize(cantilever(planar, 6)), [1, 2 if planar else 3])
    assert plot.axes[0, 0].get_title() == "1: 0.5596 Hz"
    for lines, root in zip(plot.lines[0], (1.875104, 4.694091)):
        (points,) = beams(lines)
        s, sigma = (
            root * np.linspace(0, 1, len(points)),
            (np.cosh(root) + np.cos(root)) / (np.sinh(root) + np.sin(root)),
        )
        exact = np.cosh(s) - np.cos(s) - sigma * (np.sinh(s) - np.sin(s))
        assert points[-1, 1] > 0.05
        assert_allclose(points[:, 1] / points[-1, 1], exact / exact[-1], atol=0.02)


def test_a_mode_of_pure_twist_is_seen():
    m = fc.Model()
    section = fc.Section(EIz=INF, EIy=INF, GJ=1, mass_per_length=1, rotary_inertia=(1, 0, 0))
    m.beam("tip", "ground", to=(1, 0, 0), section=section)
    lines = fc.mode_plot(fc.linearize(m), 1).lines[0, 0]
    *_, crosses = (line for line in lines if line.get_linewidth() == STYLES["section"][1])
    _, y, z = np.array(crosses.get_data_3d())[:, 0]
    assert abs(np.arctan2(z, y)) == pytest.approx(0.6, abs=0.03)


def test_buckling_shapes():
    m = cantilever()
    m.load("tip", force=(-1, 0))
    plot = fc.mode_plot(fc.buckling(m), 1)
    (points,) = beams(plot.lines[0, 0])
    assert plot.axes[0, 0].get_title() == "1: load factor 2.467"
    assert_allclose(points[:, 1] / points[-1, 1], 1 - np.cos(np.linspace(0, np.pi / 2, len(points))), atol=5e-3)


def test_a_deviation_is_drawn_as_a_shape():
    m = cantilever()
    m.actuator("force", frame="tip", axis=(0, 1))
    lin = fc.linearize(m)
    (points,) = beams(fc.mechanism_plot(lin, np.linalg.solve(lin.K0, 0.03 * lin.B0[:, 0])).lines[0, 0])
    x = points[:, 0]
    assert_allclose(points[:, 1], 0.03 * x**2 * (3 - x) / 6, atol=1e-6)


def test_python_controls_conventions():
    m = mechanisms.arm()
    first = fc.mechanism_plot(m, label="drawn", title="Arm", lw=4)
    second = fc.mechanism_plot(fc.nominal(m, joints={"elbow": 1}), label=HOSTILE, names=True)
    assert isinstance(first, ct.ControlPlot)
    assert second.axes[0, 0] is first.axes[0, 0]
    assert [text.get_text() for text in second.axes[0, 0].texts] == ["base\nshoulder", "upper\nelbow", "fore"]
    assert first.figure.get_suptitle() == "Arm"
    assert {line.get_linewidth() for line in first.lines[0, 0]} == {4}
    assert len({handle.get_color() for handle in second.legend.legend_handles}) == 2
    second.figure.canvas.draw()
    assert fc.mode_plot(fc.linearize(m), 1).figure is not first.figure
    _, own = plt.subplots()
    assert fc.mechanism_plot(m, ax=own).axes[0, 0] is own
    assert fc.mechanism_plot(cantilever(False), rcParams={"axes.labelsize": 17}).axes[0, 0].xaxis.label.get_size() == 17


def test_responses():
    m, t = mechanisms.oscillator(20.0), np.linspace(0, 1, 41)
    m.sensor(HOSTILE, joint="x")
    op = fc.equilibrium(m, inputs={"f": 400})
    runs = {"released": fc.simulate(m, t, start=op, rtol=1e-8), HOSTILE: fc.simulate(m, t, inputs=op.inputs, start=op)}
    plot = fc.response_plot(runs, [HOSTILE, "f"], about=op)
    assert_allclose([line.get_ydata() for line in plot.lines[0, 0]], [np.cos(20 * t) - 1, 0 * t], atol=1e-5)
    assert_allclose(plot.lines[1, 0][0].get_ydata(), -400)
    assert len(plot.legend.get_texts()) == 2
    plot.figure.canvas.draw()
    assert fc.response_plot(runs["released"]).axes.shape == (5, 1)


def test_animation(tmp_path):
    m, t = mechanisms.oscillator(np.pi), np.linspace(0, 1, 21)
    run = fc.simulate(m, t, inputs={"f": 0.0004 * np.pi**2}, record=True)
    movie = fc.animate(run, magnify="auto", fps=4)
    movie.save(tmp_path / "run.gif", dpi=30)
    assert Image.open(tmp_path / "run.gif").n_frames == 5
    axes = plt.gca()
    *_, mass = (line for line in axes.lines if line.get_marker() == "o")
    assert axes.texts[0].get_text() == "t = 1.0 s, motion magnified 100 times"
    assert_allclose(mass.get_xydata(), [[100 * 0.0008, 0]], atol=1e-5)


def test_campbell():
    diagram = fc.campbell(mechanisms.shaft(0.5, 4), "spin", np.linspace(0, 20, 11), 2)
    plot = fc.campbell_plot(diagram, Hz=True)
    assert_allclose([line.get_ydata()[0] for line in plot.lines[0, 0][:2]], np.sqrt([0.75, 1.25]) * np.pi / 2, 1e-3)
    (band,) = plot.axes[0, 0].patches
    assert_allclose([band.get_x(), band.get_x() + band.get_width()], np.sqrt([0.75, 1.25]) * np.pi / 2, 1e-3)


def test_a_model_prints_as_tables_whose_names_stay_text():
    m = mechanisms.arm()
    m.sensor("<script>\x1b[2J", joint="elbow")
    assert ["beam", "upper", "shoulder"] in [line.split()[:3] for line in str(m).splitlines()]
    assert r"<script>\x1b[2J" in str(m)
    assert "<script>" not in m._repr_html_()
    assert "&lt;script&gt;" in m._repr_html_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: fc.mechanism_plot("arm"), "Give a Model"),
        (lambda m: fc.mechanism_plot(m, [1]), "Give the Linearization"),
        (lambda m: fc.mechanism_plot(cantilever(False), ax=plt.gca()), 'projection="3d"'),
        (lambda m: fc.mechanism_plot(m, names=["X"]), "unknown frame 'X'"),
        (lambda m: fc.mode_plot(m), "result of linearize"),
        (lambda m: fc.mode_plot(fc.linearize(m), [2]), "no mode 2; there are 1"),
        (lambda m: fc.mode_plot(fc.linearize(m), [0]), "at least 1"),
        (lambda m: fc.animate(fc.simulate(m, [0, 1])), "record=True"),
        (lambda m: fc.response_plot(fc.simulate(m, [0, 1]), "X"), "Did you mean 'x'"),
        (lambda m: fc.response_plot(fc.simulate(m, [0, 1]), ax=plt.gca()), "Give 4 by 1"),
        (lambda m: fc.campbell_plot(m), "result of campbell"),
    ],
)
def test_mistakes(call, message):
    with pytest.raises(fc.ModelError, match=message):
        call(mechanisms.oscillator())


def two_masses():
    """1 / (s^2 + 0.2 s + 1) + 1 / (s^2 + 2 s + 100)"""
    return ct.ss(ct.tf(1, [1, 0.2, 1]) + ct.tf(1, [1, 2, 100]), inputs=HOSTILE, outputs="y")


@pytest.mark.parametrize("dt", [0, 0.05])
def test_full_against_reduced(dt):
    full = two_masses().sample(dt) if dt else two_masses()
    plant = fc.reduce(full, 2)
    plot = fc.reduction_plot(plant, dB=True, Hz=True)
    (whole, kept, difference), (phase, _) = plot.lines[:, 0]
    omega = 2 * np.pi * whole.get_xdata()
    G, H = (system(np.exp(1j * omega * dt) if dt else 1j * omega) for system in (full, plant))
    assert_allclose([whole.get_ydata(), kept.get_ydata()], 20 * np.log10(abs(np.array([G, H]))), atol=1e-8)
    assert_allclose(np.exp(1j * np.radians(phase.get_ydata())), G / abs(G), atol=1e-8)
    assert np.nanmax(difference.get_ydata()) == pytest.approx(20 * np.log10(abs(G - H).max()))
    plot.figure.canvas.draw()
    again = fc.reduction_plot(fc.reduce(full, 2, "balanced"), dB=True, Hz=True, label="balanced")
    assert again.figure is plot.figure


def test_the_bode_plot_finds_a_narrow_peak():
    full = ct.ss(ct.tf(1, [1, 2e-4 * 3.3, 3.3**2]) + ct.tf(1, [1, 2, 100]))
    line = fc.reduction_plot(fc.reduce(full, 2)).lines[0, 0][0]
    assert line.get_ydata().max() == pytest.approx(1 / (2e-4 * 3.3**2), rel=0.01)


def test_hankel_values():
    full = two_masses()
    finite, infinite = fc.hankel_plot(fc.reduce(full + ct.tf(1, [1, -1]), 3, "balanced")).lines[0, 0]
    assert list(infinite.get_xdata()) == [1]
    assert_allclose(finite.get_xydata().T, [[2, 3, 4, 5], ct.hsvd(full)], rtol=1e-6)
    with pytest.raises(fc.ModelError, match="was not reduced"):
        fc.hankel_plot(full)


@pytest.mark.parametrize("plant", [False, True])
def test_poles_along_a_trajectory(plant):
    """A pendulum's are +-sqrt(-g cos(angle) / l): they grow beyond the horizontal."""
    m, t = mechanisms.pendulum(0.7), np.linspace(0, 2, 21)
    lin = fc.linearize(m, fc.trajectory(m, t, motion={"pivot": fc.Motion.ramp(0, 1.5)}))
    plot = fc.pole_path_plot(lin.state_space() if plant else lin)
    *paths, growing = plot.lines[0, 1]
    assert_allclose([path.get_ydata() for path in paths], [np.sqrt(abs(9.81 * np.cos(1.5 * t) / 0.7))] * 2, rtol=1e-6)
    assert_allclose(growing.get_xdata(), t[1.5 * t > np.pi / 2])
