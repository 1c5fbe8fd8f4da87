"""The checked, immutable record of each call that builds a model."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from .checks import Vector
from .section import Section


@dataclass(frozen=True)
class Beam:
    name: str
    parent: str
    end: str | None  # the existing frame that it is welded to
    section: Section
    elements: int
    y_axis: Vector
    order: int
    mass: str


@dataclass(frozen=True)
class Joint:
    kind: str  # hinge, slider, ball or free
    name: str
    parent: str
    child: str | None
    axis: Vector
    coordinates: tuple[str, ...]
    stiffness: Vector
    damping: Vector


@dataclass(frozen=True)
class Offset:
    name: str
    parent: str


@dataclass(frozen=True)
class Point:
    name: str
    coordinates: tuple[str, ...]


@dataclass(frozen=True)
class Weld:
    a: str
    b: str


@dataclass(frozen=True)
class Truss:
    name: str
    parent: str
    child: str
    stiffness: float
    damping: float
    length: float


@dataclass(frozen=True)
class Body:
    frame: str
    mass: float
    inertia: Vector
    center: Vector


@dataclass(frozen=True)
class Load:
    frame: str
    force: Vector
    moment: Vector


@dataclass(frozen=True)
class JointActuator:
    name: str
    joint: str


@dataclass(frozen=True)
class FrameActuator:
    name: str
    frame: str
    kind: str
    axis: Vector
    follower: bool


@dataclass(frozen=True)
class JointSensor:
    name: str
    joint: str
    derivative: int


@dataclass(frozen=True)
class FrameSensor:
    name: str
    frame: str
    kind: str
    axis: Vector
    relative_to: str
    derivative: int


@dataclass(frozen=True)
class StrainSensor:
    name: str
    beam: str
    at: float
    fibre: Vector
    derivative: int


Actuator = JointActuator | FrameActuator
Sensor = JointSensor | FrameSensor | StrainSensor
Part = Beam | Joint | Offset | Point | Weld | Truss | Body | Load | Actuator | Sensor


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
