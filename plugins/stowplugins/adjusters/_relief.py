"""The three ways to relieve a stack that is over a limit, be it of weight or of height."""

from __future__ import annotations

from collections.abc import Callable
from typing import Protocol

import attrs
import numpy as np

from stowcore import ASHORE, FULL, Floats, Ints, Mask, Workbench
from stowplugins.adjusters._tops import Tops

STACKS_TO_CLEAR = 4
"""How many stacks are tried when space is freed for one container."""
LEAST_GAIN = 0.01
"""Tonnes or metres: an exchange for less is not worth making."""


class Reading(Protocol):
    """One stowage against the limit."""

    @property
    def culprits(self) -> Mask:
        """The containers that add to an excess."""

    def room(self, box: int) -> Floats:
        """[stack, part]: how much more each takes, in the form of a container like this one."""


class Relief:
    """Every change takes something off a stack that is over the limit, and puts no other stack over it."""

    def __init__(self, work: Workbench, size: Floats, read: Callable[[Tops], Reading]) -> None:
        """`size` is what each container uses of the limit."""
        self._work, self._size, self._read = work, size, read
        self._tops = Tops(work.stowage)
        self._reading = read(self._tops)

    def exchange(self) -> None:
        """The greatest container of the stack changes places with a lesser one for the same port."""
        cargo, loose = self._work.cargo, self._work.movable & self._work.stowage.is_aboard
        peer_group = 2 * cargo.discharge_in + cargo.is_long
        least = np.full(peer_group.max(initial=0) + 1, np.inf)
        np.minimum.at(least, peer_group[loose], self._size[loose])
        most_to_gain = self._size - least[peer_group]

        def attempt(boxes: Ints) -> bool:
            boxes = boxes[most_to_gain[boxes] > LEAST_GAIN]
            if not len(boxes) or most_to_gain[boxes].sum() < self._excess(boxes[0]):
                return False
            greatest_first = boxes[np.argsort(-self._size[boxes], kind="stable")].tolist()
            return any(self._exchange(box, loose & (peer_group == peer_group[box])) for box in greatest_first)

        self._relieve(attempt)

    def move(self) -> None:
        """The top container goes on its own port's cargo or, failing that, on cargo that leaves later."""
        self._relieve(lambda boxes: any(map(self._move, self._top_of_each_kind(boxes))))

    def free_up(self) -> None:
        """Another stack's new cargo is moved away or lifted a tier, and the top container takes its place."""
        hopeless: set[tuple[object, ...]] = set()

        def attempt(box: int) -> bool:
            if self._move(box) or (self._kind(box) not in hopeless and self._free_up_for(box)):
                return True
            hopeless.add(self._kind(box))
            return self._slip_in(box)

        self._relieve(lambda boxes: any(map(attempt, self._top_of_each_kind(boxes))))

    def overstow_or_land(self) -> None:
        """A rehandle is better than a container ashore, and that is better than an unsafe stack."""
        self._relieve(
            lambda boxes: (
                any(self._slip_in(box, cheapest=True) for box in self._top_of_each_kind(boxes))
                or any(map(self._work.land, boxes.tolist()))
                or self._land_instead(boxes)
            )
        )

    def _now(self) -> tuple[Tops, Reading]:
        if (stowage := self._work.stowage) is not self._tops.stowage:
            self._tops = Tops(stowage)
            self._reading = self._read(self._tops)
        return self._tops, self._reading

    def _relieve(self, attempt: Callable[[Ints], bool]) -> None:
        """`attempt` is given the movable culprits of one stack, top first, until it fails or none is left."""
        movable = self._work.movable
        # A limit that moves with the trim could pass a container to and fro, so each stack has only so many turns.
        turns = 4 * self._work.ship.stacks.levels
        while True:
            tops, reading = self._now()
            stowage = tops.stowage
            if not len(boxes := np.flatnonzero(reading.culprits & movable & (turns[stowage.stack] > 0))):
                return
            stack = stowage.stack[boxes].min()
            boxes = boxes[stowage.stack[boxes] == stack]
            turns[stack] = turns[stack] - 1 if attempt(boxes[np.argsort(-stowage.slot[boxes])]) else 0

    def _kind(self, box: int) -> tuple[object, ...]:
        cargo = self._work.cargo
        columns = (cargo.discharge_in, cargo.length_ft, cargo.needs_plug, cargo.is_dangerous, cargo.stow)
        return (*(column[box] for column in columns), cargo.over_height_m[box] > 0)

    def _top_of_each_kind(self, boxes: Ints) -> list[int]:
        topmost: dict[tuple[object, ...], int] = {}
        for box in boxes.tolist():
            topmost.setdefault(self._kind(box), box)
        return list(topmost.values())

    def _room_at(self, others: Ints, box: int) -> Floats:
        tops, reading = self._now()
        slots, slot = self._work.ship.slots, tops.stowage.slot[others]
        room: Floats = reading.room(box)[slots.stack[slot], slots.part[slot]]
        return room

    def _excess(self, box: int) -> float:
        return -float(self._room_at(np.array([box]), box)[0])

    def _exchange(self, box: int, is_peer: Mask) -> bool:
        others = np.flatnonzero(is_peer & (self._size < self._size[box] - LEAST_GAIN))
        others = others[self._room_at(others, box) >= self._size[box] - self._size[others]]
        spare = self._size[box] - self._size[others] - self._excess(box)
        # The least change that is enough comes first; if none is, the greatest.
        return len(others) > 0 and self._work.swap(box, others[np.lexsort((abs(spare), spare < 0))]) is not None

    def _with_room(self, box: int) -> Mask:
        tops, reading = self._now()
        takes = reading.room(box) >= self._size[box]
        has_room: Mask = takes[:, FULL] if self._work.cargo.is_long[box] else takes[:, :FULL].any(axis=1)
        has_room[tops.stowage.stack[box]] = False
        return has_room

    def _put(self, box: int, wanted: Mask, *, in_order: bool = False, cheapest: bool = False) -> bool:
        """The engine picks the end and the tier for a 20', so where it came to stand is checked afterwards."""
        work = self._work
        stacks = self._now()[0].best_first(int(work.cargo.discharge_in[box]), wanted & self._with_room(box))
        while len(stacks):
            with work.trial() as trial:
                if (taken := work.move(box, stacks, in_order=in_order, cheapest=cheapest)) is None:
                    return False
                if not self._now()[1].culprits[work.stowage.stack == stacks[taken]].any():
                    trial.keep()
            if trial.kept:
                return True
            stacks = np.delete(stacks, taken) if cheapest else stacks[taken + 1 :]
        return False

    def _move(self, box: int, among: Mask | bool = True) -> bool:
        tops, cargo = self._now()[0], self._work.cargo
        return self._put(box, among & tops.suits(int(cargo.discharge_in[box])) & tops.has_slot(cargo.is_long[box]))

    def _slip_in(self, box: int, *, cheapest: bool = False) -> bool:
        """Anywhere in a stack, under cargo that is loaded here if need be."""
        return self._put(box, self._now()[0].has_room, in_order=True, cheapest=cheapest)

    def _free_up_for(self, box: int) -> bool:
        work, cargo, tops = self._work, self._work.cargo, self._now()[0]
        stowage, port, every_stack = tops.stowage, cargo.discharge_in[box], np.arange(len(work.ship.stacks))
        loose = stowage.is_aboard & work.movable
        cleared = Tops(attrs.evolve(stowage, slot=np.where(loose, ASHORE, stowage.slot)))
        would_do = (cleared.first_out >= port) & (tops.farthest_under_cover >= port) & (tops.nearest <= port)
        would_do &= cleared.has_slot(cargo.is_long[box]) & (cargo.is_long[box] | ~cleared.holds_long)
        to_move = np.bincount(stowage.stack[loose], minlength=len(every_stack))
        stacks = np.flatnonzero(would_do & (to_move > 0) & (every_stack != stowage.stack[box]))
        # Cargo for nearer ports is the easiest to find a place for.
        for stack in stacks[np.lexsort((to_move[stacks], tops.last_out[stacks] >= port))][:STACKS_TO_CLEAR]:
            in_the_way, is_freed = np.flatnonzero(loose & (stowage.stack == stack)), every_stack == stack
            with work.trial() as trial:
                top_down = in_the_way[np.argsort(-stowage.slot[in_the_way])].tolist()
                if all(self._move(other, ~is_freed) for other in top_down) and self._move(box, is_freed):
                    trial.keep()
            if trial.kept:
                return True
        return False

    def _land_instead(self, boxes: Ints) -> bool:
        """Through cargo cannot be landed, so it takes the slot of a container offered here, which is."""
        work, stowage = self._work, self._work.stowage
        offered = np.flatnonzero(work.cargo.is_new & stowage.is_aboard & (stowage.stack != stowage.stack[boxes[0]]))
        for box in boxes[~work.cargo.is_new[boxes] & stowage.is_on_top[boxes]].tolist():
            others = offered[self._room_at(offered, box) >= self._size[box] - self._size[offered]]
            pairs = np.column_stack([np.full(len(others), box), others])
            places = np.column_stack([stowage.slot[others], np.full(len(others), ASHORE)])
            if len(others) and work.place(pairs, places) is not None:
                return True
        return False
