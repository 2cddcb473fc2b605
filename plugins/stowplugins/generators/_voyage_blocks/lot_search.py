"""Choose a block for each lot, by simulated annealing over all legs at once. It is compiled, so it is imported late.

Which covers open at which calls is the part that a linear program sees badly: a cover costs nothing until its hold
is worked, and then every box on it. So this search settles the pattern, and HiGHS the quantities.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

from stowcore import Floats, Ints, cached_jit
from stowplugins.generators._voyage_blocks.problem import Lots, Room

F = TypeVar("F", bound=Callable[..., Any])
ROWS = 32
"""The hull limits that are followed on each leg."""
_ASHORE = -1


class Prices(NamedTuple):
    rehandle: float
    overflow: float
    """For each TEU that does not fit."""
    crane_move: float
    port_in_block: float
    trip_in_block: float


class Search(NamedTuple):
    """The hull's rows are in units of cost, and `order` lists the lots by port."""

    lots: Lots
    room: Room
    """A copy, which is used up as lots are placed."""
    prices: Prices
    overshoot: NDArray[np.float32]
    """[leg, row]"""
    per_tonne: NDArray[np.float32]
    """[leg, block, row]"""
    hull_cost: Floats
    block: Ints
    pod_count: Ints
    trip_count: Ints
    members: Ints
    """[block, place]; the last row is ashore."""
    member_count: Ints
    place: Ints
    order: Ints
    peers: Ints
    """[lot, first or last] in `order`."""
    moved: Ints
    """[number, (lot, old block, new block)] of the present proposal."""
    trial: NDArray[np.float32]
    seed: NDArray[np.uint64]


def _compiled(function: F) -> F:
    return cast(
        F,
        numba.njit(_nrt=False, error_model="numpy", fastmath=True, forceinline=True, no_cpython_wrapper=True)(function),
    )


def _entry_point(function: F) -> F:
    return cached_jit(
        function, Path(__file__).parent.glob("*.py"), _nrt=False, error_model="numpy", fastmath=True, nogil=True
    )


