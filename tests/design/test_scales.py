"""Units, size and a very stiff part change no design."""

from functools import cache

import control as ct
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.linalg import matrix_balance
from support.plants import response

import flexctl as fc

# Metres, kilograms and seconds in one unit.
SCALES = {"MEMS": (2e-5, 3e-13, 1e-6), "watch": (1e-3, 1e-6, 1e-2), "mast": (100.0, 2e5, 30.0)}
ONE = (1.0, 1.0, 1.0)
OMEGA = np.array([0.2, 1.5, 9, 50])


class Shuttle:
    """A free carriage with an upright beam, which carries a sprung flap. Its results are in the units of `ONE`."""

    def __init__(self, length, mass, time):
        force = mass * length / time**2
        m = fc.Model(planar=True, gravity=(0, -2 * length / time**2))
        m.slider("rail", "ground", axis=(1, 0))
        m.body("rail", mass=2 * mass)
        section = fc.Section(EIz=9 * force * length**2, mass_per_length=mass / length, damping=2e-3 * time)
        m.beam("post", "rail", to=(0, length), section=section, elements=3)
        m.hinge("flap", "post", stiffness=3 * force * length, damping=0.01 * force * length * time)
        m.body("flap", mass=0.3 * mass, inertia=0.01 * mass * length**2, center=(0, 1.2 * length))
        m.actuator("push", joint="rail")
        m.actuator("twist", joint="flap")
        m.sensor("place", joint="rail")
        m.sensor("tilt", frame="flap", kind="angle")
        self.time, self.lin = time, fc.linearize(m, fc.equilibrium(m))
        self.units = {"place": length, "tilt": 1.0, "push": force, "twist": force * length}
        self.plant = self.reduced("modal")

    def reduced(self, method, **options):
        weights = {name: unit if name in self.lin.inputs else 1 / unit for name, unit in self.units.items()}
        return fc.reduce(self.lin, 6, method, weights=weights, **options)

    def sized(self, root=0.0, **values):
        return {name: value * self.units[name] * self.time**root for name, value in values.items()}

    def response(self, system):
        on_y, on_u = ([self.units[name] for name in names] for names in (system.output_labels, system.input_labels))
        s = 1j * OMEGA[:, None, None] / self.time
        A, T = matrix_balance(system.A, permute=False)
        x = np.linalg.solve(
            (np.exp(s * system.dt) if system.dt else s) * np.eye(len(A)) - A, np.linalg.inv(T) @ system.B
        )
        return (system.C @ T @ x + system.D) * on_u / np.array(on_y)[:, None]

    def lqg(self, dt=None, integral=False):
        regulator = fc.lqr(
            self.plant,
            largest=self.sized(place=0.1, tilt=0.2, push=1, twist=0.1),
            integral={"place": 2 * self.time} if integral else None,
            rolloff=40 / self.time if integral else None,
        )
        observer = fc.kalman(self.plant, self.sized(0.5, place=1e-3, tilt=1e-2), self.sized(0.5, push=0.1, twist=0.01))
        return fc.lqg(regulator, observer, dt=dt and dt * self.time, delay=1.5 * (dt or 0) * self.time)


@cache
def shuttle(scale):
    return Shuttle(*scale)


def both(name):
    return shuttle(SCALES[name]), shuttle(ONE)


@pytest.mark.parametrize("method", ["modal", "balanced", "second-order", "frequency-limited"])
@pytest.mark.parametrize("name", SCALES)
def test_reduce(name, method):
    results = []
    for each in both(name):
        plant = each.reduced(method, bandwidth=20 / each.time)
        results.append([*each.response(plant).ravel(), plant.error, plant.band_error, *plant.hankel[2:6]])
    assert_allclose(*results, rtol=1e-5)


@pytest.mark.parametrize("options", [{}, {"dt": 0.01, "integral": True}], ids=["plain", "sampled, with integral"])
@pytest.mark.parametrize("name", SCALES)
def test_lqg_and_its_margins(name, options):
    responses, margins = [], []
    for each in both(name):
        controller = each.lqg(**options)
        result = fc.check(controller, each.plant)
        assert result.stable
        responses.append(each.response(controller.linear))
        slowest = result.poles.real.max() * each.time
        margins.append([slowest, *result.gain_margin, result.phase_margin, result.delay_margin / each.time])
        margins[-1] += [result.disk_margin, len(result.warnings), *(loop.disk for loop in result.loops.values())]
    assert_allclose(*responses, rtol=1e-6)
    assert_allclose(*margins, rtol=1e-4)


@pytest.mark.parametrize("name", SCALES)
def test_place(name):
    poles, responses = np.array([-1, -2, -1 + 6j, -1 - 6j]), []
    for each in both(name):
        regulator = fc.place(each.plant, poles / each.time, ["push"])
        observer = fc.place_observer(each.plant, 1.5 * poles / each.time, ["place"])
        assert_allclose(np.poly(regulator.poles[:4] * each.time), np.poly(poles), rtol=1e-7)
        responses.append(each.response(fc.lqg(regulator, observer).linear))
    assert_allclose(*responses, rtol=1e-6)


@pytest.mark.parametrize("name", SCALES)
def test_check_finds_a_slow_divergence(name):
    each = shuttle(SCALES[name])
    spring = each.units["push"] / each.units["place"]
    for sign in (-1, 1):
        law = ct.tf([-spring * each.time, sign * 1e-4 * spring], [1e-3 * each.time, 1], inputs="place", outputs="push")
        result = fc.check(law, each.lin)
        assert result.stable == (sign < 0)
        # So slow a motion is that of the spring against the damper.
        assert result.poles.real.max() * each.time == pytest.approx(sign * 1e-4, rel=1e-3)


