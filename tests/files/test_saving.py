"""Results come back from their files as they were, and reach MATLAB, spreadsheets and C."""

import csv
import ctypes
import io
import json
import pickle
import shutil
import subprocess
import zipfile
from functools import cache
from pathlib import Path

import control as ct
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.io import loadmat
from support import mechanisms

import flexctl as fc

DATA = Path(__file__).parents[1] / "data"
T, DT = np.linspace(0, 0.6, 61), 0.005
LARGEST, NOISE = {"angle": 0.01, "torque": 3}, {"angle": 1e-4, "rate": 1e-3}
NASTY = ["=cmd|' /C calc'!A0", '*/ x"); exit(1); /* ??/', "a;b,c\nd\\", "угол", "@SUM(1)", "x y", "x-y"]


@cache
def link():
    m = fc.Model(planar=True, gravity=(0, -9.81))
    m.hinge("hub", "ground")
    m.body("hub", inertia=0.1)
    m.beam("arm", "hub", to=(1, 0), section=fc.Section(EIz=60, mass_per_length=0.5, damping=1e-3), elements=1)
    m.actuator("torque", joint="hub")
    m.sensor("angle", joint="hub")
    m.sensor("rate", joint="hub", derivative=1)
    return m


def design(plant, **options):
    return fc.lqg(
        fc.lqr(plant, largest=LARGEST, integral={"angle": 0.3}), fc.kalman(plant, NOISE, {"torque": 0.1}), **options
    )


def track(plant, **options):
    return fc.tvlqg(fc.tvlqr(plant, largest=LARGEST), fc.tvkalman(plant, NOISE, {"torque": 0.1}), **options)


@cache
def results():
    op = fc.equilibrium(link(), joints={"hub": 0.5})
    plant = fc.reduce(fc.linearize(link(), op), order=4)
    controller = design(plant, dt=DT, limits={"torque": (-1, 3)})
    run = fc.simulate(link(), T[:4], controller, start=op, inputs={"torque": 1}, record=True)
    path = fc.trajectory(link(), np.linspace(0, 0.5, 6), motion={"hub": fc.Motion.cycloid(0.5, 0.55, 0.5)})
    varying = fc.reduce(fc.linearize(link(), path), order=2)
    tracker = fc.feedforward(path, ct.ss([], [], [], [[-5.0]], inputs="angle", outputs="torque"), dt=0.05)
    return {"plant": plant, "controller": controller, "run": run, "varying": varying, "tracker": tracker}


def again(thing, folder, *model):
    fc.save(thing, folder / "a.flexctl")
    return fc.load(folder / "a.flexctl", *model)


def closed(controller):
    start = results()["plant"].op
    return fc.simulate(link(), T, controller, inputs={"torque": fc.Motion.pulse(-4, 0.1, 0.1)}, start=start, rtol=1e-9)


def test_everything_comes_back_and_saves_to_the_same_file(tmp_path):
    extra = [ct.tf(1, [1, 2], 0.1), fc.Sampled(results()["controller"], delay=DT), results()["plant"].op]
    extra.append(fc.reduce(fc.linearize(link(), extra[-1]), order=4, method="second-order"))
    for model in ((), (link(),)):
        back = again(results() | {"more": extra}, tmp_path, *model)
        fc.save(back, tmp_path / "b.flexctl")
        assert (tmp_path / "a.flexctl").read_bytes() == (tmp_path / "b.flexctl").read_bytes()
    for key, thing in results().items():
        assert type(back[key]) is type(thing)
        assert back[key].output_labels == thing.output_labels
    assert back["more"][0](0.5) == pytest.approx(0.4)


