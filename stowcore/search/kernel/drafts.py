"""Editing copies of stacks: the vocabulary in which every proposal is made."""

from __future__ import annotations

from stowcore.model.layout import AFT, FORE, FULL
from stowcore.search.kernel.journal import note_move
from stowcore.search.kernel.spots import level_of, part_of, stack_of
from stowcore.search.kernel.state import NONE, Draft, Item, State
from stowcore.search.native import compiled, inlined

TOP = 127
"""A level above any stack's."""


@compiled
def draft_of(state: State, stack_index: int) -> Draft:
    stack = state.stacks[stack_index]
    if stack.draft != NONE:
        return state.drafts[stack.draft]
    stack.draft = state.now.drafts
    state.now.drafts += 1
    draft = state.drafts[stack.draft]
    draft.stack, draft.count, draft.is_edited = stack_index, stack.count, False
    for index in range(stack.count):
        state.draft_items[draft.first_item + index] = state.items[stack.first_item + index]
    return draft


@inlined
def index_of(state: State, draft: Draft, box: int) -> int:
    index = 0
    while state.draft_items[draft.first_item + index].box != box:
        index += 1
    return index


@compiled
def take_out(state: State, box: int) -> None:
    """Remove a container from its stack, if it is aboard."""
    spot = state.boxes[box].spot
    if spot != NONE:
        draft = draft_of(state, stack_of(spot))
        for index in range(draft.first_item + index_of(state, draft, box), draft.first_item + draft.count - 1):
            state.draft_items[index] = state.draft_items[index + 1]
        draft.count -= 1
        draft.is_edited = True


@inlined
def land(state: State, box: int) -> None:
    """Send ashore a container that has been taken out."""
    landed = state.boxes[box]
    if landed.spot != NONE:
        note_move(state, box, landed.kind, landed.weight, landed.spot, NONE)


@inlined
def hold(state: State, item: Item, index: int) -> None:
    box = state.boxes[index]
    item.box, item.kind, item.weight, item.was = index, box.kind, box.weight, box.spot
    item.is_fixed, item.is_pinned = box.is_fixed, box.is_pinned


@compiled
def insert(state: State, draft: Draft, index: int, box: int, part: int, level: int) -> bool:
    if draft.count >= 2 * state.stacks[draft.stack].levels:
        return False
    for above in range(draft.first_item + draft.count, draft.first_item + index, -1):
        state.draft_items[above] = state.draft_items[above - 1]
    item = state.draft_items[draft.first_item + index]
    hold(state, item, box)
    item.part, item.level = part, level
    draft.count += 1
    draft.is_edited = True
    return True


@compiled
def lower_end(state: State, draft: Draft) -> int:
    """The end with fewer 20's in it, among those that the stack has."""
    stack = state.stacks[draft.stack]
    lead = stack.fore_floor - stack.aft_floor
    for index in range(draft.first_item, draft.first_item + draft.count):
        item = state.draft_items[index]
        if not item.is_pinned:
            lead += (item.part == FORE) - (item.part == AFT)
    return AFT if lead > 0 else FORE


@compiled
def open_range(state: State, draft: Draft, part: int) -> tuple[int, int]:
    """Between which indices a container can go: above what is fixed, but under a pinned one that hangs."""
    stack = state.stacks[draft.stack]
    fore, aft, lowest = int(stack.fore_floor), int(stack.aft_floor), 0
    for index in range(draft.count):
        item = state.draft_items[draft.first_item + index]
        level = max(fore if item.part != AFT else 0, aft if item.part != FORE else 0)
        if item.is_fixed:
            fills = max(fore if part != AFT else 0, aft if part != FORE else 0)
            shares_an_end = part == item.part or part == FULL or item.part == FULL
            if shares_an_end and fills < item.level and item.is_pinned:
                return lowest, index
            level, lowest = int(item.level), index + 1
        fore, aft = level + 1 if item.part != AFT else fore, level + 1 if item.part != FORE else aft
    return lowest, int(draft.count)


@compiled
def put(state: State, stack: int, box: int, part: int, height: float) -> bool:
    """Add a container to a stack: at its natural place if `height` is negative, else from 0, lowest, to 1, on top."""
    draft = draft_of(state, stack)
    if state.boxes[box].is_long:
        part = FULL
    elif part not in (FORE, AFT):
        part = lower_end(state, draft)
    lowest, index = open_range(state, draft, part)
    if height >= 0:
        index = min(lowest + int(height * (index - lowest + 1)), index)
    else:
        order, weight = state.kinds[state.boxes[box].kind].order, state.boxes[box].weight
        for below in range(index - 1, lowest - 1, -1):
            item = state.draft_items[draft.first_item + below]
            if item.part == part or item.part == FULL or part == FULL:
                its_order = state.kinds[item.kind].order
                if its_order < order or (its_order == order and item.weight >= weight):
                    break
                index = below
    return insert(state, draft, index, box, part, TOP)


@compiled
def put_in_spot(state: State, box: int, spot: int) -> bool:
    if (part_of(spot) == FULL) != state.boxes[box].is_long:
        return False
    draft = draft_of(state, stack_of(spot))
    index = 0
    while index < draft.count and state.draft_items[draft.first_item + index].level <= level_of(spot):
        index += 1
    return insert(state, draft, index, box, part_of(spot), level_of(spot))
