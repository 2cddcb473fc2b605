"""Changing a moment by swaps and moves that never overshoot it."""

from __future__ import annotations

from collections.abc import Callable

import attrs
import numpy as np

from stowcore import FULL, Floats, Ints, Mask, Workbench
from stowplugins.adjusters._tops import Tops

MOST_CANDIDATES = 4000
"""Beyond this many in a round, an even sample is tried."""
MOST_PEERS = 120
"""Beyond this many containers that could all change places, a round takes a sample."""
BATCH = 200
MOST_ROUNDS = 40


@attrs.define
class Moment:
    """Each change brings `needed` nearer to zero by a real amount and leaves its sign, so every method ends."""

    work: Workbench
    lever: Floats
    """Of each slot, in metres."""
    needed: float
    """The tonne-metres still to add."""
    within: float
    """What is near enough."""

    @property
    def is_met(self) -> bool:
        return abs(self.needed) <= self.within

    def swap(self, boxes: Ints, group: Callable[[Ints], Ints], *, across: Mask | None = None) -> None:
        """Exchange containers of one port and length whose slots are in one `group`, and differ in `across`."""
        cargo = self.work.cargo
        for _ in range(MOST_ROUNDS):
            if self.is_met or len(boxes) < 2:
                return
            slot = self.work.stowage.slot
            first, second = self._pairs(
                boxes, (group(slot[boxes]) * 2 + cargo.is_long[boxes], cargo.discharge_in[boxes])
            )
            if across is not None:
                apart = across[slot[first]] != across[slot[second]]
                first, second = first[apart], second[apart]
            gain = (cargo.weight_t[first] - cargo.weight_t[second]) * (
                self.lever[slot[second]] - self.lever[slot[first]]
            )
            pairs = np.column_stack([first, second])
            if not self._take(gain, pairs, slot[pairs[:, ::-1]], pairs):
                return

    def move(self, boxes: Ints, group: Ints) -> None:
        """Move top containers to free slots in their stack's `group`: beside their own port's cargo, then anywhere."""
        for beside_own in (True, False):
            for _ in range(len(boxes)):
                if self.is_met or not self._move_round(boxes, group, beside_own):
                    break

    def _move_round(self, boxes: Ints, group: Ints, beside_own: bool) -> bool:
        stowage, cargo, slots = self.work.stowage, self.work.cargo, self.work.ship.slots
        tops = Tops(stowage)
        boxes = boxes[
            slots.level[stowage.slot[boxes]] + 1 == tops.level[stowage.stack, slots.part[stowage.slot]][boxes]
        ]
        free = tops.slot[(tops.slot >= 0) & np.isin(group, group[stowage.stack[boxes]])[:, None]]
        stack, port = slots.stack[free], cargo.discharge_in[boxes, None]
        possible = (cargo.is_long[boxes, None] == (slots.part[free] == FULL)) & (
            (slots.part[free] == FULL) | ~tops.holds_long[stack]
        )
        possible &= (tops.nearest[stack] <= port) & (port <= tops.farthest[stack])
        possible &= group[stowage.stack[boxes], None] == group[stack]
        if beside_own:
            has_port = np.zeros((slots.block.max() + 1, tops.horizon), dtype=bool)
            has_port[slots.block[stowage.slot[stowage.is_aboard]], cargo.discharge_in[stowage.is_aboard]] = True
            possible &= has_port[slots.block[free], port]
        rows, columns = np.nonzero(possible)
        box, slot = boxes[rows], free[columns]
        gain = cargo.weight_t[box] * (self.lever[slot] - self.lever[stowage.slot[box]])
        return self._take(gain, box[:, None], slot[:, None], np.column_stack([stowage.stack[box], slots.stack[slot]]))

    def _pairs(self, boxes: Ints, keys: tuple[Ints, ...]) -> tuple[Ints, Ints]:
        """Every two containers that agree in all keys."""
        order = np.lexsort((self.work.rng.random(len(boxes)), *keys))
        is_first = np.append(True, (np.diff(np.array(keys)[:, order]) != 0).any(axis=0))
        index = np.arange(len(boxes))
        before = (index - np.maximum.accumulate(index * is_first)) % MOST_PEERS
        later = np.repeat(index, before)
        earlier = later - 1 - (np.arange(len(later)) - np.repeat(before.cumsum() - before, before))
        return boxes[order[earlier]], boxes[order[later]]

    def _take(self, gain: Floats, boxes: Ints, slots: Ints, uses: Ints) -> bool:
        """Make candidates, the greatest gain first. Those that share one of their `uses` with a made one are stale."""
        sign = np.sign(self.needed)
        gain = gain * sign
        rows = np.flatnonzero((gain > self.within / 4) & (gain <= abs(self.needed) + self.within))
        if len(rows) > MOST_CANDIDATES:
            rows = self.work.rng.choice(rows, MOST_CANDIDATES, replace=False)
        rows = rows[np.argsort(-gain[rows], kind="stable")]
        is_stale, before = np.zeros(int(uses.max(initial=0)) + 1, dtype=bool), self.needed
        while len(rows) and not self.is_met:
            batch = rows[:BATCH]
            if (taken := self.work.place(boxes[batch], slots[batch])) is None:
                rows = rows[BATCH:]
                continue
            self.needed -= sign * gain[batch[taken]]
            is_stale[uses[batch[taken]]] = True
            rows = rows[taken + 1 :]
            rows = rows[gain[rows] <= abs(self.needed) + self.within]
            rows = rows[~(is_stale[uses[rows, 0]] | is_stale[uses[rows, 1]])]
        return self.needed != before
