"""Collects coordinates and elements, and numbers them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..numerics.linalg import Array
from .element import Element
from .program import Group
from .system import Doubt, Memory, Row, System

# Coordinates by provisional number: free ones count up from 0, fixed ones down from -1.
Node = tuple[int, ...]


@dataclass(frozen=True)
class Instance:
    element: Element
    nodes: Node
    parameters: Array
    rows: range
    inputs: tuple[int, ...]
    outputs: tuple[int, ...]


class Assembly:
    def __init__(self) -> None:
        self.rows: list[Row] = []
        self.watches: list[Doubt] = []
        self._free: list[float] = []
        self._sizes: list[float] = []
        self._turning: list[bool] = []
        self._fixed: list[float] = []
        self._instances: dict[Element, list[Instance]] = {}
        self._copies: list[tuple[int, int]] = []
        self._readings: list[tuple[int, int]] = []
        self._inputs = self._outputs = 0

    def free(self, values: Any, size: float, turning: bool = True) -> Node:
        first = len(self._free)
        self._free.extend(values)
        self._sizes.extend([size] * len(values))
        self._turning.extend([turning] * len(values))
        return tuple(range(first, len(self._free)))

    def fixed(self, values: Any) -> Node:
        first = len(self._fixed)
        self._fixed.extend(values)
        return tuple(-1 - i for i in range(first, len(self._fixed)))

    def copy_of(self, node: Node) -> Node:
        """Fixed coordinates that remember where `node` last was."""
        copy = self.fixed([self._free[i] if i >= 0 else self._fixed[-1 - i] for i in node])
        self._copies.extend(zip(copy, node))
        return copy

    def last_reading(self) -> Node:
        """A fixed coordinate that remembers the output added next."""
        node = self.fixed([0.0])
        self._readings.append((node[0], self._outputs))
        return node

    def add(
        self,
        element: Element,
        nodes: Sequence[Node],
        parameters: Sequence[Any] = (),
        rows: Sequence[Row] = (),
        *,
        is_input: bool = False,
        is_output: bool = False,
        into: range | None = None,
    ) -> Instance:
        """The element's deformations are new `rows`, or add `into` rows that exist."""
        instance = Instance(
            element,
            sum(nodes, ()),
            np.concatenate([np.zeros(0), *map(np.ravel, parameters)]),
            range(len(self.rows), len(self.rows) + len(rows)) if into is None else into,
            (self._inputs,) * is_input,
            (self._outputs,) * is_output,
        )
        self.rows.extend(rows)
        self._inputs += is_input
        self._outputs += is_output
        self._instances.setdefault(element, []).append(instance)
        return instance

    def index(self, nodes: Any) -> Array:
        """The final places in x, once all coordinates are made."""
        numbers = np.array(nodes, dtype=int)
        return np.where(numbers < 0, len(self._free) - 1 - numbers, numbers)

    def system(self) -> System:
        n, m = len(self._free) + len(self._fixed), len(self.rows)
        groups = []
        for element, instances in self._instances.items():
            x = self.index([i.nodes for i in instances])
            s, u, y = (
                np.array([getattr(i, key) for i in instances], dtype=int) for key in ("rows", "inputs", "outputs")
            )
            weights = np.tile(3 * n + m + self._inputs + np.arange(2), (len(x), 1))
            gather = np.hstack([x, n + x, 2 * n + x, 3 * n + s, 3 * n + m + u, weights])
            index = {"x": x, "all": x, "s": s, "u": u, "y": y, "scalar": np.zeros((len(x), 1), dtype=int)}
            groups.append(Group(element, index, gather, np.array([i.parameters for i in instances])))
        memory = Memory(self.index(self._copies).reshape(-1, 2), self.index(self._readings).reshape(-1, 2))
        drawn = np.array(self._free + self._fixed, dtype=float)
        signals = (self._inputs, self._outputs)
        return System(
            groups, self.rows, drawn, np.array(self._turning), np.array(self._sizes), signals, memory, self.watches
        )
