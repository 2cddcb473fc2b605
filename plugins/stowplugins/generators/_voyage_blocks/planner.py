"""One call of the block planner, from the top."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from stowcore import Annealing, Ints, Workbench
from stowplugins._threads import thread_count
from stowplugins.generators._loading import load, loading_order
from stowplugins.generators._voyage_blocks.allotment import Allotment, allot
from stowplugins.generators._voyage_blocks.guides import Guides
from stowplugins.generators._voyage_blocks.lot_search import Prices
from stowplugins.generators._voyage_blocks.outlook import Outlook
from stowplugins.generators._voyage_blocks.pattern import find_pattern
from stowplugins.generators._voyage_blocks.problem import Problem

if TYPE_CHECKING:
    from stowplugins.generators.voyage_blocks import VoyageBlocks

_NOTE = "voyage-blocks"
# In rehandles. A later call starts from the pattern of the one before, and must not melt it.
_HOTTEST, _HOTTEST_LATER, _COLDEST, _TRIP_IN_BLOCK = 5.0, 1.0, 0.15, 0.15
_LEAST_EFFORT = 300
_MOST_LOTS, _MOST_LOTS_LATER = 2000, 1000
"""Effort is counted for no more than so many, or a long loop would take time with the square of its calls."""
_LEAST_SECONDS_FOR_HIGHS = 1.0


def plan_and_load(step: VoyageBlocks, work: Workbench) -> None:
    assert work.cargo.voyage
    is_first = _NOTE not in work.notes
    outlook, earlier_block = work.notes.get(_NOTE) or (Outlook.of(work), np.full(len(work.cargo.voyage.cargo), -1))
    problem, rehandle = Problem.of(work, outlook, step.lot_teu), outlook.rehandle_cost
    prices = Prices(
        *(rehandle * part for part in (1.0, step.overflow, step.crane_move, step.port_in_block, _TRIP_IN_BLOCK))
    )
    start = np.full(len(problem.lots.pol), -1)
    start[problem.lot_of[problem.lot_of >= 0]] = earlier_block[problem.lot_of >= 0]
    blocks = find_pattern(problem, prices, start, _schedule(step, work, len(start), rehandle, is_first=is_first), work)
    work.notes[_NOTE] = outlook, np.append(blocks, -1)[problem.lot_of]

    seconds = (
        None if work.clock.time_limit is None else max(work.clock.seconds_for_call() or 0, _LEAST_SECONDS_FOR_HIGHS)
    )
    allotment = allot(problem, blocks, prices, seconds)
    block = _blocks_of_containers(work, problem, allotment)
    guides = Guides(work, allotment, prices, block, work.movable & ~work.stowage.is_aboard)
    work.guide({"later sight lines": guides.ceilings()}, "hard")
    work.guide({"later calls": guides.costs()})
    order = loading_order(work)
    for number in np.unique(block[block >= 0]).tolist():
        stacks = [np.flatnonzero(work.ship.stacks.block == number)]
        load(work, order[block[order] == number].tolist(), lambda _: stacks)  # noqa: B023 - called at once


def _schedule(step: VoyageBlocks, work: Workbench, lots: int, rehandle: float, *, is_first: bool) -> Annealing:
    share, left = 1.0 if is_first else step.later_share, work.clock.seconds_left()
    lots = min(lots, _MOST_LOTS if is_first else _MOST_LOTS_LATER)
    return Annealing(
        int(share * step.effort * lots),
        rehandle * (_HOTTEST if is_first else _HOTTEST_LATER),
        rehandle * _COLDEST,
        seconds=None if left is None else share * step.time_share * left,
        least_proposals=int(share * min(_LEAST_EFFORT, step.effort) * lots),
        threads=thread_count(work.clock),
    )


def _blocks_of_containers(work: Workbench, problem: Problem, allotment: Allotment) -> Ints:
    lot_of, block = problem.lot_of[work.cargo.voyage_index], np.full(len(work.cargo), -1)
    for lot in np.unique(lot_of[lot_of >= 0]).tolist():
        boxes, entries = np.flatnonzero(lot_of == lot), allotment.lot == lot
        middles = (np.arange(len(boxes)) + 0.5) / len(boxes)
        block[boxes] = np.append(allotment.block[entries], -1)[
            np.searchsorted(allotment.share[entries].cumsum(), middles)
        ]
    return block
