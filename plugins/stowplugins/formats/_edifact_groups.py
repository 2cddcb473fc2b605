"""The segments that tell of each cell in a BAPLIE or a MOVINS."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

import attrs

from stowcore import BreakBulk, Container, DangerousGoods, Position
from stowplugins.formats import _trade as trade
from stowplugins.formats._edifact import composed, escaped
from stowplugins.formats._edifact_extras import DGS_PARTS, GOODS, LIMITED_QUANTITY, UNIT, free_text_segment

# The order of a container's segments. BAPLIE 3.1 has the EQD first, and MOVINS follows BAPLIE 2.
_ORDER_2 = ("GID", "GDS", "FTX", "MEA", "DIM", "TMP", "RNG", "LOC", "RFF", "EQD", "EQA", "NAD")
_ORDER_3 = ("EQD", "NAD", "MEA", "HAN", "DIM", "RFF", "GDS", "FTX", "LOC", "TMP", "RNG", "EQA")
_KEPT_2 = ("GID", "FTX", "DIM", "RNG", "LOC", "RFF", "EQA", "NAD")
_KEPT_3 = ("FTX", "MEA", "DIM", "RNG", "LOC", "RFF", "EQA", "NAD")
_OVERHANGS = {
    "over_fore_cm": "5+CMT:",
    "over_aft_cm": "6+CMT:",
    "over_starboard_cm": "7+CMT::",
    "over_port_cm": "8+CMT::",
}


def place(code: str, port: str, is_3: bool) -> str:
    return f"LOC+{code}+{escaped(port)}" + ("" if is_3 or len(port) != 5 else ":139:6")


def _figure(value: float) -> str:
    return f"{value:.6f}".rstrip("0").rstrip(".")


def _digits(cell: Position | None) -> str:
    if cell is None:
        return ""
    # Seven digits are always BBBRRTT, so a tier past 98 makes eight.
    return f"{cell.bay:03d}{cell.row:02d}{cell.tier:02d}"


def _stands_in(box: Container) -> bool:
    return not box.number and any(box.placeholder.startswith(f"{piece.reference}/") for piece in box.break_bulk)


@attrs.frozen
class Groups:
    is_3: bool = False
    _known: dict[str, tuple[Container, list[str]]] = attrs.field(factory=dict, init=False)
    """By name: one writer may serve a whole voyage, in which most containers stay as they are from call to call."""

    def groups(self, boxes: Iterable[Container], blocked: Iterable[Position]) -> Iterator[str]:
        bearers: dict[str, list[tuple[Container, BreakBulk]]] = defaultdict(list)
        for box in boxes:
            for piece in box.break_bulk:
                bearers[piece.reference].append((box, piece))
            if not (box.break_bulk and _stands_in(box)):
                yield from self._container(box)
        for borne in bearers.values():
            yield from self._piece(borne)
        for cell in blocked:
            yield from self._group(cell, [] if self.is_3 else ["RFF+BM:1"])

    def _container(self, box: Container) -> list[str]:
        known = self._known.get(box.name)
        if known is None or (known[0] is not box and known[0] != box):
            own_kg = box.weight_kg - sum(piece.share_kg for piece in box.break_bulk)
            known = self._known[box.name] = box, self._group(box.position, self._unit(box, own_kg))
        return known[1]

    def _group(self, cell: Position | None, segments: list[str]) -> list[str]:
        if self.is_3:
            return [f"LOC+147+{_digits(cell)}:9711:5", *segments, f"CNT+8:{int(bool(segments))}"]
        return [f"LOC+147+{_digits(cell)}::5", *segments]

    def _piece(self, borne: list[tuple[Container, BreakBulk]]) -> Iterator[str]:
        bearer, piece = borne[0]
        extra = dict(piece.extra)
        own: dict[str, Any] = {key: extra.pop(key, "") for key in ("pol", "pod", "operator", "stow")}
        further = Container(piece.reference, iso_type=bearer.iso_type, weight_kg=0, **own)
        lead = attrs.evolve(further, extra=extra)
        # What a stand-in has is written here, since the stand-in itself is not.
        for box, _ in borne:
            if _stands_in(box) and box.break_bulk[0].reference == piece.reference:
                overhangs = {side: getattr(box, side) for side in (*_OVERHANGS, "over_height_cm")}
                lead = attrs.evolve(lead, dangerous=lead.dangerous + box.dangerous, **overhangs)
        first, *others = piece.cells or (bearer.position,)
        yield from self._group(first, self._unit(lead, sum(each.share_kg for _, each in borne), is_piece=True))
        for cell in others:
            yield from self._group(cell, self._unit(further, 0, is_piece=True))

    def _unit(self, box: Container, weight_kg: float, is_piece: bool = False) -> list[str]:
        is_3, extra = self.is_3, dict(box.extra)
        is_verified = extra.get("weight_basis") == "VGM" and extra.pop("weight_basis")
        handling = extra.pop("handling", "")
        nature, supplier, status = (
            extra.pop(key) if 0 < len(extra.get(key, "")) <= 3 else ""
            for key in ("cargo_nature", "equipment_supplier", "equipment_status")
        )
        if box.placeholder:
            extra["placeholder"] = box.placeholder
        by_tag = UNIT.segments(extra, _KEPT_3 if is_3 else _KEPT_2)
        coded = ":6346:5" if is_3 and not is_piece else ""
        number, code = escaped(box.number) + coded * bool(box.number), "" if is_piece else escaped(box.iso_type) + coded
        fullness = "4" if box.status == "empty" else "5"
        by_tag["EQD"] = [
            f"EQD+{'BB' if is_piece else 'CN'}+{number}+{code}+{escaped(supplier)}+{escaped(status)}+{fullness}"
        ]
        measure = (("WT+", "VGM+"), ("AAE+AET", "AAE+VGM"))[is_3][bool(is_verified)]
        by_tag["MEA"].insert(0, f"MEA+{measure}+KGM:{_figure(weight_kg)}")
        by_tag["LOC"][:0] = [place(code, port, is_3) for code, port in (("9", box.pol), ("11", box.pod)) if port]
        if not is_3 and "bill_of_lading" not in extra:
            by_tag["RFF"].insert(0, "RFF+BM:1")
        if box.operator:
            by_tag["NAD"].insert(
                0, ("NAD+CF+{}:LINES:306" if is_3 else "NAD+CA+{}:172:20").format(escaped(box.operator))
            )
        if nature:
            by_tag["GDS"] = [f"GDS+{escaped(nature)}"]
        if handling or box.stow:
            by_tag["HAN" if is_3 else "FTX"][:0] = self._handling(handling, box.stow)
        if box.reefer_temp_c is not None:
            by_tag["TMP"] = [f"TMP+2+{_figure(box.reefer_temp_c)}:CEL"]
        if box.over_height_cm:
            by_tag["DIM"].append(f"DIM+{13 if is_3 else 9}+CMT:::{_figure(box.over_height_cm)}")
        if box.over_fore_cm or box.over_aft_cm or box.over_port_cm or box.over_starboard_cm:
            by_tag["DIM"] += [
                f"DIM+{lead}{_figure(cm)}" for side, lead in _OVERHANGS.items() if (cm := getattr(box, side))
            ]
        if box.bundled:
            by_tag["EQA"][:0] = [f"EQA+CN+{escaped(other)}" for other in box.bundled]
        segments = [segment for tag in (_ORDER_3 if is_3 else _ORDER_2) for segment in by_tag.get(tag, ())]
        for goods in box.dangerous:
            segments += self._goods(goods)
        return segments

    def _handling(self, handling: str, stow: str) -> list[str]:
        codes = list(filter(None, handling.split("; ")))
        if stow and stow not in trade.stow_requests(handling):
            codes.insert(0, "OD" if stow == "deck" else "UD")
        if not self.is_3:
            return [free_text_segment("HAN", code) for code in codes]
        return [
            f"HAN+{code}:HANDLING:306"
            if re.fullmatch("[A-Z0-9]{2,3}", code)
            else f"HAN+ZZZ:HANDLING:306:{escaped(code)}"
            for code in codes
        ]

    def _goods(self, goods: DangerousGoods) -> Iterator[str]:
        extra = dict(goods.extra)
        page, version, ems, mfag, card, *placards = (extra.pop(key, "") for key in DGS_PARTS)
        flashpoint = "" if goods.flashpoint_c is None else (_figure(goods.flashpoint_c), "CEL")
        group = {"I": "1", "II": "2", "III": "3"}.get(goods.packing_group, goods.packing_group)
        hazard = (goods.imdg_class, page, version)
        yield composed(
            "DGS", "IMD", hazard, goods.un_number, flashpoint, group, ems, mfag, card, placards, goods.subsidiary
        )
        kept = GOODS.segments(extra, ("ATT", "MEA", "FTX", "CTA", "COM") if self.is_3 else ("FTX",))
        if goods.limited_quantity:
            yield "ATT+26+QTY:DGATT:306+TLQ" if self.is_3 else f"FTX+AAC+++{LIMITED_QUANTITY}"
        for tag in ("ATT", "MEA", "FTX", "CTA", "COM"):
            yield from kept[tag]
