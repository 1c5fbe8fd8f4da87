"""Denavit-Hartenberg chains against the closed forms in Craig's Introduction to Robotics."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.transform import Rotation

import flexctl as fc

RIGHT = np.pi / 2


def test_position_of_the_puma_560():
    a2, a3, d3, d4 = 0.4318, 0.0203, 0.1245, 0.4318
    table = [(0, 0, 0), (-RIGHT, 0, 0), (0, a2, d3), (-RIGHT, a3, d4), (RIGHT, 0, 0), (-RIGHT, 0, 0)]
    drawn, q = np.random.default_rng(0).uniform(-2, 2, (2, 6))
    m = fc.Model()
    m.dh_chain("puma", "ground", np.column_stack([table, drawn]))
    op = fc.nominal(m, joints={f"puma_{i}": value for i, value in enumerate(q - drawn, 1)})
    (c1, c2, _, c4, c5, _), (s1, s2, _, s4, s5, _), c23, s23 = (
        np.cos(q),
        np.sin(q),
        np.cos(q[1] + q[2]),
        np.sin(q[1] + q[2]),
    )
    reach, lean = a2 * c2 + a3 * c23 - d4 * s23, c23 * c4 * s5 + s23 * c5
    assert_allclose(op.position("puma_6"), [c1 * reach - d3 * s1, s1 * reach + d3 * c1, -a3 * s23 - a2 * s2 - d4 * c23])
    approach = op.rotation("puma_6") @ fc.dh_frames(np.column_stack([table, drawn]))[-1, :3, 2]
    assert_allclose(approach, [-c1 * lean - s1 * s4 * s5, -s1 * lean + c1 * s4 * s5, s23 * c4 * s5 - c23 * c5])


@pytest.mark.parametrize("planar", [True, False])
def test_dynamics_of_a_turning_and_sliding_arm(planar):
    """The second joint slides along -y of frame 1. In space the whole chain is turned and moved as well."""
    R = np.eye(3) if planar else Rotation.random(rng=1).as_matrix()
    table = [
        {"name": "turn", "theta": 0.4, "mass": 2, "center": (0, -0.3, 0), "inertia": (0.1, 0.2, 0.3)},
        {"name": "reach", "alpha": RIGHT, "d": 0.5, "joint": "slider", "stiffness": 7, "inertia": (0.4, 0.5, 0.6)},
        {"name": "tool", "d": 0.1, "joint": "fixed", "mass": 3},
    ]
    m = fc.Model(planar=planar, gravity=R @ (0, -9.81, 0))
    m.offset("stand", "ground", to=(1, 2, 0))
    m.dh_chain("arm", "stand", table, x_axis=R[:, 0], z_axis=R[:, 2])
    op = fc.nominal(m, {"turn": 0.3, "reach": 0.2}, {"turn": 1.5, "reach": -0.6}, {"turn": 0.9, "reach": 2.0})
    angle, r = 0.7, 0.8
    torque = (0.3 + 0.5 + 2 * 0.3**2 + 3 * r**2) * 0.9 - 2 * 3 * r * 1.5 * 0.6 + (0.6 + 3 * r) * 9.81 * np.sin(angle)
    force = 3 * (2.0 - r * 1.5**2 - 9.81 * np.cos(angle)) + 7 * 0.2
    assert_allclose([op.forces["turn"], op.forces["reach"]], [torque, force])
    assert [call.method for call in m._calls] == ["offset", "dh_chain"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"table": []}, "Give a list of rows"),
        ({"table": "puma"}, "Give a list of rows"),
        ({"table": [(0, 0, 0, 0), (0, 1, 0)]}, r"row 2: it is \(0, 1, 0\)"),
        ({"table": [{"alfa": 1}]}, "row 1: unknown key 'alfa'. Did you mean 'alpha'"),
        ({"table": [{"joint": "screw"}]}, "row 1: joint is 'screw'"),
        ({"table": [{"a": "1"}]}, "row 1: a is '1'"),
        ({"table": [{"joint": "fixed", "damping": 1}]}, "row 1: a fixed row has no damping"),
        ({"table": [{}, {"alpha": RIGHT}]}, "row 2: its hinge .* out of the plane"),
        ({"table": [{}], "x_axis": (1, 0, 1)}, "not square"),
    ],
)
def test_bad_tables_leave_the_model_as_it_was(arguments, message):
    m = fc.Model(planar=True)
    with pytest.raises(fc.ModelError, match=f"dh_chain 'arm'.*{message}"):
        m.dh_chain("arm", "ground", **arguments)
    assert list(m._frames) == ["ground"]
