"""Compiled kernels, and life without them."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.mechanisms import l_frame, pendulum

import flexctl as fc
from flexctl.engine.element import KERNELS
from flexctl.mesh.mesh import mesh_of

needs_compiler = pytest.mark.skipif(not shutil.which("cc"), reason="no C compiler")
PROGRAM = """
import flexctl as fc
from support import mechanisms
op = fc.equilibrium(mechanisms.pendulum(0.7, 2), joints={"pivot": 0.5})
print(op._mesh.system.program("residual").compiled, op.inputs["torque"])
"""


def launch(**environment):
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[1]), "FLEXCTL_COMPILE": "1"} | environment
    return subprocess.Popen([sys.executable, "-c", PROGRAM], env=environment, stdout=subprocess.PIPE, text=True)


def was_compiled(process):
    compiled, torque = process.communicate()[0].split()
    assert float(torque) == pytest.approx(1.4 * 9.81 * np.sin(0.5), rel=1e-12)
    return compiled == "True"


@needs_compiler
@pytest.mark.parametrize("kernel", KERNELS)
def test_compiled_and_interpreted_agree(kernel, monkeypatch):
    model, results = l_frame(2)[0], []
    for switch in "10":
        monkeypatch.setenv("FLEXCTL_COMPILE", switch)
        system = mesh_of("test", model).system
        states = system.drawing().data + 0.1 * np.random.default_rng(0).normal(size=(3, system.drawing().data.size))
        assert system.program(kernel).compiled == (switch == "1")
        results.append(system.program(kernel)(states)[:, 1:])
    assert_allclose(*results, rtol=1e-12, atol=1e-12)


def test_a_run_without_a_compiler(monkeypatch, tmp_path):
    usual = fc.simulate(pendulum(), [0, 1], inputs={"torque": 3})
    monkeypatch.setenv("CC", str(tmp_path / "missing"))
    monkeypatch.setenv("FLEXCTL_CACHE", str(tmp_path))
    bare = fc.simulate(pendulum(), [0, 1], inputs={"torque": 3})
    assert not bare.final._mesh.system.program("residual").compiled
    assert_allclose(bare.outputs, usual.outputs, rtol=1e-6)


@needs_compiler
def test_an_unwritable_cache(tmp_path):
    (tmp_path / "file").write_text("")
    assert was_compiled(launch(FLEXCTL_CACHE=str(tmp_path / "file" / "cache")))


@needs_compiler
def test_two_processes_fill_one_cache_and_damage_is_mended(tmp_path):
    cache = str(tmp_path)
    assert all(map(was_compiled, [launch(FLEXCTL_CACHE=cache), launch(FLEXCTL_CACHE=cache)]))
    assert {path.suffix for path in tmp_path.iterdir()} == {".so", ".sum", ".json"}
    assert was_compiled(launch(FLEXCTL_CACHE=cache, CC="false"))
    for library in tmp_path.glob("*.so"):
        library.write_bytes(library.read_bytes()[:5000])
    assert not was_compiled(launch(FLEXCTL_CACHE=cache, CC="false"))
    assert was_compiled(launch(FLEXCTL_CACHE=cache))
