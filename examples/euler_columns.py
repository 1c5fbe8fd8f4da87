"""Euler's four columns: their buckling loads and shapes."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

EULER = {"clamped-free": 1 / 4, "pinned-pinned": 1, "clamped-pinned": 2.045749, "clamped-clamped": 4}  # pi^2 EI / l^2

figure, panels = plt.subplots(1, 4, sharey=True, figsize=(8, 4), layout="constrained")
for panel, (ends, exact) in zip(panels, EULER.items()):
    foot, head = ends.split("-")
    column = fc.Model(planar=True)
    column.hinge("foot", "ground", stiffness=0 if foot == "pinned" else np.inf)
    column.beam("column", "foot", to=(0, 1), section=fc.Section(EIz=1.0), elements=20)
    if head != "free":
        column.hinge("head", "column", stiffness=0 if head == "pinned" else np.inf)
        column.slider("guide", "ground", axis=(0, 1), child="head")
    column.load("column", force=(0, -1))

    result = fc.buckling(column, count=2)
    assert np.isclose(result.factors[0], exact * np.pi**2, rtol=2e-5)
    for factor, shape in zip(result.factors, result.displacements):
        panel.plot(*(result.points + 0.15 * shape).T, ".", label=f"{factor:.3f} N")
    panel.set(title=ends, xlim=(-0.25, 0.25), ylim=(-0.2, 1.05), xticks=[])
    panel.legend(loc="lower center")
panels[0].set_ylabel("Height (m)")
figure.savefig("euler_columns.png")
