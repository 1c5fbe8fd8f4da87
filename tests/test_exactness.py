"""The linearization against finite differences of the nonlinear equations, at random moving states."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import flexctl as fc
from flexctl.engine.linalg import dense

# The meshes are coarse on purpose: large deformations bring out every term.
pytestmark = pytest.mark.filterwarnings("ignore:.*more elements")


def section(rng, **extra):
    EIy, EIz, GJ = rng.uniform(2, 5, 3)
    return fc.Section(
        EA=300, EIy=EIy, EIz=EIz, GJ=GJ, GAy=200, GAz=90, mass_per_length=0.7,
        rotary_inertia=(0.02, 0.01, 0.015), damping=0.01, fibre=(0.01, 0.02), **extra,
    )  # fmt: skip


def equip(m, rng, frame, beam, base, dim):
    def axis():
        return rng.normal(size=dim)

    def spin():
        return rng.normal(size=3) if dim == 3 else None

    m.load(frame, force=axis(), moment=rng.normal(size=3) if dim == 3 else 0.4)
    m.actuator("thrust", frame=frame, axis=axis(), follower=True)
    m.actuator("couple", frame=frame, axis=spin(), kind="moment")
    m.sensor("accelerometer", frame=frame, kind="accelerometer", axis=axis())
    m.sensor("gyro", frame=frame, kind="gyro", axis=spin())
    m.sensor("strain", beam=beam, at=0.3)
    for k in range(3):
        m.sensor(f"position{k}", frame=frame, axis=axis(), relative_to=base, derivative=k)
        m.sensor(f"angle{k}", frame=frame, axis=spin(), relative_to=base, kind="angle", derivative=k)


def tree(rng, dim=3):
    m = fc.Model(planar=dim == 2, gravity=rng.normal(size=dim))
    m.free("base", stiffness=20, damping=0.3)
    m.body("base", 2, (0.3, 0.4, 0.5), center=0.2 * rng.normal(size=dim))
    m.hinge("shoulder", "base", axis=rng.normal(size=3) if dim == 3 else None, damping=0.1)
    m.beam("upper", "shoulder", to=np.ones(dim), section=section(rng), elements=2)
    m.slider("reach", "upper", axis=rng.normal(size=dim), stiffness=30)
    m.body("reach", 0.2, 0.02)
    m.ball("wrist", "reach", damping=0.05)
    m.beam("hand", "wrist", to=np.ones(dim) + np.eye(dim)[0], section=section(rng), elements=1, order=2)
    m.body("hand", 0.5, (0.03, 0.02, 0.04))
    m.actuator("torque", joint="shoulder")
    m.sensor("shoulder_acceleration", joint="shoulder", derivative=2)
    equip(m, rng, "hand", "upper", "base", dim)
    return m


def loop(rng, dim=3):
    """A crank, a flexible rod and a slider, braced by a spring and by a second beam."""
    m = fc.Model(planar=dim == 2, gravity=rng.normal(size=dim))
    m.hinge("crank", "ground", axis=(0, 0, 1))
    m.body("crank", 1, 0.2)
    m.offset("pin", "crank", to=(0.1, 0.4, 0.1)[:dim])
    m.ball("big_end", "pin")
    m.beam("rod", "big_end", to=(1.2, 0.1, 0.3)[:dim], section=section(rng), elements=2)
    m.ball("small_end", "rod")
    m.slider("piston", "ground", axis=(1, 0.2, -0.1)[:dim], child="small_end", damping=0.4)
    m.body("piston", 0.6)
    m.offset("anchor", "ground", to=(0.8, -0.9, 0.2)[:dim])
    m.truss("spring", "anchor", "rod", stiffness=15, damping=0.2, length=0.9)
    m.beam("brace", "anchor", to="piston", section=section(rng), elements=2)
    m.actuator("torque", joint="crank")
    m.actuator("ram", joint="spring")
    m.sensor("stroke", joint="piston", derivative=2)
    equip(m, rng, "rod", "rod", "crank", dim)
    return m


def random_point(model, rng):
    """Somewhere along a violent run: deformed, moving and accelerating."""
    inputs = {name: rng.uniform(1, 2) for name in fc.linearize(model).inputs}
    return fc.simulate(model, [0, 0.35], inputs=inputs, rtol=1e-4).final


def nonlinear(lin, dq, dv, da, du):
    """The equations of motion in lin's coordinates, and the outputs, built from the kernels alone."""
    system, split, state = lin._system, lin._split, lin._state.copy()
    rows, n = split.rows, system.n
    start, curvature = system.evaluate("residual", state), system.evaluate("curvature", state)
    q, v, a = (
        np.concatenate([np.zeros(split.constraints.size), old[split.independent] + change])
        for old, change in ((start.e, dq), (start.de, dv), (curvature.dde, da))
    )
    for _ in range(6):
        J = dense(system.evaluate("jacobian", state).G)[rows]
        state.x[:n] -= np.linalg.solve(J, system.evaluate("residual", state).e[rows] - q)
    state.v[:n] -= np.linalg.solve(J, system.evaluate("residual", state).de[rows] - v)
    state.a[:n] -= np.linalg.solve(J, system.evaluate("curvature", state).dde[rows] - a)
    state.s[:], state.u[:] = system.passive(system.evaluate("residual", state)), state.u + du
    values = system.evaluate("residual", state)
    return np.concatenate([np.linalg.solve(J.T, values.force)[split.constraints.size :], values.y])


