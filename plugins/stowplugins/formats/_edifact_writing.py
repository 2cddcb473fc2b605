"""Containers as BAPLIE and MOVINS messages."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import UTC, datetime

import attrs

from stowcore import BreakBulk, Container, DangerousGoods, InputError, Manifest, Position, Vessel
from stowplugins.formats import _trade as trade
from stowplugins.formats._edifact import composed, escaped, interchange
from stowplugins.formats._edifact_extras import (
    DGS_PARTS,
    GOODS,
    HEADER,
    LIMITED_QUANTITY,
    NO_DATE,
    NO_RECIPIENT,
    NO_SENDER,
    UNIT,
    free_text_segment,
)

OPTIONS = {
    "sender": "The sender named in a message's envelope.",
    "recipient": "The recipient named in a message's envelope.",
    "voyage": "The voyage number in a message.",
    "prepared": "A message's date and time, as CCYYMMDDHHMM or 'now'.",
}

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


def require_manifest(document: Vessel | Manifest) -> Manifest:
    if not isinstance(document, Manifest):
        raise InputError("a message holds containers; write a vessel as .toml")
    return document


def baplie(manifest: Manifest, options: Mapping[str, str]) -> bytes:
    version = options.get("baplie", "2.2")
    if version not in ("2.2", "3.1"):
        raise InputError(f"option baplie={version}: write 2.2 or 3.1")
    writer = _Groups(is_3=version == "3.1")
    body = [*["UNS+D"] * writer.is_3, *writer.groups(manifest.containers, manifest.blocked)]
    kind = "BAPLIE:D:13B:UN:SMDG31" if writer.is_3 else "BAPLIE:D:95B:UN:SMDG22"
    return _message(kind, manifest, body, options)


def movins(manifest: Manifest, sections: Mapping[str, Sequence[Container]], options: Mapping[str, str]) -> bytes:
    """The header of `manifest`, its blocked cells as void, and each section that has containers."""
    writer, body = _Groups(is_3=False), []
    for section, boxes in sections.items():
        if boxes:
            body += [f"HAN+{section}", *writer.groups(boxes, ())]
    if manifest.blocked:
        body += ["HAN+VOI", *writer.groups((), manifest.blocked)]
    return _message("MOVINS:D:95B:UN:SMDG20", manifest, body, options)


def _message(kind: str, manifest: Manifest, body: list[str], options: Mapping[str, str]) -> bytes:
    is_3 = kind.endswith("31")
    extra = {**manifest.extra, **{key: options[key] for key in OPTIONS if key in options}}
    sender, recipient = extra.pop("sender", NO_SENDER), extra.pop("recipient", NO_RECIPIENT)
    prepared = extra.pop("prepared", NO_DATE)
    prepared = datetime.now(UTC).strftime("%Y%m%d%H%M") if prepared == "now" else prepared
    if not trade.is_minute(prepared):
        raise InputError(f"option prepared={prepared}: write a date and time as CCYYMMDDHHMM, or now")
    carrier, voyage, flag = (extra.pop(key, "") for key in ("carrier", "voyage", "flag"))
    ship = (
        (extra.pop("imo_number"), "146", "11") if "imo_number" in extra else (extra.pop("call_sign", ""), "103", "ZZZ")
    )
    line = (carrier, *(("LINES", "306") if is_3 else ("172", "20"))) if carrier else ""
    kept = HEADER.segments(extra, ("DTM", "RFF", "FTX", "LOC"))
    ports = (("5", manifest.port), ("61", manifest.next_port))
    header = [
        "BGM+658+1+9" if is_3 else "BGM++1+9",
        f"DTM+137:{prepared}:203" if is_3 or prepared[:2] != "20" else f"DTM+137:{prepared[2:]}:201",
        composed("TDT", "20", voyage, "", "", line, "", "", (*ship, manifest.vessel_name, flag)),
        *(_place(code, port, is_3) for code, port in ports if port),
        *(segment for tag in ("LOC", "DTM", "RFF", "FTX") for segment in kept[tag]),
    ]
    return interchange(kind, header + body, sender, recipient, prepared)


def _place(code: str, port: str, is_3: bool) -> str:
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
class _Groups:
    is_3: bool

    def groups(self, boxes: Iterable[Container], blocked: Iterable[Position]) -> Iterator[str]:
        bearers: dict[str, list[tuple[Container, BreakBulk]]] = defaultdict(list)
        for box in boxes:
            for piece in box.break_bulk:
                bearers[piece.reference].append((box, piece))
            if not (box.break_bulk and _stands_in(box)):
                own_kg = box.weight_kg - sum(piece.share_kg for piece in box.break_bulk)
                yield from self._group(box.position, self._unit(box, own_kg))
        for borne in bearers.values():
            yield from self._piece(borne)
        for cell in blocked:
            yield from self._group(cell, [] if self.is_3 else ["RFF+BM:1"])

    def _group(self, cell: Position | None, segments: list[str]) -> list[str]:
        if self.is_3:
            return [f"LOC+147+{_digits(cell)}:9711:5", *segments, f"CNT+8:{int(bool(segments))}"]
        return [f"LOC+147+{_digits(cell)}::5", *segments]

    def _piece(self, borne: list[tuple[Container, BreakBulk]]) -> Iterator[str]:
        bearer, piece = borne[0]
        extra = dict(piece.extra)
        own = {key: extra.pop(key, "") for key in ("pol", "pod", "operator", "stow")}
        further = Container(piece.reference, iso_type=bearer.iso_type, weight_kg=0, **own)  # type: ignore[arg-type]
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
        by_tag["LOC"][:0] = [_place(code, port, is_3) for code, port in (("9", box.pol), ("11", box.pod)) if port]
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
