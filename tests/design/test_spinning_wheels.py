"""The rounding of fast wheels must not show in a floating machine's slow motions."""

import control as ct
import numpy as np
import pytest

import flexctl as fc

ATTITUDE, RATES = ([f"{kind}_{axis}" for axis in "xyz"] for kind in ("angle", "rate"))
MOTORS = [f"motor{i}" for i in range(4)]


def spacecraft(seed):
    """A bus of any size with two turned panels, and four balanced wheels on skew axes."""
    rng = np.random.default_rng(seed)
    length, mass, speed = 10 ** rng.uniform([-1, 0, 1], [1.3, 3.5, 3.3])
    inertia, stiffness, m = mass * length**2 / 100, mass * length**3 / 200, fc.Model()
    m.free("bus")
    m.body("bus", mass=mass, inertia=inertia * rng.uniform(0.7, 1, 3))
    panel = fc.Section(
        EIy=stiffness,
        EIz=20 * stiffness,
        GJ=stiffness / 2,
        mass_per_length=mass / length / 20,
        rotary_inertia=(mass * length / 5000, 0, 0),
        damping=3e-3,
    )
    for name, side in (("north", length), ("south", -length)):
        m.offset(f"{name}_root", "bus", to=(0, side / 10, 0))
        m.hinge(f"{name}_drive", f"{name}_root", axis=(0, 1, 0))
        m.beam(name, f"{name}_drive", to=(0, side, 0), section=panel, elements=2)
    axes = np.linalg.qr(rng.normal(size=(4, 3)))[0]
    axes /= np.linalg.norm(axes, axis=1, keepdims=True)
    for i, axis in enumerate(axes):
        m.offset(f"seat{i}", "bus", to=rng.normal(size=3) * length / 20)
        m.hinge(f"wheel{i}", f"seat{i}", axis=axis)
        m.body(f"wheel{i}", mass=mass / 100, inertia=1e-4 * inertia * (np.eye(3) + np.outer(axis, axis)))
        m.actuator(MOTORS[i], joint=f"wheel{i}")
    for angle, rate, axis, direction in zip(ATTITUDE, RATES, "xyz", np.eye(3)):
        m.sensor(angle, joint=f"bus_r{axis}")
        m.sensor(rate, frame="bus", kind="gyro", axis=direction)
    drives = {"north_drive": rng.uniform(0, 3), "south_drive": 1.0}
    op = fc.equilibrium(m, drives, {f"wheel{i}": speed * rng.uniform(-1, 1) for i in range(4)})
    return fc.linearize(m, op, lock=list(drives)), axes, inertia


@pytest.mark.parametrize("seed", range(12))
def test_a_spacecraft_is_steady_and_only_nutates(seed):
    lin, axes, inertia = spacecraft(seed)
    modes = lin.modes()
    # Six motions of the bus and four of the wheels, of which two make the nutation.
    assert np.count_nonzero(modes.omega == 0) == 9
    assert (modes.damping >= 0).all()
    # A motor's reaction acts on the bus, so this is a spring and a damper on the attitude.
    gain = inertia * np.linalg.pinv(axes.T) @ np.hstack([0.01 * np.eye(3), 0.2 * np.eye(3)])
    assert fc.check(ct.ss([], [], [], gain, inputs=ATTITUDE + RATES, outputs=MOTORS), lin).stable
