"""Names for a model's parameters, and the derivative of its mesh in them.

Laying out is plain arithmetic, so a tiny imaginary part of a parameter comes out as the derivative of
everything made from it, exact to rounding. That serves every kind of part with no code of its own.
"""

from __future__ import annotations

import copy
import warnings
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any

import numpy as np

from ..engine.system import System
from ..engine.tangent import Variation
from ..errors import ModelError, require_known
from ..model import parts
from ..model.flexible import FlexibleBody
from ..numerics.linalg import Array
from .mesh import Mesh, lay_out

_STEP = 1e-40
# The fields with several numbers that are parameters, and whether one number can stand for all.
_VECTORS = {"stiffness": True, "damping": True, "inertia": True} | dict.fromkeys(
    ("rotary_inertia", "center", "mass_center", "shear_center"), False
)


@dataclass(frozen=True)
class _Parameter:
    part: int
    value: Array  # of the entries that change
    moves: dict[tuple[str, ...], Any]  # the fields that change, by their path in the part, and how fast

    def moved(self, part: parts.Part, step: complex) -> parts.Part:
        for path, direction in self.moves.items():
            part = _moved(part, path, step * direction)
        return part


def vary(where: str, mesh: Mesh, weights: Mapping[str, float]) -> Variation:
    """The derivative as each named parameter grows at the rate of its weight."""
    drawing = mesh.drawing
    # A frame with no body has one of no mass, which can grow.
    bare = drawing.frames.keys() - {part.frame for part in drawing.parts if isinstance(part, parts.Body)}
    nothing = (0.0,) * (1 if mesh.dim == 2 else 9)
    spare = [parts.Body(name, 0.0, nothing, at) for name, at in drawing.frames.items() if name in bare]
    every = [*drawing.parts, *spare]
    known = _catalogue(every, len(spare))
    chosen = [(_find(where, known, name), weight) for name, weight in weights.items()]
    used = [i for i in range(len(every)) if i < len(drawing.parts) or any(p.part == i for p, _ in chosen)]

    def laid_out(step: complex) -> tuple[System, list[Array]]:
        changed = list(every)
        for parameter, weight in chosen:
            changed[parameter.part] = parameter.moved(changed[parameter.part], step * weight)
        return _lay_out(replace(drawing, parts=tuple(changed[i] for i in used)))

    reach = [abs(p.value).max() / abs(w) for p, w in chosen if w]
    h = min((1e-6 * r if r else 1e-9 for r in reach), default=1.0)
    try:
        with warnings.catch_warnings():
            # Wherever an imaginary part is dropped that mattered, the real step shows it.
            warnings.simplefilter("ignore", np.exceptions.ComplexWarning)
            (system, here), (other, there) = laid_out(1j * _STEP * h), laid_out(h + 1j * _STEP * h)
        served = all(_same_equations(s, mesh.system) for s in (system, other)) and all(map(_analytic, here, there))
    except (TypeError, ValueError, RuntimeWarning):
        served = False
    if not served:
        raise ModelError(
            f"{where}: there is no exact derivative in {', '.join(map(repr, weights))}, since it changes how the "
            "mechanism is meshed, or not smoothly. Start from a value that is not zero, or compare models with sweep."
        )
    spring, damping, *rates = (values.imag / (_STEP * h) for values in here)
    groups = [replace(group, parameters=group.parameters.real) for group in system._groups]
    return Variation(mesh.system, groups, rates, spring, damping)


def _catalogue(every: list[parts.Part], spare: int = 0) -> dict[str, list[tuple[str, _Parameter]]]:
    """Each name, with the full name and the place of all that it may mean."""
    known: dict[str, list[tuple[str, _Parameter]]] = {}
    seen: Counter[str] = Counter()
    for i, part in enumerate(every):
        owner = next((name for key in ("name", "joint", "frame") if (name := getattr(part, key, None))), None)
        if owner is None or isinstance(part, parts.Sensor):
            continue
        kind = getattr(part, "kind", type(part).__name__.lower())
        seen[f"{owner}.{kind}"] += 1
        number = seen[f"{owner}.{kind}"] if isinstance(part, parts.Body) else ""
        if isinstance(part, FlexibleBody):
            # Scaling either matrix leaves the body's shapes as they are.
            for key, scaled in (("stiffness_scale", ["stiffness"]), ("mass_scale", ["mass", "remainder"])):
                moves: dict[tuple[str, ...], Any] = {("reduced", f): getattr(part.reduced, f) for f in scaled}
                known[f"{owner}.{key}"] = [(f"{owner}.{key}", _Parameter(i, np.ones(1), moves))]
        for path, value in _numbers(part):
            for index, direction in _directions(path[-1], value):
                parameter, key = _Parameter(i, value[direction != 0], {path: direction}), path[-1] + index
                full = f"{owner}.{path[0] if len(path) > 1 else kind}{number}.{key}"
                # A beam's name is also its far frame's: "beam.mass" must not mean a body that is not there.
                names = [full, *[f"{owner}.{key}"] * (i < len(every) - spare), *[f"{owner}.body.{key}"] * bool(number)]
                if isinstance(part, parts.Joint) and index:
                    names.append(f"{part.coordinates[direction.argmax()]}.{path[-1]}")
                for name in names:
                    known.setdefault(name, []).append((full, parameter))
    return known


