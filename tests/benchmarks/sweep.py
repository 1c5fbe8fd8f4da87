"""The speed-up of a long sweep on two workers: python tests/benchmarks/sweep.py [seconds]

It needs two idle cores. The sweep is sized to take about `seconds` (default 120) on one worker, which
runs in this process; the two workers' time includes starting them.
"""

import sys
import time
from pathlib import Path

import numpy as np
from scipy import stats

sys.path.insert(0, str(Path(__file__).parent.parent))

from support.mechanisms import arm, arm_move

import flexctl as fc

TARGET = 1.7


def study(payload):
    model = arm(elements=4, payload=payload)
    run = fc.simulate(model, np.linspace(0, 3, 301), progress=False, **arm_move()[1])
    return {"hz": fc.linearize(model, run.final, lock=["shoulder", "elbow"]).modes(2).hz, "tip": run.outputs["tip_y"]}


def timed(samples, workers):
    begun = time.perf_counter()
    table = fc.sweep(study, {"payload": stats.uniform(0, 2)}, samples=samples, workers=workers)
    assert table.ok.all()
    return time.perf_counter() - begun, table


if __name__ == "__main__":
    timed(1, 1)  # fills the cache of kernels
    samples = max(8, round(float(sys.argv[1] if sys.argv[1:] else 120) / (timed(8, 1)[0] / 8)))
    (one, first), (two, second) = timed(samples, 1), timed(samples, 2)
    same = all(np.array_equal(first[name], second[name]) for name in first.columns)
    print(f"{samples} cases: {one:.1f} s on one worker, {two:.1f} s on two")
    print(f"speed-up {one / two:.2f} (target {TARGET}); the results are {'identical' if same else 'DIFFERENT'}")
    sys.exit(not same or one / two < TARGET)
