"""Write mechanisms/nasa_glenn/ from the `data` folder of NASA's `cea` source distribution.

    python tools/convert_nasa_glenn.py cea-3.3.4/data

Each record is one line of JSON, which is also YAML: Cantera loads the file, and rocketperf reads it without a YAML
parser, which would take a second.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cantera as ct

OUTPUT = Path(__file__).parents[1] / "mechanisms" / "nasa_glenn"
HEADER = "# Converted from NASA CEA 3.3.4, {}, by tools/convert_nasa_glenn.py. See NOTICE.md.\n"
Record = dict[str, Any]


def number(field: str) -> float:
    return float(field.strip().replace("D", "E").replace("E ", "E+") or 0)


def usual_spelling(name: str) -> str:
    return name.replace("CL", "Cl").replace("AL", "Al")


def thermo_records(lines: Iterator[str]) -> Iterator[tuple[str, Record]]:
    """Yield the section and record of each neutral species. Layout: McBride, Zehe and Gordon, NASA TP-2002-211556."""
    products = True
    for line in lines:
        if line.startswith("END"):
            products = False
            continue
        head = next(lines)
        fields = [(head[at : at + 2].strip(), number(head[at + 2 : at + 8])) for at in range(10, 50, 8)]
        composition = {symbol.capitalize(): count for symbol, count in fields if symbol and count}
        record: Record = {"name": usual_spelling(line[:18].split()[0]), "composition": composition}
        ranges, data = [], []
        for _ in range(int(head[:2])):
            limits, first, second = next(lines), next(lines), next(lines)
            low, high = number(limits[:11]), number(limits[11:22])
            if low < high:  # Raising the lower limits to 300 K left a few intervals empty.
                ranges = [*(ranges or [low]), high]
                row = first[:80] + second[:32] + second[48:80]
                data.append([number(row[at : at + 16]) for at in range(0, 144, 16)])
        assigned_at = None if int(head[:2]) else number(next(lines)[:11])
        if "E" in composition or line.startswith("Inert"):
            continue
        condensed = int(head[50:52]) > 0
        if data:
            thermo = {"model": "NASA9", "reference-pressure": 1e5, "temperature-ranges": ranges, "data": data}
        elif assigned_at:
            # ADN's enthalpy is listed for 630 g, not for its 124 g formula.
            formula_mass = sum(ct.Element(symbol).weight * count for symbol, count in composition.items())
            scale = formula_mass / number(head[52:65])
            enthalpy = 1e3 * number(head[65:80]) * (scale if abs(scale - 1) > 0.01 else 1)
            thermo = {"model": "constant-cp", "T0": assigned_at, "h0": round(enthalpy, 1)}
            if record["name"] == "n-Butanol":  # Listed twice under one name.
                record["name"] += "(L)" if condensed else "(g)"
        else:
            continue
        yield ("condensed" if condensed else "gas") if products else "reactants", {**record, "thermo": thermo}


def convert_thermo(source: Path) -> str:
    lines = [line for line in source.read_text(encoding="latin-1").splitlines() if line[:1] not in "!#"]
    sections: dict[str, dict[str, Record]] = {"gas": {}, "condensed": {}, "reactants": {}}
    for section, record in thermo_records(iter(lines[2:])):
        if earlier := sections[section].get(record["name"]):  # One phase, continued past a lambda transition.
            earlier["thermo"]["temperature-ranges"] += record["thermo"]["temperature-ranges"][1:]
            earlier["thermo"]["data"] += record["thermo"]["data"]
        else:
            sections[section][record["name"]] = record
    return HEADER.format("thermo.inp") + "".join(
        f"{section}:\n" + as_lines(list(records.values())) for section, records in sections.items()
    )


def convert_transport(source: Path) -> str:
    """Each row is T low, T high, A, B, C, D of ln y = A ln T + B/T + C/T² + D, in μP and μW/(cm K)."""
    records: list[Record] = []
    for line in source.read_text(encoding="latin-1").splitlines()[1:]:
        if line.startswith(" "):
            row = [number(line[2:9]), number(line[9:20]), *(number(line[at : at + 15]) for at in range(20, 80, 15))]
            records[-1].setdefault("viscosity" if line[1] == "V" else "conductivity", []).append(row)
        elif not line.startswith("end"):
            records.append({"species": [usual_spelling(name) for name in line[:32].split()]})
    neutral = [record for record in records if not any(name[-1] in "+-" for name in record["species"])]
    return HEADER.format("trans.inp") + "transport:\n" + as_lines(neutral)


def as_lines(records: list[Record]) -> str:
    return "".join(f"- {json.dumps(record)}\n" for record in records)


if __name__ == "__main__":
    data_folder = Path(sys.argv[1])
    (OUTPUT / "thermo.yaml").write_text(convert_thermo(data_folder / "thermo.inp"), newline="\n")
    (OUTPUT / "transport.yaml").write_text(convert_transport(data_folder / "trans.inp"), newline="\n")
