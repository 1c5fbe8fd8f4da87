"""Time and memory to reduce a solid of 50,000 unknowns, and the cost of a time step against a coarse mesh's.

Run: python tests/benchmarks/flexible_body.py
A cube of quadratic hexahedra is the hardest shape, since no thin cut divides it.
"""

import resource
import sys
import time
from pathlib import Path

import numpy as np
from scipy import sparse

sys.path.insert(0, str(Path(__file__).parent.parent))

from support.solids import ALUMINIUM, bar

import flexctl as fc
from flexctl.solid.continuum import Continuum
from flexctl.solid.meshes import solid_mesh


def reduced(title, **source):
    model, start = fc.Model(), time.process_time()
    model.hinge("hub", "ground", axis=(0, 0, 1))
    model.flexible_body("cube", "hub", attach={"x": 0}, interfaces={"tip": {"x": 1}}, progress=True, **source)
    seconds = time.process_time() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e9 if sys.platform == "darwin" else 1e6)
    print(f"{title}: reduced in {seconds:.1f} s; the process has needed {peak:.2f} GB")
    assert peak < 4
    return model


def step_cost(model):
    start = time.process_time()
    run = fc.simulate(model, [0, 0.02], motion={"hub": fc.Motion.spin_up(50, 0.002)})
    return (time.process_time() - start) / run.steps


meshes = [bar((1, 1, 1), cells) for cells in ((2, 2, 2), (13, 12, 12))]
models = [reduced(f"mesh of {mesh.points.size} unknowns", mesh=mesh, material=ALUMINIUM) for mesh in meshes]
coarse, fine = np.min([[step_cost(model) for model in models] for _ in range(5)], axis=0)
print(f"a step of the fine mesh costs {fine / coarse:.2f} times one of the coarse mesh ({coarse * 1e6:.0f} us)")

solid = Continuum("cube", solid_mesh("cube", meshes[1]), ALUMINIUM, lambda items, title: items)
reduced("its matrices", mass=sparse.kron(solid.m, np.eye(3)), stiffness=solid.K, nodes=solid.points)
