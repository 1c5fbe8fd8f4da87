"""Links of any shape, against the full finite element model, the beam and the conservation laws."""

import pickle

import numpy as np
import pytest
import skfem
from scipy import sparse
from scipy.linalg import eigh, eigvals
from scipy.spatial.transform import Rotation
from skfem.helpers import grad, sym_grad
from skfem.models.elasticity import lame_parameters, linear_stress
from support.solids import ALUMINIUM, KINDS, bar, grid, matrices

import flexctl as fc
from flexctl.plots.sketch import outlines
from flexctl.solid.cholesky import Cholesky

SECTION = fc.Section.rectangle(ALUMINIUM, 0.01, 0.02)
SLENDER = {"mesh": bar(cells=(40, 1, 1)), "material": ALUMINIUM}
EXPORTED = matrices(grid((1, 0.01, 0.02), (40, 1, 1)), skfem.ElementHexS2())
ENDS = {"attach": {"x": 0}, "interfaces": {"link": {"x": 1}}}
# A few cells hold the linear shapes exactly, however badly they bend.
coarse = pytest.mark.filterwarnings("ignore:.*linear cells are too stiff")


def arm(source=None, planar=False, axis=(0, 0, 1), **options):
    """A link of 1 m on a hub: a solid, or else a beam."""
    model = fc.Model(planar=planar, gravity=options.pop("gravity", None))
    model.hinge("hub", "ground", axis=axis)
    if source is None:
        model.beam("link", "hub", to=(1, 0, 0), section=SECTION, elements=12)
    else:
        model.flexible_body("link", "hub", **source, **ENDS | options)
    return model


def frequencies(model, speed=0, count=3):
    return fc.linearize(model, fc.equilibrium(model, rates={"hub": speed}), lock=["hub"]).modes(count).omega


def crooked():
    """A small solid with no symmetry, as scikit-fem's mesh and as a table."""
    mesh = grid((1, 0.2, 0.3), (3, 1, 1), skfem.MeshTet)
    x, y, z = mesh.p
    mesh = skfem.MeshTet(np.array([x, y + 0.4 * x**2 + 0.2 * z, z * (1 - x / 2) + 0.3 * x**3]), mesh.t)
    return mesh, {"points": mesh.p.T, "cells": {"tetra": mesh.t.T}}


@coarse
def test_with_all_modes_it_is_the_full_spinning_finite_element_model():
    (mesh, table), spin = crooked(), np.array([30.0, -50, 80])
    full, element = matrices(mesh, skfem.ElementTetP1()), skfem.ElementTetP1()
    M, K, X = full["mass"].toarray(), full["stiffness"].toarray(), full["nodes"]
    free, W = np.repeat(X[:, 0] > 0, 3), np.kron(np.eye(len(X)), np.cross(np.eye(3), spin))
    inner, u = np.ix_(free, free), np.zeros(X.size)
    u[free] = np.linalg.solve(K[inner], -(M @ W @ W @ X.ravel())[free])
    basis, law = skfem.Basis(mesh, skfem.ElementVector(element)), linear_stress(*lame_parameters(70e9, 0.3))
    form = skfem.BilinearForm(lambda a, b, w: np.einsum("ki...,ij...,kj...", grad(a), law(sym_grad(w.u)), grad(b)))
    K_G = form.assemble(basis, u=basis.interpolate(u)).toarray()

    model = arm({"mesh": table, "material": ALUMINIUM}, axis=spin, interfaces={}, modes=int(free.sum()))
    lin = fc.linearize(model, fc.nominal(model, rates={"hub": np.linalg.norm(spin)}), lock=["hub"])
    for ours, theirs in ((lin.K0, K), (lin.G0, K_G + M @ W @ W), (1j * lin.C0, 2j * M @ W)):
        exact = eigh(theirs[inner], M[inner], eigvals_only=True)
        assert np.sort(eigvals(ours, lin.M0).real) == pytest.approx(exact, abs=1e-8 * abs(exact).max())


@coarse
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_cell_gives_the_frequencies_of_scikit_fem(kind):
    elements = dict(zip(KINDS, ("TetP1", "TetP2", "Hex1", "HexS2", "Hex2")))
    size, cells = (1, 0.1, 0.2), (3, 1, 1)
    shape = skfem.MeshTet if "tet" in kind else skfem.MeshHex
    full = matrices(grid(size, cells, shape), getattr(skfem, f"Element{elements[kind]}")())
    free = np.repeat(full["nodes"][:, 0] > 1e-9, 3)
    exact = eigh(*(full[key][free][:, free].toarray() for key in ("stiffness", "mass")), eigvals_only=True)[:6] ** 0.5
    for source in (full, {"mesh": bar(size, cells, kind), "material": ALUMINIUM}):
        assert frequencies(arm(source, interfaces={}, modes=6), count=6) == pytest.approx(exact, rel=1e-9)


