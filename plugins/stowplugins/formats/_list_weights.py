"""The weights of a list, in kilograms whatever the list's unit."""

from __future__ import annotations

import re

from stowcore import Column, InputError, Table
from stowplugins.formats._trade import HEAVIEST_FLAT_KG, KG_PER_LB, LIGHTEST_KG

_KILOGRAMS = {"kg": 1.0, "t": 1000.0, "lb": KG_PER_LB}
_SETTLE = "put the unit in the heading, or give --option weight_unit=kg, t or lb"


def weights_kg(table: Table, vgm: Column | None, gross: Column | None) -> tuple[list[float | None], list[bool]]:
    """Each row's weight, and whether it is a verified gross mass, which is preferred wherever there is one."""
    if vgm and gross and not any(re.search(r"\d", text) for text in table.texts(vgm)):
        # A VGM column of Y and N only says which of the weights are verified.
        return _in_kg(table, gross), [text.lower() in ("y", "yes", "true") for text in table.texts(vgm)]
    verified, declared = _in_kg(table, vgm), _in_kg(table, gross)
    weights = [first or (first if second is None else second) for first, second in zip(verified, declared, strict=True)]
    return weights, list(map(bool, verified))


def _in_kg(table: Table, column: Column | None) -> list[float | None]:
    unit = column.unit or _unstated_unit(table, column) if column else "kg"
    values = table.numbers(column, {"": _KILOGRAMS.get(unit, 1.0), **_KILOGRAMS}, usual=(LIGHTEST_KG, HEAVIEST_FLAT_KG))
    return [value and round(value, 3) for value in values]


def _unstated_unit(table: Table, column: Column) -> str:
    source = table.source
    if unit := source.options.get("weight_unit", "").lower():
        if unit not in _KILOGRAMS:
            raise InputError(f"option weight_unit={unit}: write kg, t or lb")
        return unit
    bare = [
        (line, text) for (line, _), text in zip(table.rows, table.texts(column), strict=True) if text[-1:].isdigit()
    ]
    if not bare:
        return "kg"
    small = sum(bool(re.fullmatch(r"\d{1,3}([.,](\d{1,2}|\d{4,}))?", text)) for _, text in bare)
    either = [(line, text) for line, text in bare if re.fullmatch(r"\d{1,3}[.,]\d{3}", text)]
    large = len(bare) - small - len(either)
    if either and not small and not large:
        line, text = either[0]
        is_thousands = "," in text and table.sheet.delimiter != ";"
        if not (is_thousands or column.key == "vgm"):
            raise InputError(f"{table.place(line)}: {column.heading} {text!r} may be tonnes or kilograms; {_SETTLE}")
    unit = "t" if small > large else "kg"
    source.warnings.append(f"{source.name}: {column.heading!r} names no unit, and is read as {unit}; {_SETTLE}")
    return unit
