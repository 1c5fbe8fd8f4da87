"""Sparse matrices that share one pattern, one for each instant: products and solves for all at once."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from graphlib import TopologicalSorter

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from .banded import transversal
from .linalg import Array


@dataclass(frozen=True)
class Stack:
    """`values` has one row for each instant. The entries are sorted by row."""

    values: Array
    rows: Array
    columns: Array
    shape: tuple[int, ...]

    def take(self, rows: Array) -> Stack:
        number = np.full(self.shape[0], -1)
        number[rows] = np.arange(len(rows))
        used = np.flatnonzero(number[self.rows] >= 0)
        used = used[np.argsort(number[self.rows[used]], kind="stable")]
        return Stack(self.values[:, used], number[self.rows[used]], self.columns[used], (len(rows), self.shape[1]))

    def scaled(self, factor: float) -> Stack:
        return Stack(factor * self.values, self.rows, self.columns, self.shape)

    @staticmethod
    def beside(*stacks: Stack) -> Stack:
        """[A B ...], so that one product gives A X + B Y + ..."""
        starts = np.cumsum([0, *(stack.shape[1] for stack in stacks)])
        rows = np.concatenate([stack.rows for stack in stacks])
        columns = np.concatenate([stack.columns + start for stack, start in zip(stacks, starts)])
        order = np.argsort(rows, kind="stable")
        values = np.hstack([stack.values for stack in stacks])
        return Stack(values[:, order], rows[order], columns[order], (stacks[0].shape[0], starts[-1]))

    def dense(self) -> Array:
        result = np.zeros((len(self.values), *self.shape))
        result[:, self.rows, self.columns] = self.values
        return result

    def __matmul__(self, X: Array) -> Array:
        """X may have more rows than this has columns; the others are ignored."""
        count, height, width = X.shape
        ends = np.cumsum(np.bincount(self.rows, minlength=self.shape[0]))
        instants = np.arange(count)[:, None]
        layout = (self.columns + height * instants).ravel(), np.append(0, ends + self.rows.size * instants)
        whole = sparse.csr_array((self.values.ravel(), *layout), shape=(count * self.shape[0], count * height))
        return (whole @ X.reshape(count * height, width)).reshape(count, self.shape[0], width)


class Triangular:
    """Solves with square matrices by their block-triangular form.

    A mechanism's tree gives small blocks, from the ground outwards, and each closed loop a large one.
    Raises LinAlgError if a block has no inverse.
    """

    def __init__(self, J: Stack, row_size: Array, column_size: Array) -> None:
        n = J.shape[0]
        self._row_size, self._column_size = row_size, column_size
        pattern = sparse.csr_array((np.ones(J.rows.size), (J.rows, J.columns)), shape=(n, n))
        row_of = transversal(pattern)
        count, of_column = csgraph.connected_components(pattern[row_of], connection="strong")
        of_row = np.empty(n, dtype=int)
        of_row[row_of] = of_column
        needs: dict[int, set[int]] = {block: set() for block in range(count)}
        for block, other in zip(of_row[J.rows].tolist(), of_column[J.columns].tolist()):
            if block != other:
                needs[block].add(other)
        # Small neighbours are merged: a few larger products are quicker than many tiny ones.
        sizes = np.bincount(of_column)
        place = np.empty(count, dtype=int)
        filled = 0
        group = 0
        for block in TopologicalSorter(needs).static_order():
            if filled and filled + sizes[block] > 15:
                filled, group = 0, group + 1
            place[block], filled = group, filled + sizes[block]
        self._steps, self._diagonal = [], []
        row_group, column_group = place[of_row[J.rows]], place[of_column[J.columns]]
        for k in range(group + 1):
            rows, columns = np.flatnonzero(place[of_row] == k), np.flatnonzero(place[of_column] == k)
            entries = np.flatnonzero(row_group == k)
            known = np.unique(J.columns[entries[column_group[entries] != k]])
            number = np.empty(n, dtype=int)
            number[np.append(columns, known)] = np.arange(columns.size + known.size)
            band = np.zeros((len(J.values), rows.size, columns.size + known.size))
            band[:, np.searchsorted(rows, J.rows[entries]), number[J.columns[entries]]] = J.values[:, entries]
            scale = column_size[columns] / row_size[rows, None]
            self._diagonal.append(band[..., : rows.size] * scale)
            inverse = np.linalg.inv(self._diagonal[-1]) * scale.T
            self._steps.append((_span(rows), _span(columns), _span(known), inverse, inverse @ band[..., rows.size :]))

    @cached_property
    def signs(self) -> Array:
        """Of the determinant. It changes where the motion passes a singular pose."""
        return np.prod([np.linalg.slogdet(block).sign for block in self._diagonal], axis=0)

    @cached_property
    def gain(self) -> Array:
        """The largest entry of the blocks' inverses, with all rows and columns of order one."""
        peaks = [
            abs(inverse * self._row_size[rows] / self._column_size[columns, None]).max(axis=(1, 2))
            for rows, columns, _, inverse, _ in self._steps
        ]
        return np.max(peaks, axis=0)

    def solve(self, B: Array, out: Array | None = None, instants: slice = slice(None)) -> Array:
        X = np.empty(B.shape) if out is None else out
        for rows, columns, known, inverse, coupling in self._steps:
            X[:, columns] = inverse[instants] @ B[:, rows] - coupling[instants] @ X[:, known]
        return X

    def solve_transposed(self, B: Array, instants: slice = slice(None)) -> Array:
        """B is overwritten."""
        X = np.empty(B.shape)
        for rows, columns, known, inverse, coupling in self._steps[::-1]:
            own = B[:, columns]
            X[:, rows] = inverse[instants].mT @ own
            B[:, known] -= coupling[instants].mT @ own
        return X


def _span(indices: Array) -> Array | slice:
    """A slice where that is the same, since it picks without a copy."""
    if indices.size and indices[-1] - indices[0] == indices.size - 1:
        return slice(indices[0], indices[-1] + 1)
    return indices
