"""The [design] table of a model file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from ..analysis.equilibrium import equilibrium
from ..design.lqg import kalman, lqr
from ..errors import ModelError
from ..model import checks
from ..model.motion import Motion
from ..plant.reduction import reduce
from ..simulation.study import Brief
from .tables import arguments, call, choose, table

_MOTIONS = "constant ramp cycloid spin_up pulse samples"


def read_brief(where: str, document: Mapping[str, Any]) -> Brief:
    if "design" not in document:
        raise ModelError(f"{where}: it has no [design] table. Add one with [design.lqr] and [design.kalman].")
    steps = ("equilibrium", "linearize", "reduce", "lqr", "kalman", "simulate", "baseline")
    design = table(f"{where}, [design]", document["design"], steps, ("reduce", "lqr", "kalman", "simulate"))
    at = {step: f"{where}, [design.{step}]" for step in steps}
    calls = {
        function.__name__: arguments(at[function.__name__], function, design.get(function.__name__, {}), skip=1)
        for function in (equilibrium, reduce, lqr, kalman)
    }
    run = table(
        at["simulate"],
        design["simulate"],
        ("duration", "samples", "inputs", "rtol", "watch", "after"),
        ["duration"],
    )
    duration = checks.positive(at["simulate"], "duration", run["duration"])
    after = checks.nonnegative(at["simulate"], "after", run.get("after", 0))
    if after >= duration:
        raise ModelError(f"{at['simulate']}: after is {after:g}. Give a time before the end, {duration:g}.")
    return Brief(
        **calls,
        lock=table(at["linearize"], design.get("linearize", {}), ["lock"]).get("lock", []),
        timepts=np.linspace(0, duration, checks.whole(at["simulate"], "samples", run.get("samples", 1001), 2, 10**7)),
        inputs={
            name: _signal(f"{at['simulate']}, inputs.{name}", value)
            for name, value in table(f"{at['simulate']}, inputs", run.get("inputs", {})).items()
        },
        rtol=run.get("rtol", 1e-5),
        watch=checks.names(at["simulate"], "watch", run.get("watch")),
        after=after,
        baseline={
            name: table(f"{at['baseline']}, {name}", gains)
            for name, gains in table(at["baseline"], design.get("baseline", {})).items()
        },
    )


def _signal(where: str, value: Any) -> Motion:
    if not isinstance(value, dict):
        return Motion.constant(checks.number(where, "its value", value))
    given = dict(value)
    return call(where, choose(where, given, "type", {name: getattr(Motion, name) for name in _MOTIONS.split()}), given)
