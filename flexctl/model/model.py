"""The model: a mechanism with its actuators and sensors."""

from __future__ import annotations

import math
from collections import Counter
from typing import Any

from numpy.typing import ArrayLike

from .. import checks
from ..display import Table, Tabular
from ..errors import ModelError, require_known
from . import parts
from .coupling import Couplings
from .drives import BaseAcceleration, Drives
from .flexible import FlexibleBodies
from .links import Links
from .record import recorded
from .section import fibre_position
from .summary import model_tables


class Model(Tabular, Links, FlexibleBodies, Couplings, Drives):
    """A mechanism, drawn once: unstrained, with every joint at zero.

    Units are SI and radians. All points and directions are given in the ground axes of the drawing.
    Each part but a truss creates a frame with its own name, whose axes lie along the ground's in
    the drawing; the first frame is "ground". A planar model lies in x-y. `gravity` is a vector.

    >>> pendulum = Model(planar=True, gravity=(0, -9.81))
    >>> pendulum.hinge("pivot", "ground")
    >>> pendulum.body("pivot", mass=1, center=(0, -0.5))
    >>> pendulum.sensor("angle", joint="pivot")
    """

    @recorded
    def actuator(
        self,
        name: str,
        joint: str | None = None,
        *,
        frame: str | None = None,
        axis: ArrayLike | None = None,
        kind: str = "force",
        follower: bool = False,
    ) -> None:
        """A plant input. A disturbance is an input that the controller does not drive.

        On a `joint` it is the force or torque between the joint's two sides. On a `frame` it is a
        force along `axis`, or with `kind="moment"` a moment about it. The axis stays fixed in the
        ground, unless `follower` makes it turn with the frame, as a thruster's does.

        With `kind="acceleration"` it is the acceleration of a `joint` that is moved from outside, such as
        a shaken base. That joint is then rigid in equilibria and modes, and in a run it follows the
        double integral of the input.
        """
        where = self._signal("actuator", name, joint=joint, frame=frame)
        if joint is not None:
            _unwanted(where, "joint", axis=(axis, None), follower=(follower, False))
            self._coordinate(where, joint)
            if checks.choice(where, "kind", kind, ("force", "acceleration")) == "force":
                self._parts.append(parts.JointActuator(name, joint))
            elif any(isinstance(p, BaseAcceleration) and p.joint == joint for p in self._parts):
                raise ModelError(f"{where}: another input is already the acceleration of {joint!r}. Keep one.")
            else:
                self._parts.append(BaseAcceleration(name, joint))
        elif frame is not None:
            self._frame(where, frame)
            if isinstance(kind, str) and kind == "acceleration":
                raise ModelError(
                    f"{where}: an acceleration is given to a joint. Put the base on a slider, a hinge or a free "
                    "joint, and name that coordinate in joint=."
                )
            checks.choice(where, "kind", kind, ("force", "moment"))
            unit = (checks.direction if kind == "force" else checks.rotation_axis)(where, "axis", axis, self._dim)
            turns = checks.flag(where, "follower", follower)
            self._parts.append(parts.FrameActuator(name, frame, kind, unit, turns))

    @recorded
    def sensor(
        self,
        name: str,
        joint: str | None = None,
        *,
        frame: str | None = None,
        beam: str | None = None,
        kind: str | None = None,
        axis: ArrayLike | None = None,
        relative_to: str = "ground",
        derivative: int = 0,
        at: float | None = None,
        fibre: ArrayLike | None = None,
    ) -> None:
        """A plant output, or its first or second `derivative` in time.

        On a `joint` it is the joint's coordinate. On a `frame`, `kind` chooses:

        - "position" (the default): along `axis`, from the origin and in the axes of `relative_to`;
        - "angle": the turn about `axis` relative to `relative_to`, counting whole turns;
        - "gyro": the angular velocity about the frame's own `axis`;
        - "accelerometer": acceleration less gravity, along the frame's own `axis`.

        On a `beam` it is the bending strain `at` metres from the root (default 0), positive in
        tension, at the `fibre` y or (y, z) of the section (default: the section's own `fibre`).
        On a telescope, `at` counts from the mouth of the guide at every extension.
        """
        where = self._signal("sensor", name, joint=joint, frame=frame, beam=beam)
        derivative = checks.whole(where, "derivative", derivative, 0, 2)
        for_frames = {"axis": (axis, None), "relative_to": (relative_to, "ground")}
        for_beams = {"at": (at, None), "fibre": (fibre, None)}
        if joint is not None:
            _unwanted(where, "joint", kind=(kind, None), **for_frames, **for_beams)
            self._parts.append(parts.JointSensor(name, self._coordinate(where, joint), derivative))
        elif frame is not None:
            _unwanted(where, "frame", **for_beams)
            kind = checks.choice(where, "kind", kind or "position", ("position", "angle", "gyro", "accelerometer"))
            self._frame(where, frame)
            self._frame(where, relative_to)
            if kind in ("gyro", "accelerometer"):
                _unwanted(where, kind, relative_to=for_frames["relative_to"])
                checks.whole(where, "derivative", derivative, 0, int(kind == "gyro"))
            check = checks.rotation_axis if kind in ("angle", "gyro") else checks.direction
            unit = check(where, "axis", axis, self._dim)
            self._parts.append(parts.FrameSensor(name, frame, kind, unit, relative_to, derivative))
        elif beam is not None:
            _unwanted(where, "beam", **for_frames)
            checks.choice(where, "kind", kind or "strain", ("strain",))
            self._parts.append(self._strain_sensor(where, name, beam, at, fibre, derivative))

    def __repr__(self) -> str:
        counts = Counter(call.method for call in self._calls)
        contents = "".join(f", {kind}: {count}" for kind, count in counts.items())
        return f"<Model: {'planar' if self._dim == 2 else 'spatial'}{contents}>"

    def _tables(self) -> list[Table]:
        return model_tables(self)

    def _signal(self, kind: str, name: str, **places: str | None) -> str:
        where = f"{kind} {name!r}"
        if not isinstance(name, str) or not name.strip() or "." in name:
            raise ModelError(
                f"{where}: a signal's name must be text with no dot, which python-control reserves. "
                "Give one such as 'tip_y'."
            )
        if any(isinstance(p, parts.Actuator | parts.Sensor) and p.name == name for p in self._parts):
            raise ModelError(
                f"{where}: the name {name!r} is already in use. Give each actuator and sensor its own name."
            )
        if sum(place is not None for place in places.values()) != 1:
            raise ModelError(f"{where}: say where it is. Give exactly one of {', '.join(places)}.")
        return where

    def _strain_sensor(
        self, where: str, name: str, beam: str, at: float | None, fibre: Any, derivative: int
    ) -> parts.StrainSensor:
        beams = {part.name: part for part in self._parts if isinstance(part, parts.Beam)}
        require_known(where, beam, beams, "beam")
        length = math.dist(self._frames[beam], self._frames[beams[beam].parent])
        place = 0.0 if at is None else checks.nonnegative(where, "at", at)
        if place > length * (1 + 1e-6):
            raise ModelError(f"{where}: at is {place:g}. Give metres from the root, at most {length:g}.")
        position = beams[beam].section.fibre if fibre is None else fibre_position(where, fibre)
        if position is None:
            raise ModelError(
                f"{where}: the section of {beam!r} has no shape, so the gauge's place is unknown. "
                "Give fibre, its distance from the neutral axis in metres."
            )
        if not any(position[: self._dim - 1]):
            raise ModelError(
                f"{where}: fibre {position} is on the neutral axis, where bending strains nothing. "
                "Give the gauge's distance from that axis."
            )
        return parts.StrainSensor(name, beam, min(place, length), position, derivative)


def _unwanted(where: str, place: str, **given: tuple[Any, Any]) -> None:
    """Refuses the arguments, given as (value, default), that would otherwise be ignored."""
    for key, (value, default) in given.items():
        if value is not default and not (isinstance(value, str) and value == default):
            raise ModelError(f"{where}: {key} is {value!r}, but does not apply to a {place}. Leave it out.")