def isolator(stiffness):
    """A table on a soft spring. An instrument is bolted to it, with this stiffness."""
    m = fc.Model(planar=True)
    m.slider("table", "ground", axis=(1, 0), stiffness=0.5, damping=0.01)
    m.body("table", mass=4)
    m.slider(
        "bolt", "table", axis=(1, 0), stiffness=stiffness, damping=0 if np.isinf(stiffness) else stiffness**0.5 / 99
    )
    m.body("bolt", mass=1)
    m.hinge("bob", "bolt", stiffness=0.3, damping=1e-3)
    m.body("bob", mass=0.5, center=(0, 0.4))
    m.actuator("force", joint="table")
    m.sensor("place", frame="bolt", axis=(1, 0))
    return fc.linearize(m)


@pytest.mark.parametrize("order", [4, 6])
@pytest.mark.parametrize("stiffness", [1e10, 1e14, 1e18])
def test_a_very_stiff_bolt_is_as_good_as_a_rigid_one(stiffness, order):
    results = []
    for plant in (fc.reduce(isolator(stiffness), order), isolator(np.inf).state_space()):
        regulator = fc.lqr(plant, largest={"place": 0.1, "force": 1})
        observer = fc.kalman(plant, {"place": 1e-3}, {"force": 0.02})
        placed = fc.lqg(fc.place(plant, [-0.5, -0.7, -0.3 + 2j, -0.3 - 2j]), observer)
        controller = fc.lqg(regulator, observer)
        result = fc.check(controller, plant)
        assert result.stable and not result.warnings
        responses = (response(system, OMEGA).ravel() for system in (plant, controller.linear, placed.linear))
        results.append(np.concatenate([*responses, [result.phase_margin, result.poles.real.max()]]))
    assert_allclose(*results, rtol=1e-5)


@pytest.mark.parametrize("name", SCALES)
def test_tvlqg(name):
    tables = []
    for length, mass, time in (SCALES[name], ONE):
        torque = mass * length**2 / time**2
        m = fc.Model(planar=True, gravity=(0, -9 * length / time**2))
        m.hinge("hub", "ground")
        m.body("hub", inertia=0.05 * mass * length**2)
        section = fc.Section(EIz=60 * torque * length, mass_per_length=mass / length, damping=1e-3 * time)
        m.beam("link", "hub", to=(length, 0), section=section, elements=2)
        m.actuator("u", joint="hub")
        m.sensor("y", joint="hub")
        plan = fc.trajectory(m, np.linspace(0, time, 21), {"hub": fc.Motion.cycloid(0, 0.5, time)}, nominal="static")
        plant, dt = fc.reduce(fc.linearize(m, plan), 4), 0.01 * time
        regulator = fc.tvlqr(plant, largest={"y": 0.05, "u": 3 * torque}, integral={"y": time}, dt=dt)
        observer = fc.tvkalman(plant, {"y": 1e-3 * time**0.5}, {"u": 0.1 * torque * time**0.5}, dt=dt)
        controller = fc.tvlqg(regulator, observer)
        tables.append(np.append(controller.D[:101], controller.output_offset[:101]) / torque)
    assert_allclose(*tables, rtol=1e-6)


@pytest.mark.parametrize("name", SCALES)
def test_a_plant_with_no_pole_but_zero_takes_its_pace_from_the_loop(name):
    length, mass, time = SCALES[name]
    inertia = mass * length**2
    m = fc.Model(planar=True)
    m.hinge("table", "ground")
    m.body("table", inertia=inertia)
    m.hinge("wheel", "table")
    m.body("wheel", inertia=1e-5 * inertia)
    m.actuator("u", joint="wheel")
    m.sensor("y", joint="table")
    plant = fc.linearize(m).state_space()
    regulator = fc.lqr(plant, largest={"y": 1, "u": 4 * inertia / time**2})
    observer = fc.kalman(plant, {"y": time**0.5}, {"u": 36 * inertia / time**1.5})
    poles = fc.check(fc.lqg(regulator, observer), plant).poles
    assert_allclose(abs(poles) * time, [0, 0, 2, 2, 6, 6], rtol=1e-5)


@pytest.mark.parametrize("time", [1e-8, 1.0, 1e4])
def test_a_free_mass_is_judged_at_any_pace(time):
    mass = fc.SecondOrder([[time**2]], None, [[0.0]], [1.0], Yq=[1.0], inputs="u", outputs="y")
    for gain, stable in ((1, True), (-1, False)):
        result = fc.check(ct.tf([-3 * gain * time, -gain], [time, 3], inputs="y", outputs="u"), mass)
        assert result.stable == stable
        assert_allclose(np.poly(result.poles * time), [1, 3, 3 * gain, gain], rtol=1e-6)


@pytest.mark.parametrize("name", SCALES)
def test_rejecting_modelled_disturbances(name):
    responses = []
    for each in both(name):
        models = {
            "push": fc.Disturbance.constant(each.units["push"], 10 * each.time),
            "twist": fc.Disturbance.harmonics([3 / each.time], 0.1 * each.units["twist"], 10 * each.time),
        }
        regulator = fc.lqr(each.plant, largest=each.sized(place=0.1, tilt=0.2, push=1))
        observer = fc.kalman(each.plant, each.sized(0.5, place=1e-3, tilt=1e-2), models)
        responses.append(each.response(fc.lqg(regulator, observer, reject=["place"]).linear))
    assert_allclose(*responses, rtol=1e-6)
