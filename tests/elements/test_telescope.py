"""Telescopic beams against the fixed beam, conservation laws and a modal solution."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import expm
from support.mechanisms import INF

import flexctl as fc

PLAIN = fc.Section(EIz=20, mass_per_length=0.5)
FULL = {"EA": 3e3, "EIy": 30, "EIz": 20, "GJ": 15, "GAy": 900, "GAz": 700, "mass_per_length": 0.5}
FULL |= {"rotary_inertia": (0.004, 0.001, 0.003), "fibre": (0.01, 0.02)}
OFF_AXIS = {"mass_center": (0.03, -0.02), "shear_center": (-0.04, 0.01)}


def boom(section=PLAIN, stock=1.5, gravity=None, **telescope):
    m = fc.Model(planar=True, gravity=gravity)
    m.telescope("boom", "ground", to=(1, 0), section=section, stock=stock, **telescope)
    m.sensor("tip", frame="boom", axis=(0, 1))
    m.sensor("out", joint="boom")
    return m


def plucked(**telescope):
    """The boom at rest, bent by a weight that the model to be run does not have."""
    return fc.equilibrium(boom(gravity=(0, -0.1), **telescope), joints={"boom": 0})


@pytest.mark.parametrize(("dim", "order", "extra"), [(2, 1, {}), (2, 2, {}), (2, 3, {}), (3, 3, OFF_AXIS)])
@pytest.mark.parametrize("out", [0.0, 0.7, -0.4])
def test_at_a_fixed_length_it_equals_the_beam(dim, order, extra, out):
    section, results = fc.Section(**FULL, **extra, damping=1e-3), []
    for sliding in (True, False):
        m = fc.Model(planar=dim == 2, gravity=(1, -9, 5)[:dim])
        m.hinge("hub", "ground", axis=(0, 0, 1), stiffness=80)
        if sliding:
            m.telescope("arm", "hub", to=(1, 0, 0), section=section, stock=0.9, elements=5, order=order)
        else:
            m.beam("arm", "hub", to=(1 + out, 0, 0), section=section, elements=5, order=order)
            stock_as_body(m, section, 0.9 - out)
        m.body("arm", mass=0.3)
        for i, at in enumerate((0, 0.2, 0.55)):
            m.sensor(f"strain{i}", beam="arm", at=at)
        op = fc.equilibrium(m, joints={"arm": out} if sliding else {})
        poles = fc.linearize(m, op, lock=["arm"] * sliding).modes(8).poles
        results.append(np.concatenate([op.position("arm"), list(op.outputs.values()), poles.real, abs(poles)]))
    assert_allclose(*results, rtol=1e-7)


def stock_as_body(m, section, length):
    mass = section.mass_per_length * length
    inertia = length * np.array(section.rotary_inertia) + mass * length**2 / 12 * np.array([0, 1, 1])
    m.body("hub", mass, inertia, center=(-length / 2, *section.mass_center)[: m._dim])


def test_square_root_law():
    """Pushed out slowly, from 1 to 2 m, the first mode's amplitude grows with the root of the length."""
    m, amplitudes = boom(), []
    start = plucked()
    run = fc.simulate(m, [0, 10], motion={"boom": fc.Motion.cycloid(0, 1, 10)}, start=start)
    for point in (fc.simulate(m, [0, 1e-9], motion={"boom": 0}, start=start).final, run.final):
        # The tip's motion at the first frequency, over whole periods.
        omega = 3.516015 * (20 / 0.5) ** 0.5 / (1 + point.joints["boom"]) ** 2
        t = np.linspace(0, 8 * np.pi / omega, 401)
        tip = fc.simulate(m, t, motion={"boom": point.joints["boom"]}, start=point, rtol=1e-4).outputs["tip"]
        amplitudes.append(abs(np.mean((np.asarray(tip) * np.exp(1j * omega * t))[1:])))
    assert amplitudes[1] / amplitudes[0] == pytest.approx(2**0.5, rel=1e-3)


