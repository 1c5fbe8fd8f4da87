"""The arguments of `reduce`, checked."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, get_args

import numpy as np

from ... import checks
from ...errors import ModelError

MethodName = Literal["modal", "balanced", "frequency-limited", "second-order"]


@dataclass(frozen=True)
class Request:
    order: int | None
    method: str
    tolerance: float | None
    band: tuple[float, float] | None
    select: str | list[int]
    static: bool

    @property
    def keeps_all(self) -> bool:
        return self.order is None and self.tolerance is None and self.band is None and isinstance(self.select, str)


def read_request(
    order: Any, method: Any, tolerance: Any, bandwidth: Any, select: Any, static: Any, selects: bool
) -> Request:
    where = "reduce"
    modal = checks.choice(where, "method", method, get_args(MethodName)) in ("modal", "second-order")
    if isinstance(select, str):
        checks.choice(where, "select", select, ("frequency", "dominance"))
    else:
        select = [checks.whole(where, "a mode in select", n, 1) for n in (select if np.iterable(select) else [select])]
        if not select or order is not None or tolerance is not None:
            raise ModelError(f"{where}: select is {select}. Name some modes, and give no order or tolerance with them.")
    if not modal and select != "frequency":
        raise ModelError(f"{where}: select is {select!r}, but does not apply to method {method!r}. Leave it out.")
    if order is not None and tolerance is not None:
        raise ModelError(f"{where}: both order and tolerance are given. Keep one.")
    if order is None and tolerance is None and bandwidth is None and isinstance(select, str) and not selects:
        raise ModelError(f"{where}: say how small the plant shall be. Give an order, a tolerance or a bandwidth.")
    band = None
    if bandwidth is not None:
        ends = checks.array(where, "bandwidth", bandwidth)
        ends = np.array([0, ends]) if ends.ndim == 0 else ends
        if ends.shape != (2,) or not 0 <= ends[0] < ends[1]:
            raise ModelError(f"{where}: bandwidth is {bandwidth!r}. Give a frequency above zero, or (low, high).")
        band = float(ends[0]), float(ends[1])
    elif method == "frequency-limited":
        raise ModelError(f"{where}: method {method!r} needs its frequencies. Give bandwidth, in rad/s.")
    return Request(
        None if order is None else checks.whole(where, "order", order, 1),
        method,
        None if tolerance is None else checks.positive(where, "tolerance", tolerance),
        band,
        select,
        modal if static is None else checks.flag(where, "static", static),
    )
