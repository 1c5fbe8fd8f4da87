"""Jonker's Figure 5 (1991): whirl frequencies of a shaft with unequal stiffnesses, in its own axes."""

import matplotlib.pyplot as plt
import numpy as np

import flexctl as fc

FIRST = np.pi**2  # the round shaft's first frequency, for unit length, mass and stiffness


def whirl(nu, ratios, disc=0.0):
    """The first mode's two frequencies at each speed. Where the shaft diverges, the lower one is zero."""
    shaft = fc.Model()
    shaft.hinge("spin", "ground", axis=(1, 0, 0))
    shaft.hinge("tilt_y", "spin", axis=(0, 1, 0))
    shaft.hinge("near", "tilt_y", axis=(0, 0, 1))
    section = fc.Section(EIy=1 + nu / 2, EIz=1 - nu / 2, GJ=np.inf, mass_per_length=1)
    shaft.beam("far", "near", to=(1, 0, 0), section=section, elements=8)
    shaft.offset("support", "ground", to=(1, 0, 0))
    shaft.slider("float", "support", axis=(1, 0, 0))
    shaft.ball("bearing", "float", child="far")
    for end in ("near", "far"):
        shaft.body(end, inertia=(disc, 0, disc))

    rows = []
    for ratio in ratios:
        modes = fc.linearize(shaft, fc.equilibrium(shaft, rates={"spin": ratio * FIRST}), lock=["spin"]).modes(6)
        # Higher bending modes come down to these frequencies. Only the first bends all elements one way.
        bends = modes.shapes[["bend" in name for name in modes.coordinates]].reshape(8, 2, -1)
        bow = abs(bends.sum(axis=0)).sum(axis=0) / abs(bends).sum(axis=(0, 1))
        rows.append(modes.poles[::2].imag[bow > 0.6] / FIRST)
    return np.array(rows)


ratios = np.linspace(0, 2, 41)
for i, nu in enumerate((0, 0.5, 1.0, 1.5, 1.8)):
    fine = np.linspace(0, 2, 801)[:, None]
    exact = np.sqrt(np.maximum(1 + fine**2 + np.hypot(fine, nu / 4) * [-2, 2], 0))  # Eq. 45
    ours = whirl(nu, ratios)
    assert np.allclose(ours**2, exact[::20] ** 2, rtol=1e-3, atol=1e-4)
    plt.plot(fine, exact, f"C{i}", lw=0.8)
    plt.plot(ratios, ours, f"C{i}.", label=[rf"$\nu$ = {nu}", None])
plt.plot(ratios, whirl(0.5, ratios, disc=0.012), "k--", label=[r"$\nu$ = 0.5, with discs", None])
plt.xlabel(r"Shaft speed $\Omega / \omega_1$")
plt.ylabel(r"Whirl frequency $\omega / \omega_1$")
plt.title("Unsymmetrical shaft: flexctl (dots) and Eq. 45 (lines)")
plt.legend()
plt.savefig("unsymmetrical_shaft.png")
