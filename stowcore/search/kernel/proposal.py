"""Measure the drafted proposal, then keep it or take it back."""

from __future__ import annotations

from stowcore.search.kernel.apart import shift_apart
from stowcore.search.kernel.hull import measure_hull, most_to_gain
from stowcore.search.kernel.journal import charge
from stowcore.search.kernel.stacks import lay_out, measure_stacks
from stowcore.search.kernel.state import GROUPS, HULL, NONE, STACKS, State
from stowcore.search.kernel.sums import column_of, settle, shift
from stowcore.search.native import compiled, inlined

WORSE = 1e-7


@compiled
def _move(state: State, index: int, slot: int) -> None:
    box = state.boxes[index]
    old = box.slot
    before = state.moved[state.now.moved]
    before.box, before.slot = index, old
    state.now.moved += 1
    old_column, column = column_of(state, old), column_of(state, slot)
    shift(state, box, old, slot, old_column, column)
    if box.keeps_apart:
        shift_apart(state, index, old, slot, old_column != column)
    if box.has_home or old == NONE or slot == NONE:
        for number in range(index * state.size.homes_a_box, (index + 1) * state.size.homes_a_box):
            home = state.homes[number]
            away = (slot == NONE) - (old == NONE) if home.slot == NONE else (slot != home.slot) - (old != home.slot)
            charge(state, home.rule, away * home.value)
    box.slot = slot


@inlined
def _objects(state: State, phase: int) -> bool:
    """Whether a protected rule, measured by this phase, is worsened. Also prices what is known so far."""
    score, refused = 0.0, False
    for number in range(state.size.rules):
        rule = state.rules[number]
        score += rule.price * rule.change
        refused |= (rule.change > WORSE) & rule.is_protected & (rule.known_after <= phase)
    state.now.score = score
    return refused and not state.now.is_forced


@compiled
def measure(state: State) -> bool:
    """Whether the proposal is possible, worsens no protected rule and scores within its allowance."""
    now, size = state.now, state.size
    for index in range(now.drafts):
        if state.drafts[index].is_edited and not lay_out(state, state.drafts[index]):
            return False
    measure_stacks(state, 0, size.hard_stack_forms)
    if _objects(state, STACKS):
        return False
    for index in range(now.landing):
        _move(state, state.landing[index], NONE)
    for index in range(now.drafts):
        draft = state.drafts[index]
        for number in range(draft.first_item, draft.first_item + draft.count):
            item = state.draft_items[number]
            if not item.is_fixed or now.is_forced:
                if item.slot != state.boxes[item.box].slot:
                    _move(state, item.box, item.slot)
    settle(state)
    measure_stacks(state, size.hard_stack_forms, size.stack_forms)
    if _objects(state, GROUPS):
        return False
    if size.hydro_rows:
        if now.score - most_to_gain(state) > now.allowance:
            return False
        measure_hull(state)
        if _objects(state, HULL):
            return False
    return now.score <= now.allowance


@inlined
def _clear(state: State) -> None:
    now = state.now
    for index in range(now.drafts):
        state.stacks[state.drafts[index].stack].draft = NONE
    for index in range(state.size.rules):
        state.rules[index].change = 0.0
    now.drafts = now.moved = now.touched = now.memos = now.landing = 0
    now.changes_tanks = False


@compiled
def take_back(state: State) -> None:
    now = state.now
    for index in range(now.moved):
        state.boxes[state.moved[index].box].slot = state.moved[index].slot
    for index in range(now.touched):
        before = state.touched[index]
        group = state.bins[before.bin]
        group.total, group.count, group.amount, group.is_touched = before.total, before.count, before.amount, False
    for index in range(now.memos - 1, -1, -1):
        state.memo[state.memos[index].index] = state.memos[index].value
    for index in range(state.size.tanks if now.changes_tanks else 0):
        state.tanks[index].next_tonnes = state.tanks[index].tonnes
    _clear(state)


@inlined
def _keep_stacks(state: State) -> None:
    for index in range(state.now.drafts):
        draft = state.drafts[index]
        if draft.is_edited:
            stack = state.stacks[draft.stack]
            stack.count, stack.weight = draft.count, draft.weight
            stack.moment_x, stack.moment_z = draft.moment_x, draft.moment_z
            for number in range(draft.count):
                item = state.draft_items[draft.first_item + number]
                place = stack.first_item + number
                while place > stack.first_item and state.items[place - 1].level > item.level:
                    state.items[place] = state.items[place - 1]
                    place -= 1
                state.items[place] = item
                state.boxes[item.box].floor_z = state.laid[draft.first_item + number].floor_z


@inlined
def _keep_waiting_list(state: State) -> None:
    now = state.now
    for index in range(now.moved):
        moved = state.moved[index]
        box = state.boxes[moved.box]
        if box.slot == NONE:
            box.waiting_at, state.waiting[now.waiting] = now.waiting, moved.box
            now.waiting += 1
        elif moved.slot == NONE:
            now.waiting -= 1
            last = state.waiting[now.waiting]
            state.waiting[box.waiting_at], state.boxes[last].waiting_at = last, box.waiting_at


@inlined
def _keep_hull(state: State) -> None:
    trial, afloat = state.trial, state.afloat
    afloat.tonnes, afloat.ballast = trial.tonnes, trial.ballast
    afloat.moment_x, afloat.moment_y, afloat.moment_z = trial.moment_x, trial.moment_y, trial.moment_z
    for index in range(state.size.sections):
        section = state.sections[index]
        section.tonnes += section.added_tonnes
        section.moment_y += section.added_moment_y


@compiled
def keep(state: State) -> None:
    _keep_stacks(state)
    _keep_waiting_list(state)
    if state.size.hydro_rows:
        _keep_hull(state)
    for index in range(state.size.tanks if state.now.changes_tanks else 0):
        state.tanks[index].tonnes = state.tanks[index].next_tonnes
    for index in range(state.now.touched):
        state.bins[state.touched[index].bin].is_touched = False
    for index in range(state.size.rules):
        state.rules[index].amount += state.rules[index].change
    _clear(state)


@compiled
def decide(state: State, is_drafted: bool) -> bool:
    if is_drafted and measure(state):
        keep(state)
        return True
    take_back(state)
    return False
