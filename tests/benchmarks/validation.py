"""Prints the table of docs/validation.md: each published answer beside ours."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from support import mechanisms as cases

import flexctl as fc


def frequencies(model, speed, lock=(), count=2):
    return fc.linearize(model, fc.equilibrium(model, rates={"hub": speed}), lock).modes(count).omega


def rows():
    model = cases.four_bar(mass=1, k=40)[0]
    lin = fc.linearize(model, fc.nominal(model, rates={"spring": 1}, accelerations={"spring": 1}))
    known = [1, 8**0.5, -(2**0.5) * cases.G, 8**0.5 + 5]
    ours = np.ravel([lin.M0, lin.C0, lin.G0_static, lin.G0_dynamic])
    yield "Four-bar at unit mass, rate and acceleration: M0, C0, G0 static, dynamic", "Jonker, Eq. 35", "", known, ours

    flap = cases.rotating_arm(planar=False, flap_only=True)
    yield "Cantilever at rest, rad/s", "Wright et al.", 8, [3.51602, 22.0345], frequencies(flap, 0, "hub")
    yield "The same at 10 rad/s, flapwise", "Wright et al.", 8, [11.2023, 33.6404], frequencies(flap, 10, "hub")
    free = frequencies(cases.rotating_arm(), 0, count=3)[1:]
    yield "On a free, massless hub", "closed form", 8, [15.4182, 49.965], free
    cord = frequencies(cases.rotating_arm(4, EI=0), 1, count=3)[1:] ** 2
    yield "Spinning cord, (omega / speed)^2", "Jonker, Eq. 40", 4, [5, 14], cord

    shaft = cases.shaft(0.5)
    whirl = fc.linearize(shaft, fc.equilibrium(shaft, rates={"spin": np.pi**2 / 2}), "spin").modes(2).omega
    known = np.sqrt(1.25 + np.hypot(0.5, 0.125) * np.array([-2, 2]))
    yield "Unsymmetrical shaft, nu = 0.5, at half speed: whirl", "Jonker, Eq. 45", 8, known, whirl / np.pi**2

    yield "45-degree bend, tip displacement", "Bathe and Bolourchi", 8, [13.6, 23.6, 53.5], cases.bend_45()
    for degrees, known in ((30, [10.11, 79.39]), (60, [6.60, 129.89])):
        yield f"Princeton beam at {degrees} degrees, mm", "ANSYS", 8, known, cases.princeton(degrees)
    place, hz = cases.leaf_spring()
    yield "Leaf spring, loaded point, mm", "SPACAR", 16, [6.1657, 7.1167], place
    yield "Its frequencies, Hz", "SPACAR", 16, [482.21, 1988.3], hz

    hz = fc.linearize(cases.l_frame(8, gravity=0)[0], lock="root").modes(6).hz
    yield "L-frame, Hz", "Exudyn", 16, [2.88033, 3.19552, 9.09317, 10.55363, 50.8232, 53.7844], hz
    run = fc.simulate(cases.andrews(), [0, 0.03], inputs={"torque": 0.033}, rtol=1e-8).outputs
    ours = [run["crank_acceleration"][0], run["crank"][-1] - 0.0617138900142764]
    yield "Andrews' squeezer: first acceleration, last angle", "IVP test set", "", [14222.44392, 15.8107712], ours


if __name__ == "__main__":
    print("| Case | Source | Elements | Known | flexctl | Largest difference |\n|---|---|---|---|---|---|")
    for case, source, elements, known, ours in rows():
        shown = [", ".join(f"{value:.6g}" for value in values) for values in (known, ours)]
        difference = abs(np.divide(ours, known) - 1).max()
        print(f"| {case} | {source} | {elements} | {shown[0]} | {shown[1]} | {difference:.0e} |")
    print("\n| Run | Elements | Largest error over the signal's peak |\n|---|---|---|")
    runs = ("spin_up", cases.spin_up, 4), ("arm", cases.arm_move, 4), ("l_frame", cases.l_frame, 8)
    for name, build, count in runs:
        (model, arguments), table = build(), cases.reference(name)
        error = cases.error(fc.simulate(model, table["t"], **arguments), table, ["transverse"] * (name == "spin_up"))
        print(f"| {name} | {count} | {error:.1e} |")
    energy = [point.energy for point in fc.simulate(cases.bricard(), np.arange(11), rtol=1e-7, record=True).points]
    print(f"\nBricard: the energy changes by {np.ptp(energy):.0e} J")
