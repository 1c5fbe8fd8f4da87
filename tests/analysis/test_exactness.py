"""The linearization against finite differences of the nonlinear equations, at random moving states."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.finite_differences import loop, nonlinear, random_point, tree

import flexctl as fc

# The meshes are coarse on purpose: large deformations bring out every term.
pytestmark = pytest.mark.filterwarnings("ignore:.*more elements")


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