@pytest.mark.parametrize(("linear", "quadratic"), [("tetra", "tetra10"), ("hexahedron", "hexahedron20")])
def test_linear_cells_warn_when_too_stiff_and_can_be_raised(linear, quadratic):
    with pytest.warns(fc.FlexctlWarning, match="too stiff.*order=2"):
        stiff = arm({"mesh": bar(kind=linear), "material": ALUMINIUM})
    raised = frequencies(arm({"mesh": bar(kind=linear), "material": ALUMINIUM}, order=2))
    assert raised == pytest.approx(frequencies(arm({"mesh": bar(kind=quadratic), "material": ALUMINIUM})), rel=1e-6)
    assert frequencies(stiff)[0] > 1.5 * raised[0]


def test_fine_linear_cells_do_not_warn():
    source = {"mesh": bar((1, 0.1, 0.1), (40, 4, 4), "hexahedron"), "material": ALUMINIUM}
    exact = 3.51602 * (70e9 * 0.1**2 / 12 / 2700) ** 0.5
    assert frequencies(arm(source, modes=2), count=2) == pytest.approx([exact, exact], rel=0.02)


@pytest.mark.parametrize("planar", [False, True])
@pytest.mark.parametrize("kind", ["tetra10", "hexahedron20", "hexahedron27"])
def test_a_slender_bar_stiffens_with_speed_as_the_beam_does(kind, planar):
    solid, beam = arm({"mesh": bar(cells=(40, 1, 1), kind=kind), "material": ALUMINIUM}, planar), arm(None, planar)
    for speed in (0, 50, 150):
        assert frequencies(solid, speed) == pytest.approx(frequencies(beam, speed), rel=0.01)
    assert frequencies(solid, 150)[0] > 1.4 * frequencies(solid)[0]


def test_a_shaft_whirls_as_the_beam_does():
    solid, beam = arm(SLENDER, axis=(1, 0, 0)), arm(axis=(1, 0, 0))
    assert frequencies(solid, 30) == pytest.approx(frequencies(beam, 30), rel=0.005)


@pytest.mark.parametrize("tie", ["rigid", "average"])
def test_a_load_beyond_an_interface_softens_and_deflects_as_on_the_beam(tie):
    """The lever's swing is part of K_G."""
    fine = {"mesh": bar(cells=(80, 2, 2)), "material": ALUMINIUM}
    solid, beam = arm(fine, tie=tie, at={"link": (1.2, 0.01, 0)}), arm()
    beam.offset("lever", "link", to=(1.2, 0.01, 0))
    results = []
    for model, frame in ((solid, "link"), (beam, "lever")):
        model.load(frame, force=(-100, 1, 2))
        op = fc.equilibrium(model, joints={"hub": 0})
        results.append([*(op.position(frame) - (1.2, 0.01, 0)), *fc.linearize(model, op, ["hub"]).modes(2).omega])
    assert results[0] == pytest.approx(results[1], rel=0.005)


def test_several_interfaces_are_exact_in_statics():
    full = matrices(grid((1, 0.1, 0.1), (4, 1, 1)), skfem.ElementHexS2())
    X, K = full["nodes"], full["stiffness"].toarray()
    faces = {"middle": np.isclose(X[:, 0], 0.5), "end": np.isclose(X[:, 0], 1)}
    model = fc.Model()
    model.flexible_body("link", "ground", **full, attach=X[:, 0] == 0, interfaces=faces, modes=0)
    loads = {"middle": [0.01, 0.02, -0.03, 0.01, 0, 0.02], "end": [0, -0.01, 0.02, 0.02, 0.01, 0]}
    columns = []
    for name, face in faces.items():
        model.load(name, force=loads[name][:3], moment=loads[name][3:])
        motions = [np.tile(e, (len(X), 1)) for e in np.eye(3)] + [np.cross(e, X - X[face].mean(0)) for e in np.eye(3)]
        columns += [(motion * face[:, None]).ravel() for motion in motions]
    inner = np.repeat((X[:, 0] > 0) & ~faces["middle"] & ~faces["end"], 3)
    T = np.column_stack([*columns, np.eye(X.size)[:, inner]])
    exact = np.linalg.solve(T.T @ K @ T, np.r_[loads["middle"], loads["end"], np.zeros(inner.sum())])
    op = fc.equilibrium(model)
    for name, moves in zip(faces, exact[:12].reshape(2, 6)):
        turn = Rotation.from_matrix(op.rotation(name)).as_rotvec()
        assert [*(op.position(name) - X[faces[name]].mean(0)), *turn] == pytest.approx(moves, abs=1e-5 * max(moves))


