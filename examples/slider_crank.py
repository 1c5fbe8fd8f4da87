"""A flexible slider-crank: its rod's frequency along a turn, and its vibration by the linear time-varying model."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

m, end = fc.Model(planar=True), (0.99**0.5, 0)
m.hinge("crank", "ground")
m.offset("seat", "crank", to=(0, 0.1))
m.hinge("pin", "seat")
m.beam("rod", "pin", to=end, section=fc.Section(EIz=50, mass_per_length=0.5, damping=2e-4))
m.hinge("wrist", "rod")
m.slider("piston", "ground", axis=(1, 0), child="wrist")
m.body("wrist", mass=2)
m.actuator("torque", joint="crank")
m.sensor("strain", beam="rod", at=0.5, fibre=0.005)

t, motion = np.linspace(0, 0.6, 301), {"crank": fc.Motion.spin_up(25, 0.2)}
lin = fc.linearize(m, fc.trajectory(m, t, motion), lock=["crank"])  # about undeformed links, as Jonker does
plant = fc.reduce(lin, order=4)
linear = fc.simulate_linear(plant, drift=True, rtol=1e-4).outputs["strain"]
exact = fc.simulate(m, t, motion=motion).outputs["strain"]
omega = abs(plant.poles()[:, 0])
assert abs(omega[0] / (np.pi**2 * (50 / 0.5) ** 0.5) - 1) < 1e-3  # a pinned beam
assert abs(linear - exact).max() < 0.03 * abs(exact).max()

_, (top, bottom) = plt.subplots(2, sharex=True, layout="constrained")
top.plot(t, omega)
top.set_ylabel("First frequency [rad/s]")
bottom.plot(t, 1e6 * exact, label="nonlinear")
bottom.plot(t, 1e6 * linear, "--", label="linear, 4 states")
bottom.set(xlabel="Time [s]", ylabel="Strain at mid-span [µm/m]")
bottom.legend()
plt.savefig("slider_crank.png")
