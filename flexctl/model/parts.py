"""The checked, immutable record of each call that builds a model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from ..checks import Vector
from .section import Section


class Part:
    """Each kind registers how it is meshed with `mesh.layout.place`."""

    @property
    def joined(self) -> list[str]:
        """The frames that it connects."""
        return [name for key in ("parent", "child", "end", "a", "b") if (name := vars(self).get(key))]


@dataclass(frozen=True)
class Actuator(Part):
    name: str


@dataclass(frozen=True)
class Sensor(Part):
    name: str


@dataclass(frozen=True)
class Beam(Part):
    name: str
    parent: str
    end: str | None  # the existing frame that it is welded to
    section: Section
    elements: int
    y_axis: Vector
    order: int
    mass: str = "consistent"
    method: str = "fem"
    rigid: bool = False


@dataclass(frozen=True, kw_only=True)
class Telescope(Beam):
    stock: float
    stiffness: float
    damping: float


@dataclass(frozen=True)
class Joint(Part):
    kind: str  # hinge, slider, ball or free
    name: str
    parent: str
    child: str | None
    axis: Vector
    coordinates: tuple[str, ...]
    stiffness: Vector
    damping: Vector


@dataclass(frozen=True)
class Offset(Part):
    name: str
    parent: str


@dataclass(frozen=True)
class Point(Part):
    name: str
    coordinates: tuple[str, ...]


@dataclass(frozen=True)
class Weld(Part):
    a: str
    b: str


@dataclass(frozen=True)
class Truss(Part):
    name: str
    parent: str
    child: str
    stiffness: float
    damping: float
    length: float


@dataclass(frozen=True)
class Body(Part):
    frame: str
    mass: float
    inertia: Vector
    center: Vector


@dataclass(frozen=True)
class Load(Part):
    frame: str
    force: Vector
    moment: Vector


@dataclass(frozen=True)
class JointActuator(Actuator):
    joint: str


@dataclass(frozen=True)
class FrameActuator(Actuator):
    frame: str
    kind: str
    axis: Vector
    follower: bool


@dataclass(frozen=True)
class JointSensor(Sensor):
    joint: str
    derivative: int


@dataclass(frozen=True)
class FrameSensor(Sensor):
    frame: str
    kind: str
    axis: Vector
    relative_to: str
    derivative: int


@dataclass(frozen=True)
class StrainSensor(Sensor):
    beam: str
    at: float
    fibre: Vector
    derivative: int


@dataclass(frozen=True)
class Drawing:
    """A model at one moment: later calls to its builder leave this unchanged."""

    dim: int
    gravity: Vector
    parts: tuple[Part, ...]
    frames: Mapping[str, Vector]  # where each is drawn
    joints: Mapping[str, tuple[str, ...]]  # the coordinates that each joint's or coordinate's name stands for

    @property
    def mechanism(self) -> tuple[object, ...]:
        """All but the signals: what an operating point depends on."""
        parts = [part for part in self.parts if not isinstance(part, Actuator | Sensor)]
        return self.gravity, dict(self.frames), parts
