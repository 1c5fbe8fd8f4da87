"""The stepper in C."""

from __future__ import annotations

from ...model.checks import Array
from ..course import Track
from ..dynamics import Dynamics
from ..radau import Radau


def stepper_for(dynamics: Dynamics, track: Track, stops: Array) -> Radau:
    return Radau(dynamics, track)
