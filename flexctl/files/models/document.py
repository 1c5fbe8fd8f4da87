"""TOML as a document that knows where its tables stand, read within limits."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...errors import ModelError
from ..text import Text

MOST_DEPTH = 32
_KEY = r"""(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')"""
# The parser's time grows with the square of a dotted key's length.
_LONG_KEY = re.compile(rf"(?:^|[\[{{,])[ \t]*+(?:{_KEY}[ \t]*+\.[ \t]*+){{{MOST_DEPTH}}}", re.MULTILINE)
_HEADER = re.compile(r"[ \t]*(\[\[?[^\[\]=,#]+\]\]?)[ \t]*(#.*)?")


class Document(dict[str, Any]):
    """A file's tables. Other files that it names are found from `folder`."""

    def __init__(self, tables: dict[str, Any], path: Path, text: Text) -> None:
        super().__init__(tables)
        self.folder, self.text = path.parent, text
        self._lines: dict[str, list[int]] = {}
        for number, line in enumerate(text.split("\n"), 1):
            if header := _HEADER.fullmatch(line):
                self._lines.setdefault(re.sub(r"""[\s"']""", "", header[1]), []).append(number)

    def place(self, where: str, header: str, number: int | None = None) -> str:
        """How errors call a table, or the `number`th of an array of tables."""
        lines, index = self._lines.get(header.replace(" ", ""), []), (number or 1) - 1
        line = f", line {lines[index]}" if index < len(lines) else ""
        return f"{where}{line}, {header}" + (f" {number}" if number else "")


def parse_toml(where: str, path: Path, text: Text) -> Document:
    too_deep = ModelError(f"{where}: it nests more than {MOST_DEPTH} deep, which is the limit. Flatten it.")
    if _LONG_KEY.search(text):
        raise too_deep
    try:
        tables = tomllib.loads(text)
        text.vouch_for(where, list(_words(tables, MOST_DEPTH)))
    except RecursionError:
        raise too_deep from None
    except ValueError as error:
        raise ModelError(f"{where}: this is not valid TOML: {error}.{_hint(text, str(error))}") from None
    return Document(tables, path, text)


def _words(value: Any, depth: int) -> Iterator[str]:
    """Every key and text."""
    if depth < 0:
        raise RecursionError
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict | list):
        for item in [*value, *value.values()] if isinstance(value, dict) else value:
            if isinstance(item, int) and abs(item) > 1e300:
                raise ValueError("a whole number is too large")
            if not isinstance(item, int | float):
                yield from _words(item, depth - 1)


def _hint(text: str, message: str) -> str:
    """Names what word processors and local habits put into a line."""
    number = re.search(r"at line (\d+)", message)
    line = text.split("\n")[int(number[1]) - 1 if number else -1].partition("#")[0]
    hints = {
        "[\u2018\u2019\u201c\u201d\u201e]": "Use straight quotes.",
        "[\xa0\u202f\u200b]": "It holds a no-break or invisible space. Type a plain one.",
        "[\u2212\u2013]": "Use a plain hyphen as the minus sign.",
        r"=\s*-?\d+,\d": "Use a decimal point, not a comma.",
        r"(?<![\w.])\.\d|\d\.(?!\w)": "A decimal point needs a digit on each side.",
        r"\b(True|False|TRUE|FALSE)\b": "Write true and false in small letters.",
        r'"[^"]*\\': "In a path, use / or single quotes.",
    }
    return next((f" {hint}" for sign, hint in hints.items() if re.search(sign, line)), "")
