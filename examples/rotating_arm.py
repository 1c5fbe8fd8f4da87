"""Jonker's Figure 3 (1991): in-plane frequencies of a steel arm and of a cord on a free, massless hub."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

steel = fc.Section.circle(fc.Material(E=0.2e12, density=7870), diameter=0.006, shear=False, rotary=False)
sections = {"arm": steel, "cord": fc.Section(EIz=0, mass_per_length=steel.mass_per_length)}
speeds = np.linspace(50, 1500, 30)

omega = {}
for name, section in sections.items():
    model = fc.Model(planar=True)
    model.hinge("hub", "ground")
    model.beam("arm", "hub", to=(0.3, 0), section=section, elements=4)
    points = [fc.equilibrium(model, rates={"hub": speed}) for speed in speeds]
    omega[name] = np.array([fc.linearize(model, point).modes(3).omega[1:] for point in points])

exact = np.outer(speeds, np.sqrt([5, 14]))  # Eq. 40
assert np.allclose(omega["cord"], exact, rtol=0.01)
assert np.allclose(
    omega["arm"][0], np.array([15.4182, 49.965]) * (steel.EIz / steel.mass_per_length) ** 0.5 / 0.09, 0.01
)

plt.plot(speeds, omega["arm"], "C0", label=["arm", None])
plt.plot(speeds, exact, "0.7", label=["cord, exact", None])
plt.plot(speeds, omega["cord"], "C1.", label=["cord", None])
plt.xlabel("Hub speed [rad/s]")
plt.ylabel("Frequency [rad/s]")
plt.title("First and second in-plane bending frequency")
plt.axis((0, 1500, 0, 8000))
plt.legend()
plt.savefig("rotating_arm.png")
