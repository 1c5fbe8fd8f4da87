"""Model files: TOML that mirrors the builder's calls. docs/model-files.md describes the format."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from ... import checks
from ...errors import ModelError, suggestion
from ...model.model import Model
from ...model.section import Material, Section
from ..text import MEGABYTE, Text, as_path, read_text
from .document import Document, parse_toml
from .tables import call, choose, located, table
from .urdf import read_robot
from .urdf_model import GRAVITY, draw_robot

FORMAT = 1
BUNDLED = Path(__file__).parents[1] / "bundled"
MOST_BYTES = 64 * MEGABYTE
MOST_PARTS = 20_000
MOST_ELEMENTS = 200_000
PARTS = [name for name in dir(Model) if hasattr(getattr(Model, name), "is_part")]
# The arguments in which text is the path of another file.
PATHS = {"flexible_body": ("mass", "stiffness", "nodes", "mesh")}
_SHAPES = [name for name, member in vars(Section).items() if isinstance(member, classmethod) and name[0] != "_"]


def load_model(
    path: str | os.PathLike[str],
    *,
    flexible: Mapping[str, Any] | None = None,
    gravity: ArrayLike | None = None,
    floating: bool = False,
    mimic: bool = True,
    encoding: str | None = None,
) -> Model:
    """The model in a TOML file or a URDF, or the bundled model of that name, such as "two-link-arm".

    A URDF's joint `j` keeps its name, and gets the actuator `j_effort` and the sensors `j` and
    `j_rate`. Each link becomes a frame. Loading never runs code.

    Parameters
    ----------
    flexible : dict
        For a URDF: the links that become beams, each with a Section, or with a dictionary of
        `section` and any of `elements`, `order`, `mass_per_length`, and `start`, `to` and `y_axis`
        in the link's own frame. The section gives stiffness and damping. The link keeps its mass,
        mass centre and inertia.
    gravity : vector
        For a URDF: in m/s^2, in the root link's axes. The default is (0, 0, -9.81).
    floating : bool
        For a URDF: the root link moves freely, on the joint "floating_base".
    mimic : bool
        For a URDF: False makes mimic joints independent.
    encoding : str
        The code page of a file that is not Unicode.
    """
    where, document = read_document(path, encoding)
    if _is_xml(document.text):
        with located(where):
            model = Model(gravity=GRAVITY if gravity is None else gravity)
        draw_robot(where, read_robot(where, document.text), model, flexible, floating, mimic)
        return model
    if flexible is not None or gravity is not None or floating is not False or mimic is not True:
        raise ModelError(f"{where}: flexible, gravity, floating and mimic apply to a URDF. Set them in this file.")
    return build_model(where, document)


def bundled() -> list[str]:
    return sorted(path.stem for path in BUNDLED.glob("*.toml"))


def read_document(name: str | os.PathLike[str], encoding: str | None = None) -> tuple[str, Document]:
    """How errors call the file, and its tables. A URDF has none."""
    path, where = as_path("load_model", name), os.fspath(name)
    if not os.path.isfile(path):
        if where not in bundled():
            raise ModelError(
                f"{where:.200}: there is no such file, and no bundled model of that name. "
                + suggestion(path.stem, bundled(), "bundled model")
            )
        path = BUNDLED / f"{where}.toml"
    text = read_text(path, MOST_BYTES, encoding)
    if _is_xml(text):
        return where, Document({}, path, text)
    if path.suffix.lower() in (".urdf", ".xacro", ".xml"):
        raise ModelError(f"{where}: this is not XML: it begins with {text.strip()[:30]!r}. A URDF begins with <robot>.")
    document = parse_toml(where, path, text)
    version, keys = document.get("format"), ("format", "model", "urdf", "material", "section", "part", "design")
    if type(version) is int and version > FORMAT:
        raise ModelError(f"{where}: format is {version}, but this flexctl reads up to {FORMAT}. Upgrade flexctl.")
    table(where, document, keys)
    if type(version) is not int or version < 1:
        raise ModelError(f"{where}: format is {version!r}. Begin the file with the line: format = {FORMAT}")
    return where, document


def build_model(where: str, document: Document) -> Model:
    if _is_xml(document.text):
        model = Model(gravity=GRAVITY)
        draw_robot(where, read_robot(where, document.text), model, None, False, True)
        return model
    at = document.place(where, "[model]")
    settings = table(at, document.get("model", {}))
    model = call(at, Model, {"gravity": GRAVITY} | settings if "urdf" in document else settings)
    library = _Library(where, document)
    if "urdf" in document:
        _add_robot(where, document, model, library)
    parts = document.get("part", [])
    if not isinstance(parts, list) or not (parts or "urdf" in document):
        raise ModelError(f"{where}: it has no parts. Give each in a [[part]] table, with double brackets.")
    _check_size(where, parts)
    methods = {name: getattr(model, name) for name in PARTS}
    for number, value in enumerate(parts, 1):
        at = document.place(where, "[[part]]", number)
        part = table(at, value)
        if "type" not in part:
            table(at, part, [*(key for key in part if suggestion(key, ["type"], "key").startswith("Choose")), "type"])
        method = choose(at, part, "type", methods)
        for key in PATHS.get(method.__name__, ()):
            if isinstance(part.get(key), str):
                part[key] = _beside(document, part[key]).absolute()
        call(at, method, library.resolved(at, part))
    return model


class _Library:
    """The file's named materials and sections."""

    def __init__(self, where: str, document: Document) -> None:
        self._makers: dict[str, Callable[[str, Any], Any]] = {"material": self._material, "section": self._section}
        self._named: dict[str, dict[str, Any]] = {}
        for kind, make in self._makers.items():
            entries = table(document.place(where, f"[{kind}]"), document.get(kind, {}))
            self._named[kind] = {
                name: make(document.place(where, f"[{kind}.{name}]"), value) for name, value in entries.items()
            }

    def resolved(self, where: str, given: dict[str, Any]) -> dict[str, Any]:
        """With a section or a material in place of its name or its table, or of each in a list."""
        return {key: self._find(where, key, value) if key in self._named else value for key, value in given.items()}

    def _find(self, where: str, kind: str, value: Any) -> Any:
        if isinstance(value, list):
            return [item if isinstance(item, int | float) else self._find(where, kind, item) for item in value]
        if isinstance(value, dict):
            return self._makers[kind](where, value)
        return choose(where, {kind: value}, kind, self._named[kind])

    def _material(self, where: str, value: Any) -> Material:
        return call(where, Material, value)

    def _section(self, where: str, value: Any) -> Section:
        given = table(where, value)
        if "shape" not in given and "material" not in given:
            return call(where, Section, given)
        shape = choose(where, given, "shape", {name: getattr(Section, name) for name in _SHAPES})
        if "material" in given:
            given["material"] = self._find(where, "material", given["material"])
        return call(where, shape, given)


