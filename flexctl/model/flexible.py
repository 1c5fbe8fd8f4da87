"""Links of any shape: the builder's call and its part."""

from __future__ import annotations

from dataclasses import dataclass

from . import parts
from .builder import Mechanism


@dataclass(frozen=True)
class FlexibleBody(parts.Part):
    name: str
    parent: str


class FlexibleBodies(Mechanism):
    """Adds `flexible_body` to a model."""
