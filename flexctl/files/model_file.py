"""Model files: TOML that mirrors the builder's calls. docs/model-files.md describes the format."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

from ..errors import ModelError, suggestion
from ..model.model import Model
from ..model.section import Material, Section
from .tables import call, choose, table
from .text import read_text

FORMAT = 1
BUNDLED = Path(__file__).parent / "bundled"
_PARTS = [name for name in dir(Model) if hasattr(getattr(Model, name), "is_part")]
_SHAPES = "rectangle circle tube box"


def load_model(path: str | os.PathLike[str]) -> Model:
    """The model in a TOML file, or the bundled model of that name, such as "two-link-arm"."""
    return build_model(*read_document(path))


def bundled() -> list[str]:
    return sorted(path.stem for path in BUNDLED.glob("*.toml"))


def read_document(name: str | os.PathLike[str]) -> tuple[str, dict[str, Any]]:
    """How errors call the file, and its tables."""
    path, where = Path(name), os.fspath(name)
    if not path.is_file():
        if where not in bundled():
            raise ModelError(
                f"{where}: there is no such file, and no bundled model of that name. "
                + suggestion(path.stem, bundled(), "bundled model")
            )
        path = BUNDLED / f"{where}.toml"
    try:
        document = tomllib.loads(read_text(path))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise ModelError(f"{where}: this is not valid TOML: {error}") from None
    version = document.get("format")
    if type(version) is not int or version < 1:
        raise ModelError(f"{where}: format is {version!r}. Begin the file with the line: format = {FORMAT}")
    if version > FORMAT:
        raise ModelError(f"{where}: format is {version}, but this flexctl reads up to {FORMAT}. Upgrade flexctl.")
    return where, table(where, document, ("format", "model", "material", "section", "part", "design"))


def build_model(where: str, document: Mapping[str, Any]) -> Model:
    model = call(f"{where}, [model]", Model, document.get("model", {}))
    materials = _named(where, document, "material", lambda at, value: call(at, Material, value))
    sections = _named(where, document, "section", lambda at, value: _section(at, value, materials))
    parts = document.get("part", [])
    if not isinstance(parts, list) or not parts:
        raise ModelError(f"{where}: it has no parts. Give each in a [[part]] table, with double brackets.")
    for number, value in enumerate(parts, 1):
        at = f"{where}, [[part]] {number}"
        part = table(at, value)
        method = choose(at, part, "type", {name: getattr(model, name) for name in _PARTS})
        if "section" in part:
            given = part["section"]
            inline = isinstance(given, dict)
            part["section"] = _section(at, given, materials) if inline else choose(at, part, "section", sections)
        call(at, method, part)
    return model


def _named(where: str, document: Mapping[str, Any], kind: str, make: Callable[[str, Any], Any]) -> dict[str, Any]:
    entries = table(f"{where}, [{kind}]", document.get(kind, {}))
    return {name: make(f"{where}, [{kind}.{name}]", value) for name, value in entries.items()}


def _section(where: str, value: Any, materials: Mapping[str, Material]) -> Section:
    given = table(where, value)
    if "shape" not in given and "material" not in given:
        return call(where, Section, given)
    shape = choose(where, given, "shape", {name: getattr(Section, name) for name in _SHAPES.split()})
    inline = isinstance(given.get("material"), dict)
    given["material"] = (
        call(where, Material, given["material"]) if inline else choose(where, given, "material", materials)
    )
    return call(where, shape, given)