@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize("build", [tree, loop])
@pytest.mark.parametrize("seed", [1, 2])
def test_matrices_against_finite_differences(build, dim, seed):
    rng = np.random.default_rng(seed)
    model = build(rng, dim)
    lin = fc.linearize(model, random_point(model, rng))
    n, m = len(lin.coordinates), len(lin.inputs)
    assert min(abs(lin.C0).max(), abs(lin.G0_static).max(), abs(lin.G0_dynamic).max()) > 0.05
    exact = np.block(
        [
            [lin.K0 + lin.G0, lin.C0 + lin.D0, lin.M0, -lin.B0],
            [lin.Yq, lin.Yv, lin.Ya, np.zeros((len(lin.outputs), m))],
        ]
    )
    for k in range(4):
        direction = np.zeros(3 * n + m)
        direction[k * n : (k + 1) * n] = rng.normal(size=m if k == 3 else n)
        plus, minus = (nonlinear(lin, *np.split(h * direction, [n, 2 * n, 3 * n])) for h in (1e-5, -1e-5))
        expected = exact @ direction
        assert_allclose((plus - minus) / 2e-5, expected, rtol=1e-6, atol=1e-7 * abs(expected).max())


@pytest.mark.parametrize("build", [tree, loop])
def test_state_space_against_perturbed_runs(build):
    """Through the public interface alone: the response to a small extra input, in the first instants."""
    rng = np.random.default_rng(5)
    model = build(rng)
    op = random_point(model, rng)
    lin, t = fc.linearize(model, op), np.array([0, 1e-5])
    plant, du = lin.state_space(), rng.normal(size=len(lin.inputs))
    runs = [
        fc.simulate(model, t, inputs={k: op.inputs[k] + h * d for k, d in zip(lin.inputs, du)}, start=op, rtol=1e-9)
        for h in (0.01, -0.01)
    ]
    change = np.asarray(runs[0].outputs - runs[1].outputs) / 0.02
    assert_allclose(change[:, 0], plant.D @ du, rtol=1e-5, atol=1e-7)
    rates = [i for i, name in enumerate(lin.outputs) if name in ("gyro", "position1", "angle1")]
    assert_allclose(change[rates, 1] / t[1], (plant.C @ plant.B @ du)[rates], rtol=0.01)


def test_higher_transfer_functions_against_finite_differences():
    m = fc.Model()
    axes = np.random.default_rng(0).normal(size=(3, 3))
    parent = "ground"
    for i, axis in enumerate(axes):
        m.hinge(f"j{i}", parent, axis=axis)
        m.offset(parent := f"end{i}", f"j{i}", to=(i + 1, 0.3 * i, -0.2))
    m.truss("cable", "ground", parent, stiffness=1)
    q, a, b = np.random.default_rng(1).normal(size=(3, 3))

    def at(angles):
        return fc.linearize(m, fc.nominal(m, joints={f"j{i}": angle for i, angle in enumerate(angles)}))

    lin, plus, minus = at(q), at(q + 1e-5 * b), at(q - 1e-5 * b)
    for name, of in ((parent, None), (parent, "orientation"), ("cable", None)):
        assert_allclose(lin.D2F(name, b, of), (plus.DF(name, of) - minus.DF(name, of)) / 2e-5, atol=1e-7)
        assert_allclose(lin.D3F(name, a, b, of), (plus.D2F(name, a, of) - minus.D2F(name, a, of)) / 2e-5, atol=1e-6)
    assert_allclose(lin.DF(parent) @ b, (plus.op.position(parent) - minus.op.position(parent)) / 2e-5, atol=1e-7)


def test_rigid_two_link_arm_in_closed_form():
    m = fc.Model(planar=True, gravity=(0, -9.81))
    m.hinge("a", "ground")
    m.offset("elbow", "a", to=(1, 0))
    m.body("elbow", mass=2)
    m.hinge("b", "elbow")
    m.body("b", mass=3, center=(1.5, 0))
    m.actuator("ta", joint="a")
    m.actuator("tb", joint="b")

    def torques(q, v, a):
        c, h = 1.5 * np.cos(q[1]), 1.5 * np.sin(q[1])
        M = np.array([[5.75 + 2 * c, 0.75 + c], [0.75 + c, 0.75]])
        outer = 1.5 * 9.81 * np.cos(q[0] + q[1])
        gravity = np.array([5 * 9.81 * np.cos(q[0]) + outer, outer])
        return M @ a + h * np.array([-2 * v[0] * v[1] - v[1] ** 2, v[0] ** 2]) + gravity

    motion = np.array([[7.4, -2.2], [1.3, 0.6], [-0.4, 2.0]])
    lin = fc.linearize(m, fc.nominal(m, *({"a": row[0], "b": row[1]} for row in motion)))
    assert_allclose(list(lin.op.inputs.values()), torques(*motion), rtol=1e-11)
    for k, ours in enumerate((lin.K0 + lin.G0, lin.C0, lin.M0)):
        steps = 1e-30j * np.eye(6)[2 * k : 2 * k + 2].reshape(2, 3, 2)
        assert_allclose(ours, np.array([torques(*(motion + step)).imag * 1e30 for step in steps]).T, atol=1e-10)
