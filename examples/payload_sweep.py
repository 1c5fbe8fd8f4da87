"""A link's first frequency over payloads, with a stiffness that is known only to 5 %."""

import matplotlib.pyplot as plt
import numpy as np
from scipy import stats

import flexctl as fc


def study(payload, EI):
    link = fc.Model(planar=True)
    link.beam("link", "ground", to=(1, 0), section=fc.Section(EIz=EI, mass_per_length=0.81))
    link.body("link", mass=payload)
    return {"hz": fc.linearize(link).modes(1).hz[0]}


table = fc.sweep(study, {"payload": np.linspace(0, 2, 9), "EI": stats.norm(175, 0.05 * 175)}, samples=20, seed=1)
rayleigh = np.sqrt(3 * table["EI"] / (table["payload"] + 33 / 140 * 0.81)) / (2 * np.pi)
assert np.allclose(table["hz"], rayleigh, rtol=0.015) and (table["hz"] < rayleigh).all()

payload, hz = (table[name].reshape(table.shape) for name in ("payload", "hz"))
plt.plot(payload, hz, "C0.", alpha=0.3)
plt.plot(payload[:, 0], hz.mean(axis=1), "k", lw=0.8)
plt.xlabel("Payload (kg)")
plt.ylabel("First frequency (Hz)")
plt.title("20 samples of the stiffness at each payload, and their mean")
plt.savefig("payload_sweep.png")
