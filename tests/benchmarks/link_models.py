"""The accuracy and the cost of each link model on one case: the table of docs/link-models.md.

A bar of aluminium, 1 m x 10 mm x 20 mm, is spun up about z to 40 rad/s in 1 s, and runs on for 0.5 s.
Run it from the top of the repository:  python tests/benchmarks/link_models.py
"""

import sys
import time
from pathlib import Path

import numpy as np

import flexctl as fc

sys.path.insert(0, str(Path(__file__).parents[1]))
from support.solids import ALUMINIUM, bar

SECTION, SPEED = fc.Section.rectangle(ALUMINIUM, 0.01, 0.02), 40.0
TIMES = np.linspace(0, 1.5, 601)


def arm(kind, **arguments):
    m = fc.Model(planar=True)
    m.hinge("hub", "ground")
    if kind == "flexible_body":
        ends = {"attach": {"x": 0}, "interfaces": {"link": {"x": 1}}}
        m.flexible_body("link", "hub", mesh=bar(cells=(80, 2, 2)), material=ALUMINIUM, **ends, **arguments)
    else:
        getattr(m, kind)("link", "hub", to=(1, 0), section=SECTION, **arguments)
    m.sensor("deflection", frame="link", axis=(0, 1), relative_to="hub")
    return m, {"link": 0} if kind == "telescope" else {}


def measure(kind, rtol=1e-5, repeats=5, **arguments):
    """The coordinates, the first frequency at rest and at speed, the deflection, and the run's CPU time."""
    m, held = arm(kind, **arguments)
    lins = [fc.linearize(m, fc.equilibrium(m, held, {"hub": w}), lock=["hub", *held]) for w in (0, SPEED)]
    omega = [lin.modes(1).omega[0] if lin.coordinates else np.nan for lin in lins]
    seconds = []
    for _ in range(repeats):
        start = time.process_time()
        run = fc.simulate(m, TIMES, motion={"hub": fc.Motion.spin_up(SPEED, 1), **held}, rtol=rtol)
        seconds.append(time.process_time() - start)
    return len(lins[0].coordinates), np.array(omega), np.asarray(run.outputs["deflection"]), min(seconds)


CASES = [
    ("beam", {}),
    ("beam", {"elements": 2}),
    ("beam", {"order": 2}),
    ("beam", {"order": 1}),
    ("beam", {"mass": "lumped"}),
    ("beam", {"method": "rfem"}),
    ("beam", {"method": "rfem", "elements": 16}),
    ("beam", {"method": "rfem", "elements": 16, "rotations_only": True}),
    ("telescope", {"stock": 1}),
    ("flexible_body", {"modes": 4, "tie": "average"}),
]

if __name__ == "__main__":
    _, omega, deflection, _ = measure("beam", rtol=1e-8, repeats=1, elements=32)
    print(f"Reference: {omega[0]:.2f} and {omega[1]:.2f} rad/s, a deflection of {abs(deflection).max():.5f} m")
    results = [measure(kind, **arguments) for kind, arguments in CASES]
    print(f"The first run takes {1000 * results[0][-1]:.0f} ms")
    for (kind, arguments), (count, w, y, seconds) in zip(CASES, results):
        errors = [*abs(w / omega - 1), abs(y - deflection).max() / abs(deflection).max()]
        shown = " | ".join(f"{100 * error:.2g} %" for error in errors)
        print(f"| {kind} {arguments} | {count} | {shown} | {seconds / results[0][-1]:.1f} |")
