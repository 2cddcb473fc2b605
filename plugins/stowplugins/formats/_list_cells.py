"""What single cells of a list mean. Each raises ValueError, with the remedy, for one that it cannot use."""

from __future__ import annotations

import json
import re

from stowcore import BreakBulk, Position
from stowplugins.formats import _trade as trade

_WHOLE = {f"{number:0{width}d}": number for number in range(200) for width in (1, 2, 3)}
_STATUS = dict.fromkeys(("", "full", "f", "fcl", "lcl", "laden", "loaded", "fl", "5"), "full") | dict.fromkeys(
    ("empty", "e", "mt", "mty", "emp", "4"), "empty"
)


def name(text: str, placeholder: str) -> tuple[str, str]:
    number, stand_in = trade.number_and_placeholder(text)
    return ("" if text == placeholder else number), placeholder or stand_in


def status(text: str) -> str:
    if text.lower() not in _STATUS:
        raise ValueError(f"status {text!r} is not known; write full or empty")
    return _STATUS[text.lower()]


def overhang(centimetres: float | None) -> float:
    if centimetres is not None and (centimetres < 0 or centimetres > 5000):
        raise ValueError(f"an overhang of {centimetres:g} cm is impossible; correct it")
    return round(centimetres or 0.0, 6)


def bay_row_tier(texts: tuple[str, ...]) -> Position | None:
    if not any(texts):
        return None
    bay, row, tier = map(_WHOLE.get, texts)
    if bay is not None and row is not None and tier is not None:
        return Position(bay, row, tier)
    parts = [re.fullmatch(r"'?(\d{1,3})([.,]0+)?", text, re.A) for text in texts]
    if not all(parts):
        raise ValueError(f"bay, row and tier are {', '.join(map(repr, texts))}; give three whole numbers, or none")
    return Position(*(int(part[1]) for part in parts if part))


def stow(texts: tuple[str, str]) -> str:
    asked, handling = texts
    if not (asked or handling):
        return ""
    requests = trade.stow_requests(asked or handling)
    if len(requests) > 1 or (asked and not requests):
        raise ValueError(f"stow {asked or handling!r} is not one of deck and under; write one, or leave it blank")
    return requests.pop() if requests else ""


def _cell(bay: int, row: int, tier: int) -> Position:
    return trade.position(f"{bay}-{row}-{tier}")


def pieces(text: str) -> tuple[BreakBulk, ...]:
    try:
        pieces = []
        for piece in json.loads(text or "[]"):
            cells, clear = (tuple(_cell(*cell) for cell in piece[key]) for key in ("cells", "clear_cells"))
            extra = {key: str(value) for key, value in piece["extra"].items()}
            if not (share_kg := float(piece["share_kg"])) > 0:
                raise ValueError
            pieces.append(BreakBulk(str(piece["reference"]), share_kg, cells, clear, extra))
        return tuple(pieces)
    except (ValueError, TypeError, AttributeError, KeyError, OverflowError, RecursionError):
        raise ValueError(
            f"break_bulk {text[:60]!r} is not as it was written; restore it, or convert the message again"
        ) from None
