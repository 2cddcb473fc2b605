"""An explanation as text and as plain data."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import attrs

from stowcore.insight.explaining import Explanation
from stowcore.insight.what_if import Alternative, Effect

_MESSAGES_SHOWN = 3


def as_lines(found: Explanation) -> Iterator[str]:
    box, where = found.container, f"in {found.position}" if found.position else "ashore"
    what = f"{box.iso_type}, {box.weight_kg / 1000:.1f} t, {box.pol or '?'} to {box.pod}"
    yield f"{box.name} ({what}) is {where} on leaving {found.port} (call {found.call})."
    yield found.origin
    for violation in found.violations:
        verb = "breaks" if violation.severity == "hard" else "is warned of by"
        yield f"There it {verb} {violation.rule}: {violation.message}"
    yield ""
    yield from _answer(found.asked) if found.asked else _survey(found)
    if found.not_checked:
        yield from ("", f"Not checked: {', '.join(found.not_checked)}.")


def _answer(asked: Alternative) -> Iterator[str]:
    objectors = [effect.rule for effect in asked.effects if effect.objects]
    if objectors:
        yield f"It cannot go in {asked.position}: refused by {', '.join(objectors)}."
    else:
        yield f"It could go in {asked.position}: no hard rule objects, and {_price(asked)}."
    yield from _details(asked)


def _survey(found: Explanation) -> Iterator[str]:
    count = found.allowed + sum(refusal.slots for refusal in found.refusals)
    other = "other " if found.position else ""
    if count:
        yield f"Free slots on top of {other}stacks: {count}, of which {found.allowed} would break no hard rule."
    else:
        yield f"No {other}stack has a free {found.container.size.length_ft}' slot on top."
    for refusal in found.refusals:
        effect = next(effect for effect in refusal.example.effects if effect.rule == refusal.rule)
        words = effect.messages[0] if effect.messages else f"it grows by {effect.change:.6g}"
        yield f"  {refusal.rule} refuses {refusal.slots}, such as {refusal.example.position}: {words}"
    for alternative in found.best:
        yield from ("", f"In {alternative.position}, {_price(alternative)}.", *_details(alternative))
    if found.if_ashore and found.if_ashore.effects:
        yield from ("", f"Left ashore, {_price(found.if_ashore)}.", *_details(found.if_ashore))


def _price(alternative: Alternative) -> str:
    cost = round(alternative.cost, 6)
    words = f"the cost would {'rise' if cost > 0 else 'fall'} by {abs(cost):.6g}" if cost else "the cost is the same"
    return words + (f", with rehandles {alternative.rehandles:+d}" if alternative.rehandles else "")


def _details(alternative: Alternative) -> Iterator[str]:
    if alternative.others:
        yield f"  For that, {', '.join(alternative.others)}."
    for effect in sorted(alternative.effects, key=lambda effect: (not effect.objects, effect.severity == "cost")):
        yield from _effect(effect)


def _effect(effect: Effect) -> Iterator[str]:
    yield f"  {effect.rule} ({effect.severity}) {effect.change:+.6g}"
    yield from (f"    {message}" for message in effect.messages[:_MESSAGES_SHOWN])
    if (rest := len(effect.messages) - _MESSAGES_SHOWN) > 0:
        yield f"    and {rest} more"


def as_data(found: Explanation) -> dict[str, Any]:
    def plain(alternative: Alternative | None) -> dict[str, Any] | None:
        if alternative is None:
            return None
        position = alternative.position and str(alternative.position)
        return attrs.asdict(alternative) | {"position": position, "allowed": alternative.allowed}

    return {
        "container": found.container.name,
        "call": found.call,
        "port": found.port,
        "position": found.position and str(found.position),
        "origin": found.origin,
        "violations": [{"rule": v.rule, "severity": v.severity, "message": v.message} for v in found.violations],
        "not_checked": dict(found.not_checked),
        "asked": plain(found.asked),
        "refusals": [{"rule": r.rule, "slots": r.slots, "example": plain(r.example)} for r in found.refusals],
        "allowed": found.allowed,
        "best": list(map(plain, found.best)),
        "if_ashore": plain(found.if_ashore),
    }
