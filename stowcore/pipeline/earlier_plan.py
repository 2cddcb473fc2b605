"""Match an earlier plan to the voyage as it is now."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Sequence

import attrs
import numpy as np

from stowcore.errors import InputError
from stowcore.model.arrays import Floats, Ints
from stowcore.model.call_cargo import CallCargo
from stowcore.model.container import Container
from stowcore.model.departure import Departure
from stowcore.model.layout import ASHORE, FULL
from stowcore.model.voyage import Voyage
from stowcore.search.earlier import Earlier


@attrs.frozen(eq=False)
class EarlierPlan:
    voyage: Voyage
    slots: tuple[Ints, ...]
    """For each call, where each of `voyage.cargo` stood."""
    tanks: tuple[Floats, ...]
    restowed: tuple[list[int], ...]

    @classmethod
    def of(cls, voyage: Voyage, departures: Sequence[Departure]) -> EarlierPlan:
        """Calls are matched by port, in order, so that one may have been added or dropped since."""
        left, matched = list(departures), list[Departure | None]()
        for call in voyage.calls:
            departure = next((departure for departure in left if departure.port == call.port), None)
            left = [other for other in left if other is not departure]
            matched.append(departure)
        if not any(matched):
            raise InputError("the earlier plan has none of this voyage's calls; check that it is the right folder")
        index = _identities(voyage, departures)
        problems: list[str] = []
        slots = tuple(_slots(voyage, departure, index, problems) for departure in matched)
        if problems:
            raise InputError(*problems)
        names = [tank.name for tank in voyage.vessel.tanks]
        tanks = (np.array([d.tanks.get(name, 0.0) if d else 0.0 for name in names], dtype=float) for d in matched)
        restowed = ([index[name] for name in (d.restowed if d else ()) if name in index] for d in matched)
        return cls(voyage, slots, tuple(tanks), tuple(restowed))

    def at(self, cargo: CallCargo) -> Earlier:
        ship, index = self.voyage.vessel, cargo.call_index
        is_ballast = [tank.contents == "ballast" for tank in ship.tanks]
        tanks = np.where(
            is_ballast, np.clip(self.tanks[index], 0, [tank.capacity for tank in ship.tanks]), cargo.arrival_tanks
        )
        later = (slot[(self.voyage.loaded_at == n) & (slot >= 0)] for n, slot in enumerate(self.slots) if n > index)
        is_restowed = np.isin(cargo.voyage_index, self.restowed[index]) & ~cargo.is_new
        return Earlier(self.slots[index][cargo.voyage_index], is_restowed, tanks, tuple(later))


def _identities(voyage: Voyage, departures: Sequence[Departure]) -> dict[str, int]:
    """A container is known by its number. A booking's placeholder may have changed, so it takes any like it."""

    def kind(box: Container) -> Hashable:
        return box.pol, box.pod, box.iso_type, box.weight_kg

    index = {box.number: n for n, box in enumerate(voyage.cargo) if box.number}
    bookings: dict[Hashable, list[int]] = defaultdict(list)
    for number, box in reversed(list(enumerate(voyage.cargo))):
        if not box.number:
            bookings[kind(box)].append(number)
    placeholders = {box.name: n for n, box in enumerate(voyage.cargo) if not box.number}
    earlier = {box.name: box for d in departures for box in d.stowage.containers if box.name not in index}
    for name, box in earlier.items():
        if placeholders.get(name) in bookings[kind(box)]:
            index[name] = placeholders[name]
            bookings[kind(box)].remove(index[name])
    for name, box in earlier.items():
        if name not in index and not box.number and bookings[kind(box)]:
            index[name] = bookings[kind(box)].pop()
    return index


def _slots(voyage: Voyage, departure: Departure | None, index: dict[str, int], problems: list[str]) -> Ints:
    slots, slot = voyage.vessel.slots, np.full(len(voyage.cargo), ASHORE)
    taken: dict[tuple[int, int], Container] = {}
    for box in departure.stowage.containers if departure else ():
        if box.position is None or box.name not in index:
            continue
        found, place = slots.find(box.position), f"{box.source or 'the earlier plan'}: {box.name}"
        if found is None or (slots.part[found] == FULL) != (box.size.length_ft > 20):
            problems.append(f"{place}: the vessel has no {box.size.length_ft}' slot {box.position}; correct it")
            continue
        ends = (0, 1) if slots.part[found] == FULL else (int(slots.part[found]),)
        holders = [taken.setdefault((int(slots.cell[found]), end), box) for end in ends]
        if others := [other.name for other in holders if other is not box]:
            problems.append(f"{place}: slot {box.position} is also taken by {others[0]}; move one of them")
        elif (slots.part[found] == FULL) == voyage.cargo.is_long[index[box.name]]:  # else its type has changed
            slot[index[box.name]] = found
    return slot
