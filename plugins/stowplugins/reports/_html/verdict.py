"""The verdict in words. It is written into the page itself, so a mail viewer that runs no script still shows it."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import Literal

import attrs

from stowcore import Plan, Violation


@attrs.frozen
class Headline:
    tone: Literal["good", "caution", "bad"]
    title: str
    sentence: str


@attrs.frozen
class Note:
    tone: Literal["caution", "bad", "plain"]
    title: str
    lines: tuple[str, ...]
    link: str = ""
    """The part of the page that has the details."""


def headline(plan: Plan) -> Headline:
    """Only a plan that is checked in full, with all its cargo loaded, is called sound without a qualifier."""
    faults = [fault for call in plan.calls for fault in call.verdict.faults]
    caveats = [f"{_count(plan.ashore, 'container')} ashore"] if plan.ashore else []
    caveats += [f"{_count(len(plan.not_checked), 'rule')} not checked"] if plan.not_checked else []
    if faults:
        broken = _count(len({fault.rule for fault in faults}), "hard rule")
        where = ", ".join(f"{call.number} {call.call.port}" for call in plan.calls if not call.verdict.sound)
        sentence = f"{_count(len(faults), 'fault')} against {broken}" + (f", at {where}" if plan.voyage else "")
        return Headline("bad", "Not sound", "; ".join([sentence, *caveats]) + ".")
    sentence = "Every hard rule that could be checked holds" if plan.not_checked else "Every hard rule holds"
    if inherited := sum(found.inherited for call in plan.calls for found in call.verdict.violations):
        sentence += f", apart from {_count(inherited, 'inherited violation')}"
        caveats.append("inherited violations")
    if plan.voyage and not plan.ashore:
        sentence += ", and all cargo is loaded"
    if caveats:
        return Headline("caution", f"Sound, with {' and '.join(caveats)}", sentence + ".")
    return Headline("good", "Sound", sentence + ".")


def notes(plan: Plan) -> Iterator[Note]:
    found = [violation for call in plan.calls for violation in call.verdict.violations]
    if faults := [violation for violation in found if violation.severity == "hard"]:
        yield Note("bad", "Faults", (_by_rule(faults),), "view=violations")
    if plan.ashore:
        line = ", ".join(f"{len(call.ashore):,} at {call.call.port}" for call in plan.calls if call.ashore)
        yield Note("caution", "Cargo ashore", (line,), "view=lists&list=ashore")
    if warnings := [violation for violation in found if violation.severity != "hard"]:
        yield Note("caution", "Warnings", (_by_rule(warnings),), "view=violations")
    if plan.switched_off:
        yield Note("plain", "Switched off", (", ".join(plan.switched_off),))
    if plan.interrupted:
        yield Note("plain", "Interrupted", ("The search was stopped early. The verdict is of the plan as it stood.",))
    if plan.warnings:
        yield Note("plain", "Input", plan.warnings)


def not_checked(plan: Plan) -> dict[str, list[str]]:
    """The rules that were not checked, or not in full, by reason. A reason may hold at some calls only."""
    rules_by_reason = defaultdict(list)
    for rule, reason in dict.fromkeys(each for call in plan.calls for each in call.verdict.not_checked.items()):
        rules_by_reason[reason].append(rule)
    return rules_by_reason


def _by_rule(violations: Iterable[Violation]) -> str:
    counts = Counter((violation.rule, violation.inherited) for violation in violations)
    return ", ".join(f"{rule} ({n:,}{' inherited' * inherited})" for (rule, inherited), n in counts.items())


def _count(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
