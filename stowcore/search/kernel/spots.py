"""A spot is a stack, a level and a part packed in one number; NONE is ashore, and its stack is NONE too."""

from __future__ import annotations

from stowcore.model.layout import AFT, FORE
from stowcore.search.kernel.state import Stack
from stowcore.search.native import inlined

STACK_SHIFT, LEVEL_SHIFT = 8, 2
WITHIN_STACK, WITHIN_LEVEL = (1 << STACK_SHIFT) - 1, (1 << LEVEL_SHIFT) - 1


@inlined
def spot_at(stack: int, level: int, part: int) -> int:
    return stack << STACK_SHIFT | level << LEVEL_SHIFT | part


@inlined
def stack_of(spot: int) -> int:
    return spot >> STACK_SHIFT


@inlined
def level_of(spot: int) -> int:
    return (spot & WITHIN_STACK) >> LEVEL_SHIFT


@inlined
def part_of(spot: int) -> int:
    return spot & WITHIN_LEVEL


@inlined
def in_other_column(spot: int, other: int) -> bool:
    return stack_of(spot) != stack_of(other) or part_of(spot) != part_of(other)


@inlined
def x_of(stack: Stack, part: int) -> float:
    return stack.fore_x if part == FORE else stack.aft_x if part == AFT else stack.full_x
