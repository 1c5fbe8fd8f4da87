"""Sweeps: the same table wherever the cases run, and failures that stay in their row."""

import os
import pickle
import subprocess
import sys
import threading
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import stats
from support.mechanisms import G

import flexctl as fc

CASES = {"length": [0.5, -1.0, 2.0], "mass": stats.uniform(1, 2)}


def pendulum_study():
    """A closure, which the standard pickle refuses."""
    calls = []

    def study(length, mass, seed):
        calls.append(length)
        m = fc.Model(planar=True, gravity=(0, -G))
        m.hinge("pivot", "ground")
        m.body("pivot", mass=mass * np.sign(length), center=(0, -length))
        m.actuator("torque", joint="pivot")
        m.sensor("angle", joint="pivot")
        if length > 1:
            warnings.warn("long", stacklevel=1)
        lin = fc.linearize(m)
        noise = np.random.default_rng(seed).normal(size=2)
        return {"omega": lin.modes().omega[0], "noise": noise, "calls": len(calls), "plant": lin.state_space()}

    return study


def pendulums(**where):
    with pytest.warns(fc.FlexctlWarning) as caught:
        table = fc.sweep(pendulum_study(), CASES, samples=2, seed=3, **where)
    assert "2 of 6 cases failed" in str(caught[0].message) and "2 of 6 cases warned" in str(caught[1].message)
    return table


def assert_same(table, expected):
    for name in ("length", "mass", "seed", "omega", "noise", "calls"):
        np.testing.assert_array_equal(table[name], expected[name])
    assert str(table) == str(expected)
    np.testing.assert_array_equal(table[0]["plant"].B, expected[0]["plant"].B)


@pytest.fixture(scope="module")
def serial():
    return pendulums(workers=1)


def test_table(serial):
    ok = serial.ok
    assert ok.tolist() == [True, True, False, False, True, True]
    assert serial["omega"][ok] == pytest.approx(np.sqrt(G / serial["length"][ok]))
    assert np.isnan(serial["noise"][~ok]).all() and serial["plant"][2] is None
    assert (serial["calls"][ok] == 1).all()
    mass = serial["mass"].reshape(serial.shape)
    assert (mass == mass[0]).all() and mass[0, 0] != mass[0, 1]
    failure = serial.failures[2]
    assert "mass is negative" in failure.message and "in study" in failure.traceback
    assert isinstance(failure.exception, fc.ModelError)
    assert serial.warnings == {4: ("long",), 5: ("long",)}
    assert_same(pickle.loads(pickle.dumps(serial)), serial)
    with pytest.raises(KeyError, match="Did you mean 'omega'"):
        serial["omeg"]


def test_local_processes(serial):
    assert_same(pendulums(workers=2), serial)


def test_threads(serial):
    filters = list(warnings.filters)
    with ThreadPoolExecutor(3) as pool:
        assert_same(pendulums(executor=pool), serial)
    assert warnings.filters == filters


def test_dask_cluster(serial, tmp_path):
    distributed = pytest.importorskip("distributed")
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    # Even with no dashboard the scheduler opens an HTTP port, by default on every interface.
    scheduler = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        distributed.LocalCluster(
            n_workers=2, threads_per_worker=1, local_directory=tmp_path, scheduler_kwargs=scheduler, **loopback
        ) as cluster,
        distributed.Client(cluster) as client,
    ):
        assert_same(pendulums(executor=client.get_executor()), serial)
        pids = fc.sweep(lambda i: os.getpid(), {"i": range(4)}, executor=client)["result"]
        assert set(pids) <= set(client.run(os.getpid).values()) - {os.getpid()}


def test_script_with_no_main_guard_and_a_case_that_kills_its_process(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import os, flexctl as fc\n"
        "table = fc.sweep(lambda x: os._exit(1) if x == 1 else x * x, {'x': range(4)}, workers=2, progress=True)\n"
        "print(table['result'].tolist(), list(table.failures))\n"
    )
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, env=environment, timeout=300)
    assert done.stdout == "[0.0, nan, 4.0, 9.0] [1]\n"
    assert "1 of 4 cases failed" in done.stderr and "/4 [" in done.stderr


def test_draws_stay_as_cases_are_added():
    normal = {"a": lambda rng: rng.normal()}
    few = fc.sweep(lambda a: a, normal, samples=3, workers=1)
    more = fc.sweep(lambda a, b: a, {"b": stats.norm()} | normal, samples=400, workers=1)
    assert (more["a"][:3] == few["a"]).all()
    assert abs(np.corrcoef(more["a"], more["b"])[0, 1]) < 0.15 and more["a"].std() == pytest.approx(1, abs=0.1)
    assert (fc.sweep(lambda a: a, normal, samples=3, seed=1, workers=1)["a"] != few["a"]).all()


def test_listed_cases_and_odd_results():
    poses = [{"pose": {"elbow": 0.5}, "n": 1}, {"pose": {"elbow": 1.0}, "n": 2}]
    table = fc.sweep(lambda pose, n: {"n": -n, "ragged": np.ones(n), "<b>": pose["elbow"]}, poses, workers=1)
    assert table.columns == ["pose", "n", "n_result", "ragged", "<b>"]
    assert table["ragged"].dtype == object and table["n"].tolist() == [1, 2]
    assert "<b>" not in table._repr_html_()
    with pytest.warns(fc.FlexctlWarning, match="result does not pickle"):
        assert fc.sweep(lambda x: threading.Lock() if x else 5, {"x": [0, 1]}, workers=1)[0]["result"] == 5


def test_interrupt_keeps_the_table_so_far():
    def study(x):
        if x == 2:
            raise KeyboardInterrupt
        return x

    with pytest.raises(KeyboardInterrupt) as caught:
        fc.sweep(study, {"x": range(4)}, workers=1)
    assert caught.value.partial.ok.tolist() == [True, True, False, False]


@pytest.mark.parametrize(
    ("cases", "options", "message"),
    [
        ({"y": [1]}, {}, "cannot take a case"),
        ({"x": 1.0}, {}, "list of values"),
        ({"x": []}, {}, "list of values"),
        ([1, 2], {}, "dictionary of lists"),
        ({"x": stats.norm()}, {}, "Give samples"),
        ({"x": [1]}, {"samples": 3}, "nothing is random"),
        ({"x": [threading.Lock()]}, {}, "does not pickle"),
        ({"x": [1]}, {"workers": 0}, "workers is 0"),
        ({"x": [1]}, {"executor": ThreadPoolExecutor}, "executor is"),
    ],
)
def test_bad_input(cases, options, message):
    with pytest.raises(fc.ModelError, match=message):
        fc.sweep(lambda x: x, cases, **options)
