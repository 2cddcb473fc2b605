"""What the reports of a single call share."""

from __future__ import annotations

from pathlib import Path
from weakref import WeakKeyDictionary

import attrs

from stowcore import CallPlan, Container, Manifest, Plan

_ABOARD: WeakKeyDictionary[Plan, dict[int, tuple[Container, ...]]] = WeakKeyDictionary()
# The rest of an input's header, such as its dates, was true of an earlier port.
_TRUE_OF_THE_VOYAGE = ("voyage", "carrier", "call_sign", "imo_number", "flag", "prepared")


def write_for(call: CallPlan, folder: Path, name: str, data: bytes) -> None:
    (folder / call.folder_name).mkdir(parents=True, exist_ok=True)
    (folder / call.folder_name / name).write_bytes(data)


def aboard(plan: Plan) -> dict[int, tuple[Container, ...]]:
    """By call number, everything aboard on departure, in the order of the slots.

    A container that has not moved is the same object from call to call, so that it need be put in words only once.
    """
    if plan not in _ABOARD:
        stowed: dict[tuple[str, int], Container] = {}
        departures = {}
        for call in plan.calls:
            cargo, position = call.departure.cargo, call.departure.ship.slots.position
            keys = []
            for slot, index in sorted(
                (slot, index) for index, slot in enumerate(call.departure.slot.tolist()) if slot >= 0
            ):
                keys.append(key := (cargo[index].name, slot))
                if key not in stowed:
                    stowed[key] = attrs.evolve(cargo[index], position=position(slot))
            departures[call.number] = tuple(stowed[key] for key in keys)
        _ABOARD[plan] = departures
    return _ABOARD[plan]


def departure_of(plan: Plan, call: CallPlan) -> Manifest:
    ship, boxes = call.departure.ship, aboard(plan)[call.number]
    header = plan.voyage.header if plan.voyage else {}
    calls = plan.voyage.calls if plan.voyage else ()
    under_pieces = {cell for box in boxes for piece in box.break_bulk for cell in piece.cells}
    extra = {"call_sign": ship.call_sign} if ship.call_sign else {}
    return Manifest(
        boxes,
        blocked=tuple(cell for cell in call.departure.cargo.blocked if cell not in under_pieces),
        vessel_name=header.get("vessel_name", ship.name),
        port=call.call.port,
        next_port=calls[call.number % len(calls)].port if len(calls) > 1 else "",
        extra=extra | {key: header[key] for key in _TRUE_OF_THE_VOYAGE if key in header},
    )


def options_of(plan: Plan) -> dict[str, str]:
    header = plan.voyage.header if plan.voyage else {}
    return {key.removeprefix("option."): value for key, value in header.items() if key.startswith("option.")}
