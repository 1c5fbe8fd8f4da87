"""Which parameters of the two-link arm its frequencies depend on."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

PARAMETERS = {"upper.EIz": 175, "fore.EIz": 175, "upper.EA": 2.1e7, "fore.EA": 2.1e7, "base.stiffness": 2e4}
MASSES = {"upper.mass_per_length": 0.81, "fore.mass_per_length": 0.81, "base.mass": 20, "elbow.mass": 1}
MASSES |= {"elbow.inertia": 0.01, "fore.mass": 0.5}

arm = fc.Model(planar=True, gravity=(0, -9.81))
link = fc.Section(EA=2.1e7, EIz=175.0, mass_per_length=0.81)
arm.slider("base", "ground", axis=(1, 0), stiffness=2e4)
arm.body("base", mass=20)
arm.hinge("shoulder", "base")
arm.beam("upper", "shoulder", to=(1, 0), section=link)
arm.hinge("elbow", "upper")
arm.body("elbow", mass=1, inertia=0.01)
arm.beam("fore", "elbow", to=(2, 0), section=link)
arm.body("fore", mass=0.5)

pose = {"shoulder": 1.0, "elbow": -0.8}
lin = fc.linearize(arm, fc.equilibrium(arm, joints=pose), lock=list(pose))
omega = lin.modes(3).omega
shares = {name: fc.sensitivity(lin, {name: x}).modes(3).omega / omega for name, x in (PARAMETERS | MASSES).items()}
# Scaling every stiffness and every mass alike changes neither the sag nor any frequency.
assert np.allclose(sum(shares.values()), 0, atol=1e-9)

figure, panels = plt.subplots(1, 3, sharex=True, sharey=True, figsize=(9, 4), layout="constrained")
for i, panel in enumerate(panels):
    panel.barh(list(shares), [share[i] for share in shares.values()])
    panel.axvline(0, color="k", lw=0.8)
    panel.set_title(f"Mode {i + 1}: {omega[i] / (2 * np.pi):.2f} Hz")
figure.supxlabel("Change of the frequency in %, for 1 % more of the parameter")
figure.savefig("arm_sensitivity.png")
