"""A plain cantilever."""

import flexctl as fc


def cantilever(section, elements=8, length=1.0, planar=True, gravity=None, **beam):
    m = fc.Model(planar=planar, gravity=gravity)
    m.beam("tip", "ground", to=(length, 0, 0), section=section, elements=elements, **beam)
    return m
