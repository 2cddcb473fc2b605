"""One piece of equipment in a message, whatever the message's kind and version: their segments do not clash."""

from __future__ import annotations

import re
from typing import Any

import attrs

from stowcore import DangerousGoods, Position
from stowplugins.formats import _trade as trade
from stowplugins.formats._edifact import Segment
from stowplugins.formats._edifact_extras import (
    DGS_PARTS,
    EQD_PARTS,
    GOODS,
    LIMITED_QUANTITY,
    UNIT,
    free_text,
    weight_kind,
)

_KILOGRAMS = {"KGM": 1.0, "KG": 1.0, "": 1.0, "LBR": trade.KG_PER_LB, "TNE": 1000.0}
_CENTIMETRES = {"CMT": 1.0, "CM": 1.0, "": 1.0, "INH": 2.54, "MTR": 100.0, "MMT": 0.1, "FOT": 30.48}
# For each DIM qualifier, its field and the component that should hold it.
_OVERHANGS = {
    "5": ("over_fore_cm", 1),
    "6": ("over_aft_cm", 1),
    "7": ("over_starboard_cm", 2),
    "8": ("over_port_cm", 2),
    "9": ("over_height_cm", 3),
    "13": ("over_height_cm", 3),
}
_NUMBER = re.compile(r"[+-]?(\d{1,15}[.,]?\d*|[.,]\d+)", re.A)


