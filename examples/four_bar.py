"""Jonker's four-bar (1991, section 5.1): the linear equation's coefficients as the spring moves."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

m, k, g, h = 1.0, 40.0, 9.81, 0.5**0.5

rhombus = fc.Model(planar=True, gravity=(0, -g))
rhombus.point("left", at=(-h, h))
rhombus.point("right", at=(h, h))
rhombus.point("top", at=(0, 2 * h))
rhombus.slider("guide", "ground", axis=(0, 1), child="top")
for side in ("left", "right"):
    rhombus.truss(f"lower_{side}", "ground", side)
    rhombus.truss(f"upper_{side}", side, "top")
rhombus.truss("spring", "left", "right", stiffness=k, length=2 * h - m * g / k)
rhombus.body("top", mass=m)

rates, acceleration = np.linspace(-2, 2, 9), 1.5
points = [fc.nominal(rhombus, rates={"spring": v}, accelerations={"spring": acceleration}) for v in rates]
linear = [fc.linearize(rhombus, point) for point in points]
paper = {  # Eq. 35
    "M0": m + 0 * rates,
    "C0": 4 * h * m * rates,
    "G0_static": -2 * h * m * g + 0 * rates,
    "G0_dynamic": 4 * h * m * acceleration + 5 * m * rates**2,
}

for name, expected in paper.items():
    ours = [getattr(lin, name).item() for lin in linear]
    assert np.allclose(ours, expected, rtol=0, atol=1e-10)
    plt.plot(rates, expected, color="0.7")
    plt.plot(rates, ours, "o", label=name)
plt.xlabel("Rate of the spring's elongation [m/s]")
plt.ylabel("Coefficient [SI units]")
plt.title("Four-bar: flexctl (dots) and Jonker's Eq. 35 (lines)")
plt.legend()
plt.savefig("four_bar.png")
