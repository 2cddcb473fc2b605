"""ISO 6346 size and type codes, present and old."""

from __future__ import annotations

from functools import lru_cache

import attrs

STANDARD_HEIGHT_M = 2.591
HIGH_CUBE_HEIGHT_M = 2.896
WIDTH_M = 2.438

_LENGTH_FT = {"1": 10, "2": 20, "3": 30, "4": 40, "L": 45, "5": 45, "9": 45, "M": 48, "P": 53}
_LENGTH_M = {10: 2.991, 20: 6.058, 30: 9.125, 40: 12.192, 45: 13.716, 48: 14.630, 53: 16.154}


def _by_character(groups: dict[str, float]) -> dict[str, float]:
    return {character: height for characters, height in groups.items() for character in characters}


# "Over 9'6"" has no figure of its own, so it is taken as 10'6".
_HEIGHT_M = _by_character({"0": 2.438, "2CL": 2.591, "4DM": 2.743, "5EN": 2.896, "6FP": 3.2, "8": 1.295, "9": 1.219})
_OLD_HEIGHT_M = _by_character({"01": 2.438, "23": 2.591, "45": 2.896, "6789": 1.295})
_KINDS = {
    "G": "general",
    "V": "ventilated",
    "B": "bulk",
    "S": "named",
    "R": "reefer",
    "H": "thermal",
    "U": "open-top",
    "P": "flat",
    "T": "tank",
    "K": "tank",
    "N": "bulk",
    "W": "general",
}
_OLD_KINDS = dict(zip("0123456789", "GGHRRUPTBS", strict=True))


@attrs.frozen
class SizeType:
    length_ft: int
    length_m: float
    height_m: float
    kind: str


@lru_cache(maxsize=4096)
def size_type(code: str) -> SizeType:
    """Decode a four-character code such as 45G1, 22GP or 4310; raise ValueError for any other."""
    try:
        length, height, kind, detail = list(code)
        if not (detail.isascii() and detail.isalnum()):
            raise ValueError
        length_ft = _LENGTH_FT[length]
        if kind.isdigit():
            return SizeType(length_ft, _LENGTH_M[length_ft], _OLD_HEIGHT_M[height], _KINDS[_OLD_KINDS[kind]])
        return SizeType(length_ft, _LENGTH_M[length_ft], _HEIGHT_M[height], _KINDS[kind])
    except (KeyError, ValueError):
        raise ValueError(f"{code!r} is not an ISO 6346 size-type code, such as 22G1, 45R1 or 4310") from None