def _numbers(part: Any) -> Iterator[tuple[tuple[str, ...], Array]]:
    for field in fields(part):
        value = getattr(part, field.name)
        if isinstance(value, float) or (isinstance(value, tuple) and field.name in _VECTORS):
            yield (field.name,), np.atleast_1d(value)
        elif is_dataclass(value) and field.compare:
            yield from (((field.name, *path), numbers) for path, numbers in _numbers(value))


def _directions(key: str, value: Array) -> Iterator[tuple[str, Array]]:
    if key == "inertia" and value.size == 9:
        yield "", np.eye(3).ravel()
        for i, j in np.ndindex(3, 3):
            unit = np.zeros((3, 3))
            unit[i, j] = unit[j, i] = 1
            yield from ((index, unit.ravel()) for index in [f"[{i},{j}]", *[f"[{i}]"] * (i == j)])
        return
    if value.size == 1 or _VECTORS[key]:
        yield "", np.ones(value.size)
    if value.size > 1:
        yield from ((f"[{i}]", unit) for i, unit in enumerate(np.eye(value.size)))


def _find(where: str, known: dict[str, list[tuple[str, _Parameter]]], name: str) -> _Parameter:
    if isinstance(name, str) and name not in known:
        name = name.replace(", ", ",")
    if not isinstance(name, str) or name not in known:
        own = [key for key in known if key.startswith(f"{str(name).split('.')[0]}.")]
        require_known(where, name, sorted(own or known, key=lambda key: key.count(".")), "parameter")
    (_, parameter), *others = known[name]
    if others:
        options = " or ".join(repr(full) for full, _ in known[name])
        raise ModelError(f"{where}: {name!r} has several meanings. Write {options}.")
    if not np.isfinite(parameter.value).all():
        raise ModelError(f"{where}: {name!r} is inf, where nothing has a derivative. Give it a finite value.")
    return parameter


def _moved(part: Any, path: tuple[str, ...], step: Array) -> Any:
    """A copy with a field moved on, past the checks, which allow only real numbers."""
    result, old = copy.copy(part), getattr(part, path[0])
    if len(path) > 1:
        new = _moved(old, path[1:], step)
    elif isinstance(old, tuple):
        new = tuple(x + d if d else x for x, d in zip(old, step))
    else:
        # The sum is numpy's kind of complex number, which can be compared; Python's cannot.
        new = np.add(old, np.reshape(step, np.shape(old)))
    object.__setattr__(result, path[0], new)
    return result


def _lay_out(drawing: parts.Drawing) -> tuple[System, list[Array]]:
    """The system, and its complex springs, dampers and elements' parameters."""
    layout = lay_out(drawing)
    rows = layout.assembly.rows
    springs = np.array([0 if row.stiffness == np.inf else row.stiffness for row in rows], dtype=complex)
    dampers = np.array([row.damping for row in rows], dtype=complex)
    rows[:] = [replace(r, stiffness=r.stiffness.real, damping=r.damping.real, limit=r.limit.real) for r in rows]
    system = layout.assembly.system()
    return system, [springs, dampers, *(group.parameters for group in system._groups)]


def _same_equations(a: System, b: System) -> bool:
    rows = [[(row.name, row.kind, row.stiffness == np.inf) for row in system.rows] for system in (a, b)]
    return rows[0] == rows[1] and np.array_equal(a.drawing().data, b.drawing().data)


def _analytic(here: Array, there: Array) -> bool:
    """Whether the imaginary parts foretell a small real step. They do not after, say, an absolute value."""
    if here.shape != there.shape:
        return False
    foretold = (here.imag + there.imag) / (2 * _STEP)
    # An entry may be the mere rounding of larger ones.
    rounding = 1e-13 * abs(here.real) + 1e-15 * abs(here.real).max(initial=0) + 1e-300
    return bool((abs(there.real - here.real - foretold) <= 1e-3 * abs(foretold) + rounding).all())
