"""Motors, gears, joint elasticity and friction."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.finite_differences import nonlinear, random_point, section
from support.mechanisms import G, pendulum

import flexctl as fc

INERTIA = 2.0 * 0.7**2  # the pendulum's


def test_a_rotor_counts_with_the_square_of_the_ratio():
    model = pendulum()
    model.drive("pivot", inertia=1e-4, ratio=-80)
    assert_allclose(fc.linearize(model).M0, [[INERTIA + 0.64]])
    op = fc.nominal(model, accelerations={"pivot": 3.0})
    assert op.inputs["torque"] == pytest.approx(3 * (INERTIA + 0.64))
    assert fc.nominal(model, rates={"pivot": 2.0}).angular_momentum == pytest.approx(2 * (INERTIA - 80e-4))


@pytest.mark.parametrize("kind", ["slider", "truss"])
def test_an_elastic_screw_has_the_two_mass_frequency(kind):
    model = fc.Model(planar=True)
    model.offset("start", "ground", to=(1, 0))
    model.slider("guide" if kind == "truss" else "screw", "start", axis=(1, 0))
    if kind == "truss":
        model.truss("screw", "ground", "guide", stiffness=0, length=0.8)
    model.body("guide" if kind == "truss" else "screw", mass=5)
    model.drive("screw", inertia=2e-5, ratio=1000, stiffness=1e4, damping=8)
    modes, reduced = fc.linearize(model).modes(), 5 * 20 / 25
    assert_allclose(modes.omega, [0, (1e4 / reduced) ** 0.5], atol=1e-9)
    assert modes.damping[1] == pytest.approx(8 / (2 * (1e4 * reduced) ** 0.5))


def test_an_elastic_joint_sags_behind_its_motor():
    model = pendulum()
    model.friction("pivot", 0.0, viscous=0.3)
    model.drive("pivot", 1e-4, 100, stiffness=60)
    model.sensor("link", joint="pivot_link")
    op = fc.equilibrium(model, joints={"pivot": 1.0})
    link = op.outputs["link"]
    assert op.outputs["angle"] == pytest.approx(1.0)
    assert op.inputs["torque"] == pytest.approx(60 * (1 - link)) == pytest.approx(1.4 * G * np.sin(link))
    lin = fc.linearize(model, op)
    assert lin.coordinates == ["pivot", "pivot_windup"]
    assert_allclose(lin.M0, [[INERTIA + 1, INERTIA], [INERTIA, INERTIA]])
    assert_allclose(lin.D0, [[0.3, 0], [0, 0]], atol=1e-14)


def carrier(explicit, stiffness=np.inf):
    """A free body with a geared link. The rotor is a drive, or a body on a hinge of its own."""
    axis, other = np.array([2.0, 1, -2]) / 3, np.array([0.0, 0.6, 0.8])
    m = fc.Model()
    m.free("base")
    m.body("base", 2, (0.3, 0.4, 0.5))
    m.offset("seat", "base", to=(0.3, 0.1, 0))
    m.hinge("joint", "seat", axis=axis)
    m.body("joint", 1, (0.02, 0.05, 0.04), center=(0.6, 0.2, 0.1))
    if explicit:
        m.hinge("rotor", "seat", axis=other)
        m.body("rotor", inertia=0.01 * np.outer(other, other))
        m.couple("rotor", "joint", ratio=-7)
    else:
        m.drive("joint", 0.01, -7, stiffness, axis=other)
    m.actuator("torque", joint="joint")
    m.sensor("angle", joint="joint")
    m.sensor("gyro", frame="base", kind="gyro", axis=(1, 2, 3))
    return m


def tumble(model, **options):
    start = fc.nominal(model, rates={"base": [0.1, 0, 0.2, 1, -2, 1.5], "joint": 6.0})
    return fc.simulate(model, np.linspace(0, 1, 11), start=start, rtol=1e-8, **options)


def test_the_rotor_is_a_spinning_body():
    ours, theirs = (tumble(carrier(explicit), inputs={"torque": 0.5}) for explicit in (False, True))
    assert np.ptp(ours.outputs["gyro"]) > 0.5
    assert_allclose(ours.outputs, theirs.outputs, atol=1e-6)


def test_energy_and_momentum_stay_with_an_elastic_drive():
    first, *_, last = tumble(carrier(False, stiffness=30.0), record=True).points
    assert abs(last.joints["joint_link"] - last.joints["joint"]) > 1e-4
    assert last.energy == pytest.approx(first.energy, rel=1e-7)
    assert_allclose(last.angular_momentum, first.angular_momentum, atol=1e-7)


def test_the_friction_law_and_its_slope():
    def law(v):
        return (2 + 1 * np.exp(-((v / 0.3) ** 2))) * np.tanh(v / 0.05) + 0.4 * v

    model = fc.Model(planar=True)
    model.hinge("shaft", "ground")
    model.body("shaft", inertia=1)
    model.friction("shaft", 2, 0.05, static=3, stribeck=0.3, viscous=0.4)
    for v in (0.0, 0.03, -0.25, 4.0):
        op = fc.equilibrium(model, rates={"shaft": v})
        assert op.forces["shaft"] == pytest.approx(law(v), abs=1e-12)
        assert fc.linearize(model, op).D0[0, 0] == pytest.approx(law(v + 1e-30j).imag * 1e30)


def test_a_block_slides_as_far_as_coulomb_says():
    model = fc.Model(planar=True)
    model.slider("x", "ground", axis=(1, 0))
    model.body("x", mass=2)
    model.friction("x", coulomb=5, speed=1e-4)
    run = fc.simulate(model, [0, 3], start=fc.nominal(model, rates={"x": 3.0}))
    assert run.final.joints["x"] == pytest.approx(2 * 3**2 / (2 * 5), rel=1e-5)


@pytest.mark.filterwarnings("ignore:.*more elements")
@pytest.mark.parametrize("dim", [2, 3])
def test_matrices_against_finite_differences(dim):
    rng = np.random.default_rng(dim)
    m = fc.Model(planar=dim == 2, gravity=rng.normal(size=dim))
    m.free("base", stiffness=20)
    m.body("base", 2, (0.3, 0.4, 0.5))
    m.hinge("shoulder", "base", axis=rng.normal(size=3) if dim == 3 else None, damping=0.1)
    m.beam("upper", "shoulder", to=np.ones(dim), section=section(rng), elements=1)
    m.slider("reach", "upper", axis=rng.normal(size=dim), stiffness=30)
    m.body("reach", 0.2, 0.02)
    m.drive("shoulder", 0.003, 9, stiffness=15, damping=0.1)
    m.drive("reach", 0.002, -12)
    for joint in ("shoulder", "shoulder_link", "reach", "base_rz"):
        m.friction(joint, 0.2, 0.3, static=0.3, stribeck=0.5, viscous=0.05)
        m.actuator(f"on_{joint}", joint=joint)
        m.sensor(joint, joint=joint, derivative=2)
    lin = fc.linearize(m, random_point(m, rng))
    n, k = len(lin.coordinates), len(lin.inputs)
    exact = np.block([[lin.K0 + lin.G0, lin.C0 + lin.D0, lin.M0, -lin.B0], [lin.Yq, lin.Yv, lin.Ya, np.zeros((k, k))]])
    for block in range(4):
        direction = np.zeros(3 * n + k)
        direction[block * n : (block + 1) * n] = rng.normal(size=k if block == 3 else n)
        plus, minus = (nonlinear(lin, *np.split(h * direction, [n, 2 * n, 3 * n])) for h in (1e-5, -1e-5))
        expected = exact @ direction
        assert_allclose((plus - minus) / 2e-5, expected, rtol=1e-6, atol=1e-7 * abs(expected).max())


def test_a_drive_on_a_telescope():
    def boom(**drive):
        model = fc.Model(planar=True)
        model.telescope("boom", "ground", to=(1, 0), section=fc.Section(EIz=20, mass_per_length=0.5), stock=1.0)
        model.friction("boom", 0.0, viscous=2.0)
        model.drive("boom", **drive)
        lin = fc.linearize(model, fc.equilibrium(model, joints={"boom": 0.3}))
        return lin.M0[(i := lin.coordinates.index("boom")), i], lin.D0[i, i]

    assert boom(inertia=1e-4, ratio=200, stiffness=1e3) == pytest.approx((boom()[0] + 4, 2.0))


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda m: m.drive("pivit"), "Did you mean 'pivot'"),
        (lambda m: m.drive("pivot", ratio=0), "ratio is 0"),
        (lambda m: m.drive("pivot", inertia=-1), "inertia is negative"),
        (lambda m: m.drive("pivot", stiffness=0), "stiffness is 0"),
        (lambda m: m.drive("pivot", damping=1), "the gear is rigid"),
        (lambda m: m.drive("pivot", frame="nowhere"), "unknown frame"),
        (lambda m: (m.drive("pivot"), m.drive("pivot")), "has a drive already"),
        (lambda m: (m.free("loose"), m.drive("loose_x")), "one coordinate of several"),
        (lambda m: m.friction("pivot", 2, static=1), "below coulomb"),
        (lambda m: m.friction("pivot", 2, speed=0), "speed is 0"),
        (lambda m: m.friction("pivot", 2, stribeck=1), "only with static"),
    ],
)
def test_bad_drives(call, words):
    with pytest.raises(fc.ModelError, match=words):
        call(pendulum())


@pytest.mark.parametrize("dt", [None, 5e-3])
def test_a_design_that_counts_on_friction_warns(dt):
    def design(model):
        plant = fc.linearize(model).state_space()
        regulator = fc.lqr(plant, largest={"angle": 0.1, "torque": 3}, integral={"angle": 0.1})
        return fc.lqg(regulator, fc.kalman(plant, {"angle": 1e-3}, {"torque": 0.1}), dt=dt)

    model, t, blow = pendulum(), np.linspace(0, 8, 161), {"torque": fc.Motion.pulse(5, 0, 0.2)}
    model.friction("pivot", 0.3, speed=0.01)
    with pytest.warns(fc.FlexctlWarning, match="counts on the friction in 'pivot'"):
        misled = design(model)
    with pytest.raises(fc.SolveError, match="unstable"):
        fc.simulate(model, t, misled, blow)
    assert abs(fc.simulate(model, t, design(pendulum()), blow).outputs["angle"][-40:]).max() < 1e-2
    mild = pendulum()
    mild.friction("pivot", 0.3, speed=1.0)
    design(mild)
