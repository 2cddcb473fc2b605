"""The moves that steps ask for. Each request offers rows of candidates, and returns the row taken or NONE."""

from __future__ import annotations

from stowcore.model.layout import AFT, FORE
from stowcore.search.kernel.drafts import draft_of, land, lower_end, put, put_in_spot, take_out
from stowcore.search.kernel.proposal import WORSE, decide, measure, take_back
from stowcore.search.kernel.state import INF, NONE, State
from stowcore.search.kernel.sums import touch
from stowcore.search.native import compiled

FIRST, CHEAPEST, TALLY = range(3)


@compiled
def start(state: State) -> int:
    """Measure the empty ship."""
    for index in range(state.size.bins):
        touch(state, index)
        state.touched[index].count = 0  # so that all of its amount is new
    state.now.changes_tanks = True
    return 0 if decide(state, True) else NONE


@compiled
def fill_tanks(state: State) -> int:
    state.now.changes_tanks = True
    return 0 if decide(state, True) else NONE


@compiled
def place(state: State) -> int:
    """Each row puts containers in exact slots, all at once; nothing else moves. A container of NONE is padding."""
    request = state.request
    state.now.has_gravity = False
    for row in range(request.rows):
        first, last = row * request.width, (row + 1) * request.width
        for index in range(first, last):
            if state.asked_boxes[index] != NONE:
                take_out(state, state.asked_boxes[index])
        is_drafted = True
        for index in range(first, last):
            box, slot = state.asked_boxes[index], state.asked_places[index]
            if box != NONE and slot == NONE:
                land(state, box)
            elif box != NONE:
                is_drafted = is_drafted and put_in_spot(state, box, state.spots[slot])
        if decide(state, is_drafted):
            return row
    return NONE


@compiled
def _draft_drop(state: State, stack: int, way: int) -> bool:
    """The ways are: on top or at the natural place, and for a lone 20' the lower end or the other."""
    request = state.request
    for index in range(request.width):
        take_out(state, state.asked_boxes[index])
    if stack == NONE:
        for index in range(request.width):
            land(state, state.asked_boxes[index])
        return way == 0
    is_lone_twenty = request.width == 1 and not state.boxes[state.asked_boxes[0]].is_long
    if (way & 1 and not is_lone_twenty) or (way & 2 and not request.in_order):
        return False
    part = FORE + AFT - lower_end(state, draft_of(state, stack)) if way & 1 else NONE
    height = -1.0 if request.in_order and not way & 2 else 1.0
    is_drafted = True
    for index in range(request.width):
        is_drafted = is_drafted and put(state, stack, state.asked_boxes[index], part, height)
    return is_drafted


@compiled
def _tally(state: State) -> None:
    """Count against the highest-ranking rule that the measured proposal worsens."""
    state.request.done += 1
    for number in range(state.size.rules):
        rule = state.rules[number]
        if rule.is_protected and rule.change > WORSE:
            rule.objections += 1
            return


@compiled
def drop(state: State) -> int:
    """Each row is a stack, or NONE for ashore, to put the same containers in. What stood on them settles."""
    request = state.request
    state.now.has_gravity = True
    best_row, best_way, best_score = NONE, 0, INF
    for row in range(request.rows):
        for way in range(1 if request.mode == TALLY else 4):
            is_drafted = _draft_drop(state, state.asked_places[row], way)
            if request.mode == FIRST:
                if decide(state, is_drafted):
                    return row
                continue
            if is_drafted and measure(state):
                if state.now.score < best_score:
                    best_row, best_way, best_score = row, way, state.now.score
                if request.mode == TALLY:
                    _tally(state)
            take_back(state)
    if request.mode == CHEAPEST and best_row != NONE:
        decide(state, _draft_drop(state, state.asked_places[best_row], best_way))
    return best_row
