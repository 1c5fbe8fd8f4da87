"""A table of numbers under a header, from CSV as spreadsheets, loggers and people write it."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...errors import ModelError
from ...numerics.linalg import Array

MOST_CELLS = 20_000_000
MOST_COLUMNS = 10_000
_HEAD = 300  # the rows in which the header and the separator are sought
_PLAIN = str.maketrans({"\u2212": "-", "\u2013": "-", "\xa0": " ", "\u202f": " ", "\u2009": " ", "\u2019": "'"})
# A number with a decimal point, and one with a decimal comma. Each may group its thousands.
_FORMS = {
    mark: rf"[+-]?+(?:(?:[1-9]\d{{0,2}}(?:[{group} ']\d{{3}})++|\d++)(?:[{mark}]\d*+)?|[{mark}]\d++)"
    r"(?:[eEdD][+-]?\d++)?"
    for mark, group in (".,", ",.")
}
_NUMBER = {mark: re.compile(form, re.ASCII) for mark, form in _FORMS.items()}
_COLUMN = {mark: re.compile(rf"(?:{form}\n)*+", re.ASCII) for mark, form in _FORMS.items()}
# Apart by spaces, a unit in brackets stays with its name.
_WORD = re.compile(r"""(?:"([^"]*)"|(\S+(?: [\[(][^\])]*[\])])?))""")

Row = tuple[int, list[str]]  # the line's number and its cells


@dataclass(frozen=True)
class Sheet:
    where: str
    separator: str
    header: list[str]
    units: list[str]  # the row under the header, or empty cells
    rows: list[Row]

    def cells(self, column: int) -> list[str]:
        return [row[column] if column < len(row) else "" for _, row in self.rows]

    def numbers(self, columns: list[int], decimal: str | None) -> list[Array]:
        texts = ["\n".join(self.cells(column)).translate(_PLAIN) + "\n" for column in columns]
        marks = [decimal] if decimal else [".", ","]
        fitting = [mark for mark in marks if all(_COLUMN[mark].fullmatch(text) for text in texts)]
        if not fitting or any(text.count("\n") != len(self.rows) for text in texts):
            raise self._misfit(columns, marks)
        if len(fitting) == 2 and any("," in text or ("." in text and self.separator in ";\t|") for text in texts):
            line, name, cell = next(found for found in self._each(columns) if {".", ","} & set(found[2]))
            raise ModelError(
                f"{self.where}, line {line}: {cell!r} in column {name!r} may have decimals or thousands, and no "
                "number in the file tells which. Give decimal=',' or decimal='.'."
            )
        mark, group = (".", ",") if fitting[0] == "." else (",", ".")
        plain = str.maketrans({mark: ".", group: None, " ": None, "'": None, "d": "e", "D": "e"})
        values = [np.array(text.translate(plain).split(), dtype=float) for text in texts]
        for column, numbers in zip(columns, values):
            if (beyond := np.flatnonzero(abs(numbers) > 1e100)).size:
                raise ModelError(
                    f"{self.where}, line {self.rows[beyond[0]][0]}: column {self.header[column]!r} holds "
                    f"{numbers[beyond[0]]:g}, which is no measurement. Correct it, or remove the row."
                )
        return values

    def _each(self, columns: list[int]) -> Iterator[tuple[int, str, str]]:
        for line, row in self.rows:
            for column in columns:
                yield line, self.header[column], row[column] if column < len(row) else ""

    def _misfit(self, columns: list[int], marks: list[str]) -> ModelError:
        witness: dict[str, str] = {}
        for line, name, cell in self._each(columns):
            at, fits = f"{self.where}, line {line}", [m for m in marks if _NUMBER[m].fullmatch(cell.translate(_PLAIN))]
            if not fits:
                found, fix = f"holds {cell!r:.60}", "Give a number, remove the row, or choose others with columns=."
                if not cell:
                    found = "is empty"
                elif is_number(cell):
                    fix = f"That is no number with decimal={marks[0]!r}."
                elif re.search(r"\d:\d\d|\d[-/.]\d+[-/.]\d", cell):
                    fix = "Give the time as a number, such as seconds from the start, and not by the clock or date."
                return ModelError(f"{at}: column {name!r} {found}. {fix}")
            if len(fits) == 1:
                witness.setdefault(fits[0], f"{cell!r} in line {line}")
            if len(witness) == 2:
                break
        return ModelError(
            f"{self.where}: it mixes decimal points, as in {witness.get('.')}, with decimal commas, as in "
            f"{witness.get(',')}. Use one of them."
        )


def is_number(cell: str) -> bool:
    return any(form.fullmatch(cell.translate(_PLAIN)) for form in _NUMBER.values())


