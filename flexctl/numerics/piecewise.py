"""Functions of time as piecewise Chebyshev series, for C to evaluate."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.polynomial import chebyshev

from .linalg import Array

TERMS = 28
_NODES = chebyshev.chebpts1(TERMS)
_FIT = np.linalg.inv(chebyshev.chebvander(_NODES, TERMS - 1)).T


class TooRough(Exception):
    """A function is noise, as far as polynomials can tell."""


def fit(
    function: Callable[[Array], Sequence[Array]], breaks: Array, span: tuple[float, float], tolerances: Sequence[float]
) -> Array:
    """For each of the function's results, a line for each piece: its edges, how many terms count, and the terms."""
    begin, end = span
    knots = np.concatenate([[begin], np.sort(breaks[(breaks > begin) & (breaks < end)]), [end]])
    low, high = knots[:-1][knots[1:] > knots[:-1]], knots[1:][knots[1:] > knots[:-1]]
    relative, instant = np.array(tolerances)[:, None, None], np.spacing(max(abs(begin), abs(end)))
    done, budget, size = [], 100 * low.size + 20_000, 0.0
    while low.size:
        middle, half = (low + high) / 2, (high - low)[:, None] / 2
        values, lines = np.empty((len(relative), low.size, TERMS)), np.empty((len(relative), low.size, 3 + TERMS))
        for target, result in zip(values, function((middle[:, None] + half * _NODES).ravel())):
            target.ravel()[:] = result
        changes = values - values[..., :1]
        series = lines[..., 3:]
        series[:] = changes @ _FIT
        series[..., 0] += values[..., 0]
        size = np.maximum(size, abs(values).max(axis=(1, 2), keepdims=True))
        # The times themselves are rounded, and the values with them.
        counts = abs(series) > relative * size + 10 * abs(changes).max(axis=2, keepdims=True) * instant / half
        counts[..., 0] = True
        lines[..., 0], lines[..., 1], lines[..., 2] = low, high, TERMS - counts[..., ::-1].argmax(axis=2)
        rough = (lines[..., 2] > TERMS - 4).any(axis=0) & (half[:, 0] > 1e-12 * (end - begin))
        done.append(lines[:, ~rough])
        low, high = np.append(low[rough], middle[rough]), np.append(middle[rough], high[rough])
        if (budget := budget - low.size) < 0 or not np.isfinite(size).all():
            raise TooRough
    pieces = np.concatenate(done, axis=1)
    return pieces[:, np.argsort(pieces[0, :, 0])]


def pack(signals: Sequence[Array]) -> dict[str, Array]:
    lines = np.vstack([np.zeros((0, TERMS + 3)), *signals])
    pieces = np.cumsum([0, *map(len, signals)])
    return {"pieces": pieces, "edges": lines[:, :2], "terms": lines[:, 2], "series": lines[:, 3:]}
