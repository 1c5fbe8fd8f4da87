"""Finds each element's compiled kernel. With a warm cache, nothing needs to be traced."""

from __future__ import annotations

import hashlib
import json
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import casadi as ca

from . import codegen, compiler
from .element import Element, trace


@dataclass(frozen=True)
class Kernel:
    blocks: dict[str, Any]  # as in `Traced`
    library: Any  # None if it runs uncompiled

    @property
    def is_empty(self) -> bool:
        return not any(len(rows) for rows, _ in self.blocks.values())


def kernels(elements: Sequence[Element], name: str) -> list[Kernel]:
    known = _known(compiler.settings(), name)
    for element in elements:
        if element not in known and (kernel := _recall(element, name)):
            known[element] = kernel
    new = {element: Kernel(trace(element, name).blocks, None) for element in elements if element not in known}
    busy = [element for element, kernel in new.items() if not kernel.is_empty] if compiler.is_available() else []
    sources = {element: codegen.source(trace(element, name).function) for element in busy}
    for element, library in zip(sources, compiler.libraries(list(sources.values()))):
        new[element] = Kernel(new[element].blocks, library)
    for element, kernel in new.items():
        if kernel.library is not None or kernel.is_empty:
            file = compiler.file_name(sources[element]) if element in sources else None
            compiler.keep_note(_note_name(element, name), json.dumps({"blocks": kernel.blocks, "library": file}))
    known.update(new)
    return [known[element] for element in elements]


@cache
def _known(settings: tuple[str | None, ...], name: str) -> dict[Element, Kernel]:
    return {}


def _recall(element: Element, name: str) -> Kernel | None:
    try:
        note = json.loads(compiler.read_note(_note_name(element, name)))
        kernel = Kernel(note["blocks"], note["library"] and compiler.cached(note["library"]))
        return kernel if kernel.library is not None or kernel.is_empty else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _note_name(element: Element, name: str) -> str:
    """From all that decides the kernel: the element, and the code that states and translates it."""
    content = repr((_spelt(element), name, _fingerprint(Path(__file__).parent), ca.__version__))
    return Path(compiler.file_name(content)).stem + ".json"


def _spelt(option: Any) -> Any:
    if not isinstance(option, Element):
        return tuple(map(_spelt, option)) if isinstance(option, tuple) else option
    physics = option.physics
    folder = Path(sys.modules[physics.__module__].__file__ or "").parent
    return physics.__module__, physics.__qualname__, _fingerprint(folder), option.dim, _spelt(option.options)


@cache
def _fingerprint(folder: Path) -> str:
    """Of the Python files in a folder, and in that of the elements, from which any physics may borrow."""
    files = [*sorted(folder.glob("*.py")), *sorted((Path(__file__).parent.parent / "elements").glob("*.py"))]
    return hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()
