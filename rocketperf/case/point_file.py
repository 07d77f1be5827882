"""Reading a table of wall points, as CAD tools and spreadsheets save it."""

import csv
import itertools
import re
from pathlib import Path

import numpy as np

from rocketperf.errors import GeometryError
from rocketperf.files import read_text
from rocketperf.numerics.jit import Floats

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eEdD][-+]?\d+)?")
_COMMENT = re.compile(r"//|!|%|#(?!(VALUE|REF|NUM|DIV/0|NULL)!|N/A|NAME\?)")  # but not a spreadsheet's error
_X_NAMES, _RADIUS_NAMES, _DIAMETER_NAMES = {"x", "z", "axial"}, {"r", "y", "radius", "radial"}, {"d", "dia", "diameter"}
_UNITS = {"m": "m", "cm": "cm", "mm": "mm", "in": "in", "inch": "in", "inches": "in", "ft": "ft"}


def read_points(path: Path, columns: tuple[int, int] | None) -> tuple[Floats, str | None]:
    """Return (x, r) rows, and the unit that the header names, if it does. `columns` count from 1."""
    lines = [(number, line.strip()) for number, line in enumerate(read_text(path).split("\n"), 1)]
    lines = [(number, line) for number, line in lines if line.strip(',;\t "') and not _COMMENT.match(line)]
    separator = _separator([line for _, line in lines])
    header: list[str] = []
    rows: list[list[float]] = []
    width = 0  # with any remarks
    for number, line in lines:
        cells = _cells(line, separator)
        if values := _numbers(cells):
            if rows and len(values) != len(rows[0]):
                raise GeometryError(
                    f"{path.name}, line {number}: {len(values)} values, where earlier lines have {len(rows[0])}."
                )
            rows.append(values)
            width = max(width, len(cells))
        elif rows or (header[1:] and (separator or " ") in line and any(map(_NUMBER.fullmatch, cells[:2]))):
            raise GeometryError(
                f"{path.name}, line {number}: {line[:50]!r} is not a row of numbers. Correct or remove it."
            )
        else:
            header = cells
    if not rows:
        raise GeometryError(f"{path.name} has no rows of numbers. Give one x and one radius on each line.")
    table = np.array(rows)
    words = [re.findall(r"[a-z]+", cell.lower()) for cell in header] if len(header) in (width, table.shape[1]) else []
    x, r = _choose_columns(path, table, words, columns)
    named = [next((_UNITS[word] for word in words[k][1:] if word in _UNITS), None) for k in (x, r)] if words else [None]
    if len(set(named) - {None}) > 1:
        raise GeometryError(f"{path.name} gives x in {named[0]} and the radius in {named[1]}. Use one unit for both.")
    is_diameter = bool(words and _DIAMETER_NAMES & set(words[r][:1]))
    return table[:, [x, r]] * [1.0, 0.5 if is_diameter else 1.0], named[0] or named[-1]


def _separator(lines: list[str]) -> str | None:
    """Return the separator that splits the most lines into numbers. None is any white space."""

    def numeric_lines(separator: str | None) -> int:
        return sum(bool(_numbers(_cells(line, separator))) for line in lines[:200])

    return max((";", "\t", "|", ",", None), key=numeric_lines)


def _numbers(cells: list[str]) -> list[float]:
    """Return a row's numbers, which remarks may follow. It is empty unless there are two or more."""
    leading = list(itertools.takewhile(_NUMBER.fullmatch, cells))
    if len(leading) < 2 or any(map(_NUMBER.match, cells[len(leading) : len(leading) + 1])):
        return []
    return [float(cell.lower().replace(",", ".").replace("d", "e")) for cell in leading]


def _cells(line: str, separator: str | None) -> list[str]:
    if separator is None:
        return re.sub(r"\s+(?=[(\[])", "", line).split()
    cells = [cell.strip() for cell in next(csv.reader([line[:10_000]], delimiter=separator, skipinitialspace=True))]
    return [cell for cell in cells if cell]


def _choose_columns(
    path: Path, table: Floats, words: list[list[str]], columns: tuple[int, int] | None
) -> tuple[int, int]:
    if columns:
        if max(columns) > table.shape[1]:
            raise GeometryError(f"{path.name} has {table.shape[1]} columns, so `columns` cannot be {list(columns)}.")
        return columns[0] - 1, columns[1] - 1
    varying = [k for k in range(table.shape[1]) if np.ptp(table[:, k]) > 0.0]
    if words:
        x, r = (
            [k for k in varying if names & set(words[k][:1])] for names in (_X_NAMES, _RADIUS_NAMES | _DIAMETER_NAMES)
        )
        if len(x) == len(r) == 1:
            return x[0], r[0]
    if len(varying) != 2:
        raise GeometryError(
            f"{path.name} has {len(varying)} columns that vary. Say which are x and the radius with `columns`, as "
            "in [1, 2]."
        )
    return varying[0], varying[1]
