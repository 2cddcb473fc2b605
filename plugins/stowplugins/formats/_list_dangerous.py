"""The dangerous-goods entries of a list. Whatever hints at one makes one: none is dropped for being unclear."""

from __future__ import annotations

import json
import re
from itertools import zip_longest

import attrs

from stowcore import Column, DangerousGoods, Table
from stowplugins.formats import _trade as trade

_YES = frozenset(("y", "yes", "x", "true", "dg", "haz", "imo", "lq", "eq"))
_NO = frozenset(("", "n", "no", "false", "0", "non-dg", "non dg", "non-haz", "non haz"))
_DETAILS = ("subsidiary", "packing_group", "flashpoint", "limited_quantity", "dg_details")
# Between entries, but not inside brackets, nor the comma of a division such as 2,1.
_BETWEEN = re.compile(r"\s*(?:[;/|&+\n]|(?<![12456]),|,(?![1-6](?![.\d])))\s*(?![^()]*\))")
_SOUNDS_DANGEROUS = re.compile(r"imdg|hazard|danger|\b(dg|imo|un)\b", re.I)


def dangerous_goods(table: Table, used: set[Column], doubts: trade.Doubts) -> list[tuple[DangerousGoods, ...]]:
    """For each row, its entries. The columns that are read are added to `used`."""
    classes, numbers, loose = (
        [c for c in table.columns if c.key == key] for key in ("imdg_class", "un_number", "dangerous")
    )
    classes = classes or loose
    details = [table.column(key) for key in _DETAILS]
    used.update(classes, numbers, filter(None, details))
    in_fahrenheit = any(column and column.unit == "f" for column in details)
    columns = [table.texts(column) for column in (*classes, *numbers, *details)]
    hints = [
        c
        for c in table.columns
        if c not in used and (c in loose or _SOUNDS_DANGEROUS.search(c.heading.replace("_", " ")))
    ]
    entries = []
    for (line, cells), texts in zip(table.rows, zip(*columns, strict=True), strict=True):
        found: tuple[DangerousGoods, ...] = ()
        if any(texts):
            try:
                found = _entries(texts[: len(classes)], texts[len(classes) : -5], texts[-5:], in_fahrenheit)
            except ValueError as error:
                table.refuse(line, str(error))
        for column in () if found else hints:
            if (text := cells[column.place].lower()) in _YES and column in loose:
                found = (DangerousGoods(""),)
            elif text.strip("-") not in _NO:
                doubt = (
                    f"is under {column.heading!r}, which is not read as dangerous goods; if it is, head it imdg_class"
                )
                doubts.add(table.place(line), repr(cells[column.place]), doubt)
        entries.append(found)
    return entries


def _split(text: str) -> list[str]:
    return (
        []
        if text.lower() in _NO
        else [part.strip() for part in _BETWEEN.split(text[:5000])] + [text[5000:]] * (len(text) > 5000)
    )


def _entries(
    classes: tuple[str, ...], numbers: tuple[str, ...], details: tuple[str, ...], in_fahrenheit: bool
) -> tuple[DangerousGoods, ...]:
    is_flagged = any(text.lower() in _YES for text in classes)
    labels = [label for text in classes if text.lower() not in _YES for label in _split(text)]
    labels = [part for label in labels for part in (label.split() if re.fullmatch(r"[\d. ]+", label) else [label])]
    numbers = tuple(re.sub(r"^(\d)[,.\s'](\d{3})$", r"\1\2", text) for text in numbers)  # shown as thousands
    un_numbers = [
        part for text in numbers if text.lower() not in _NO for part in re.split(r"[;/|&+,\n]|(?<=\d{4}) +(?=\w)", text)
    ]
    if len(labels) == 1:
        labels *= len(un_numbers) or 1
    if not labels and not un_numbers and (is_flagged or details[0] or details[4]):
        labels = [""]
    pairs = list(zip_longest(labels, un_numbers, fillvalue=""))
    risks, groups, flashpoints, limited = (
        [*map(str.strip, text.split(";")), *[""] * len(pairs)] for text in details[:4]
    )
    if len(pairs) == 1:
        risks[0] = details[0]
    extras = [*_details(details[4]), *[{}] * len(pairs)]
    entries = []
    for index, (label, number) in enumerate(pairs):
        main, *others = [part for part in re.split(r"[()]", label) if part.strip()] or [""]
        if label.startswith("("):
            main, others = "", [main, *others]
        subsidiary = [trade.imdg_class(part) for text in (*others, risks[index]) for part in _split(text) if part]
        goods = DangerousGoods(
            trade.imdg_class(main),
            trade.un_number(number),
            tuple(subsidiary),
            limited[index].lower() in _YES,
            trade.packing_group(groups[index]),
            extra=extras[index],
        )
        entries.append(_with_flashpoint(goods, flashpoints[index], in_fahrenheit))
    return tuple(entries)


def _with_flashpoint(goods: DangerousGoods, text: str, in_fahrenheit: bool) -> DangerousGoods:
    if found := re.fullmatch(r"([+-]?\d{1,4}(?:[.,]\d+)?)\s*°?([CF]?)", text.upper(), re.A):
        degrees = trade.celsius(float(found[1].replace(",", ".")), found[2] == "F" or (in_fahrenheit and not found[2]))
        return attrs.evolve(goods, flashpoint_c=degrees)
    return attrs.evolve(goods, extra={**goods.extra, "flashpoint": text}) if text else goods


def _details(text: str) -> list[dict[str, str]]:
    try:
        return [{key: str(value) for key, value in each.items()} for each in json.loads(text or "[]")]
    except (ValueError, TypeError, AttributeError, RecursionError):
        raise ValueError(f"dg_details {text[:60]!r} is not as it was written; restore it, or clear the cell") from None
