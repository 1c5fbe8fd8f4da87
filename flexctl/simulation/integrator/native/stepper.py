"""Calls the C stepper, which has the interface of `Radau`."""

from __future__ import annotations

import ctypes
import weakref
from functools import partial
from typing import Any

import numpy as np

from ....numerics import piecewise
from ....numerics.linalg import Array
from ...signals.wiring import Wiring
from ..equations import LoopEquations
from ..radau import Radau
from ..state import PAUSED, RAISED, Buffers
from . import problem

_CALLBACK = ctypes.CFUNCTYPE(ctypes.c_int, ctypes.c_double, ctypes.c_int)


class NativeRadau:
    def __init__(self, code: Any, d: LoopEquations, buffers: Buffers, signals: dict[str, Array]) -> None:
        wiring = d.wiring
        template = d.system.cached((NativeRadau, d.layout), lambda: problem.of_layout(d.layout))
        self._problem = problem.Problem.from_buffer_copy(template[0])
        self._controllers = controllers = _Controllers(wiring)
        callback = _CALLBACK(controllers)
        fields = {
            **signals,
            **{"nz": wiring.size, "nw": wiring.states, "nr": wiring.r.stop - wiring.r.start},
            **{"sources": len(wiring.sources), "motions": len(d.motion), "moved": d.moved},
            **{"linear": wiring.is_linear, "nonlinear": bool(wiring.nonlinear), "couplings": controllers.J.size},
            **{name: getattr(wiring, name) for name in ("gain", "constant", "to_actuators", "limits", "held")},
            **{name: getattr(controllers, name) for name in ("J", "F", "signals")},
            **{name: getattr(buffers, name) for name in ("z", "x0", "y0", "y_range", "w_range", "strain", "bounds")},
            **{"state": buffers.state.data, "row_values": buffers.e, "log": buffers.log, "last": buffers.last},
            **{"timepts": buffers.timepts, "times": buffers.timepts.size},
            **{"travels": buffers.travelled.size, "travelled": buffers.travelled},
            "travel_size": d.system.row_size[buffers.travelled],
            "callback": ctypes.cast(callback, ctypes.c_void_p).value,
        }
        self._kept = template, callback, buffers, problem.fill(self._problem, fields)
        work = code.open_work(ctypes.addressof(self._problem))
        if not work:
            raise MemoryError
        weakref.finalize(self, code.close_work, work)
        arguments = (ctypes.addressof(self._problem), ctypes.addressof(buffers.course), work)
        self._advance, self._finish = partial(code.advance, *arguments), partial(code.finish, *arguments)

    def advance(self, stop: float, steps: int) -> int:
        status = self._advance(stop, steps)
        if status == RAISED:
            raise self._controllers.error
        return status

    def finish(self) -> bool:
        status = self._finish()
        if status == RAISED:
            raise self._controllers.error
        return status == PAUSED


class _Controllers:
    """Answers C's questions about the nonlinear controllers. An exception cannot pass through C, so it waits here."""

    error: BaseException

    def __init__(self, wiring: Wiring) -> None:
        self._wiring = wiring
        self.signals, self.F = wiring.signals.copy(), np.zeros(wiring.size)
        self.J = wiring.linear_jacobian.copy()

    def __call__(self, t: float, jacobian: int) -> bool:
        wiring, signals = self._wiring, self.signals
        try:
            if jacobian:
                self.J[:] = wiring.jacobian(t, signals[: wiring.size], signals[wiring.y], signals[wiring.r])
            else:
                wiring.add_nonlinear(t, signals, self.F)
        except BaseException as error:
            self.error = error
            return False
        return True


class Steppers:
    """Makes a run's steppers: in C where that can be done, in numpy otherwise."""

    def __init__(self, d: LoopEquations, buffers: Buffers) -> None:
        self._buffers = buffers
        compiled = all(d.system.program(name).compiled for name in ("residual", "jacobian", "curvature"))
        self._code = problem.library() if compiled else None
        span, tolerance = (buffers.timepts[0], buffers.timepts[-1]), max(1e-14, 1e-5 * buffers.course.rtol)
        if self._code is not None:
            try:
                inputs = [
                    piecewise.fit(lambda t, signal=signal: [signal.values(t)], signal.breaks, span, [tolerance])  # type: ignore[misc]
                    for signal in d.wiring.sources
                ]
                within = [2e-15, tolerance, tolerance]
                moves = [piecewise.fit(motion._law, motion._breaks, span, within) for motion in d.motion.values()]
                self._signals = piecewise.pack([signal for fitted in inputs + moves for signal in fitted])
            except piecewise.TooRough:
                self._code = None

    def __call__(self, d: LoopEquations) -> Radau | NativeRadau:
        if self._code is None:
            return Radau(d, self._buffers)
        return NativeRadau(self._code, d, self._buffers, self._signals)
