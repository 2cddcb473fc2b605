"""Running totals per group: the Sum, Distinct and Placement forms."""

from __future__ import annotations

from stowcore.search.kernel.journal import charge
from stowcore.search.kernel.state import NONE, TOLERANCE, Bin, Box, State
from stowcore.search.native import compiled, inlined


@inlined
def touch(state: State, index: int) -> Bin:
    group = state.bins[index]
    if not group.is_touched:
        group.is_touched = True
        before = state.touched[state.now.touched]
        before.bin, before.total, before.count, before.amount = index, group.total, group.count, group.amount
        state.now.touched += 1
    return group


@inlined
def column_of(state: State, slot: int) -> int:
    return NONE if slot == NONE else 3 * state.slots[slot].stack + state.slots[slot].part


@inlined
def _shift_terms(state: State, first: int, last: int, old_place: int, new_place: int) -> None:
    """Places are shifted by one in `links`, so that being ashore is a link to no bin."""
    for index in range(first, last):
        term = state.terms[index]
        old, new = state.links[term.first_link + old_place + 1], state.links[term.first_link + new_place + 1]
        if old.bin != new.bin or old.factor != new.factor:
            if old.bin != NONE:
                group = touch(state, term.first_bin + old.bin)
                group.total -= term.value * old.factor
                group.count -= term.gate
            if new.bin != NONE:
                group = touch(state, term.first_bin + new.bin)
                group.total += term.value * new.factor
                group.count += term.gate


@inlined
def shift(state: State, box: Box, old_slot: int, new_slot: int, old_column: int, new_column: int) -> None:
    _shift_terms(state, box.first_term, box.last_tiered_term, old_slot, new_slot)
    if old_column != new_column:
        _shift_terms(state, box.last_tiered_term, box.last_term, old_column, new_column)


@compiled
def settle(state: State) -> None:
    """Work out the amount of each touched bin. A parent is touched after all its children, so it is settled after."""
    index = 0
    while index < state.now.touched:
        group = state.bins[state.touched[index].bin]
        index += 1
        if group.last_child > group.first_child:
            group.total = 0.0
            for child in range(group.first_child, group.last_child):
                group.total = max(group.total, state.bins[child].amount)
        excess = max(group.total - group.max, group.min - group.total)
        amount = group.total if group.is_linear else group.scale * excess if excess > TOLERANCE else 0.0
        amount = amount if group.count > 0 else 0.0
        change, group.amount = amount - group.amount, amount
        if group.parent == NONE:
            charge(state, group.rule, change)
        elif change != 0:
            touch(state, group.parent).total += change
