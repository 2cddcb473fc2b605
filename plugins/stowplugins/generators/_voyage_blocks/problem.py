"""The rest of the voyage, as lots of cargo to be put in blocks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import attrs
import numpy as np

from stowcore import STANDARD_HEIGHT_M, Floats, Ints, Mask, Stowage, Weights, Workbench, crane_groups, size_type
from stowplugins.generators._voyage_blocks.legs import flatten
from stowplugins.generators._voyage_blocks.outlook import Outlook, Resource, teu_in_blocks

HIGH_CUBE_M = size_type("45G1").height_m
_CENTRE = {False: 0.46, True: 0.40}
"""How far up a full hold and a full deck their cargo's centre lies, with the heavy boxes low."""


class Lots(NamedTuple):
    """A lot is some containers of one trip that are alike in weight and in what they need."""

    pol: Ints
    pod: Ints
    boxes: Floats
    tonnes: Floats
    standard_teu: Floats
    tall_teu: Floats
    ashore_cost: Floats
    use: Floats
    """[lot, resource]"""


class Room(NamedTuple):
    """What the cargo that is already placed leaves. Space is in TEU of standard height."""

    space: Floats
    """[block, leg]"""
    space_apart: Floats
    """[block, leg]: the space in empty stacks, which is all there is for a lot that outstays what is in the block."""
    first_out: Ints
    """[block, leg]: the call at which the first of its placed cargo leaves."""
    per_standard: Floats
    per_tall: Floats
    """These two are [block, pod]: the space that a TEU takes, under the ceilings of the legs up to that call."""
    supply: Floats
    """[block, leg, resource]"""
    bay: Ints
    hold_work: Floats
    deck_through: Floats
    """These two are [hatch, call], in containers."""
    has_pod: Mask
    """[block, pod]"""
    crane_group: Ints
    """[bay, 2]"""
    crane_spare: Floats
    """[crane group, call]: the moves that it can still take within an even share."""


@attrs.frozen(eq=False)
class Problem:
    outlook: Outlook
    first: int
    """The present call's index in the voyage."""
    lots: Lots
    lot_of: Ints
    """By container of the voyage; -1 if it is placed or gone."""
    room: Room
    placed_weights: Floats
    """[leg, flattened weights]"""
    block_weights: Floats
    """[block, flattened weights] of one tonne."""

    @property
    def leg_count(self) -> int:
        return len(self.outlook.legs) - self.first

    @classmethod
    def of(cls, work: Workbench, outlook: Outlook, lot_teu: float) -> Problem:
        first, now = work.cargo.call_index, work.stowage
        lot_of = _make_lots(work, outlook, lot_teu)
        lots = _describe_lots(outlook, first, lot_of)
        leg_count = len(outlook.legs) - first
        staying = [now.is_aboard & (now.cargo.discharge_in > leg) for leg in range(leg_count)]
        if work.ship.lacks_for_stability:
            placed, per_block = np.zeros((leg_count, 0)), np.zeros((2 * work.ship.stacks.hatch_count, 0))
        else:
            centre_z = now.floor_z + 0.45 * now.cargo.height_m
            placed = np.array(
                [flatten(Weights.in_slots(work.ship, now.slot[s], now.cargo.weight_t[s], centre_z[s])) for s in staying]
            )
            per_block = _block_weights(work, outlook)
        return cls(outlook, first, lots, lot_of, _room(now, outlook, lots, staying), placed, per_block)

    def hull_rows(self, leg: int) -> tuple[Floats, Floats]:
        """Each limit's overshoot with the placed cargo alone, and [block, limit] what a tonne there adds."""
        limits = self.outlook.legs[self.first + leg]
        return limits.constant + limits.slopes @ self.placed_weights[leg], self.block_weights @ limits.slopes.T

    def space_taken(self, lots: Ints, blocks: Ints) -> Floats:
        pod = self.lots.pod[lots]
        standard = self.lots.standard_teu[lots] * self.room.per_standard[blocks, pod]
        return standard + self.lots.tall_teu[lots] * self.room.per_tall[blocks, pod]