@pytest.mark.parametrize("planar", [False, True])
def test_it_sags_and_pulls_on_its_hub_under_gravity(planar):
    model, weight = arm(SLENDER, planar, gravity=(0, -9.81, 0)), SECTION.mass_per_length * 9.81
    op = fc.equilibrium(model, joints={"hub": 0})
    assert op.position("link")[1] == pytest.approx(-weight / 8 / SECTION.EIz, rel=0.005)
    assert op.forces["hub"] == pytest.approx(weight / 2, rel=1e-4)


@pytest.mark.parametrize("planar", [False, True])
def test_a_tumbling_body_keeps_its_momentum_and_energy(planar):
    mesh = bar((1, 0.02, 0.03), (8, 1, 1))
    mesh.points[:, 1:] += [0.3, 0.2] * mesh.points[:, :1] ** [2, 3]
    model = fc.Model(planar=planar)
    model.free("float")
    model.flexible_body("link", "float", mesh=mesh, material=ALUMINIUM, **ENDS, modes=3)
    model.body("link", mass=0.2, inertia=1e-3)
    start = fc.nominal(model, rates={"float": [1, 2, 20] if planar else [1, 2, 3, 20, 10, -25]})
    points = fc.simulate(model, np.linspace(0, 0.3, 13), start=start, rtol=1e-7, record=True).points
    for quantity in ("energy", "momentum", "angular_momentum"):
        values = np.array([getattr(point, quantity) for point in points])
        assert abs(values - values[0]).max() < 1e-6 * abs(values[0]).max()
    tips = [p.rotation("float").T @ (p.position("link") - p.position("float")) for p in points]
    assert np.ptp(tips, axis=0).max() > 1e-3


def slider_crank(solid, planar):
    model = fc.Model(planar=planar)
    model.hinge("crank", "ground", axis=(0, 0, 1))
    model.offset("pin", "crank", to=(0.15, 0, 0))
    model.hinge("big_end", "pin", axis=(0, 0, 1))
    if solid:
        source = {"mesh": bar((0.3, 0.006, 0.01), (30, 1, 1)), "material": ALUMINIUM, "origin": (0.15, 0, 0)}
        ends = {"attach": {"x": 0.15}, "interfaces": {"rod": {"x": 0.45}}}
        model.flexible_body("rod", "big_end", **source, **ends, modes=4, damping=1e-5)
    else:
        section = fc.Section.rectangle(ALUMINIUM, 0.006, 0.01, damping=1e-5)
        model.beam("rod", "big_end", to=(0.45, 0, 0), section=section, elements=6)
    model.hinge("small_end", "rod", axis=(0, 0, 1))
    model.body("small_end", mass=0.05)
    model.slider("guide", "ground", axis=(1, 0, 0), child="small_end")
    model.sensor("bend", frame="rod", axis=(0, 1, 0), relative_to="big_end")
    return model


@pytest.mark.parametrize("planar", [False, True])
def test_a_slider_crank_with_a_meshed_rod_agrees_with_the_beam(planar):
    t, motion = np.linspace(0, 0.15, 151), {"crank": fc.Motion.spin_up(150, 0.05)}
    solid, beam = (fc.simulate(slider_crank(kind, planar), t, motion=motion) for kind in (True, False))
    assert abs(beam.outputs["bend"]).max() > 0.008
    for ours, theirs in ((solid.outputs["bend"], beam.outputs["bend"]), (solid.forces["crank"], beam.forces["crank"])):
        assert abs(ours - theirs).max() < 0.006 * abs(theirs).max()


def test_mixed_with_a_beam_it_reduces_to_the_plant_of_two_beams():
    plants = []
    for model in (arm(SLENDER, True, damping=1e-4), fc.Model(planar=True)):
        damped = fc.Section.rectangle(ALUMINIUM, 0.01, 0.02, damping=1e-4)
        if plants:
            model.hinge("hub", "ground")
            model.beam("link", "hub", to=(1, 0), section=damped, elements=8)
        model.body("hub", inertia=0.05)
        model.beam("fore", "link", to=(1, 0.5), section=damped)
        model.actuator("torque", joint="hub")
        model.sensor("tip", frame="fore", axis=(0, 1))
        plants.append(fc.reduce(fc.linearize(model), order=8))
    poles = [plant.poles()[np.argsort(plant.poles().imag)][-3:] for plant in plants]
    assert poles[0].imag == pytest.approx(poles[1].imag, rel=0.005)
    assert poles[0].real == pytest.approx(poles[1].real, rel=0.01)
    assert plants[0](20j) == pytest.approx(plants[1](20j), rel=0.01)


