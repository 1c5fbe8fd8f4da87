"""The Campbell diagram of a shaft with unequal stiffnesses, which is unstable between its two frequencies."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

shaft = fc.Model()
shaft.hinge("spin", "ground", axis=(1, 0, 0))
shaft.hinge("tilt_y", "spin", axis=(0, 1, 0))
shaft.hinge("tilt_z", "tilt_y", axis=(0, 0, 1))
section = fc.Section(EIy=1.25, EIz=0.75, GJ=np.inf, mass_per_length=1)
shaft.beam("shaft", "tilt_z", to=(1, 0, 0), section=section, elements=8)
shaft.offset("support", "ground", to=(1, 0, 0))
shaft.slider("float", "support", axis=(1, 0, 0))
shaft.ball("bearing", "float", child="shaft")

diagram = fc.campbell(shaft, "spin", np.linspace(0, 25, 51), count=3)
print(diagram)
assert np.allclose(diagram.unstable, np.pi**2 * np.sqrt([[0.75, 1.25]]), rtol=5e-5)

plt.plot(diagram.speeds, diagram.omega, label=["mode 1", "mode 2", "mode 3"])
plt.plot(diagram.speeds, diagram.speeds, "k--", lw=0.8, label="once a turn")
for order, speeds in diagram.critical_speeds.items():
    plt.plot(speeds, order * speeds, "ko")
plt.axvspan(*diagram.unstable[0], color="C3", alpha=0.15, label="unstable")
plt.xlabel("Speed (rad/s)")
plt.ylabel(f"Frequency in {diagram.axes} axes (rad/s)")
plt.legend()
plt.savefig("campbell_shaft.png")