def _make_lots(work: Workbench, outlook: Outlook, lot_teu: float) -> Ints:
    voyage, first = outlook.voyage, work.cargo.call_index
    cargo = voyage.cargo
    waiting = (voyage.loaded_at > first) & (voyage.loaded_at < len(outlook.legs))
    waiting[work.cargo.voyage_index[work.movable & ~work.stowage.is_aboard]] = True
    needs = [resource.use > 0 for resource in outlook.resources if resource.sorts_cargo]
    keys = np.column_stack([voyage.loaded_at, voyage.discharged_at, *needs])
    members = np.flatnonzero(waiting)
    members = members[np.lexsort([(cargo.weight_t / cargo.teu)[members], *keys[members].T[::-1]])]
    lot_of, count = np.full(len(cargo), -1), 0
    for group in np.split(members, np.flatnonzero(np.diff(keys[members], axis=0).any(axis=1)) + 1):
        if len(group):
            before = np.cumsum(cargo.teu[group]) - cargo.teu[group]
            teu = cargo.teu[group].sum()
            lot = np.unique((before * np.ceil(teu / lot_teu) // teu), return_inverse=True)[1]
            lot_of[group], count = count + lot, count + lot[-1] + 1
    return lot_of


def _describe_lots(outlook: Outlook, first: int, lot_of: Ints) -> Lots:
    voyage, members = outlook.voyage, np.flatnonzero(lot_of >= 0)
    cargo, example = voyage.cargo, members[np.unique(lot_of[members], return_index=True)[1]]

    def total(values: Floats | Ints) -> Floats:
        return np.bincount(lot_of[members], values[members]).astype(float)

    is_tall = cargo.height_m + cargo.over_height_m > STANDARD_HEIGHT_M + 0.05
    teu = cargo.teu * (1 + 0.5 * (cargo.over_height_m > 0))  # an over-height box often kills the slot above it
    must_load = np.where(voyage.loaded_at < first, 100.0, 1.0)
    return Lots(
        pol=np.maximum(voyage.loaded_at[example] - first, 0),
        pod=voyage.discharged_at[example] - first,
        boxes=total(np.ones(len(cargo))),
        tonnes=total(cargo.weight_t),
        standard_teu=total(teu * ~is_tall),
        tall_teu=total(teu * is_tall),
        ashore_cost=total(outlook.ashore_cost * must_load),
        use=np.array([total(resource.use) for resource in outlook.resources]).reshape(-1, len(example)).T.copy(),
    )


def _tiers(now: Stowage, headroom: Floats, box_height: float) -> Floats:
    tiers: Floats = np.floor(np.clip(headroom / box_height + 1e-6, 0, now.ship.stacks.levels))
    return tiers


def _room(now: Stowage, outlook: Outlook, lots: Lots, staying: list[Mask]) -> Room:
    ship, cargo, first = now.ship, now.cargo, now.cargo.call_index
    stacks, legs = ship.stacks, len(staying)
    blocks, calls = (
        2 * stacks.hatch_count,
        max(int(lots.pod.max(initial=0)), int(cargo.discharge_in.max(initial=0)), legs) + 1,
    )
    width = teu_in_stacks(now) / stacks.levels

    def per_block(values: Floats) -> Floats:
        return np.bincount(stacks.block, values, blocks).astype(float)

    def space_a_teu(box_height: float) -> Floats:
        held = np.array([per_block(width * _tiers(now, room, box_height)) for room in headroom]).T
        return np.where(held > 0, per_block(width * stacks.levels)[:, None] / np.maximum(held, 1e-9), 100.0)

    headroom = [outlook.headroom(first, first + max(pod, 1)) for pod in range(calls)]
    space, space_apart, first_out = np.zeros((blocks, legs)), np.zeros((blocks, legs)), np.full((blocks, legs), calls)
    supply = np.zeros((blocks, legs, len(outlook.resources)))
    for leg, mask in enumerate(staying):
        stack = now.stack[mask]
        block, free = stacks.block[stack], _free_share(now, mask, outlook.headroom(first + leg, first + leg + 1))
        space[:, leg] = per_block(width * stacks.levels * free)
        space_apart[:, leg] = per_block(width * stacks.levels * (np.bincount(stack, minlength=len(stacks)) == 0))
        np.minimum.at(first_out[:, leg], block, cargo.discharge_in[mask])
        for number, left in enumerate(_supplies_left(now, mask, outlook.resources)):
            supply[:, leg, number] = np.clip(left, 0, 1e9)
    moves, through, has_pod = _traffic(now, blocks, calls)
    bay = np.zeros(blocks, dtype=int)
    bay[stacks.block], bay[stacks.block ^ 1] = stacks.bay_index, stacks.bay_index
    groups = crane_groups(ship).T.copy()
    return Room(
        space,
        space_apart,
        first_out,
        space_a_teu(STANDARD_HEIGHT_M),
        space_a_teu(HIGH_CUBE_M),
        supply,
        bay,
        moves[0::2].copy(),
        through[1::2].copy(),
        has_pod,
        groups,
        _crane_spare(outlook, first, lots, groups[bay], moves[:, :legs]),
    )


def _supplies_left(now: Stowage, is_placed: Mask, resources: Iterable[Resource]) -> Iterator[Floats]:
    """Of each resource, by block."""
    slots, taken = now.ship.slots, now.slot[is_placed]
    is_free = ~slots.sharing_space(taken)
    for resource in resources:
        if resource.allowed is None:
            use = resource.use[now.cargo.voyage_index[is_placed]]
            yield resource.supply - np.bincount(slots.block[taken], use, len(resource.supply))
        else:
            yield teu_in_blocks(now.ship, resource.allowed & is_free)


def _traffic(now: Stowage, blocks: int, calls: int) -> tuple[Floats, Floats, Mask]:
    """[block, call] for the placed cargo: its moves, what stays aboard through the call, and whether any leaves."""
    block, cargo = now.ship.slots.block, now.cargo
    moves = np.zeros((blocks, calls))
    np.add.at(moves, (block[now.slot[now.is_aboard]], cargo.discharge_in[now.is_aboard]), 1)
    has_pod = moves > 0
    through = moves[:, ::-1].cumsum(axis=1)[:, ::-1] - moves
    through[:, 0] = np.bincount(block[now.slot[cargo.is_staying]], minlength=blocks)
    worked = [cargo.discharged_slots, cargo.arrival_slot[cargo.is_lifted], now.slot[now.is_aboard & ~cargo.is_staying]]
    moves[:, 0] = np.bincount(block[np.concatenate(worked)], minlength=blocks)
    return moves, through, has_pod


def teu_in_stacks(now: Stowage) -> Floats:
    exists = now.ship.slots.grid >= 0
    teu: Floats = np.maximum(exists[:, :, :2].sum(axis=2), 2 * exists[:, :, 2]).sum(axis=1) * 1.0
    return teu


def _free_share(now: Stowage, mask: Mask, headroom: Floats) -> Floats:
    """The part of each stack that can still be filled: the whole boxes that fit over what it holds."""
    stacks, cargo, stack = now.ship.stacks, now.cargo, now.stack[mask]
    height, levels = np.zeros(len(stacks)), np.zeros(len(stacks))
    np.maximum.at(height, stack, now.top_z[mask] - stacks.base_z[stack] + 1e3 * (cargo.over_height_m[mask] > 0))
    np.maximum.at(levels, stack, now.ship.slots.level[now.slot[mask]] + 1)
    shares = [
        np.minimum(_tiers(now, headroom - height, h), stacks.levels - levels) / np.maximum(_tiers(now, headroom, h), 1)
        for h in (STANDARD_HEIGHT_M, HIGH_CUBE_M)
    ]
    return np.where(levels == 0, 1.0, np.mean(shares, axis=0))


def _crane_spare(outlook: Outlook, first: int, lots: Lots, groups: Ints, moves: Floats) -> Floats:
    legs = moves.shape[1]
    done = np.zeros((len(outlook.voyage.vessel.bays) + 1, legs))
    for group in groups.T:
        np.add.at(done, group, moves)
    to_come = sum(np.bincount(call, lots.boxes, legs)[:legs] for call in (lots.pol, lots.pod))
    cranes = [call.cranes for call in outlook.voyage.calls[first : first + legs]]
    spare: Floats = (moves.sum(axis=0) + to_come) / cranes - done[:-1]
    return spare


def _block_weights(work: Workbench, outlook: Outlook) -> Floats:
    """For a tonne spread over each block, up to the height that its stacks may have on every leg."""
    ship, stacks = work.ship, work.ship.stacks
    height = np.minimum(outlook.headroom(0, len(outlook.legs)), stacks.levels * HIGH_CUBE_M).clip(1.0)
    centre_z = stacks.base_z + height * np.where(stacks.on_deck, _CENTRE[True], _CENTRE[False])
    slot = np.zeros(len(stacks), dtype=int)
    slot[ship.slots.stack] = np.arange(len(ship.slots))  # a stack's last slot is a 40', if it has one
    members = (np.flatnonzero(stacks.block == block) for block in range(2 * stacks.hatch_count))
    return np.array(
        [flatten(Weights.in_slots(ship, slot[m], height[m] / height[m].sum(), centre_z[m])) for m in members]
    )
