"""A meshed bar stiffens with speed as the beam does. A tapered link with windows has no beam to stand for it."""

import matplotlib.pyplot as plt
import numpy as np
import skfem
from skfem.io.meshio import to_meshio

import flexctl as fc

nylon = fc.Material(E=3e9, density=1150, nu=0.3)
speeds = np.linspace(0, 120, 9)

# Any mesher will do: `mesh=` also takes a path such as "link.msh".
grid = skfem.MeshHex.init_tensor(np.linspace(0, 1, 42), np.linspace(-0.02, 0.02, 5), np.array([-0.005, 0.005]))
link = to_meshio(grid.remove_elements(lambda x: (abs(x[1]) < 0.01) & (41 * x[0] % 5 > 1)))
link.points[:, 1] *= 2.5 - 1.8 * link.points[:, 0]

omega = {}
for name, mesh in {"beam": None, "meshed bar": to_meshio(grid), "link": link}.items():
    model = fc.Model(planar=True)
    model.hinge("hub", "ground")
    if mesh is None:
        model.beam("arm", "hub", to=(1, 0), section=fc.Section.rectangle(nylon, 0.04, 0.01), elements=8)
    else:
        model.flexible_body("arm", "hub", mesh=mesh, material=nylon, order=2, attach={"x": 0}, modes=8)
    lins = [fc.linearize(model, fc.equilibrium(model, rates={"hub": speed}), lock=["hub"]) for speed in speeds]
    omega[name] = np.array([lin.modes(2).omega for lin in lins])

assert np.allclose(omega["meshed bar"], omega["beam"], rtol=0.02)

figure, (shape, diagram) = plt.subplots(2, height_ratios=(1, 2), figsize=(6.4, 6), layout="constrained")
fc.mode_plot(lins[0], [2], ax=shape, title=False)
for name, style in {"beam": "0.6", "meshed bar": "C0.", "link": "C1.-"}.items():
    diagram.plot(speeds, omega[name], style, label=[name, None])
diagram.set(xlabel="Hub speed [rad/s]", ylabel="In-plane frequency [rad/s]", ylim=(0, 900))
diagram.legend(loc="upper left", ncols=3)
figure.savefig("solid_link.png")
