"""Nodes, solid elements and node sets from an Abaqus input file."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from scipy.spatial.transform import Rotation

from ..errors import ModelError
from ..numerics.linalg import Array
from .geometry import Geometry

# Abaqus numbers the nodes of these as meshio does.
_CELLS = {4: "tetra", 10: "tetra10", 8: "hexahedron", 20: "hexahedron20"}
# These make nodes, move them or turn their axes.
_REFUSED = {"ncopy", "nfill", "ngen", "nmap", "elcopy", "elgen", "transform", "parameter"}


def lines(path: Path) -> list[str]:
    """A file of numbers and keywords. These are ASCII, so the code page of its comments does not matter."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise ModelError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    wide = "utf-32" if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)) else "utf-16"
    marked = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE))
    text = data.decode(wide if marked else "utf-8-sig", errors="replace").rstrip("\x1a")
    if "\0" in text:
        raise ModelError(f"{path}: this is no text, or UTF-16 with no byte-order mark. Save it as UTF-8.")
    return [line.strip() for line in text.replace("\r\n", "\n").replace("\r", "\n").split("\n")]


@dataclass
class _Card:
    where: str
    keyword: str
    options: dict[str, str]
    data: list[tuple[str, list[str]]] = field(default_factory=list)

    def numbers(self) -> Iterator[tuple[str, list[float]]]:
        for where, words in self.data:
            try:
                values = [float(word.lower().replace("d", "e") or 0) for word in words]
            except ValueError:
                values = [np.nan]
            if not np.isfinite(values).all():
                raise ModelError(f"{where}: {', '.join(words)!r} is not a row of numbers. Separate them by commas.")
            yield where, values


def read_input(path: Path) -> Geometry:
    """The one meshed part, where its instance puts it. The nodes come in the order of their labels."""
    cards = _one_instance(path, list(_cards(path, ())))
    nodes: dict[int, list[float]] = {}
    cells: dict[str, list[float]] = {}
    sets: dict[str, list[int]] = {}
    for card in cards:
        options, members = card.options, []
        if (
            card.keyword in _REFUSED
            or (card.keyword == "system" and card.data)
            or options.get("system", "R") not in "rR"
        ):
            raise ModelError(
                f"{card.where}: flexctl cannot follow this *{card.keyword} card. "
                "Write the mesh out in full, in the global axes."
            )
        if card.keyword == "node":
            for where, (label, *at) in card.numbers():
                if label % 1 or int(label) in nodes or len(at) not in (2, 3, 6):
                    raise ModelError(f"{where}: node {label:g} is repeated or incomplete. Give: label, x, y, z.")
                nodes[int(label)] = [*at, 0.0][:3]
                members.append(int(label))
        elif card.keyword == "element":
            cells.setdefault(options.get("type", "").upper(), []).extend(v for _, row in card.numbers() for v in row)
        elif card.keyword == "nset" and "elset" not in options:
            members = _members(card, sets)
        if members and "nset" in options:
            name = next((known for known in sets if known.lower() == options["nset"].lower()), options["nset"])
            sets.setdefault(name, []).extend(members)
    if not nodes:
        raise ModelError(f"{path}: it has no *Node card. Give an Abaqus input file that holds the mesh.")
    labels = np.array(sorted(nodes))
    points = np.array([nodes[label] for label in labels])
    for card in cards:
        if card.keyword == "instance":
            points = _placed(card, points)
    # A set may also name reference points, which are no part of the solid.
    rows = {name: np.flatnonzero(np.isin(labels, members)) for name, members in sets.items()}
    return Geometry(points, _solids(path, cells, labels), rows, labels)


def _cards(path: Path, parents: tuple[Path, ...]) -> Iterator[_Card]:
    card = _Card(str(path), "", {})
    for where, line in _expanded(path, parents):
        words = [word.strip() for word in line.rstrip(", \t").split(",")]
        if line.startswith("*"):
            yield card
            card = _Card(where, words[0][1:].replace(" ", "").lower(), _options(line))
        else:
            card.data.append((where, words))
    yield card


def _options(line: str) -> dict[str, str]:
    pairs = (word.partition("=") for word in line.split(",")[1:])
    return {key.strip().lower(): value.strip().strip('"') for key, _, value in pairs}