@_compiled
def _chance(seed: NDArray[np.uint64]) -> float:
    seed[0] = seed[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(seed[0] >> np.uint64(11)) * 2.0**-53


@_compiled
def _lack(left: float, prices: Prices) -> float:
    """A little too much is cheap, since the linear program can pass it on."""
    short = max(-left, 0.0)
    return prices.overflow * (short * short / 16 if short < 8 else short - 4)


@_compiled
def _cover_cost(work: float, through: float, rehandle: float) -> float:
    """It grows a little with the work as well, so that the search can feel its way to an unopened hold."""
    return rehandle * (0.7 * through + 0.3 * min(through, 3 * work)) if work > 0.5 else 0.0


@_compiled
def _count(search: Search, lot: int, block: int, sign: int) -> float:
    """Add a lot to a block, or take it out; return the change in every cost but the hull's."""
    lots, room, prices = search.lots, search.room, search.prices
    if block == _ASHORE:
        return float(sign * lots.ashore_cost[lot])
    pol, pod, boxes, legs = lots.pol[lot], lots.pod[lot], sign * lots.boxes[lot], room.space.shape[1]
    space = sign * (
        lots.standard_teu[lot] * room.per_standard[block, pod] + lots.tall_teu[lot] * room.per_tall[block, pod]
    )
    change = 0.0
    for leg in range(pol, min(pod, legs)):
        left = room.space[block, leg]
        room.space[block, leg] = left - space
        change += _lack(left - space, prices) - _lack(left, prices)
        if pod > room.first_out[block, leg]:
            left = room.space_apart[block, leg]
            room.space_apart[block, leg] = left - space
            change += _lack(left - space, prices) - _lack(left, prices)
    for resource in range(lots.use.shape[1]):
        use = sign * lots.use[lot, resource]
        for leg in range(pol, min(pod, legs) if use != 0 else pol):
            left = room.supply[block, leg, resource]
            room.supply[block, leg, resource] = left - use
            change += 2 * prices.overflow * (max(use - left, 0.0) - max(-left, 0.0))
    hatch = block >> 1
    for call in range(pol + 1, pod if block & 1 else 0):
        work, through = room.hold_work[hatch, call], room.deck_through[hatch, call]
        room.deck_through[hatch, call] = through + boxes
        change += _cover_cost(work, through + boxes, prices.rehandle) - _cover_cost(work, through, prices.rehandle)
    for call in (pol, pod):
        if not block & 1:
            work, through = room.hold_work[hatch, call], room.deck_through[hatch, call]
            room.hold_work[hatch, call] = work + boxes
            change += _cover_cost(work + boxes, through, prices.rehandle) - _cover_cost(work, through, prices.rehandle)
        for side in range(2 if call < legs else 0):
            group = room.crane_group[room.bay[block], side]
            if group >= 0:
                spare = room.crane_spare[group, call]
                room.crane_spare[group, call] = spare - boxes
                change += prices.crane_move * (max(boxes - spare, 0.0) - max(-spare, 0.0))
    pods, trips = search.pod_count[block, pod], search.trip_count[block, pod, pol]
    search.pod_count[block, pod], search.trip_count[block, pod, pol] = pods + sign, trips + sign
    change += prices.port_in_block * ((pods + sign > 0) - (pods > 0))
    return change + prices.trip_in_block * ((trips + sign > 0) - (trips > 0))  # type: ignore[no-any-return]


@_compiled
def _recount(search: Search, count: int, source: int, target: int) -> float:
    change = 0.0
    for number in range(2 * count):
        lot, is_in = search.moved[number >> 1, 0], number & 1
        change += _count(search, lot, search.moved[number >> 1, target if is_in else source], 2 * is_in - 1)
    return change


@_compiled
def _hull_change(search: Search, count: int, keep: bool) -> float:
    lots, change = search.lots, 0.0
    for leg in range(len(search.hull_cost)):
        is_touched = False
        for number in range(count):
            lot, old, new = search.moved[number, 0], search.moved[number, 1], search.moved[number, 2]
            if lots.pol[lot] <= leg < lots.pod[lot]:
                tonnes = np.float32(lots.tonnes[lot])
                for row in range(ROWS):
                    before = search.trial[row] if is_touched else search.overshoot[leg, row]
                    search.trial[row] = before + tonnes * (
                        search.per_tonne[leg, new, row] - search.per_tonne[leg, old, row]
                    )
                is_touched = True
        if is_touched:
            cost = np.float32(0)
            for row in range(ROWS):
                cost += max(search.trial[row], np.float32(0))
            change += cost - search.hull_cost[leg]
            if keep:
                search.hull_cost[leg] = cost
                for row in range(ROWS):
                    search.overshoot[leg, row] = search.trial[row]
    return change


@_compiled
def _relist(search: Search, count: int) -> None:
    for number in range(count):
        lot, old, new = search.moved[number, 0], search.moved[number, 1], search.moved[number, 2]
        search.member_count[old] -= 1
        last = search.members[old, search.member_count[old]]
        search.members[old, search.place[lot]], search.place[last] = last, search.place[lot]
        search.members[new, search.member_count[new]], search.place[lot] = lot, search.member_count[new]
        search.member_count[new] += 1
        search.block[lot] = new


@_compiled
def _note(search: Search, count: int, lot: int, new: int) -> int:
    search.moved[count, 0], search.moved[count, 1], search.moved[count, 2] = lot, search.block[lot], new
    return count + 1


@_compiled
def _note_all(search: Search, count: int, old: int, new: int, pols: tuple[int, int], pods: tuple[int, int]) -> int:
    """All lots of a block that are loaded and discharged within those calls."""
    for place in range(search.member_count[old]):
        lot = search.members[old, place]
        if pols[0] <= search.lots.pol[lot] <= pols[1] and pods[0] <= search.lots.pod[lot] <= pods[1]:
            count = _note(search, count, lot, new)
    return count


@_compiled
def _rival(search: Search, lot: int, block: int) -> int:
    """A lot in that block that is aboard at the same time, or -1."""
    lots, count = search.lots, search.member_count[block]
    start = int(_chance(search.seed) * count)
    for step in range(count):
        other = search.members[block, start + step - (count if start + step >= count else 0)]
        if lots.pol[other] < lots.pod[lot] and lots.pol[lot] < lots.pod[other]:
            return int(other)
    return -1


@_compiled
def _propose(search: Search) -> int:
    """Fill `moved`, and return how many lots move."""
    lots, seed, blocks = search.lots, search.seed, len(search.room.bay)
    lot = int(_chance(seed) * len(search.block))
    old, luck = search.block[lot], _chance(seed)
    peer = search.order[search.peers[lot, 0] + int(_chance(seed) * (search.peers[lot, 1] - search.peers[lot, 0]))]
    new = (
        search.block[peer] ^ (luck < 0.2)
        if luck < 0.6 and search.block[peer] != _ASHORE
        else int(_chance(seed) * (blocks + 1)) - 1
    )
    if new == old:
        return 0
    luck, rival = _chance(seed), _rival(search, lot, new)
    if luck < 0.75 or old == _ASHORE or new == _ASHORE:
        count = _note(search, 0, lot, new)
        return _note(search, count, rival, old) if luck > 0.25 and rival >= 0 else count
    pol, pod, ever = lots.pol[lot], lots.pod[lot], (0, 1 << 20)
    rival_pol, rival_pod = (lots.pol[rival], lots.pod[rival]) if rival >= 0 and _chance(seed) < 0.8 else (-1, -1)
    if luck < 0.85:
        mine, theirs = ((pol, pol), (pod, pod)), ((rival_pol, rival_pol), (rival_pod, rival_pod))
    elif luck < 0.94:
        mine, theirs = (ever, (pod, pod)), (ever, (rival_pod, rival_pod))
    elif luck < 0.97:
        mine = theirs = ((pol, ever[1]), ever) if _chance(seed) < 0.5 else (ever, (0, pod))
    else:
        mine = theirs = (ever, ever)
    count = 0
    whole_hatch = old >> 1 != new >> 1 and old & 1 == new & 1 and _chance(seed) < (0.4 if luck < 0.94 else 0.8)
    for flip in range(2 if whole_hatch else 1):
        count = _note_all(search, count, old ^ flip, new ^ flip, mine[0], mine[1])
        count = _note_all(search, count, new ^ flip, old ^ flip, theirs[0], theirs[1])
    return count


@_entry_point
def advance(search: Search, wanted: Ints, proposals: int, temperature: float) -> float:
    """Put the lots in the `wanted` blocks, then anneal; return the change in cost.

    Doing and undoing are loops of two turns, so that each big function is inlined, and compiled, only once.
    """
    total = 0.0
    for step in range(len(wanted) + proposals):
        if step < len(wanted):
            count, allowance = _note(search, 0, step, wanted[step]), 1e300
        else:
            count, allowance = _propose(search), -temperature * math.log(1 - _chance(search.seed))
        change, most_to_gain = 0.0, 0.0
        for leg in range(len(search.hull_cost)):
            most_to_gain += search.hull_cost[leg]
        for is_undoing in range(2):
            change = _recount(search, count, 1 + is_undoing, 2 - is_undoing)
            if is_undoing or change - most_to_gain > allowance:
                continue
            for keep in range(2):
                hull = _hull_change(search, count, keep == 1)
                if change + hull > allowance and not keep:
                    break
            else:
                _relist(search, count)
                total += change + hull
                break
    return total
