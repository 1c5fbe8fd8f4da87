"""A column under a pulsating load is unstable near twice its frequency, in Mathieu's first region."""

import matplotlib.pyplot as plt
import numpy as np
from scipy.special import mathieu_a, mathieu_b

import flexctl as fc

EULER = FIRST = np.pi**2  # the buckling load and the first frequency, for unit length, mass and stiffness

column = fc.Model(planar=True)
column.hinge("foot", "ground")
column.beam("column", "foot", to=(0, 1), section=fc.Section(EIz=1.0, mass_per_length=1.0), elements=4)
column.hinge("head", "column")
column.slider("guide", "ground", axis=(0, 1), child="head")
column.actuator("push", frame="column", axis=(0, -1))


def is_stable(ratio, load):
    w = 2 * FIRST * ratio
    return fc.floquet(column, 2 * np.pi / w, inputs={"push": lambda t: load * EULER * np.cos(w * t)}, count=1).stable


for load in (0.1, 0.3, 0.5, 0.7):
    for ratio in np.linspace(0.79, 1.21, 10):
        stable = is_stable(ratio, load)
        a, q = 1 / ratio**2, load / (2 * ratio**2)
        assert stable != (mathieu_b(1, q) < a < mathieu_a(1, q))
        plt.plot(ratio, load, "C0o" if stable else "C3x")

q = np.linspace(0, 0.65, 100)
for a in (mathieu_a(1, q), mathieu_b(1, q)):
    plt.plot(a**-0.5, 2 * q / a, "k", lw=0.8)
plt.axis((0.75, 1.25, 0, 0.8))
plt.xlabel("Frequency of the load / twice the column's")
plt.ylabel("Amplitude of the load / Euler's load")
plt.title("Stable (dots) and unstable (crosses), with Mathieu's boundaries")
plt.savefig("pulsating_column.png")
