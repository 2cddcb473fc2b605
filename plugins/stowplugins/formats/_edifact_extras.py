"""How what the model does not use travels between a message's segments and an `extra` table.

A common segment has a plain key, such as `booking`. Any other is kept whole under `edifact_` and its tag. A key that a
message has no place for travels as free text: FTX+ZZZ+++key=value.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping

import attrs

from stowplugins.formats._edifact import Segment, composed, split

_RAW = "edifact_"
_LINE = 70
_LINES = 5


@attrs.frozen
class Scope:
    """The header, a container or a dangerous-goods entry."""

    names: Mapping[tuple[str, str], str]
    """The key for each tag and qualifier."""
    modelled: Collection[str]
    """The segments, as TAG+QUALIFIER, that mean something here and so may never be written from `extra`."""

    def keep(self, segment: Segment, extra: dict[str, str]) -> None:
        tag, key, separator = segment.tag, self.names.get((segment.tag, segment.qualifier)), "; "
        if key:
            value = free_text(segment) if tag == "FTX" else segment.get(1, 1) if tag == "RFF" else segment.get(2)
        elif (tag, segment.qualifier) == ("FTX", "ZZZ") and free_text(segment).find("=") > 0:
            (key, value), separator = free_text(segment).split("=", 1), ""
        else:
            key, value, separator = _RAW + tag, str(segment) if len(segment.elements) > 1 else "", "'"
        if value:
            extra[key] = extra[key] + separator + value if key in extra else value

    def segments(self, extra: Mapping[str, str], tags: Collection[str]) -> dict[str, list[str]]:
        """By tag. `tags` are those that the message allows here."""
        written: dict[str, list[str]] = defaultdict(list)
        places = {key: place for place, key in self.names.items()}
        for key, value in extra.items():
            tag, qualifier = places.get(key, (key.removeprefix(_RAW), ""))
            if not value:
                continue
            if qualifier and tag == "FTX" and len(value) <= _LINE * _LINES:
                written[tag].append(free_text_segment(qualifier, value))
            elif qualifier and tag == "RFF" and len(value) <= 35:
                written[tag].append(composed(tag, (qualifier, value)))
            elif qualifier and tag == "LOC" and len(value) <= 25:
                written[tag].append(composed(tag, qualifier, value))
            elif key.startswith(_RAW) and tag in tags and (whole := self._harmless(tag, value)):
                written[tag] += whole
            else:
                written["FTX"] += _keyed_text(key, value)
        return written

    def _harmless(self, tag: str, text: str) -> list[str]:
        """Kept segments may have been edited in a list, and must not pass for a weight, a cell or a new group."""
        segments = split(text)
        texts = list(map(str, segments))
        is_harmless = all(each.tag == tag and f"{tag}+{each.qualifier}" not in self.modelled for each in segments)
        is_weight = tag == "MEA" and any(map(weight_kind, segments))
        return texts if is_harmless and not is_weight and "'".join(texts) == text else []


def weight_kind(segment: Segment) -> str:
    """For a MEA: "vgm", "gross", or nothing if it measures something else."""
    measured = segment.get(2).upper()
    if "VGM" in (segment.qualifier, measured):
        return "vgm"
    is_gross = measured in ("G", "AET", "WT") or (not measured and segment.qualifier in ("WT", "AAE"))
    return "gross" if is_gross else ""


def free_text(segment: Segment) -> str:
    """A full line runs on into the next; a short one ends a word."""
    return "".join(line if len(line) == _LINE else f"{line} " for line in segment.parts(4)).strip()


def free_text_segment(qualifier: str, text: str) -> str:
    return composed("FTX", qualifier, "", "", [text[start : start + _LINE] for start in range(0, len(text), _LINE)])


def _keyed_text(key: str, value: str) -> list[str]:
    key = key.replace("=", "-")[:100]
    room, texts = _LINE * _LINES - len(key) - 1, []
    while value:
        part = value[:room].rstrip() or value[:room]  # a space at a segment's end would be lost
        texts.append(free_text_segment("ZZZ", f"{key}={part}"))
        value = value[len(part) :]
    return texts


HEADER = Scope({}, ("LOC+147", "LOC+5", "LOC+61", "LOC+9", "DTM+137"))
UNIT = Scope(
    {
        ("FTX", "AAA"): "goods",
        ("FTX", "AAI"): "general_information",
        ("FTX", "CLR"): "container_remarks",
        ("FTX", "HAN"): "handling",
        ("LOC", "7"): "place_of_delivery",
        ("LOC", "13"): "transhipment_port",
        ("LOC", "76"): "original_pol",
        ("LOC", "83"): "final_destination",
        ("RFF", "BM"): "bill_of_lading",
        ("RFF", "BN"): "booking",
    },
    (
        *(f"LOC+{code}" for code in (147, 6, 9, 11, 12)),
        *(f"DIM+{code}" for code in (5, 6, 7, 8, 9, 13)),
        *("NAD+CA", "NAD+CF", "EQA+CN", "FTX+HAN", "RFF+AWN"),
    ),
)
GOODS = Scope({("FTX", "AAD"): "technical_name", ("FTX", "AAC"): "remarks"}, ("FTX+HAN", "FTX+AAA"))
EQD_PARTS = {"equipment_supplier": 4, "equipment_status": 5}
DGS_PARTS = {"imdg_page": (2, 1), "imdg_version": (2, 2), "ems": (6, 0), "mfag": (7, 0), "trem_card": (8, 0)} | {
    "placard_upper": (9, 0),
    "placard_lower": (9, 1),
}
LIMITED_QUANTITY = "LIMITED QUANTITY"
# What is written where the envelope must have a value and none is known.
NO_SENDER, NO_RECIPIENT, NO_DATE = "STOWCORE", "UNKNOWN", "200001010000"