@attrs.define
class Unit:
    """Takes segments one by one. `take` raises ValueError for one that it cannot use."""

    place: str
    doubts: trade.Doubts
    cell: str = ""
    position: Position | None = None
    equipment: Segment | None = None
    count: int = 1
    weights: dict[str, float] = attrs.field(factory=dict)
    ports: dict[str, Segment] = attrs.field(factory=dict)
    fields: dict[str, Any] = attrs.field(factory=dict)
    extra: dict[str, str] = attrs.field(factory=dict)
    dangerous: list[DangerousGoods] = attrs.field(factory=list)
    attached: list[str] = attrs.field(factory=list)
    other_cells: list[str] = attrs.field(factory=list)
    piece_height_cm: float = 0.0
    is_refused: bool = False
    _goods_extra: dict[str, str] | None = None

    @property
    def is_break_bulk(self) -> bool:
        return self.equipment is not None and self.equipment.qualifier == "BB"

    @property
    def reference(self) -> str:
        return self.equipment.get(2) if self.equipment else ""

    @property
    def weight_kg(self) -> float | None:
        return self.weights.get("vgm") or self.weights.get("gross", self.weights.get("vgm"))

    def take(self, segment: Segment) -> None:
        if self._goods_extra is not None:
            if self._is_of_goods(segment):
                return self._take_of_goods(segment, self._goods_extra)
            self._goods_extra = None
        reader = _READERS.get(segment.tag)
        if not (reader and reader(self, segment)):
            UNIT.keep(segment, self.extra)

    def _equipment(self, segment: Segment) -> bool:
        self.equipment = segment
        self.extra |= {key: text for key, element in EQD_PARTS.items() if (text := segment.get(element))}
        return True

    def _attached(self, segment: Segment) -> bool:
        if is_container := segment.qualifier == "CN":
            self.attached.append(trade.number_and_placeholder(segment.get(2))[0] or segment.get(2))
        return is_container

    def _count(self, segment: Segment) -> bool:
        if not re.fullmatch(r"\d{1,15}", segment.get(1), re.A) or not int(segment.get(1)):
            raise ValueError("the count is not a whole number above zero; correct it")
        self.count = int(segment.get(1))
        return True

    def _place(self, segment: Segment) -> bool:
        if segment.qualifier == "147":
            self.cell = segment.get(2)
            return True
        return (
            segment.qualifier in ("6", "9", "11", "12") and self.ports.setdefault(segment.qualifier, segment) is segment
        )

    def _party(self, segment: Segment) -> bool:
        is_operator = segment.qualifier in ("CA", "CF")
        return is_operator and self.fields.setdefault("operator", segment.get(2)) == segment.get(2)

    def _reference(self, segment: Segment) -> bool:
        if segment.qualifier == "AWN" and self.is_break_bulk:
            self.other_cells.append(segment.get(1, 1))
            return True
        return segment.qualifier == "BM" and segment.get(1, 1) == "1"  # the filler that BAPLIE 2 demands

    def _measure(self, segment: Segment) -> bool:
        kind = weight_kind(segment)
        if (kind or segment.get(2) == "T") and segment.get(3, 1):
            weight_kg = round(_quantity(segment.get(3, 1), segment.get(3), _KILOGRAMS, "weight"), 3)
            if weight_kg < 0:
                raise ValueError("a weight cannot be negative; correct it")
            earlier = self.weights.get(kind or "tare")
            if kind and earlier and weight_kg not in (earlier, 0):
                self.doubts.add(self.place, str(segment), "is a second weight of the same kind; the greater is used")
            self.weights[kind or "tare"] = max(weight_kg, earlier or 0)
        return bool(kind)

    def _dimension(self, segment: Segment) -> bool:
        if segment.qualifier == "1" and _NUMBER.fullmatch(segment.get(2, 3)) and segment.get(2) in _CENTIMETRES:
            self.piece_height_cm = _quantity(segment.get(2, 3), segment.get(2), _CENTIMETRES, "height")
        if segment.qualifier not in _OVERHANGS:
            return False
        field, component = _OVERHANGS[segment.qualifier]
        if text := segment.get(2, component) or next(filter(str.strip, segment.parts(2)[1:]), ""):
            centimetres = round(_quantity(text, segment.get(2), _CENTIMETRES, "overhang"), 6)
            if not 0 <= centimetres <= 5000:
                raise ValueError(f"an overhang of {centimetres:g} cm is impossible; correct it")
            self.fields[field] = max(centimetres, self.fields.get(field, 0.0))
        return True

    def _temperature(self, segment: Segment) -> bool:
        if re.fullmatch(r"(999([.,]9)?)?", segment.get(2)):
            self.doubts.add(self.place, str(segment), "sets no temperature; the reefer is taken as not running")
            return True
        degrees = trade.celsius(_number(segment.get(2), "temperature"), segment.get(2, 1).upper().startswith("F"))
        if not -100 <= degrees <= 100:
            raise ValueError("the temperature is impossible; correct it")
        return bool(self.fields.setdefault("reefer_temp_c", degrees) == degrees)

    def _handling(self, segment: Segment) -> bool:
        for text in (segment.get(1), segment.get(1, 3)):
            if text not in ("", "ZZZ"):
                self.extra["handling"] = "; ".join(filter(None, (self.extra.get("handling"), text)))
        return True

    def _nature(self, segment: Segment) -> bool:
        return not segment.get(1) or self.extra.setdefault("cargo_nature", segment.get(1)) == segment.get(1)

    def _goods(self, segment: Segment) -> bool:
        extra = {key: text for key, part in DGS_PARTS.items() if (text := segment.get(*part))}
        main, *labels = [trade.imdg_class(text) for text in re.split(r"[()/]", segment.get(2))]
        labels += [trade.imdg_class(text) for text in segment.parts(10)]
        if trade.is_imdg_class(extra.get("imdg_page", "")):  # later directories put the second hazard here
            labels.append(extra.pop("imdg_page"))
        if {"MP", "P"} & set(labels):
            extra["marine_pollutant"] = "yes"
        flashpoint = None
        if _NUMBER.fullmatch(segment.get(4)):
            flashpoint = trade.celsius(_number(segment.get(4), "flashpoint"), segment.get(4, 1).startswith("F"))
        elif segment.get(4):
            extra["flashpoint"] = segment.get(4)
        subsidiary = tuple(label for label in dict.fromkeys(labels) if label not in ("", "-", "MP", "P", main))
        number, group = trade.un_number(segment.get(3)), trade.packing_group(segment.get(5))
        self.dangerous.append(DangerousGoods(main, number, subsidiary, False, group, flashpoint, extra))
        self._goods_extra = extra
        return True

    def _is_of_goods(self, segment: Segment) -> bool:
        if segment.tag == "MEA":
            kind = weight_kind(segment)
            return not kind or (kind == "gross" and bool(self.weights.get("gross")))
        return segment.tag in ("ATT", "CTA", "COM") or (
            segment.tag == "FTX" and segment.qualifier not in ("HAN", "AAA")
        )

    def _take_of_goods(self, segment: Segment, extra: dict[str, str]) -> None:
        said = ""
        if segment.tag == "FTX" and segment.qualifier == "AAC":
            said = free_text(segment)
        elif segment.tag == "ATT" and segment.get(2) in ("QTY", "LQ"):
            said = segment.get(3) or segment.get(3, 3) or segment.get(2)
        if said.upper() in (LIMITED_QUANTITY, "LTD QTY", "LQ", "TLQ", "EXCEPTED QUANTITY", "EQ", "TEQ"):
            self.dangerous[-1] = attrs.evolve(self.dangerous[-1], limited_quantity=True)
        if said not in (LIMITED_QUANTITY, "TLQ"):
            GOODS.keep(segment, extra)

    def details(self) -> dict[str, Any]:
        """The fields of a Container, but for its name, type and weight."""
        extra, ports = dict(self.extra), dict(self.ports)
        pol, pod = ports.pop("9", None) or ports.pop("6", None), ports.pop("11", None) or ports.pop("12", None)
        for segment in ports.values():
            UNIT.keep(segment, extra)
        if self.weights.get("vgm"):
            extra |= trade.VERIFIED
            if self.weights.get("gross", 0) not in (0, self.weights["vgm"]):
                extra["declared_weight_kg"] = f"{self.weights['gross']:.10g}"
        return {
            **self.fields,
            "pol": trade.port(pol.get(2) or pol.get(2, 3)) if pol else "",
            "pod": trade.port(pod.get(2) or pod.get(2, 3)) if pod else "",
            "status": "empty" if self.equipment and self.equipment.get(6) == "4" else "full",
            "stow": self._stow(extra) if "handling" in extra else "",
            "dangerous": tuple(self.dangerous),
            "position": self.position,
            "extra": extra,
            "source": self.place,
        }

    def _stow(self, extra: dict[str, str]) -> str:
        """The request in the handling codes. The plain OD and UD say no more than that, and leave `extra`."""
        requests = trade.stow_requests(extra["handling"])
        if len(requests) > 1:
            self.doubts.add(self.place, repr(extra["handling"]), "asks for both on and under deck; on deck is used")
        elif others := [code for code in extra.pop("handling").split("; ") if code not in ("OD", "UD")]:
            extra["handling"] = "; ".join(others)
        return min(requests, default="")


_READERS = {
    "DGS": Unit._goods,
    "DIM": Unit._dimension,
    "EQA": Unit._attached,
    "EQD": Unit._equipment,
    "EQN": Unit._count,
    "GDS": Unit._nature,
    "HAN": Unit._handling,
    "LOC": Unit._place,
    "MEA": Unit._measure,
    "NAD": Unit._party,
    "RFF": Unit._reference,
    "TMP": Unit._temperature,
}


def _number(text: str, what: str) -> float:
    if not _NUMBER.fullmatch(text := text.replace(" ", "")):
        raise ValueError(f"the {what} {text!r} is not a number; correct it")
    return float(text.replace(",", "."))


def _quantity(text: str, unit: str, factors: dict[str, float], what: str) -> float:
    if unit.upper() not in factors:
        raise ValueError(f"the {what} is in {unit!r}; give it in {' or '.join(each for each in factors if each[2:])}")
    return _number(text, what) * factors[unit.upper()]