def test_a_loaded_plant_gives_the_same_controller(tmp_path):
    plant = results()["plant"]
    back = pickle.loads(pickle.dumps(again(plant, tmp_path)))
    assert (back.error, back.error_bound, str(back)) == (plant.error, plant.error_bound, str(plant))
    assert back.op.inputs == plant.op.inputs
    assert_array_equal(back.op.position("arm"), plant.op.position("arm"))
    assert_array_equal(closed(design(back, dt=DT)).outputs, closed(design(plant, dt=DT)).outputs)
    with pytest.raises(fc.ModelError, match=r"load\(path, model\)"):
        fc.simulate(link(), T, start=back.op)


def test_a_loaded_plant_knows_its_shaken_base(tmp_path):
    m = fc.Model(planar=True)
    m.slider("floor", "ground", axis=(1, 0))
    m.slider("x", "floor", axis=(1, 0), stiffness=100, damping=1)
    m.body("x", mass=1)
    m.actuator("quake", "floor", kind="acceleration")
    m.actuator("f", "x")
    m.sensor("place", frame="x", axis=(1, 0))
    plant = fc.linearize(m).state_space()
    assert_array_equal(*(fc.lqr(p, largest={"place": 0.01, "f": 1}).K for p in (plant, again(plant, tmp_path))))


def test_a_loaded_varying_plant_gives_the_same_controller(tmp_path):
    plant = results()["varying"]
    a, b = (track(p, dt=0.01) for p in (plant, again(plant, tmp_path)))
    for key in ("A", "B", "C", "D", "drift", "input_offset", "output_offset", "initial_state"):
        assert_allclose(getattr(b, key), getattr(a, key), rtol=1e-12, atol=1e-14)


@pytest.mark.parametrize("make", [lambda: results()["controller"], lambda: track(results()["varying"])])
def test_a_loaded_controller_runs_the_same(tmp_path, make):
    controller = make()
    assert_allclose(closed(again(controller, tmp_path)).outputs, closed(controller).outputs, rtol=0, atol=1e-12)


def test_a_loaded_run_goes_on_with_its_model(tmp_path):
    run = results()["run"]
    back = again(run, tmp_path, link())
    assert_array_equal(back.states, run.states)
    assert len(back.points) == 4
    assert_array_equal(*(fc.simulate(link(), T, start=r.final).outputs for r in (run, back)))
    with pytest.raises(fc.ModelError, match="another model"):
        fc.load(tmp_path / "a.flexctl", mechanisms.arm())


def test_format_1_still_loads():
    old = fc.load(DATA / "results-format-1.flexctl")
    weight = 0.5 * 9.81 / 2 * np.cos(0.5)
    assert old["plant"].op.inputs["torque"] == pytest.approx(weight, rel=1e-2)
    assert_allclose(old["plant"](10j), results()["plant"](10j), rtol=1e-3)
    assert_allclose(old["controller"].output_offset, [weight], rtol=1e-2)
    assert old["controller"].limits.tolist() == [[-1, 3]]
    assert old["run"].outputs["angle"][0] == old["run"].points[0].joints["hub"] == pytest.approx(0.5)
    assert old["varying"].trajectory.outputs["angle"][-1] == pytest.approx(0.55)
    assert old["tracker"].output(0, [], [0.4]) == pytest.approx(old["tracker"].output_offset[0] + 0.5)


