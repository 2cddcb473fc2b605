"""Share the present call's cargo out over the blocks that the pattern gives its ports: a linear program on HiGHS."""

from __future__ import annotations

import attrs
import numpy as np

from stowcore import Floats, Ints, Mask
from stowplugins._linear_program import LinearProgram
from stowplugins.generators._voyage_blocks.lot_search import Prices
from stowplugins.generators._voyage_blocks.pattern import MARGIN, row_prices
from stowplugins.generators._voyage_blocks.problem import Problem

_CHOICES = 6
_FAR_FROM_LIMIT = 50.0
"""In the limits' own units: half of a shear limit, or half a metre of GM."""
_SPLIT_COST = 2.0
"""For each container that leaves its lot's block, so that lots are split only for a reason."""


@attrs.frozen(eq=False)
class Allotment:
    """The `share` of `lot` that goes in `block`, for the lots of all calls."""

    problem: Problem
    lot: Ints
    block: Ints
    share: Floats

    @classmethod
    def whole(cls, problem: Problem, blocks: Ints, wanted: Mask) -> Allotment:
        lots = np.flatnonzero(wanted & (blocks >= 0))
        return cls(problem, lots, blocks[lots], np.ones(len(lots)))

    def __add__(self, other: Allotment) -> Allotment:
        return Allotment(
            self.problem, *(np.concatenate([getattr(self, n), getattr(other, n)]) for n in ("lot", "block", "share"))
        )

    @property
    def is_aboard(self) -> Floats:
        """[entry, leg]: its share, on the legs that it sails."""
        lots, legs = self.problem.lots, np.arange(self.problem.leg_count)
        return self.share[:, None] * ((lots.pol[self.lot, None] <= legs) & (legs < lots.pod[self.lot, None]))

    def on_legs(self, values: Floats) -> Floats:
        """[block, leg]: the total of a figure that is given for each entry."""
        totals = np.zeros(self.problem.room.space.shape)
        np.add.at(totals, self.block, values[:, None] * self.is_aboard)
        return totals

    def at_calls(self) -> Floats:
        """[block, call]: containers loaded or discharged."""
        lots, moves = self.problem.lots, np.zeros(self.problem.room.has_pod.shape)
        for calls in (lots.pol, lots.pod):
            np.add.at(moves, (self.block, calls[self.lot]), self.share * lots.boxes[self.lot])
        return moves

    def passing(self) -> Floats:
        """[block, call]: containers that stay aboard through it."""
        lots, change = self.problem.lots, np.zeros(self.problem.room.has_pod.shape)
        np.add.at(change, (self.block, lots.pol[self.lot] + 1), self.share * lots.boxes[self.lot])
        np.add.at(change, (self.block, lots.pod[self.lot]), -self.share * lots.boxes[self.lot])
        return change.cumsum(axis=1)

    def space_left(self) -> Floats:
        return self.problem.room.space - self.on_legs(self.problem.space_taken(self.lot, self.block))

    def crane_spare(self) -> Floats:
        room = self.problem.room
        done = np.zeros((len(room.crane_spare) + 1, self.problem.leg_count))
        for group in room.crane_group[room.bay].T:
            np.add.at(done, group, self.at_calls()[:, : self.problem.leg_count])
        return room.crane_spare - done[:-1]

    def overshoot(self, leg: int) -> Floats:
        """Of the hull's limits, with no ballast."""
        start, per_tonne = self.problem.hull_rows(leg)
        return start + (self.problem.lots.tonnes[self.lot] * self.is_aboard[:, leg]) @ per_tonne[self.block]


