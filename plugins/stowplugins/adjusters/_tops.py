"""What each stack offers to the next container."""

from __future__ import annotations

from functools import cached_property

import attrs
import numpy as np

from stowcore import AFT, FORE, FULL, STANDARD_HEIGHT_M, Floats, Ints, Mask, Stowage

SHUT_HOLD = 3
"""A cell in a shut hold is lost to every port, and with it a low place for weight; one on deck only to some."""


@attrs.frozen(eq=False, slots=False)
class Tops:
    """Used to choose and order candidates; the engine decides. A `port` is a value of `cargo.discharge_in`."""

    stowage: Stowage

    @cached_property
    def _aboard(self) -> Ints:
        return np.flatnonzero(self.stowage.is_aboard)

    def _highest(self, values: Floats | Ints, empty: Floats | Ints) -> Floats:
        """[stack, part]: the greatest value among the containers that overlap that part."""
        slots, slot = self.stowage.ship.slots, self.stowage.slot[self._aboard]
        flat = np.full(3 * len(empty), -np.inf)
        np.maximum.at(flat, 3 * slots.stack[slot] + slots.part[slot], values[self._aboard].astype(float))
        by_part = flat.reshape(-1, 3)
        ends = np.maximum(np.maximum(by_part[:, :FULL], by_part[:, FULL:]), empty)
        return np.column_stack([ends, np.maximum(ends[:, FORE], ends[:, AFT])])

    @cached_property
    def level(self) -> Ints:
        """[stack, part]: the first level above everything."""
        slots = self.stowage.ship.slots
        return self._highest(slots.level[self.stowage.slot] + 1, slots.floor_level).astype(int)

    @cached_property
    def z(self) -> Floats:
        """[stack, part]: the height of the top."""
        ship = self.stowage.ship
        floor_z = ship.stacks.base_z[:, None] + ship.slots.floor_level * STANDARD_HEIGHT_M
        return self._highest(self.stowage.top_z, floor_z)

    @cached_property
    def slot(self) -> Ints:
        """[stack, part]: the slot on top, or -1."""
        grid = self.stowage.ship.slots.grid
        stack, part = np.indices(self.level.shape)
        return np.where(self.level < grid.shape[1], grid[stack, np.minimum(self.level, grid.shape[1] - 1), part], -1)

    @cached_property
    def free_cells(self) -> Floats:
        """About how many more 40's, or pairs of 20's, each stack takes."""
        stacks, cargo = self.stowage.ship.stacks, self.stowage.cargo
        by_height = (stacks.base_z + stacks.max_height - self.z[:, FULL]) / cargo.height_m.mean()
        cells: Floats = np.maximum(np.minimum(stacks.levels - self.level[:, FULL], np.floor(by_height)), 0)
        return cells

    @cached_property
    def holds_long(self) -> Mask:
        stack = self.stowage.stack[self.stowage.is_aboard & self.stowage.cargo.is_long]
        return np.bincount(stack, minlength=len(self.stowage.ship.stacks)) > 0

    @cached_property
    def has_room(self) -> Mask:
        """The stacks with a free place, on top or under a pinned container."""
        stacks, stowage = self.stowage.ship.stacks, self.stowage
        teu = np.bincount(stowage.stack[self._aboard], stowage.cargo.teu[self._aboard], len(stacks))
        return teu < 2 * stacks.levels

    def has_slot(self, is_long: bool) -> Mask:
        """The stacks with a slot on top for that length."""
        has_slot: Mask = self.slot[:, FULL] >= 0 if is_long else (self.slot[:, FORE] >= 0) | (self.slot[:, AFT] >= 0)
        return has_slot

    @cached_property
    def horizon(self) -> int:
        """A port beyond every container's."""
        cargo = self.stowage.cargo
        return max(int(cargo.discharge_in.max(initial=0)), len(cargo.voyage.calls) - 1 if cargo.voyage else 0) + 1

    def _least(self, ports: Ints, default: int) -> Ints:
        least = np.full(len(self.stowage.ship.stacks), default)
        np.minimum.at(least, self.stowage.stack[self._aboard], ports[self._aboard])
        return least

    def _across_cover(self, values: Ints, default: int) -> Ints:
        """For each stack, the least value among the stacks on the other side of its cover or covers."""
        stacks = self.stowage.ship.stacks
        by_block = np.full(2 * stacks.hatch_count, default)
        for hatch in (stacks.hatch, stacks.second_hatch):
            np.minimum.at(by_block, 2 * hatch + stacks.on_deck, values)
        other_side = ~stacks.on_deck
        least: Ints = np.minimum(
            by_block[2 * stacks.hatch + other_side], by_block[2 * stacks.second_hatch + other_side]
        )
        return least

    @cached_property
    def first_out(self) -> Ints:
        """The nearest port in each stack."""
        return self._least(self.stowage.cargo.discharge_in, self.horizon)

    @cached_property
    def last_out(self) -> Ints:
        return -self._least(-self.stowage.cargo.discharge_in, 0)

    @cached_property
    def farthest_under_cover(self) -> Ints:
        """The farthest port that each stack could take if it were empty."""
        on_deck = self.stowage.ship.stacks.on_deck
        return np.where(on_deck, self._across_cover(self.first_out, self.horizon), self.horizon)

    @cached_property
    def farthest(self) -> Ints:
        """The farthest port that can go on top with no rehandle."""
        farthest: Ints = np.minimum(self.first_out, self.farthest_under_cover)
        return farthest

    @cached_property
    def nearest(self) -> Ints:
        """The nearest such port: a hold must outlast its deck, and is shut while through cargo stands on it."""
        cargo = self.stowage.cargo
        last_out = self._least(-np.where(cargo.is_staying, self.horizon + 1, cargo.discharge_in), 0)
        return np.where(self.stowage.ship.stacks.on_deck, 0, -self._across_cover(last_out, 0))

    def suits(self, port: int) -> Mask:
        return (self.nearest <= port) & (port <= self.farthest)

    def slack(self, port: int) -> Floats:
        """From 0 to 1: how much farther a port each stack could have taken."""
        return np.maximum(self.farthest - port, 0) / self.horizon

    def spoilt_cells(self, port: int) -> Floats:
        """The free cells across the cover that the port would deny to others, weighed by how many ports or calls.

        Cargo in a hold keeps farther ports off its deck. Cargo on deck shuts the hold until it leaves.
        """
        stacks = self.stowage.ship.stacks
        count = 2 * stacks.hatch_count
        first_out, last_out = np.full(count, self.horizon), np.zeros(count, dtype=int)
        np.minimum.at(first_out, stacks.block, self.first_out)
        np.maximum.at(last_out, stacks.block, self.last_out)
        ports = np.where(stacks.on_deck, SHUT_HOLD * (port - last_out[stacks.block]), first_out[stacks.block] - port)
        free_across = np.bincount(stacks.block, self.free_cells, count)[stacks.block ^ 1]
        spoilt: Floats = free_across * np.maximum(ports, 0) / self.horizon
        return spoilt

    def best_first(self, port: int, wanted: Mask) -> Ints:
        """Those stacks: first on the port's own cargo, then where it takes least room from other ports."""
        stacks = np.flatnonzero(wanted)
        harm = self.slack(port) + self.spoilt_cells(port)
        return stacks[np.lexsort((harm[stacks], self.first_out[stacks] != port, ~self.suits(port)[stacks]))]
