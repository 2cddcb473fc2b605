"""Plans of small voyages under the class pipeline, and what can be counted from their positions alone."""

import attrs

from stowcore import Call, Container, Position, Ruleset, Voyage, plan
from stowcore.ruleset import Entry

QUICK = {"optimize": {"effort": 200}, "voyage-blocks": {"lot_teu": 2, "effort": 500}}


def forty(name, trip, at=None, tonnes=10.0, **others):
    """`trip` is two one-letter ports, and `at` a position such as "020182"."""
    position = at and Position(int(at[:2]), int(at[2:4]), int(at[4:]))
    return Container(name, *trip, "42G1", 1000 * tonnes, position=position, **others)


def forties(count, trip, tonnes=10.0, prefix="", **others):
    return [forty(f"{prefix}{trip}{number}", trip, tonnes=tonnes, **others) for number in range(count)]


def voyage_of(ship, offered, arrival=(), calls="ABC", step=None, **others):
    calls = tuple(Call(call) if isinstance(call, str) else call for call in calls)
    return Voyage(ship, calls, tuple(offered), tuple(arrival), step=QUICK | (step or {}), **others)


def planned(ship, offered, arrival=(), *, restows=True, seed=0, **others):
    ruleset = attrs.evolve(Ruleset.load("base"), settings=Entry("settings", {"restows": restows}))
    return plan(voyage_of(ship, offered, arrival, **others), ruleset, seed=seed)


def positions(call):
    return {box.name: str(box.position) for box in call.departure.containers()}


def left_ashore(result):
    return sorted(call.departure.cargo[box].name for call in result.calls for box in call.ashore)


def faults(result):
    return [v.message for call in result.calls for v in call.verdict.violations if v.severity == "hard"]
