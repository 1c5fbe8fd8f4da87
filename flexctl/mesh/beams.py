"""Beams as chains of elements."""

from __future__ import annotations

import math

import numpy as np

from ..elements.beam import beam as beam_element
from ..engine.system import Row
from ..model import parts
from ..model.checks import Array
from ..model.section import Section
from . import bodies
from .layout import DEFORMATION, Frame, Layout, place

# The turn per element, in radians, at which its error reaches about one per cent.
_LIMIT = {2: 0.4, 3: 1.2}


@place.register
def beam(part: parts.Beam, layout: Layout) -> None:
    label, dim, section = f"beam {part.name!r}", layout.dim, part.section
    root = layout.frames[part.parent]
    step = (layout.drawing.frames[part.name] - root.at) / part.elements
    l = float(np.linalg.norm(step))
    axes = np.array([step / l, part.y_axis, *([np.cross(step / l, part.y_axis)] if dim == 3 else [])])
    stiffness, bent = _stiffness(section, l, dim)
    mass, lumped = section.mass_per_length * l, part.mass == "lumped"
    J = l * (section.rotary_inertia[2] if dim == 2 else axes.T * section.rotary_inertia @ axes)
    element = layout.element(beam_element, part.order)
    parameters = [l, axes, bent, mass * (not lumped), layout.drawing.gravity]

    def lump(frame: Frame, share: float) -> None:
        if lumped or np.any(J):
            bodies.attach(layout, frame, share * mass * lumped, share * J, frame.at)

    near, layout.beams[part.name] = root, []
    lump(root, 0.5)
    for i in range(1, part.elements + 1):
        at = root.at + i * step
        far = Frame(layout.position(at), layout.orientation(label), at)
        rows = [
            Row(
                f"{part.name}_{i}_{mode}",
                "deformation",
                label,
                layout.length if mode == "stretch" else 1.0,
                k,
                section.damping * k if k < math.inf else 0.0,
                limit=math.inf if mode == "stretch" else _LIMIT[part.order],
                rank=DEFORMATION,
            )
            for mode, k in stiffness.items()
        ]
        nodes = [near.position, near.orientation, far.position, far.orientation]
        layout.beams[part.name].append(layout.assembly.add(element, nodes, parameters, rows))
        lump(far, 1.0 if i < part.elements else 0.5)
        near = far
    layout.frames[part.name] = near
    if part.end is not None:
        layout.weld(label, near, layout.frames[part.end])


def strain_weights(layout: Layout, part: parts.StrainSensor) -> tuple[int, Array]:
    """The element that holds a gauge, and the weights of its deformations in the strain."""
    beam = next(p for p in layout.drawing.parts if isinstance(p, parts.Beam) and p.name == part.beam)
    l = math.dist(layout.drawing.frames[beam.name], layout.drawing.frames[beam.parent]) / beam.elements
    index = min(int(part.at / l), beam.elements - 1)
    y, z = part.fibre
    lever = np.array([z, -y][3 - layout.dim :]) / l
    # The curvature is (turn + 6 bent sway (1 - 2 s)) / l at the fraction s of the element.
    linear = 6 * (1 - 2 * (part.at / l - index)) * _stiffness(beam.section, l, layout.dim)[1]
    return index, np.concatenate([np.zeros(layout.dim - 1), lever, lever * linear])


def _stiffness(section: Section, l: float, dim: int) -> tuple[dict[str, float], Array]:
    """The stiffness of each deformation, and the share of each sway that is bending."""
    planes = {"y": (section.EIy, section.GAz), "z": (section.EIz, section.GAy)}
    stiffness, sways, bent = {"stretch": section.EA / l}, {}, []
    if dim == 3:
        stiffness["twist"] = (section.GJ or 0.0) / l
    for axis in "yz"[3 - dim :]:
        EI, GA = planes[axis]
        stiffness[f"bend_{axis}"] = (EI or 0.0) / l
        bending, shear = _inverse(12 * (EI or 0.0) / l), _inverse(GA * l)
        sways[f"sway_{axis}"] = _inverse(bending + shear)
        bent.append(1.0 if shear == 0 or bending == math.inf else bending / (bending + shear))
    return stiffness | sways, np.array(bent)


def _inverse(value: float) -> float:
    return 1 / value if value else math.inf
