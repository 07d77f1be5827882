"""Reading a table of wall points, as CAD tools and spreadsheets save it."""

import csv
import re
from pathlib import Path

import numpy as np

from rocketperf.errors import GeometryError
from rocketperf.files import read_text
from rocketperf.numerics.jit import Floats

_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eEdD][-+]?\d+)?")
_X_NAMES, _RADIUS_NAMES, _DIAMETER_NAMES = {"x", "z", "axial"}, {"r", "y", "radius", "radial"}, {"d", "dia", "diameter"}
_UNITS = {"m": "m", "cm": "cm", "mm": "mm", "in": "in", "inch": "in", "inches": "in", "ft": "ft"}


def read_points(path: Path, columns: tuple[int, int] | None) -> tuple[Floats, str | None]:
    """Return (x, r) rows, and the unit that the header names, if it does. `columns` count from 1."""
    lines = [(number, line.strip()) for number, line in enumerate(read_text(path).split("\n"), 1)]
    lines = [
        (number, line) for number, line in lines if line.strip(',;\t "') and not line.startswith(("#", "//", "!", "%"))
    ]
    separator = _separator([line for _, line in lines])
    header: list[str] = []
    rows: list[list[float]] = []
    for number, line in lines:
        cells = _cells(line, separator)
        if all(_NUMBER.fullmatch(cell) for cell in cells) and len(cells) > 1:
            if rows and len(cells) != len(rows[0]):
                raise GeometryError(
                    f"{path.name}, line {number}: {len(cells)} values, where earlier lines have {len(rows[0])}."
                )
            rows.append([float(cell.lower().replace(",", ".").replace("d", "e")) for cell in cells])
        elif rows or (len(cells) > 1 and any(_NUMBER.fullmatch(cell) for cell in cells[:2]) and header[1:]):
            raise GeometryError(
                f"{path.name}, line {number}: {line[:50]!r} is not a row of numbers. Correct or remove it."
            )
        else:
            header = cells
    if not rows:
        raise GeometryError(f"{path.name} has no rows of numbers. Give one x and one radius on each line.")
    table = np.array(rows)
    words = [re.findall(r"[a-z]+", cell.lower()) for cell in header] if len(header) == table.shape[1] else []
    x, r = _choose_columns(path, table, words, columns)
    named = [next((_UNITS[word] for word in words[k][1:] if word in _UNITS), None) for k in (x, r)] if words else [None]
    if len(set(named) - {None}) > 1:
        raise GeometryError(f"{path.name} gives x in {named[0]} and the radius in {named[1]}. Use one unit for both.")
    is_diameter = bool(words and _DIAMETER_NAMES & set(words[r][:1]))
    return table[:, [x, r]] * [1.0, 0.5 if is_diameter else 1.0], named[0] or named[-1]


def _separator(lines: list[str]) -> str | None:
    """Return the separator that splits the most lines into numbers. None is any white space."""

    def numeric_lines(separator: str | None) -> int:
        split = (_cells(line, separator) for line in lines[:200])
        return sum(len(cells) > 1 and all(map(_NUMBER.fullmatch, cells)) for cells in split)

    return max((";", "\t", "|", ",", None), key=numeric_lines)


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