def test_matrices_warn_only_where_the_result_depends_on_the_geometric_stiffness():
    model, exact = arm(EXPORTED), frequencies(arm(), 100)
    frequencies(model, 3)
    fc.equilibrium(arm(EXPORTED, gravity=(0, -9.81, 0)), joints={"hub": 0})
    fc.simulate(model, [0, 0.2], motion={"hub": fc.Motion.spin_up(1, 0.2)})
    with pytest.warns(fc.FlexctlWarning, match="'link'.*K_G"):
        assert frequencies(model, 100) == pytest.approx(exact, rel=0.01)
    with pytest.warns(fc.FlexctlWarning, match="K_G"):
        fc.linearize(model, fc.nominal(model, rates={"hub": 20}))
    with pytest.warns(fc.FlexctlWarning, match="K_G"):
        fc.simulate(model, [0, 1], motion={"hub": fc.Motion.cycloid(0, 10, 1)})
    model.load("link", force=(-30, 0, 0))
    with pytest.warns(fc.FlexctlWarning, match="K_G"):
        fc.equilibrium(model, joints={"hub": 0})


def test_the_estimated_geometric_stiffness_is_close_to_the_exact_one():
    exact = frequencies(arm({"mesh": bar(cells=(40, 1, 1), kind="hexahedron20"), "material": ALUMINIUM}), 150)
    with pytest.warns(fc.FlexctlWarning, match="K_G"):
        assert frequencies(arm(EXPORTED), 150) == pytest.approx(exact, rel=7e-4)


def test_a_large_deflection_warns():
    solid, beam = arm(SLENDER, True), arm(None, True)
    for model in (solid, beam):
        model.load("link", force=(0, 0.38 * SECTION.EIz))
    tips = [fc.equilibrium(model, joints={"hub": 0}).position("link")[1] for model in (solid, beam)]
    assert tips[0] == pytest.approx(tips[1], rel=0.02)
    solid.load("link", force=(0, 0.2 * SECTION.EIz))
    with pytest.warns(fc.FlexctlWarning, match="'link': it deforms by 0.29 rad"):
        fc.equilibrium(solid, joints={"hub": 0})


def test_stretching_between_two_supports_is_right_across_interfaces_and_warns_within_one():
    x, g = SLENDER["mesh"].points[:, 0], (0, -400)
    solid, beam, within = (fc.Model(planar=True, gravity=g) for _ in range(3))
    frames = {"middle": {"x": 0.5}, "end": x == 1}
    solid.flexible_body("link", "ground", **SLENDER, attach=x == 0, interfaces=frames, tie="average")
    beam.beam("middle", "ground", to=(0.5, 0), section=SECTION, elements=8)
    beam.beam("end", "middle", to=(1, 0), section=SECTION, elements=8)
    sags = []
    for model in (solid, beam):
        model.weld("end", "ground")
        sags.append(fc.equilibrium(model).position("middle")[1])
    assert sags[0] == pytest.approx(sags[1], rel=0.003)
    assert -sags[1] < 0.92 * SECTION.mass_per_length * 400 / 384 / SECTION.EIz
    within.flexible_body("link", "ground", **SLENDER, attach=(x == 0) | (x == 1))
    with pytest.warns(fc.FlexctlWarning, match="'link': it stretches as it bends"):
        fc.equilibrium(within)


def test_a_planar_model_takes_plane_matrices():
    plane = skfem.MeshQuad.init_tensor(np.linspace(0, 1, 21), np.array([-0.005, 0.005]))
    source = matrices(plane, skfem.ElementQuad2(), fc.Material(70e9, 2700, nu=0))
    with pytest.warns(fc.FlexctlWarning, match="K_G"):
        assert frequencies(arm(source, True), 100) == pytest.approx(frequencies(arm(None, True), 100), rel=0.005)


@pytest.mark.parametrize("size", [(1, 0.01, 0.01), (1, 0.002, 0.05), (1, 0.02, 0.004)])
def test_a_planar_model_keeps_no_mode_that_twists_or_leaves_the_plane(size):
    model = arm(
        {"mesh": bar(size, (40, 1, 1)), "material": fc.Material(70e9, 2700, nu=0)}, True, interfaces={}, modes=4
    )
    exact = np.array([3.51602, 22.0345, 61.6972, 120.902]) * (70e9 * size[1] ** 2 / 12 / 2700) ** 0.5
    assert frequencies(model, count=4) == pytest.approx(exact, rel=0.02)


