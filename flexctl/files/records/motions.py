"""Trajectories and measured records, from CSV."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from scipy.interpolate import CubicSpline

from ... import checks
from ...analysis.statics.operating_point import Named
from ...errors import ModelError, listing, suggestion
from ...model import parts
from ...model.drives import Drive
from ...model.model import Model
from ...model.motion import Motion, _Spline
from ...numerics.linalg import Array
from ..text import MEGABYTE, as_path, read_text
from .sheet import Sheet, read_sheet
from .units import Unit, meanings, unit_of

MOST_BYTES = 256 * MEGABYTE
_TIMES = re.compile(r"(?:elapsed[ _]?)?(?:t|times?|timestamp|zeit|tijd|temps|tempo|tiempo|tid|czas)(?:_(\w+))?|seconds")
_BRACKETS = re.compile(r"(.*?)[\s_]*[\[(](?:in )?([^\[\]()]*)[\])]", re.DOTALL)
# A lone letter after a space is part of the name, as in "axis G".
_PHRASE = re.compile(r"(.+?)(?: ?/ ?| in |, ?| (?=\S\S|[sm°]))(\S+)")


class Motions(Named):
    """A Motion for each name, in any letter case. `time` holds the file's times, in seconds."""

    time: Array

    def __missing__(self, name: str) -> Any:
        same = [key for key in self if _folded(key) == _folded(str(name))]
        return self[same[0]] if len(same) == 1 else super().__missing__(name)


def load_motions(
    path: str | os.PathLike[str],
    model: Model | None = None,
    *,
    columns: Iterable[str] | Mapping[str, str] | None = None,
    time: str | None = None,
    units: Mapping[str, str | float] | None = None,
    integrate: bool = False,
    decimal: str | None = None,
    encoding: str | None = None,
) -> Motions:
    """The columns of a CSV file, as a dictionary of `Motion.samples` in SI units. Its `time` holds the times.

    The separator, the decimal mark, the encoding and the header are found from the file; where it
    is ambiguous, the error says which argument settles it. A column with no unit is taken to be SI.

    Parameters
    ----------
    model : Model
        Each column must then name one of its joints, actuators or sensors, in any letter case, and
        gets that name's own spelling. A joint's unit must fit the joint.
    columns : list or dict
        The columns to read, or {name to give: column}. By default, all but those of remarks.
    time : str
        The time's column, if it has no usual name such as "t" or "time".
    units : dict
        By column, a unit or a factor to SI, in place of the header's.
    integrate : bool
        Turn rates and accelerations, known by their units, into positions that start at zero. An
        acceleration starts from rest. With `model`, this applies to its joints alone.
    decimal : "." or ","
    encoding : str
        The code page of a file that is not Unicode.
    """
    file = as_path("load_motions", path)
    where, text = str(file), read_text(file, MOST_BYTES, encoding)
    if model is not None and not isinstance(model, Model):
        raise ModelError(f"load_motions: the model is {model!r:.80}. Give a Model, or leave it out.")
    if decimal not in (None, ".", ","):
        raise ModelError(f"load_motions: decimal is {decimal!r}. Give '.' or ','.")
    checks.flag("load_motions", "integrate", integrate)

    def is_time(cell: str) -> bool:
        return _time_unit(*_split(cell)) is not None or _folded(str(time)) in map(_folded, (cell, _split(cell)[0]))

    sheet = read_sheet(where, text, is_time, lambda cell: bool(meanings(cell)))
    header = _Header(sheet)
    clock = header.clock(time)
    kinds = _kinds(model) if model is not None else {}
    chosen = header.chosen(clock, columns, kinds)
    text.vouch_for(where, chosen)
    overrides = {header.find(name): unit for name, unit in checks.mapping(where, "units", units).items()}

    t, *values = sheet.numbers([clock, *chosen.values()], decimal)
    stated = header.units[clock] or _time_unit(header.names[clock], "") or ""
    t = _rising(sheet, t * _unit(header.where(clock), overrides.get(clock, stated), "time").scale)
    result = Motions()
    for (name, column), y in zip(chosen.items(), values):
        at = header.where(column)
        name = name if model is None else _known(at, name, kinds)
        if name in result:
            raise ModelError(f"{at}: another column is {name!r} too. Rename one, or choose with columns=.")
        unit = _unit(at, overrides.get(column, header.units[column]), kinds.get(name))
        is_joint = model is not None and name in model._joints
        if unit.derivative and integrate and (is_joint or model is None):
            result[name] = Motion(_Spline(CubicSpline(t, y * unit.scale).antiderivative(unit.derivative)), t)
        elif unit.derivative and is_joint:
            raise ModelError(
                f"{at}: it holds {('a rate', 'an acceleration')[unit.derivative - 1]}, but joint {name!r} takes a "
                "position. Give integrate=True, or the position's column."
            )
        else:
            result[name] = Motion.samples(t, y * unit.scale)
    result.time = t
    return result