def _expanded(path: Path, parents: tuple[Path, ...]) -> Iterator[tuple[str, str]]:
    """The lines that count and where they are, with other files' put in."""
    if path.resolve() in parents:
        raise ModelError(f"{path}: it includes itself. Remove that *Include card.")
    for number, line in enumerate(lines(path), 1):
        if not line or line.startswith("**"):
            continue
        if not re.match(r"\*\s*include\b", line, re.IGNORECASE):
            yield f"{path}, line {number}", line
        if re.match(r"\*\s*(include|node|element)\s*,", line, re.IGNORECASE) and "input" in _options(line):
            yield from _expanded(path.parent / _options(line)["input"], (*parents, path.resolve()))


def _one_instance(path: Path, cards: list[_Card]) -> list[_Card]:
    """The cards of the only instance and of its part, and the assembly's sets on it."""
    instances = [card for card in cards if card.keyword == "instance"]
    if len(instances) > 1:
        raise ModelError(f"{path}: it has {len(instances)} instances. Export one link at a time.")
    if not instances:
        return cards
    kept, inside = [], False
    for card in cards:
        if card.keyword == "part":
            inside = card.options.get("name", "").lower() == instances[0].options.get("part", "").lower()
        inside = (inside or card.keyword == "instance") and card.keyword not in ("endpart", "endinstance")
        if inside or card.keyword in _REFUSED or (card.keyword == "nset" and "instance" in card.options):
            kept.append(card)
    return kept


def _members(card: _Card, sets: dict[str, list[int]]) -> list[int]:
    members: list[int] = []
    known = {name.lower(): labels for name, labels in sets.items()}
    for where, words in card.data:
        if "generate" in card.options:
            if len(words) not in (2, 3) or not all(word.isdecimal() and int(word) for word in words):
                raise ModelError(f"{where}: {', '.join(words)!r} is no range. Give: first, last, step.")
            first, last, step = map(int, [*words, "1"][:3])
            members += range(first, last + 1, step)
            continue
        for word in filter(None, words):
            if not word.isdecimal() and word.strip('"').lower() not in known:
                raise ModelError(f"{where}: {word!r} is neither a node's label nor an earlier set. Check the list.")
            members += [int(word)] if word.isdecimal() else known[word.strip('"').lower()]
    return members


def _placed(card: _Card, points: Array) -> Array:
    """An instance is shifted, and then turned about the line through two points."""
    for where, row in card.numbers():
        if len(row) == 3:
            points = points + row
        elif len(row) == 7 and (axis := np.subtract(row[3:6], row[:3])).any():
            turn = Rotation.from_rotvec(axis / np.linalg.norm(axis) * row[6], degrees=True)
            points = turn.apply(points - row[:3]) + row[:3]
        else:
            raise ModelError(f"{where}: this is neither a shift (3 numbers) nor a turn (7). Check the instance.")
    return points


def _solids(path: Path, cells: dict[str, list[float]], labels: Array) -> dict[str, Array]:
    """Other kinds of element keep their Abaqus names and no nodes, for an error to name them."""
    solids: dict[str, Array] = {}
    # Abaqus allows no plane elements beside solid ones: a mesher wrote them, and its lines, as markers.
    marked = any(kind.startswith("CPS") for kind in cells) and any(kind.startswith("C3D") for kind in cells)
    for kind, numbers in cells.items():
        if marked and kind.startswith(("CPS", "T3D")):
            continue
        match = re.fullmatch(r"C3D(4|10|8|20)[A-Z]*", kind)
        if not match:
            solids[kind] = np.zeros((0, 0), dtype=int)
            continue
        count = int(match[1])
        table = None if len(numbers) % (count + 1) else np.reshape(numbers, (-1, count + 1))[:, 1:]
        if table is None or not np.isin(table, labels).all():
            raise ModelError(f"{path}: a {kind} element does not name {count} of the file's nodes. Is the file whole?")
        earlier = solids.get(_CELLS[count], np.zeros((0, count), dtype=int))
        solids[_CELLS[count]] = np.vstack([earlier, np.searchsorted(labels, table)])
    return solids
