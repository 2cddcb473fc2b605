"""One call: its departure, its work and its verdict."""

from __future__ import annotations

import numpy as np

from stowcore import CallPlan, Ints, Stage, Violation, open_hatches
from stowplugins.reports._html.afloat import afloat_data
from stowplugins.reports._html.cargo import CargoList
from stowplugins.reports._html.columns import Data, number, numbers, whole
from stowplugins.reports._html.crane_split import crane_data
from stowplugins.reports._html.stowed import profile_data, stowed_data


def call_data(call: CallPlan, cargo_list: CargoList) -> Data:
    departure, verdict = call.departure, call.verdict
    ship, cargo, places = departure.ship, departure.cargo, cargo_list.places(departure.cargo)
    worked = [
        cargo.discharged_slots,
        cargo.arrival_slot[call.is_rehandled],
        departure.slot[call.is_loaded | call.is_rehandled],
    ]
    is_pinned = cargo.is_new & (cargo.voyage.given_slot[cargo.voyage_index] >= 0 if cargo.voyage else False)
    pieces = [piece for box in cargo if box.break_bulk for piece in box.break_bulk]
    blocked = [*cargo.blocked, *(cell for piece in pieces for cell in piece.clear_cells)]
    return {
        "number": call.number,
        "port": call.call.port,
        "departure": stowed_data(departure, places),
        "profile": profile_data(departure, places),
        "discharged": whole(cargo_list.places(call.discharged)),
        "loaded": whole(places[call.is_loaded]),
        "rehandled": whole(places[call.is_rehandled]),
        "pinned": whole(places[is_pinned]),
        "ashore": [[int(places[box]), reason] for box, reason in call.ashore.items()],
        "blocked": [slot for slot in map(ship.slots.find, blocked) if slot is not None],
        "open_hatches": whole(np.flatnonzero(open_hatches(ship, np.concatenate(worked)))),
        "tanks": numbers(departure.tanks, 1),
        "arrival_tanks": numbers(cargo.arrival_tanks, 1),
        "cargo_t": number(cargo.weight_t[departure.is_aboard].sum(), 1),
        "afloat": afloat_data(call),
        "cranes": crane_data(call),
        "violations": [_violation(violation, places) for violation in verdict.violations],
        "rules": [
            {
                "name": rule.name,
                "severity": rule.severity,
                "cost": number(rule.weight * verdict.amounts.get(rule.name, 0.0), 1),
                "not_checked": verdict.not_checked.get(rule.name, ""),
            }
            for rule in call.rules
        ],
        "stages": [_stage(stage) for stage in call.stages],
    }


def _violation(violation: Violation, places: Ints) -> Data:
    return {
        "rule": violation.rule,
        "hard": violation.severity == "hard",
        "inherited": violation.inherited,
        "message": violation.message,
        "slots": violation.slots,
        "boxes": [int(places[box]) for box in violation.containers],
    }


def _stage(stage: Stage) -> Data:
    return {
        "step": stage.step,
        "label": stage.label,
        "violations": list(stage.violations.items()),
        **{n: number(getattr(stage, n), 6) for n in ("moved", "ashore", "cost", "ballast_t", "trim", "heel", "gm")},
    }
