"""The least-effort turn of a flexible link that ends with no vibration, by collocation in CasADi."""

from functools import partial

import casadi as ca
import matplotlib.pyplot as plt
import numpy as np
from scipy.linalg import expm

import flexctl as fc

link = fc.Model(planar=True)
link.hinge("hub", "ground")
link.body("hub", inertia=0.5)
link.beam("arm", "hub", to=(1, 0), section=fc.Section(EIz=8, mass_per_length=0.6), elements=1)
link.body("arm", mass=0.3)
link.actuator("torque", joint="hub")
link.sensor("angle", joint="hub")
link.sensor("deflection", frame="arm", axis=(0, 1), relative_to="hub")

turn, duration, steps = 1.0, 1.2, 60
functions = fc.casadi_model(link)
goal = functions.state(fc.nominal(link, joints={"hub": turn}))

# Hermite-Simpson collocation, with the torque linear between the knots.
opti, h = ca.Opti(), duration / steps
x, u = opti.variable(len(functions.states), steps + 1), opti.variable(1, steps + 1)
rate = functions.dynamics.map(steps + 1)(x, u)
x_half = (x[:, :-1] + x[:, 1:]) / 2 + h / 8 * (rate[:, :-1] - rate[:, 1:])
u_half = (u[:-1] + u[1:]) / 2
rate_half = functions.dynamics.map(steps)(x_half, u_half)
opti.subject_to(x[:, 1:] - x[:, :-1] == h / 6 * (rate[:, :-1] + 4 * rate_half + rate[:, 1:]))
opti.subject_to([x[:, 0] == functions.x0, x[:, -1] == goal])
effort = h / 6 * (ca.sumsqr(u[:-1]) + 4 * ca.sumsqr(u_half) + ca.sumsqr(u[1:]))
opti.minimize(effort)
opti.solver("ipopt", {"print_time": False}, {"print_level": 0, "sb": "yes"})
solution = opti.solve()

# A rigid link of the same inertia takes a torque that falls on a straight line.
inertia, knots, t = 0.5 + 0.6 / 3 + 0.3, np.linspace(0, duration, steps + 1), np.linspace(0, 2 * duration, 401)
torques = {"optimal": solution.value(u), "as if rigid": 6 * inertia * turn / duration**2 * (1 - 2 * knots / duration)}
figure, axes = plt.subplots(3, sharex=True, layout="constrained")
ringing, ends = {}, {}
for name, torque in torques.items():
    law = partial(np.interp, xp=knots, fp=torque, right=0)
    run = fc.simulate(link, t, inputs={"torque": law}, rtol=1e-7)
    ringing[name] = float(abs(run.outputs["deflection"][t >= duration]).max())
    for ax, values in zip(axes, [run.inputs["torque"], *run.outputs]):
        ax.plot(t, values, label=name)
    ends[name] = run.outputs["angle"][-1]

print(f"Effort {solution.value(effort):.3f} N^2 m^2 s. Ringing at the tip, in m: {ringing}")
# For the linear plant the least effort is goal^T W^-1 goal, with the controllability Gramian W.
plant = fc.linearize(link).state_space("physical")
reach = np.hstack([expm(plant.A * s) @ plant.B for s in (np.arange(500) + 0.5) * duration / 500])
least = goal @ np.linalg.solve(reach @ reach.T * duration / 500, goal)
assert abs(solution.value(effort) / least - 1) < 0.01
assert abs(ends["optimal"] - turn) < 1e-3
assert ringing["optimal"] < 0.01 * ringing["as if rigid"]

for ax, label in zip(axes, ["torque (N m)", "hub angle (rad)", "tip deflection (m)"]):
    ax.set_ylabel(label)
axes[1].legend()
axes[2].set_xlabel("time (s)")
figure.savefig("rest_to_rest.png")
