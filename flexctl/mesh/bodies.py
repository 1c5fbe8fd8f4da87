"""Bodies and constant loads as elements."""

from __future__ import annotations

from typing import Any

import numpy as np

from ..elements import loads
from ..elements.body import body as body_element
from ..model import parts
from .layout import Frame, Layout


def attach(layout: Layout, frame: Frame, mass: float, inertia: Any, center: Any) -> None:
    parameters = [mass, np.subtract(center, frame.at), layout.drawing.gravity, inertia]
    layout.add(body_element, [frame.position, frame.orientation], parameters, [])


def body(layout: Layout, part: parts.Body) -> None:
    attach(layout, layout.frames[part.frame], part.mass, part.inertia, part.center)


def load(layout: Layout, part: parts.Load) -> None:
    frame = layout.frames[part.frame]
    layout.add(loads.load, [frame.position, frame.orientation], [part.force, part.moment], [])
