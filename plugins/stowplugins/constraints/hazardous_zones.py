from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

import attrs
import numpy as np

from stowcore import (
    CallCargo,
    Form,
    InputError,
    KeepOut,
    Mask,
    NotChecked,
    Vessel,
)
from stowplugins.constraints._imdg import EVERY_HAZARD, Hazard, hazards_of, read_class, regulated


@attrs.frozen
class HazardousZones:
    """Dangerous goods go only where the vessel's `dangerous_zones` allow their class and each subsidiary hazard.

    A slot that is in no zone takes none. Limited quantities are exempt.

    Wrong: class 5.2 in a hold whose zone lists only 3, 8 and 9.
    Right: in a deck zone that lists 5.2 or "all".
    """

    def describe(self, ship: Vessel, cargo: CallCargo) -> Iterator[Form]:
        zones = list(_zones(ship))
        carriers: dict[frozenset[Hazard], Mask] = defaultdict(lambda: np.zeros(len(cargo), dtype=bool))
        for index in np.flatnonzero(cargo.is_dangerous).tolist():
            if hazards := frozenset().union(*map(hazards_of, regulated(cargo[index]))):
                carriers[hazards][index] = True
        if carriers and not zones:
            yield NotChecked("the vessel has no dangerous_zones")
            return
        for hazards in sorted(carriers, key=sorted):
            allowed = np.ones(len(ship.slots), dtype=bool)
            for hazard in hazards:
                allowed &= np.any([slots & hazard.is_among(classes) for slots, classes in zones], axis=0)
            named = "its class" if hazards >= EVERY_HAZARD else f"class {' and '.join(map(str, sorted(hazards)))}"
            message = f"{{container}} at {{position}} is outside the vessel's zones for {named}"
            if not allowed.all():
                yield KeepOut(carriers[hazards], ~allowed, message)


def _zones(ship: Vessel) -> Iterator[tuple[Mask, frozenset[Hazard]]]:
    slots = ship.slots
    for number, zone in enumerate(ship.dangerous_zones, 1):
        classes = {text: EVERY_HAZARD if text.lower() == "all" else read_class(text) for text in zone.classes}
        if unknown := [text for text, hazards in classes.items() if not hazards]:
            place = f"vessel {ship.name}, dangerous zone {number}"
            raise InputError(*(f"{place}: {text!r} is not an IMDG class; write 3, 5.1 or all" for text in unknown))
        inside = slots.on_deck == zone.on_deck
        bays = ship.stacks.bay[slots.stack]
        for values, listed in ((slots.hold, zone.holds), (bays, zone.bays), (slots.row, zone.rows)):
            if listed:
                inside &= np.isin(values, listed)
        yield inside, frozenset().union(*classes.values())
