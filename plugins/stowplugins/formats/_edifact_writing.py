"""Containers as BAPLIE and MOVINS messages."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime

from stowcore import Container, InputError, Manifest, Vessel
from stowplugins.formats import _trade as trade
from stowplugins.formats._edifact import composed, interchange
from stowplugins.formats._edifact_extras import HEADER, NO_DATE, NO_RECIPIENT, NO_SENDER
from stowplugins.formats._edifact_groups import Groups, place

OPTIONS = {
    "sender": "The sender named in a message's envelope.",
    "recipient": "The recipient named in a message's envelope.",
    "voyage": "The voyage number in a message.",
    "prepared": "A message's date and time, as CCYYMMDDHHMM or 'now'.",
}


def require_manifest(document: Vessel | Manifest) -> Manifest:
    if not isinstance(document, Manifest):
        raise InputError("a message holds containers; write a vessel as .toml")
    return document


def baplie_writer(options: Mapping[str, str]) -> Groups:
    version = options.get("baplie", "2.2")
    if version not in ("2.2", "3.1"):
        raise InputError(f"option baplie={version}: write 2.2 or 3.1")
    return Groups(is_3=version == "3.1")


def baplie(manifest: Manifest, options: Mapping[str, str], writer: Groups) -> bytes:
    body = [*["UNS+D"] * writer.is_3, *writer.groups(manifest.containers, manifest.blocked)]
    kind = "BAPLIE:D:13B:UN:SMDG31" if writer.is_3 else "BAPLIE:D:95B:UN:SMDG22"
    return _message(kind, manifest, body, options)


def movins(
    manifest: Manifest, sections: Mapping[str, Sequence[Container]], options: Mapping[str, str], writer: Groups
) -> bytes:
    """The header of `manifest`, its blocked cells as void, and each section that has containers."""
    body = []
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
        *(place(code, port, is_3) for code, port in ports if port),
        *(segment for tag in ("LOC", "DTM", "RFF", "FTX") for segment in kept[tag]),
    ]
    return interchange(kind, header + body, sender, recipient, prepared)
