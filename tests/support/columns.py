"""Euler's columns."""

import flexctl as fc


def column(ends="clamped-free", elements=12, force=1.0, gravity=0.0, length=1.0, **section):
    m = fc.Model(planar=True, gravity=(-gravity, 0))
    root, tip = ends.split("-")
    if root == "pinned":
        m.hinge("root", "ground")
    section = fc.Section(**{"EIz": 1.0, "mass_per_length": 1.0} | section)
    m.beam("column", "root" if root == "pinned" else "ground", to=(length, 0), section=section, elements=elements)
    if tip == "pinned":
        m.hinge("tip", "column")
    if tip != "free":
        m.slider("guide", "ground", axis=(1, 0), child="tip" if tip == "pinned" else "column")
    if force:
        m.load("column", force=(-force, 0))
    m.actuator("push", frame="column", axis=(-1, 0))
    return m
