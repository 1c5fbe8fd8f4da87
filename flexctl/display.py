"""Tables for a terminal, a notebook and the report. Whatever a cell holds stays text."""

from __future__ import annotations

import numbers
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any


def printable(text: str) -> str:
    """Control characters spelt out, so that a name can neither steer a terminal nor break a line."""
    if text.isprintable():
        return text
    hidden = ("Cc", "Cf", "Cs", "Zl", "Zp")
    return "".join(ascii(c)[1:-1] if unicodedata.category(c) in hidden else c for c in text)


def cell(value: Any, digits: int = 6) -> str:
    """Nothing for None, numbers rounded, sequences in parentheses."""
    if value is None or isinstance(value, str | bool | numbers.Integral):
        return "" if value is None else printable(str(value))
    if isinstance(value, numbers.Real):
        return f"{float(value) + 0.0:.{digits}g}"
    if isinstance(value, Iterable):
        return "(" + ", ".join(cell(item, digits) for item in value) + ")"
    return printable(str(value))


@dataclass(frozen=True)
class Table:
    """Columns that hold a number are set to the right. A table of labelled facts needs no header."""

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Any]]
    note: str = ""
    digits: int = 6

    def __str__(self) -> str:
        lines = [list(map(printable, self.header))] * bool(self.header) + self._cells
        widths = [max(map(_width, column)) for column in zip(*lines)]

        def padded(text: str, width: int, right: bool) -> str:
            space = " " * (width - _width(text))
            return space + text if right else text + space

        body = ["  " + "   ".join(map(padded, line, widths, self._numeric)).rstrip() for line in lines]
        return "\n".join(filter(None, [printable(self.title), *body, self.note and f"  {printable(self.note)}"]))

    def html(self) -> str:
        def line(tag: str, texts: Iterable[str]) -> str:
            sides = ("right" if right else "left" for right in self._numeric)
            cells = (f'<{tag} style="text-align:{side}">{_markup(text)}</{tag}>' for text, side in zip(texts, sides))
            return f"<tr>{''.join(cells)}</tr>"

        head = f"<thead>{line('th', self.header)}</thead>" if self.header else ""
        body = "".join(line("td", row) for row in self._cells)
        title, note = (f"<p>{_markup(text)}</p>" if text else "" for text in (self.title, self.note))
        # The classes keep a notebook from reading mathematics between two dollar signs.
        return (
            f'<div class="tex2jax_ignore mathjax_ignore">{title}<table>{head}<tbody>{body}</tbody></table>{note}</div>'
        )

    @property
    def _cells(self) -> list[list[str]]:
        return [[cell(value, self.digits) for value in row] for row in self.rows]

    @property
    def _numeric(self) -> list[bool]:
        columns = zip(*self.rows) if self.rows else [()] * len(self.header)
        return [bool(self.header) and any(isinstance(v, numbers.Real) for v in column) for column in columns]


class Tabular:
    """Prints as its `_tables`, in a terminal and in a notebook. List it before the other bases."""

    def _tables(self) -> list[Table]:
        raise NotImplementedError

    def __str__(self) -> str:
        return "\n\n".join(map(str, self._tables()))

    def _repr_html_(self) -> str:
        return "".join(table.html() for table in self._tables())

    def _repr_markdown_(self) -> None:
        """python-control's own would pass names through Markdown."""

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(str(self))


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text)


def _markup(text: str) -> str:
    return escape(printable(text))