def ritz_tip(out, t, EI=20.0, mu=0.5, terms=6):
    """mu D^2 w / Dt^2 + EI w'''' - (N w')' = 0, with N = -mu (L - x) L'', in powers of x / L."""
    s, weights = np.polynomial.legendre.leggauss(20)
    s, weights, k = (s[:, None] + 1) / 2, weights[:, None] / 2, np.arange(2, 2 + terms)
    f, df, ddf = s**k, k * s ** (k - 1), k * (k - 1) * s ** (k - 2)
    M, A, B = (f.T @ (weights * g) for g in (f, (1 - s) * df, (1 - s) ** 2 * ddf))
    K, N = ddf.T @ (weights * ddf), df.T @ (weights * (1 - s) * df)
    A, B, K, N = (np.linalg.solve(M, X) for X in (A, B, K, N))

    # The exponential midpoint rule, with ten steps between two times.
    h = t[1] / 10
    times = (h * (np.arange(10 * (t.size - 1)) + 0.5))[:, None, None]
    L = 1 + out(times)
    v, a = out.rate(times) / L, out.acceleration(times) / L
    stiffness = (a - 2 * v**2) * A + v**2 * B + EI / mu / L**4 * K - a * N
    y = [-0.1 * mu / (24 * EI) * np.pad([6, -4, 1], (0, 2 * terms - 3))]
    for step in expm(h * np.block([[0 * v * A, 0 * v + np.eye(terms)], [-stiffness, -2 * v * A]])):
        y.append(step @ y[-1])
    return np.array(y)[::10, :terms].sum(axis=1)


def test_retracted_and_then_extended_fast():
    """At up to 5 m/s the transport terms count. The reference is a Ritz solution of the linear equation."""
    t = np.linspace(0, 1.2, 241)
    out = fc.Motion.cycloid(0, -0.5, 0.3) + fc.Motion.cycloid(0, 1.5, 0.6).delayed(0.3)
    run = fc.simulate(boom(elements=12), t, motion={"boom": out}, start=plucked(elements=12), rtol=1e-7)
    exact = ritz_tip(out, t)
    assert abs(run.outputs["tip"] - exact).max() < 1e-3 * abs(exact).max()
    assert run.final.position("boom")[0] == pytest.approx(2, abs=1e-5)


def test_work_equals_the_change_of_energy():
    m = fc.Model(planar=True, gravity=(0, -9.81))
    m.hinge("hub", "ground")
    m.telescope("boom", "hub", to=(1, 0), section=fc.Section(**FULL | {"EIz": 3, "EA": INF}), stock=1.2)
    m.body("boom", mass=0.2)
    t = np.linspace(0, 2, 1001)
    motion = {
        "hub": fc.Motion.cycloid(0, 1, 2),
        "boom": fc.Motion.cycloid(0, -0.4, 1) + fc.Motion.cycloid(0, 1, 1).delayed(1),
    }
    start = fc.equilibrium(m, joints={"hub": 0, "boom": 0})
    run = fc.simulate(m, t, motion=motion, start=start, record=True, rtol=1e-6)
    power = sum(run.forces[joint] * motion[joint].rate(t) for joint in motion)
    work = np.concatenate([[0], np.cumsum(power[1:] + power[:-1])]) * t[1] / 2
    energy = np.array([point.energy for point in run.points])
    assert start.position("boom")[1] < -0.3
    assert_allclose(energy - energy[0], work, atol=2e-5 * abs(work).max())


def nested(dim, **extra):
    m = fc.Model(planar=dim == 2)
    m.free("base")
    m.body("base", 2, (0.2, 0.3, 0.4))
    along = np.array([0.6, 0.8, 0] if dim == 2 else [0.48, 0.64, 0.6])
    for i, (name, parent) in enumerate([("outer", "base"), ("inner", "outer")], 1):
        section = fc.Section(**FULL | {"EIz": 8 / i, "mass_per_length": 1 / i}, **extra)
        m.telescope(name, parent, to=i * along, section=section, stock=0.8, elements=2, stiffness=30)
        m.actuator(name, joint=name)
    m.actuator("kick", frame="inner", axis=(1, -1, 0.5)[:dim])
    return m


