"""BAPLIE, MOVINS and COPRAR messages as lists of containers."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

import attrs

from stowcore import Container, InputError, Manifest, Source
from stowplugins.formats import _trade as trade
from stowplugins.formats._edifact import Message, Segment, kind_of, messages
from stowplugins.formats._edifact_cargo import cargo_of
from stowplugins.formats._edifact_extras import HEADER, NO_DATE, NO_RECIPIENT, NO_SENDER
from stowplugins.formats._edifact_unit import Unit

OPTIONS = {
    "message": "Which of a file's several messages to read, counting from 1.",
    "pol": "The port of loading of containers whose file gives none.",
}
SECTIONS = ("DIS", "RES", "SHI", "LOA", "COD", "VOI", "BAL")

_REAL_NUMBER = re.compile(r"(?!(.)\1{3})[A-Z]{4}(?!(.)\2{5}|123456)[0-9]{7}")
_NO_CONTENT = ("BGM", "CNT", "UNS")


def read_messages(source: Source) -> Manifest:
    doubts, problems, kind = trade.Doubts(), list[str](), kind_of(source)
    found = list(messages(source, doubts))
    if choice := source.options.get("message") if len(found) > 1 else "":
        if choice not in map(str, range(1, len(found) + 1)):
            raise InputError(f"{source.name}: it has no message {choice}; give 1 to {len(found)}")
        found = [found[int(choice) - 1]]
        kind = found[0].kind if found[0].kind in ("BAPLIE", "MOVINS", "COPRAR") else kind
    manifests, count = [], 0
    for message in found:
        place = f"{source.name}, segment {message.first - 1}"
        if message.kind == kind:
            manifests.append(_MessageReader(source, message, doubts, problems).manifest())
            trade.require_room(count := count + len(manifests[-1].containers), place)
        else:
            doubts.add(place, message.kind, f"is not a {kind} message, and is not read; see --option message=N")
    if problems or not manifests:
        raise InputError(*problems or [f"{source.name}: it holds no whole {kind} message; ask for it again"])
    if len(manifests) > 1:
        manifests = _in_force(manifests, source.name, doubts) if kind == "BAPLIE" else manifests
    if len(manifests) > 1:
        doubts.add(source.name, f"{len(manifests)} messages", "are read as one list; --option message=N reads one")
    boxes = _without_repeated_placeholders([box for manifest in manifests for box in manifest.containers], doubts)
    doubts.of_containers(boxes)
    blocked = tuple(cell for manifest in manifests for cell in manifest.blocked)
    return attrs.evolve(manifests[0], containers=boxes, blocked=blocked, warnings=doubts.lines())


def _in_force(manifests: list[Manifest], name: str, doubts: trade.Doubts) -> list[Manifest]:
    """A bay plan that mostly repeats an earlier one replaces it; others are its further parts."""
    kept: list[Manifest] = []
    later: set[tuple[str, str]] = set()
    for number, manifest in reversed(list(enumerate(manifests, 1))):
        numbers = {(manifest.vessel_name, box.number) for box in manifest.containers if box.number}
        if 2 * len(numbers & later) > len(numbers):
            doubts.add(name, f"message {number}", "is replaced by a later one; --option message=N reads it")
        else:
            kept.append(manifest)
        later |= numbers
    return kept[::-1]


def _without_repeated_placeholders(boxes: Sequence[Container], doubts: trade.Doubts) -> tuple[Container, ...]:
    """A load list may give its bookings one made-up number, which then names none of them."""
    counts = Counter(box.name for box in boxes if box.name and not box.position)
    made_up = {name for name, count in counts.items() if count > 1 and not _REAL_NUMBER.fullmatch(name)}
    for name, place in {box.name: box.source for box in reversed(boxes) if box.name in made_up}.items():
        doubts.add(place, name, "is repeated, and taken to stand for bookings with no number")
    return tuple(attrs.evolve(box, number="", placeholder="") if box.name in made_up else box for box in boxes)


@attrs.define
class _MessageReader:
    source: Source
    message: Message
    doubts: trade.Doubts
    problems: list[str]
    header: list[Segment] = attrs.field(factory=list)

    def manifest(self) -> Manifest:
        units = self._units()
        manifest, ports = self._header()
        cells = {unit.cell for unit in units}
        for unit in units:
            is_order = self.message.kind != "BAPLIE" or not unit.cell.strip("0")
            pol = self.source.options.get("pol") or (ports.get("9") or manifest.port if is_order else "")
            for code, old_code, port in (("9", "6", pol), ("11", "12", ports.get("11"))):
                if port and code not in unit.ports and old_code not in unit.ports:
                    unit.ports[code] = Segment(f"LOC+{code}+{re.sub('[+:]', ' ', port)}")
            try:
                unit.position = trade.position(unit.cell, cells) if unit.cell.strip("0") else None
            except ValueError as error:
                self.problems.append(f"{unit.place}: {error}")
        boxes, blocked = cargo_of(units, self.problems)
        return attrs.evolve(manifest, containers=tuple(boxes), blocked=tuple(blocked))

    def _units(self) -> list[Unit]:
        """A cell opens a group, and so does an EQD where the group has one already; in COPRAR only an EQD does."""
        kind, name = self.message.kind, self.source.name
        sections: dict[str, list[Unit]] = {}
        section, unit = "LOA", None
        for number, segment in enumerate(self.message.segments, self.message.first):
            tag = segment.tag
            opens_cell = tag == "LOC" and segment.qualifier == "147" and kind != "COPRAR"
            if tag == "HAN" and kind == "MOVINS" and segment.qualifier in SECTIONS:
                section, unit = segment.qualifier, None
                continue
            if opens_cell or (tag == "EQD" and (unit is None or unit.equipment)):
                cell = unit.cell if unit and kind != "COPRAR" else ""
                unit = Unit(f"{name}, segment {number}", self.doubts, cell)
                sections.setdefault(section, []).append(unit)
            elif len(tag) != 3 or not tag.isalpha() or (tag[:2] == "UN" and tag != "UNS"):
                self.problems.append(f"{name}, segment {number}: {str(segment)[:60]!r} is no segment; correct it")
            if unit is None:
                self.header.append(segment)
            elif tag not in _NO_CONTENT:
                try:
                    unit.take(segment)
                except ValueError as error:
                    unit.is_refused |= tag == "MEA"
                    self.problems.append(f"{name}, segment {number}: {str(segment)[:80]}: {error}")
        return self._wanted(sections)

    def _wanted(self, sections: dict[str, list[Unit]]) -> list[Unit]:
        wanted = self.source.options.get("section", "LOA").upper() if self.message.kind == "MOVINS" else "LOA"
        if wanted not in SECTIONS:
            raise InputError(f"option section={wanted}: choose from {', '.join(SECTIONS)}")
        void = [Unit(unit.place, self.doubts, unit.cell) for unit in sections.pop("VOI", [])]
        for section in sections.keys() - {wanted}:
            doubt = f"is not read, only {wanted}; --option section=NAME reads another"
            self.doubts.add(sections[section][0].place, f"section {section} ({len(sections[section])} cells)", doubt)
        return sections.get(wanted, []) + void

    def _header(self) -> tuple[Manifest, dict[str, str]]:
        envelope, name = self.message.envelope, ""
        extra = {"sender": envelope.get(2), "recipient": envelope.get(3)}
        ports: dict[str, str] = {}
        for segment in self.header:
            if segment.tag == "BGM":
                self._require_load_order(segment)
            elif segment.tag == "TDT" and "voyage" not in extra:
                # BAPLIE 1.5 has the ship in element 4 and the carrier in 6.
                ship, carrier = (4, 6) if not any(segment.parts(8)) and len(segment.parts(4)) > 1 else (8, 5)
                identity = "imo_number" if segment.get(ship, 1) == "146" else "call_sign"
                name = segment.get(ship, 3)
                extra |= {"voyage": segment.get(2), "carrier": segment.get(carrier), identity: segment.get(ship)}
                extra["flag"] = segment.get(ship, 4)
            elif segment.tag == "LOC" and segment.qualifier in ("5", "9", "11", "61"):
                ports.setdefault(segment.qualifier, trade.port(segment.get(2)))
            elif segment.tag == "DTM" and segment.qualifier == "137":
                extra["prepared"] = _minute(segment.get(1, 1), segment.get(1, 2))
            elif segment.tag not in _NO_CONTENT and (segment.tag != "DTM" or (segment.qualifier and segment.get(1, 1))):
                HEADER.keep(segment, extra)
        extra = {key: value for key, value in extra.items() if value not in ("", NO_SENDER, NO_RECIPIENT, NO_DATE)}
        port = ports.get("5") or ports.get("9", "")
        return Manifest((), vessel_name=name, port=port, next_port=ports.get("61", ""), extra=extra), ports

    def _require_load_order(self, segment: Segment) -> None:
        place = f"{self.source.name}, segment {self.message.first}"
        if self.message.kind == "COPRAR" and segment.qualifier in ("43", "118"):
            self.problems.append(f"{place}: {segment} marks a discharge order; give the load order (BGM 45 or 121)")
        elif self.message.kind == "COPRAR" and segment.get(3) in ("1", "3"):
            self.problems.append(f"{place}: {segment} withdraws containers; give the load order as it now stands")


def _minute(text: str, form: str) -> str:
    """As CCYYMMDDHHMM, or nothing for a date that is empty or impossible."""
    text = f"20{text}" if form in ("101", "201", "301") or (not form and len(text) in (6, 10)) else text
    return text[:12].ljust(12, "0") if trade.is_minute(text[:12].ljust(12, "0")) else ""