@pytest.mark.parametrize("source", [SLENDER, EXPORTED], ids=["mesh", "matrices"])
def test_it_can_be_placed_anywhere(source):
    R, origin = Rotation.from_rotvec([0.3, -1, 0.7]).as_matrix(), np.array([2.0, -1, 3])
    if "nodes" in source:
        points, millimetres = source["nodes"], source | {"nodes": 1000 * source["nodes"]}
    else:
        points, cells = source["mesh"].points, source["mesh"].cells_dict
        millimetres = source | {"mesh": {"points": 1000 * points, "cells": cells}}
    model = fc.Model()
    model.offset("foot", "ground", to=origin)
    model.hinge("hub", "foot", axis=R[:, 2])
    ends = {"attach": points[:, 0] == 0, "interfaces": {"tip": np.flatnonzero(points[:, 0] > 0.9999)}}
    model.flexible_body("link", "hub", **millimetres, **ends, scale=1e-3, origin=origin, axes=R)
    assert frequencies(model, 3) == pytest.approx(frequencies(arm(source), 3), rel=1e-6)
    assert fc.equilibrium(model).position("tip") == pytest.approx(origin + R[:, 0])


def test_with_no_modes_it_is_a_rigid_body_and_with_no_mass_a_spring():
    rigid = fc.linearize(arm(SLENDER, interfaces={}, modes=0))
    assert rigid.M0.tolist() == [[pytest.approx(SECTION.mass_per_length * (1 / 3 + 0.01**2 / 12))]]
    spring = arm(SLENDER | {"material": fc.Material(70e9, 0)}, modes=0)
    spring.body("link", mass=2)
    assert frequencies(spring, count=1) == pytest.approx([(3 * SECTION.EIz / 2) ** 0.5], rel=0.005)


def test_the_equations_do_not_grow_with_the_mesh_and_need_no_new_kernels():
    models = [arm({"mesh": bar(cells=cells), "material": ALUMINIUM}) for cells in ((5, 1, 1), (30, 2, 2))]
    systems = [fc.nominal(model)._mesh.system for model in (*models, arm(SLENDER, modes=23))]
    shapes = [{group.element: group.parameters.shape for group in system._groups} for system in systems]
    assert shapes[0] == shapes[1] != shapes[2]
    assert shapes[0].keys() == shapes[2].keys()


def test_models_and_points_pickle_and_compare():
    model = arm(SLENDER)
    op = fc.equilibrium(model, rates={"hub": 40})
    twin, point = pickle.loads(pickle.dumps((model, op)))
    twin.sensor("tip", frame="link", axis=(0, 1, 0))
    np.testing.assert_array_equal(fc.linearize(twin, point).G0, fc.linearize(model, op).G0)
    with pytest.raises(fc.ModelError, match="another mechanism"):
        fc.linearize(arm(SLENDER | {"material": fc.Material(71e9, 2700)}), op)


@pytest.mark.parametrize("planar", [False, True])
def test_the_outline_follows_the_body(planar):
    model = arm(SLENDER, planar)
    drawn = fc.nominal(model)
    model.load("link", force=(10, 10, 0))
    op = fc.equilibrium(model, joints={"hub": 2})
    before, after = (outlines(point._mesh, point._state.x)["link"] for point in (drawn, op))
    assert abs(after[before[..., 0] == 0]).max() <= 0.01 + 1e-9
    end = np.unique(after[before[..., 0] == 1], axis=0).mean(axis=0)
    assert end == pytest.approx(op.position("link"), abs=2e-4)


def test_progress_is_shown(capsys):
    arm({"mesh": bar(cells=(7, 1, 1)), "material": ALUMINIUM}, progress=True)
    shown = capsys.readouterr().err
    assert all(f"'link', {stage}" in shown for stage in ("assembling", "factorizing", "finding modes", "stressing"))


def test_the_sparse_factorization_solves_scattered_and_disconnected_unknowns():
    rng = np.random.default_rng(1)
    places = rng.uniform(size=(1500, 3)) + 5 * (np.arange(1500)[:, None] % 2)
    near = sparse.csr_array((np.linalg.norm(places[:, None] - places, axis=2) < 0.2) * rng.uniform(size=(1500, 1500)))
    A, x = sparse.csr_array(near + near.T + 60 * sparse.eye_array(1500)), rng.standard_normal((1500, 2))
    assert Cholesky(A, places, lambda items, title: items).solve(A @ x) == pytest.approx(x, abs=1e-10)