def allot(problem: Problem, blocks: Ints, prices: Prices, seconds: float | None) -> Allotment:
    """Later calls' lots stay as the pattern has them, and so do all if HiGHS finds no answer in time."""
    lots, is_present = problem.lots, problem.lots.pol == 0
    later = Allotment.whole(problem, blocks, ~is_present)
    opened = np.zeros(problem.room.has_pod.T.shape, dtype=bool)
    opened[lots.pod[is_present & (blocks >= 0)], blocks[is_present & (blocks >= 0)]] = True
    lot, block = np.nonzero(opened[lots.pod] & is_present[:, None])
    # Each lot sees its own block and a different few of its port's others, which is choice enough and far quicker.
    choices = np.bincount(lot)[lot]
    turn = np.arange(len(lot)) - np.searchsorted(lot, lot)
    is_offered = ((turn + lot) % np.ceil(choices / _CHOICES) == 0) | (block == blocks[lot]) | (blocks[lot] < 0)
    lot, block = lot[is_offered], block[is_offered]
    if not len(lot):
        return later
    options, program = Allotment(problem, lot, block, np.ones(len(lot))), LinearProgram()
    share = program.columns(len(lot), _SPLIT_COST * lots.boxes[lot] * (block != blocks[lot]) - lots.ashore_cost[lot])
    program.enter(program.rows(len(lots.pol), high=1.0)[lot], share, 1.0)
    _add_room(program, share, options, later, prices)
    _add_cranes(program, share, options, later, prices)
    if problem.block_weights.size:
        _add_hull(program, share, options, later, later + Allotment.whole(problem, blocks, is_present))
    if (solution := program.solve(seconds)) is None:
        return later + Allotment.whole(problem, blocks, is_present)
    used = solution[share] > 1e-6
    return later + Allotment(problem, lot[used], block[used], solution[share][used])


def _add_room(program: LinearProgram, share: Ints, options: Allotment, later: Allotment, prices: Prices) -> None:
    problem, aboard = options.problem, options.is_aboard
    limits = [(later.space_left(), problem.space_taken(options.lot, options.block))]
    for supply, use in zip(problem.room.supply.transpose(2, 0, 1), problem.lots.use.T, strict=True):
        limits.append((supply - later.on_legs(use[later.lot]), use[options.lot]))
    for left, use in limits:
        can_bind = options.on_legs(use) > np.maximum(left, 0)
        rows = np.full(left.shape, -1)
        rows[can_bind] = program.rows(int(can_bind.sum()), high=left[can_bind], excess_cost=prices.overflow)
        program.enter(rows[options.block], share[:, None], use[:, None] * aboard)


def _add_cranes(program: LinearProgram, share: Ints, options: Allotment, later: Allotment, prices: Prices) -> None:
    lots, room, spare = options.problem.lots, options.problem.room, later.crane_spare()
    rows = np.full((len(spare) + 1, room.has_pod.shape[1]), -1)
    rows[:-1, : spare.shape[1]] = program.rows(spare.shape, high=spare, excess_cost=prices.crane_move)
    for calls in (lots.pol, lots.pod):
        program.enter(
            rows[room.crane_group[room.bay[options.block]].T, calls[options.lot]], share, lots.boxes[options.lot]
        )


def _add_hull(program: LinearProgram, share: Ints, options: Allotment, later: Allotment, pattern: Allotment) -> None:
    """The limits on every leg, with ballast, over the tonnes that each block takes for each port.

    Those are left out that the pattern meets with so much to spare that sharing it out anew will not reach them.
    """
    problem, tanks = options.problem, options.problem.outlook.voyage.vessel.tanks
    pairs, pair_of = np.unique(np.stack([options.block, problem.lots.pod[options.lot]]), axis=1, return_inverse=True)
    tonnes, sums = program.columns(pairs.shape[1]), program.rows(pairs.shape[1], 0.0, 0.0)
    program.enter(sums, tonnes, -1.0)
    program.enter(sums[pair_of.ravel()], share, problem.lots.tonnes[options.lot])
    capacity = [tank.capacity * (tank.contents == "ballast") for tank in tanks]
    for leg in range(min(problem.leg_count, pairs[1].max())):
        _, per_tonne = problem.hull_rows(leg)
        near = pattern.overshoot(leg) > -_FAR_FROM_LIMIT
        room = -later.overshoot(leg)[near] - MARGIN
        rows = program.rows(len(room), high=room, excess_cost=2 * row_prices(problem, leg, per_tonne)[near])
        program.enter(rows, tonnes[:, None], per_tonne[pairs[0]][:, near] * (leg < pairs[1][:, None]))
        ballast = program.columns(len(tanks), problem.outlook.ballast_cost, high=capacity)
        program.enter(rows[:, None], ballast, problem.outlook.legs[problem.first + leg].per_ballast_tonne[near])
