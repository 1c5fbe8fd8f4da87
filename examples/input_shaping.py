"""A slewing beam, with its move shaped for its own modes."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

m = fc.Model(planar=True)
m.hinge("hub", "ground")
m.beam("boom", "hub", to=(2, 0), section=fc.Section(EIz=40, mass_per_length=0.5, damping=2e-4))
m.sensor("deflection", frame="boom", axis=(0, 1), relative_to="hub")

lin = fc.linearize(m, lock=["hub"])  # the hub is prescribed, so the modes are the clamped ones
move, t = fc.Motion.trapezoid(0, 0.2, speed=0.5, acceleration=4, jerk=200), np.linspace(0, 3, 601)
moves = {"unshaped": move, "ZV": fc.Shaper(lin, "zv")(move), "ZVD, two modes": fc.Shaper(lin, "zvd", count=2)(move)}
left = {}
for name, motion in moves.items():
    deflection = fc.simulate(m, t, motion={"hub": motion}).outputs["deflection"]
    left[name] = abs(deflection[t > motion.end_time]).max()
    plt.plot(t, 1000 * deflection, label=f"{name}: {1000 * left[name]:.3g} mm after {motion.end_time:.2f} s")
assert abs(fc.Shaper(lin, "zv").times[-1] * 3.51602 * (40 / 0.5 / 2**4) ** 0.5 / np.pi - 1) < 1e-4  # half a period
assert left["ZVD, two modes"] < left["unshaped"] / 100
plt.gca().set(xlabel="Time [s]", ylabel="Tip's deflection [mm]")
plt.ylim(bottom=-450)
plt.legend(loc="lower right")
plt.savefig("input_shaping.png")
