"""A loop of calls, what is aboard before the first, and what is offered at each."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property

import attrs
import numpy as np

from stowcore.errors import InputError, suggest
from stowcore.model.arrays import Floats, Ints, column
from stowcore.model.cargo import Cargo
from stowcore.model.container import Container, Position
from stowcore.model.layout import ASHORE, FULL
from stowcore.model.vessel import Overrides, Vessel


@attrs.frozen
class Call:
    port: str = attrs.field(validator=attrs.validators.min_len(1))
    cranes: int = attrs.field(default=4, validator=attrs.validators.gt(0))
    max_draft: float | None = None
    """The port's limit, if less than the ship's."""
    lashing_gm: float | None = attrs.field(default=None, validator=attrs.validators.optional(attrs.validators.gt(0)))
    """The GM that the lashings are worked for on the leg from this call, if not the vessel's design GM."""
    tanks: Mapping[str, float] = attrs.field(factory=dict)
    """Tonnes of fuel, fresh water and the like on departure; a tank keeps its filling until a call changes it."""
    arrival_ballast: Mapping[str, float] | None = None
    """Tonnes of ballast on arrival, if not what the last call left."""
    rules: Overrides = attrs.field(factory=dict)
    step: Overrides = attrs.field(factory=dict)


@attrs.frozen(eq=False, slots=False)
class Voyage:
    """Raises InputError, with every problem at once, if its parts do not fit together."""

    vessel: Vessel
    calls: tuple[Call, ...]
    offered: tuple[Container, ...] = attrs.field(default=(), repr=False)
    """The load lists. A container with a position is pinned there."""
    arrival: tuple[Container, ...] = attrs.field(default=(), repr=False)
    """What is aboard before the first call."""
    blocked: tuple[Position, ...] = ()
    calls_to_plan: int | None = None
    """Plan only the first so many calls; the others just give the order of discharge."""
    rules: Overrides = attrs.field(factory=dict)
    step: Overrides = attrs.field(factory=dict)
    inputs: Mapping[str, str] = attrs.field(factory=dict)
    """The SHA-256 of each file it was read from."""
    header: Mapping[str, str] = attrs.field(factory=dict)
    """What the input files said of the voyage as a whole, for the output to repeat."""
    warnings: tuple[str, ...] = ()

    def __attrs_post_init__(self) -> None:
        if not self.calls:
            raise InputError("the voyage has no call; list them as [[calls]] or with --rotation")
        if problems := [*self._port_problems(), *self._name_problems(), *self._slot_problems(), *self._tank_problems()]:
            raise InputError(*problems)

    @cached_property
    def cargo(self) -> Cargo:
        """The arrival, then the load lists. A container with no number gets a placeholder."""
        boxes = self.arrival + self.offered
        taken = {box.name for box in boxes}
        spare = (name for count in range(1, 2 * len(boxes) + 1) if (name := f"TBN{count:06d}") not in taken)
        return Cargo(tuple(box if box.name else attrs.evolve(box, placeholder=next(spare)) for box in boxes))

    @cached_property
    def given_slot(self) -> Ints:
        """For each container, the slot it arrives in or is pinned to."""
        find = self.vessel.slots.find
        slots = (find(box.position) if box.position else None for box in self.cargo)
        return column((ASHORE if slot is None else slot for slot in slots), int)

    @cached_property
    def loaded_at(self) -> Ints:
        """The index of the call that loads each container; -1 if it is aboard on arrival."""
        trips = {(box.pol, box.pod) for box in self.offered}
        first_call = {trip: self._shortest_trip(*trip) for trip in trips}
        return column([-1] * len(self.arrival) + [first_call[box.pol, box.pod] for box in self.offered], int)

    @cached_property
    def discharged_at(self) -> Ints:
        """The index of the call that discharges each container, counting on into the next round."""
        trips = list(zip(self.loaded_at.tolist(), (box.pod for box in self.cargo), strict=True))
        last_call = {trip: self._next_call(*trip) for trip in set(trips)}
        return column((last_call[trip] for trip in trips), int)

    def tanks_on_arrival(self, index: int, before: Floats) -> Floats:
        """Every tank's filling at call `index` before any ballasting, given the last departure's."""
        call, tonnes = self.calls[index], before.copy()
        for number, tank in enumerate(self.vessel.tanks):
            if tank.contents != "ballast":
                tonnes[number] = call.tanks.get(tank.name, tonnes[number])
            elif call.arrival_ballast is not None:
                tonnes[number] = call.arrival_ballast.get(tank.name, 0.0)
        return tonnes

    def _next_call(self, after: int, port: str) -> int:
        count = len(self.calls)
        return next(index for index in range(after + 1, after + count + 1) if self.calls[index % count].port == port)

    def _shortest_trip(self, pol: str, pod: str) -> int:
        """Of a port that is called twice, the call that keeps the container aboard for the fewest legs."""
        starts = [index for index, call in enumerate(self.calls) if call.port == pol]
        return min(starts, key=lambda start: self._next_call(start, pod) - start)

    def _port_problems(self) -> Iterator[str]:
        ports = [call.port for call in self.calls]
        strays: dict[tuple[str, str], list[Container]] = {}
        for offered, boxes in ((False, self.arrival), (True, self.offered)):
            for box in boxes:
                for name, port in (("pol", box.pol), ("pod", box.pod))[not offered :]:
                    if port not in ports:
                        strays.setdefault((name, port), []).append(box)
                if offered and box.pol == box.pod and ports.count(box.pol) == 1:
                    yield f"{_place(box)}: pol and pod are both {box.pol!r}; correct one of them"
        for (name, port), (first, *others) in strays.items():
            also = f" (and of {len(others)} more)" if others else ""
            yield f"{_place(first)}: {name} {port!r}{also} is not in the rotation; add it, or {suggest(port, ports)}"

    def _name_problems(self) -> Iterator[str]:
        seen: dict[str, Container] = {}
        for box in self.arrival + self.offered:
            if box.name in seen:
                first = seen[box.name].source or "the list"
                yield f"{_place(box)}: the number is already in {first}; remove one or correct the number"
            elif box.name:
                seen[box.name] = box

    def _slot_problems(self) -> Iterator[str]:
        parts, cells = (values[self.given_slot].tolist() for values in (self.vessel.slots.part, self.vessel.slots.cell))
        entries = zip(self.cargo, self.given_slot.tolist(), parts, cells, self.cargo.is_long.tolist(), strict=True)
        taken: dict[tuple[str | None, int, int], Container] = {}
        for index, (box, slot, part, cell, is_long) in enumerate(entries):
            aboard = index < len(self.arrival)
            if box.position is None:
                if aboard:
                    yield f"{_place(box)}: it is aboard on arrival but has no position; give bay, row and tier"
            elif slot == ASHORE or (part == FULL) != is_long:
                yield f"{_place(box)}: {self.vessel.name} has no {box.size.length_ft}' slot {box.position}; correct it"
            else:
                for end in (0, 1) if is_long else (part,):
                    other = taken.setdefault((None if aboard else box.pol, cell, end), box)
                    if other is not box:
                        yield f"{_place(box)}: slot {box.position} is also taken by {other.name}; move one of them"
                        break

    def _tank_problems(self) -> Iterator[str]:
        for number, call in enumerate(self.calls, 1):
            for key, fillings in (("tanks", call.tanks), ("arrival_ballast", call.arrival_ballast or {})):
                tanks = {
                    tank.name: tank for tank in self.vessel.tanks if (tank.contents != "ballast") == (key == "tanks")
                }
                kind = "fuel, water or other fixed" if key == "tanks" else "ballast"
                for name, tonnes in fillings.items():
                    place = f"call {number} ({call.port}), {key}"
                    if name not in tanks:
                        yield f"{place}: the vessel has no {kind} tank {name!r}; {suggest(name, tanks)}"
                    elif not 0 <= tonnes <= tanks[name].capacity:
                        yield f"{place}: {name} holds 0 to {tanks[name].capacity:g} t, not {tonnes:g}"

    @cached_property
    def moves_expected(self) -> Ints:
        """Loads and discharges at each call of this round, if all is loaded and nothing is rehandled."""
        count = len(self.calls)
        events = np.concatenate([self.loaded_at[self.loaded_at >= 0], self.discharged_at])
        return column(np.bincount(events[events < count], minlength=count), int)


def _place(box: Container) -> str:
    return ": ".join(filter(None, (box.source, box.name))) or "a container"