def read_sheet(where: str, text: str, is_time: Callable[[str], bool], is_unit: Callable[[str], bool]) -> Sheet:
    """The header is the first row that names a time and stands over numbers; else the row over the first numbers."""
    lines = text.split("\n")
    separator = _separator(where, lines)
    if max(len(lines), text.count(separator) * (separator != " ")) > MOST_CELLS:
        raise ModelError(f"{where}: it has more than {MOST_CELLS} cells, which is the limit. Thin it out, or cut it.")
    rows = list(_rows(where, lines, separator))
    counts = [0 if _is_comment(cells) else sum(map(is_number, cells[:100])) for _, cells in rows[:_HEAD]]
    starts = [i for i, count in enumerate(counts) if count >= 2]
    if not starts:
        raise ModelError(f"{where}: it has no row of numbers. Give a header, and then a time and values in each row.")

    def is_units(cells: list[str]) -> bool:
        return all(not cell or is_unit(cell) or cell[0] in "[(" or cell.lower() in ("unit", "units") for cell in cells)

    words = [i for i, count in enumerate(counts) if count == 0]
    timed = [i for i in words if any(map(is_time, _uncommented(rows[i][1])))]
    head = None
    for start in starts:
        # Remarks may stand between the header and the numbers.
        above = start - 1
        while above > 0 and above not in timed and _is_comment(rows[above][1]):
            above -= 1
        under = above > 0 and above - 1 in words and is_units(_uncommented(rows[above][1]))
        if above - under in timed or (head is None and above - under in words):
            head = above - under, under, start
            if above - under in timed:
                break
    if head is None or (head[0] not in timed and timed and timed[0] < head[0]):
        if not timed:
            raise ModelError(
                f"{where}, line {rows[starts[0]][0]}: the numbers have no header. Add a row above them that names "
                "the columns, as in: time [s], q1 [deg]"
            )
        head = timed[-1], False, timed[-1] + 1
    at, under, start = head
    header = _uncommented(rows[at][1])
    units = _uncommented(rows[at + 1][1]) if under else []
    data = [row for row in rows[start:] if not _is_comment(row[1])]
    if len(header) > MOST_COLUMNS:
        raise ModelError(f"{where}: it has {len(header)} columns, and the limit is {MOST_COLUMNS}. Put time in rows.")
    for line, cells in data:
        if len(cells) > len(header):
            raise ModelError(
                f"{where}, line {line}: it has {len(cells)} cells, but the header in line {rows[at][0]} has "
                f"{len(header)}. Name each column; with decimal commas, keep the cells apart by semicolons."
            )
    return Sheet(where, separator, header, (units + [""] * len(header))[: len(header)], data)


def _separator(where: str, lines: list[str]) -> str:
    head = list(islice((line[:10_000] for line in lines if line.strip()), _HEAD))
    if head and (stated := re.fullmatch(r'"?sep=(.)"?[,; ]*', head[0], re.IGNORECASE)):
        return stated[1]

    def score(separator: str) -> tuple[int, float]:
        """The rows that hold numbers, and how little else they hold."""
        rows = [[is_number(cell) for cell in cells if cell] for _, cells in _rows(where, head, separator, False)]
        numeric = [row for row in rows if sum(row) >= 2]
        return len(numeric), sum(map(sum, numeric)) / max(1, sum(map(len, numeric)))

    # A comma or a space may lie within a number; the others never do.
    scores = {separator: score(separator) for separator in "\t;|, "}
    most = max(count for count, _ in scores.values())
    likely = [separator for separator, (count, _) in scores.items() if count >= 0.6 * most]
    return max(likely, key=lambda separator: (separator not in ", ", scores[separator][1]))


def _rows(where: str, lines: list[str], separator: str, strict: bool = True) -> Iterator[Row]:
    """The rows that hold anything, without the empty cells at their ends."""
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    spaced = ([a or b for a, b in _WORD.findall(re.sub(r"^\s*([#%])\s+", r"\1", line))] for line in lines)
    last = 0
    try:
        for number, cells in enumerate(spaced if separator == " " else reader, 1):
            row = [cell.strip() for cell in cells]
            while row and not row[-1]:
                row.pop()
            if row:
                yield last + 1, row
            last = reader.line_num or number
    except csv.Error:
        if strict:
            raise ModelError(f"{where}, line {last + 1}: a cell does not end. Close its quotes.") from None


def _is_comment(cells: list[str]) -> bool:
    """A spreadsheet's #N/A is a missing number, not a remark."""
    return cells[0].startswith(("#", "%", "//")) and not re.fullmatch(r"#([A-Z/0]+[!?]|N/?[AV]|#{2,})", cells[0])


def _uncommented(cells: list[str]) -> list[str]:
    return [cells[0].lstrip("#% "), *cells[1:]]
