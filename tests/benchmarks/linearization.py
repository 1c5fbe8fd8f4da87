"""Linearization per point along the arm's move, against Exudyn's constraint-projected matrices.

Both sides start from states that they have, and give M, C and K in independent coordinates at each.
Ours also gives B0 and the outputs' matrices, and the terms of the constraint forces and of the
moving projection, which Exudyn's leave out.
"""

import sys
import time
from pathlib import Path

import peer  # first, since it sets the number of threads

sys.path.insert(0, str(Path(__file__).parent.parent))

import numpy as np
from support.arms import MOVE
from support.mechanisms import arm

import flexctl as fc


def ours(elements, points):
    model = arm(elements)
    path = fc.trajectory(model, np.linspace(0, 1, points), MOVE)

    def run():
        lin = fc.linearize(model, path)
        return lin.M0, lin.C0, lin.D0, lin.K0, lin.G0

    return run


def theirs(elements, points):
    rig = peer.arm_rig(elements)
    rig.system.Assemble()
    options = {"projectIntoConstraintNullspace": True}
    return lambda: [rig.system.ComputeLinearizedSystem(**options) for _ in range(points)]


def seconds(run):
    begun = time.process_time()
    run()
    return time.process_time() - begun


def main():
    print(f"{'elements':>8} {'flexctl ms':>11} {'Exudyn ms':>10} {'ratio':>6}")
    for elements, points in ((4, 201), (16, 101), (64, 21)):
        runs = ours(elements, points), theirs(elements, points)
        mine, other = 1e3 * np.median([[seconds(run) for run in runs] for _ in range(6)][1:], axis=0) / points
        print(f"{elements:>8} {mine:>11.3f} {other:>10.3f} {other / mine:>6.1f}")