def _add_robot(where: str, document: Document, model: Model, library: _Library) -> None:
    at = document.place(where, "[urdf]")
    given = table(at, document["urdf"], ("file", "flexible", "floating", "mimic", "encoding"), ["file"])
    if model._dim == 2:
        raise ModelError(f"{at}: a URDF is spatial. Remove planar from [model].")
    if not isinstance(given["file"], str):
        raise ModelError(f"{at}: file is {given['file']!r}. Give the URDF's path, from this file's folder.")
    flexible = {}
    for link, value in table(at, given.get("flexible", {})).items():
        here = document.place(where, f"[urdf.flexible.{link}]")
        flexible[link] = library.resolved(here, value if isinstance(value, dict) else {"section": value})
    with located(at):
        path = _beside(document, given["file"])
        robot = read_robot(str(path), read_text(path, MOST_BYTES, given.get("encoding")))
    draw_robot(at, robot, model, flexible, given.get("floating", False), given.get("mimic", True))


def _check_size(where: str, parts: list[Any]) -> None:
    counts = [part.get("elements") for part in parts if isinstance(part, dict)]
    elements = sum(max(count, 0) for count in counts if isinstance(count, int))
    checks.whole(where, "the number of parts", len(parts), 0, MOST_PARTS)
    checks.whole(where, "the number of elements in all beams", elements, 0, MOST_ELEMENTS)


def _beside(document: Document, name: str) -> Path:
    return document.folder / as_path("file", name.replace("\\", "/"))


def _is_xml(text: Text) -> bool:
    return text.lstrip().startswith("<")
