"""Functions of time as piecewise Chebyshev series, for C to evaluate."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.polynomial import chebyshev

from ...model.checks import Array

TERMS = 28
_NODES = chebyshev.chebpts1(TERMS)
_FIT = np.linalg.inv(chebyshev.chebvander(_NODES, TERMS - 1)).T


class TooRough(Exception):
    """A function is noise, as far as polynomials can tell."""


def fit(function: Callable[[Array], Array], breaks: Array, span: tuple[float, float], tolerance: float) -> Array:
    """One line for each piece: its edges, how many terms count, and the terms. `tolerance` is relative."""
    begin, end = span
    knots = np.concatenate([[begin], np.sort(breaks[(breaks > begin) & (breaks < end)]), [end]])
    edges = np.column_stack([knots[:-1], knots[1:]])[knots[1:] > knots[:-1]]
    done, budget, size = [], 100 * len(edges) + 20_000, 0.0
    while len(edges):
        middle, half = edges.mean(axis=1, keepdims=True), (edges[:, 1:] - edges[:, :1]) / 2
        t = middle + half * _NODES
        values = np.broadcast_to(function(t.ravel()), t.size).reshape(t.shape)
        series = (values - values[:, :1]) @ _FIT
        series[:, 0] += values[:, 0]
        size = max(size, abs(values).max())
        # The times themselves are rounded, and the values with them.
        noise = np.ptp(values, axis=1, keepdims=True) * np.spacing(abs(edges).max(axis=1, keepdims=True)) / half
        counts = abs(series) > tolerance * size + 10 * noise
        good = ~counts[:, -4:].any(axis=1) | (half[:, 0] < 1e-12 * (end - begin))
        terms = np.where(counts.any(axis=1), TERMS - counts[:, ::-1].argmax(axis=1), 1)
        done.append(np.column_stack([edges, terms, series])[good])
        rest, middle = edges[~good], middle[~good]
        edges = np.vstack([np.hstack([rest[:, :1], middle]), np.hstack([middle, rest[:, 1:]])])
        if (budget := budget - len(edges)) < 0 or not np.isfinite(size):
            raise TooRough
    pieces = np.vstack(done)
    return pieces[np.argsort(pieces[:, 0])]


def pack(signals: Sequence[Array]) -> dict[str, Array]:
    lines = np.vstack([np.zeros((0, TERMS + 3)), *signals])
    pieces = np.cumsum([0, *map(len, signals)])
    return {"pieces": pieces, "edges": lines[:, :2], "terms": lines[:, 2], "series": lines[:, 3:]}