@pytest.mark.parametrize(("dim", "extra"), [(2, {}), (3, OFF_AXIS)])
def test_free_nested_tubes_keep_energy_and_momentum(dim, extra):
    m = nested(dim, **extra)
    start = fc.simulate(m, [0, 0.2], inputs={"outer": 8, "inner": -4, "kick": 5}, rtol=1e-4).final
    points = fc.simulate(m, np.linspace(0, 0.5, 6), start=start, record=True, rtol=1e-6).points
    assert np.ptp([p.joints["outer"] for p in points]) > 0.1
    for quantity in ("energy", "momentum", "angular_momentum"):
        values = np.array([getattr(p, quantity) for p in points])
        assert abs(values - values[0]).max() < 2e-5 * abs(values).max()
    # The kick's impulse is all the momentum that there is.
    assert np.linalg.norm(start.momentum) == pytest.approx(5 * 0.2, rel=1e-4)
    assert pickle.loads(pickle.dumps(start)).energy == start.energy


@pytest.mark.parametrize("rigid", [False, True])
def test_a_force_moves_the_stock_too(rigid):
    m = boom(gravity=(-2, 0), rigid=rigid)
    m.actuator("ram", joint="boom")
    assert fc.equilibrium(m, joints={"boom": 0.3}).inputs["ram"] == pytest.approx(2 * 0.5 * 2.5)
    t = np.linspace(0, 1, 11)
    assert_allclose(fc.simulate(m, t, inputs={"ram": 4}).outputs["out"], (4 / 1.25 - 2) * t**2 / 2, atol=1e-6)


def test_a_bent_tube_is_pushed_out_of_its_guide():
    """Eshelby's force M^2 / (2 EI), which a frictionless sleeve exerts on a rod."""
    m = boom()
    m.load("boom", moment=12.0)
    assert fc.equilibrium(m, joints={"boom": 0.5}).forces["boom"] == pytest.approx(-(12.0**2) / 40, rel=1e-9)


def test_nested_tubes_bend_as_a_stepped_beam():
    m = fc.Model(planar=True)
    m.beam("outer", "ground", to=(1, 0), section=fc.Section(EIz=90))
    m.telescope("middle", "outer", to=(1.5, 0), section=fc.Section(EIz=40), stock=0.8)
    m.telescope("inner", "middle", to=(2, 0), section=fc.Section(EIz=10), stock=0.8)
    m.load("inner", force=(0, 1e-4))
    op = fc.equilibrium(m, joints={"middle": 0.6, "inner": -0.2})
    compliance = -np.diff(np.array([2.4, 1.4, 0.3, 0]) ** 3) / 3 @ (1 / np.array([90, 40, 10]))
    assert_allclose(op.position("inner"), [2.4, 1e-4 * compliance], rtol=1e-8)


def test_a_gauge_beyond_the_tip_reads_nothing():
    m = boom(gravity=(0, -1))
    m.sensor("strain", beam="boom", at=0.8, fibre=0.01)
    assert fc.equilibrium(m, joints={"boom": -0.3}).outputs["strain"] == 0


@pytest.mark.parametrize("rigid", [False, True])
def test_running_out_of_stock(rigid):
    m = boom(rigid=rigid)
    m.actuator("ram", joint="boom")
    assert fc.equilibrium(m, joints={"boom": 1.5}).position("boom")[0] == pytest.approx(2.5)
    fc.simulate(m, [0, 1.5], motion={"boom": fc.Motion.cycloid(0, 1.5, 1)})
    for out in (1.6, -1.0, -3.0):
        for solve in (fc.equilibrium, fc.nominal):
            with pytest.raises(fc.SolveError, match=r"telescope 'boom'.*out of stock"):
                solve(m, joints={"boom": out})
    t = np.linspace(0, 3, 31)
    for drive in ({"inputs": {"ram": 2.5}}, {"inputs": {"ram": -2.5}}, {"motion": {"boom": fc.Motion.ramp(0, 1)}}):
        with pytest.raises(fc.SolveError, match=r"telescope 'boom'.*out of stock") as failure:
            fc.simulate(m, t, **drive)
        out = failure.value.partial.outputs["out"]
        assert out.min() > -1 and 0.7 < abs(out).max() <= 1.5 + 1e-6
    # Thrown out too far, it would fall back within a single step.
    m = boom(gravity=(-2, 0), rigid=rigid)
    with pytest.raises(fc.SolveError, match="out of stock"):
        fc.simulate(m, [0, 2.6], start=fc.nominal(m, rates={"boom": 2.6}))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"stock": -1}, "stock is negative"), ({"stock": INF}, "stock is inf"), ({"order": 4}, "order is 4")],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(fc.ModelError, match=f"telescope 'boom': {message}"):
        boom(**arguments)