class _Header:
    def __init__(self, sheet: Sheet) -> None:
        self._sheet = sheet
        pairs = [_split(cell) for cell in sheet.header]
        self.names = [name for name, _ in pairs]
        self.units = [unit or below.strip("[]() ") for (_, unit), below in zip(pairs, sheet.units)]

    def where(self, column: int) -> str:
        return f"{self._sheet.where}, column {self._sheet.header[column]!r}"

    def find(self, name: str) -> int:
        for spell in (str, _folded):
            found = [
                i for i, pair in enumerate(zip(self.names, self._sheet.header)) if spell(str(name)) in map(spell, pair)
            ]
            if len(found) > 1:
                raise ModelError(f"{self._sheet.where}: {len(found)} columns are named {name!r}. Rename one.")
            if found:
                return found[0]
        hint = suggestion(name, filter(None, self.names), "column")
        raise ModelError(f"{self._sheet.where}: unknown column {name!r}. {hint}")

    def clock(self, time: str | None) -> int:
        if time is not None:
            return self.find(time)
        found = [i for i, pair in enumerate(zip(self.names, self.units)) if _time_unit(*pair) is not None]
        if len(found) != 1:
            raise ModelError(
                f"{self._sheet.where}: {'more than one' if found else 'none'} of the columns "
                f"{listing(self._sheet.header)} is known as the time. Name that one 'time', or give time=."
            )
        return found[0]

    def chosen(self, clock: int, columns: Any, known: Iterable[str]) -> dict[str, int]:
        where = self._sheet.where
        if columns is not None:
            pairs = columns if isinstance(columns, Mapping) else {n: n for n in checks.names(where, "columns", columns)}
            return {name: self.find(column) for name, column in pairs.items()}
        chosen = {}
        for i, name in enumerate(self.names):
            if not self.units[i] and _folded(name) not in map(_folded, known) and self._is_remarks(i):
                continue
            if name and i != clock:
                chosen[name] = self.find(name)
            # A first column without a name is the row number that pandas and R write.
            elif not name and i > 0 and i != clock and any(self._sheet.cells(i)):
                raise ModelError(f"{where}: column {i + 1} has no name. Name it, or choose others with columns=.")
        if not chosen:
            raise ModelError(f"{where}: it has no column besides the time. Add one, with a name in the header.")
        return chosen

    def _is_remarks(self, column: int) -> bool:
        cells = self._sheet.cells(column)
        if any(re.match(r"\W?\d", cell) for cell in cells):
            return False
        return any(cell.lower() not in ("", "nan", "na", "n/a", "#n/a") for cell in cells)


def _split(cell: str) -> tuple[str, str]:
    """A header's name and unit. An apostrophe in front keeps a spreadsheet from taking a name for a formula."""
    cell = re.sub(r"^'(?=[-=+@'])", "", " ".join(cell.split()))
    if len(cell) > 1000:
        return cell, ""
    if (match := _BRACKETS.fullmatch(cell)) and match[1] and not match[2].isdigit():
        return match[1], match[2].strip()
    if (match := _PHRASE.fullmatch(cell)) and any(unit.kind != "plain" for unit in meanings(match[2])):
        return match[1], match[2]
    return cell, ""


def _time_unit(name: str, unit: str) -> str | None:
    """None, unless this is a time's column. The unit may be empty."""
    usual = _TIMES.fullmatch(_folded(name))
    unit = unit or (usual[1] or "" if usual else "")
    if any(meaning.kind == "time" for meaning in meanings(unit)):
        return unit
    return unit if usual and not usual[1] and not meanings(unit) else None


def _unit(where: str, given: Any, kind: str | None) -> Unit:
    if not isinstance(given, str):
        return Unit(checks.number(where, "its factor in units", given), "plain")
    return unit_of(where, given, kind) if given else Unit(1.0, "plain")


def _rising(sheet: Sheet, t: Array) -> Array:
    if t.size < 2:
        raise ModelError(f"{sheet.where}: it has only one row of numbers. Give at least two times.")
    if (back := np.flatnonzero(np.diff(t) <= 0)).size:
        i = back[0]
        raise ModelError(
            f"{sheet.where}, line {sheet.rows[i + 1][0]}: the time goes from {t[i]:.12g} s to {t[i + 1]:.12g} s. "
            "Give rising times: sort the rows, remove repeated ones, or save the time with more digits."
        )
    return t


def _kinds(model: Model) -> dict[str, str | None]:
    """The names that a column may have, with the quantity of each joint and of each actuator on one."""
    kinds: dict[str, str | None] = {p.name: None for p in model._parts if isinstance(p, parts.Actuator | parts.Sensor)}
    kinds |= {name: "length" for name, coordinates in model._joints.items() if coordinates == (name,)}
    for part in model._parts:
        if isinstance(part, parts.Joint) and part.kind != "slider":
            kinds |= dict.fromkeys(part.coordinates[model._dim * (part.kind == "free") :], "angle")
        elif isinstance(part, Drive) and part.stiffness < np.inf:
            kinds[f"{part.joint}_link"] = kinds[part.joint]
        elif type(part) is parts.JointActuator and part.name not in model._joints:
            kinds[part.name] = "moment" if kinds[part.joint] == "angle" else "force"
    return kinds


def _known(where: str, name: str, names: Iterable[str]) -> str:
    names = list(names)
    same = [name] if name in names else [other for other in names if _folded(other) == _folded(name)]
    if len(same) != 1:
        raise ModelError(
            f"{where}: {name!r} is no joint, actuator or sensor of the model. Rename it, or choose with columns=. "
            + suggestion(name, names, "joint")
        )
    return same[0]


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold().strip()