def test_files_that_save_did_not_write(tmp_path):
    path = tmp_path / "a.flexctl"
    fc.save(results()["controller"], path)
    good = path.read_bytes()
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    pickled = io.BytesIO()
    np.save(pickled, np.array([print], dtype=object))
    index = json.loads(members["flexctl.json"])
    changes = [
        ({"0.npy": pickled.getvalue()}, "allow_pickle"),
        ({"0.npy": members["1.npy"]}, "a.flexctl"),
        ({"flexctl.json": json.dumps(index | {"format": 2})}, "Upgrade flexctl"),
        ({"flexctl.json": "[" * 100_000}, "damaged"),
        ({"flexctl.json": " " * 2**26 + "{}"}, "limit"),
    ]
    for change, message in changes:
        with zipfile.ZipFile(path, "w") as archive:
            for name, data in (members | change).items():
                archive.writestr(name, data)
        with pytest.raises(fc.ModelError, match=message):
            fc.load(path)
    for data in (good[: len(good) // 2], good[:100] + bytes(20) + good[120:], b"", pickle.dumps(1)):
        path.write_bytes(data)
        with pytest.raises(fc.ModelError, match="damaged"):
            fc.load(path)


def test_a_refusal_leaves_the_old_file(tmp_path):
    fc.save(results()["run"], tmp_path / "a.flexctl")
    with pytest.raises(fc.ModelError, match="Python code"):
        fc.save([results()["plant"], fc.Sampled(lambda t, y: y, 1, "a", "b")], tmp_path / "a.flexctl")
    with pytest.raises(fc.ModelError, match="continuous"):
        fc.export(design(results()["plant"]), tmp_path / "a.c")
    assert [path.name for path in tmp_path.iterdir()] == ["a.flexctl"]
    assert isinstance(fc.load(tmp_path / "a.flexctl"), fc.Run)


def test_mat_files(tmp_path):
    def mat(key):
        fc.export(results()[key], tmp_path / "a.mat")
        return results()[key], loadmat(tmp_path / "a.mat")

    plant, m = mat("plant")
    assert [name.item() for name in m["OutputName"][:, 0]] == ["angle", "rate"]
    assert_allclose(ct.ss(*(m[key] for key in "ABCD"), m["Ts"].item())(3j), plant(3j))
    assert_allclose(m["output_offset"], [[0.5], [0]])
    controller, m = mat("controller")
    assert (m["Ts"].item(), m["limits"].tolist()) == (DT, [[-1, 3]])
    assert_array_equal(m["anti_windup"], controller.anti_windup)
    varying, m = mat("varying")
    assert_array_equal(m["B"][:, :, 3], varying.B[3])
    assert_array_equal(m["input_offset"][0], varying.trajectory.inputs["torque"])
    tracker, m = mat("tracker")
    assert_array_equal(m["output_offset"].T, tracker.output_offset)
    run, m = mat("run")
    assert_array_equal(np.hstack([m["time"], m["outputs"]]).T, [run.time, *run.outputs])


def test_a_run_as_csv_reads_back(tmp_path):
    run = results()["run"]
    fc.export(run, tmp_path / "a.csv")
    back = fc.load_motions(tmp_path / "a.csv")
    assert list(back) == ["angle", "rate", "torque", *run.state_labels]
    assert_array_equal(back["rate"](run.time[:-1]), run.outputs["rate"][:-1])


def test_names_stay_whole_in_mat_files(tmp_path):
    fc.export(ct.ss([], [], [], np.ones((1, 7)), inputs=NASTY), tmp_path / "a.mat")
    assert [name.item() for name in loadmat(tmp_path / "a.mat")["InputName"][:, 0]] == NASTY


def test_names_stay_text_in_csv(tmp_path):
    fc.export(ct.TimeResponseData([0.0, 1], np.ones((7, 2)), output_labels=NASTY, issiso=False), tmp_path / "a.csv")
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        header = next(csv.reader(file))
    assert header[1:] == ["'" + name if name[0] in "=@" else name for name in NASTY]
    assert NASTY[0] in fc.load_motions(tmp_path / "a.csv")


def compiled(controller, folder, precision="double"):
    """The library, and the controller's law through it."""
    if not (compiler := shutil.which("cc")):
        pytest.skip("needs a C compiler")
    fc.export(controller, folder / "my law.c", precision=precision)
    strict = "-std=c89 -pedantic -Wall -Wextra -Wconversion -Wdouble-promotion -Werror -ffreestanding -nostdinc"
    subprocess.run([compiler, *strict.split(), "-shared", "-fPIC", "my law.c", "-o", "law.so"], cwd=folder, check=True)
    library, state = ctypes.CDLL(str(folder / "law.so")), np.full(controller.nstates + 4, np.nan)
    library.my_law_init(state.ctypes)

    def law(t, y):
        y, u = np.array(y, dtype=precision), np.zeros(controller.noutputs, dtype=precision)
        library.my_law_step(state.ctypes, y.ctypes, u.ctypes)
        return u.astype(float)

    return library, law


@pytest.mark.parametrize(("precision", "tolerance"), [("double", 1e-10), ("single", 1e-3)])
@pytest.mark.parametrize("varies", [False, True])
def test_c_matches_python_in_closed_loop(tmp_path, varies, precision, tolerance):
    limits = {"torque": (-1, 4)}
    controller = (track if varies else design)(
        results()["varying" if varies else "plant"], dt=DT, delay=DT, limits=limits
    )
    law = compiled(controller, tmp_path, precision)[1]
    python = closed(fc.Sampled(controller, delay=DT))
    c = closed(fc.Sampled(law, DT, controller.input_labels, controller.output_labels, delay=DT))
    assert 0 < (python.inputs["torque"][21:] == 4).sum() + (python.inputs["torque"][11:20] == 0).sum() < 40
    assert_allclose(c.inputs, python.inputs, rtol=0, atol=tolerance)
    assert_allclose(c.outputs, python.outputs, rtol=0, atol=tolerance)


def test_a_schedule_saves_and_compiles(tmp_path):
    def at(pose, gain):
        plant = fc.reduce(fc.linearize(link(), fc.equilibrium(link(), joints={"hub": pose})), order=4)
        regulator = fc.lqr(plant, largest={"angle": 0.1, "torque": gain})
        return plant, fc.lqg(regulator, fc.kalman(plant, NOISE, {"torque": 0.1}), dt=DT, limits={"torque": 4})

    schedule = fc.Schedule(at, {"pose": [-1, 0, 0.3, 0.6, 1.5], "gain": [1, 2]}, check=False)
    back, law, x = again(schedule, tmp_path), compiled(schedule, tmp_path)[1], np.zeros(schedule.nstates)
    rng, commands = np.random.default_rng(0), []
    for pose, gain in rng.uniform([-1.2, 0.8], [1.7, 2.2], (40, 2)):
        y = [pose + rng.normal(0, 0.01), rng.normal(0, 0.01), pose, gain]
        commands.append([schedule.output(0, x, y), back.output(0, x, y), law(0, y)])
        x = schedule.dynamics(0, x, y)
    assert len(np.unique(np.array(commands)[:, 0])) > 20
    assert np.ptp(commands, axis=1).max() < 1e-10
    fc.export(schedule, tmp_path / "a.mat")
    m = loadmat(tmp_path / "a.mat")
    assert m["grid"][:, 3].tolist() == [0, 2]
    assert_allclose(m["A"][:, :, 3], schedule.at(pose=0, gain=2).linear.A, atol=1e-12)


def test_names_stay_text_in_c(tmp_path):
    gain = ct.ss([], [], [], np.arange(7.0)[None], inputs=NASTY, outputs=["#include <x>"])
    library, law = compiled(gain, tmp_path)
    names = (ctypes.c_char_p * 8).in_dll(library, "my_law_input_names")
    assert list(names) == [*(name.encode() for name in NASTY), None]
    assert law(0, np.ones(7)) == [21]


def test_c_of_pure_feedforward(tmp_path):
    controller = fc.feedforward(results()["varying"].trajectory, dt=0.1)
    law = compiled(controller, tmp_path)[1]
    assert_array_equal([law(0, []) for _ in range(10)], controller.output_offset[np.minimum(range(10), 6)])


def test_single_precision_warns_of_a_fragile_realization(tmp_path):
    with pytest.warns(fc.FlexctlWarning, match="moves a pole"):
        fc.export(ct.tf([1e-8], np.poly([0.99, 0.985, 0.98, 0.97]), 0.001), tmp_path / "a.c", precision="single")
