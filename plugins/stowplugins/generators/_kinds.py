"""Containers sorted by size, type and the slots that the rules open to them."""

from __future__ import annotations

import numpy as np

from stowcore import FULL, Floats, Ints, Mask, Placement, Workbench

CONFINED_FROM = 0.2
"""A kind is confined if it needs this much of the space open to it, and most of the ship is not."""


class Kinds:
    def __init__(self, work: Workbench) -> None:
        self._cargo = work.cargo
        cargo, slots = work.cargo, work.ship.slots
        forms = [form for rule in work.rules if rule.name in work.protected for form in rule.forms]
        bans = [form for form in forms if isinstance(form, Placement) and form.on_top is None and form.slots.any()]
        banned = [form.containers > 0 for form in bans]
        length = np.where(cargo.length_ft > 40, 30, cargo.length_ft)
        keys = [~cargo.needs_plug, length, *(~boxes for boxes in banned), ~cargo.is_dangerous, cargo.height_m]
        order = np.lexsort(keys[::-1])
        is_first = np.append(True, np.diff(np.array(keys)[:, order]).any(axis=0))
        self.of: Ints = (is_first.cumsum() - 1)[order.argsort()]
        """Numbered in the order of loading: reefers, then 20's, and what has fewer slots to choose from."""

        cells = []
        for box in order[is_first]:
            is_open = (slots.part == FULL) == cargo.is_long[box]
            for form, boxes in zip(bans, banned, strict=True):
                is_open &= ~(boxes[box] & (form.slots > 0))
            cells.append(np.bincount(slots.stack[is_open], minlength=len(work.ship.stacks)) * cargo.teu[box] / 2)
        self._cells: Floats = np.array(cells)
        self._is_narrow = self._cells.sum(axis=1) < work.ship.stacks.levels.sum() / 2

    def open_to(self, boxes: Ints) -> Mask:
        """The stacks in which one of them may stand."""
        return np.asarray(self._cells[np.unique(self.of[boxes])].any(axis=0))

    def _need(self, boxes: Ints) -> Floats:
        wanted = np.bincount(self.of[boxes], self._cargo.teu[boxes] / 2, len(self._cells))
        need: Floats = self._is_narrow * wanted / np.maximum(self._cells.sum(axis=1), 0.5)
        return need

    def confined(self, waiting: Ints) -> Mask:
        """For each container."""
        return (self._need(waiting) >= CONFINED_FROM)[self.of]

    def demand(self, boxes: Ints) -> Floats:
        """For each stack, the part of it that they need for want of other places."""
        demand: Floats = np.minimum(self._need(boxes) @ (self._cells > 0), 1.0)
        return demand
