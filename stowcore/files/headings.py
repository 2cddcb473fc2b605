"""What a table's headings mean, however they are spelt."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple

from stowcore.files.numerals import UNITS
from stowcore.files.sheets import Sheet

Names = Mapping[str, str]
"""For each key, the headings that mean it besides its own, best first: in small letters, run together."""

_ROWS_SEARCHED = 200


class Column(NamedTuple):
    place: int
    heading: str
    key: str = ""
    unit: str = ""
    rank: int = 0


def words_of(heading: str) -> list[str]:
    plain = re.sub("[\u0300-\u036f°º]", "", unicodedata.normalize("NFKD", heading[:100].replace("º", "")))
    return re.findall(r"[^\W_]+", plain.casefold().replace("#", " no "))


class Vocabulary:
    def __init__(self, names: Names) -> None:
        self._meanings = {
            spelling: (key, rank)
            for key, others in names.items()
            for rank, spelling in enumerate([key.replace("_", ""), *others.split()])
        }

    def column(self, place: int, heading: str) -> Column:
        words = words_of(heading)
        if len(words) > 1 and words[-1] in UNITS:
            name = "".join(words[: -2 if words[-2] in ("in", "deg") else -1])
        else:
            name = "".join(words)
        # The unit may also be run into the name, as in WeightKg.
        whole = "".join(words)
        readings = [(whole, ""), (name, UNITS.get(words[-1], "") if words else "")]
        readings += [(whole.removesuffix(unit), UNITS[unit]) for unit in ("kg", "kgs", "cm", "c", "t", "lb", "lbs")]
        for spelling, unit in readings:
            if spelling in self._meanings:
                key, rank = self._meanings[spelling]
                return Column(place, heading, key, unit, rank)
        return Column(place, heading)

    def best_row(self, sheet: Sheet) -> tuple[int, int]:
        """How many headings the best of the first rows has, and which row it is."""
        best = (0, 0)
        for index, (_, cells) in enumerate(sheet.rows[:_ROWS_SEARCHED]):
            count = len({self.column(0, cell).key for cell in cells if cell and not cell[0].isdigit()} - {""})
            if count >= 4:  # a later list's longer headings must not hide the rows of this one
                return count, index
            if count > best[0]:
                best = (count, index)
        return best
