"""Running totals per group: the Sum, Distinct and Placement forms."""

from __future__ import annotations

from stowcore.search.kernel.journal import charge
from stowcore.search.kernel.spots import WITHIN_LEVEL, WITHIN_STACK, in_other_column, stack_of
from stowcore.search.kernel.state import NONE, TOLERANCE, Bin, Limit, State
from stowcore.search.native import compiled, inlined


@inlined
def touch(state: State, index: int) -> Bin:
    group = state.bins[index]
    if not state.is_touched[index]:
        state.is_touched[index] = True
        before = state.touched[state.now.touched]
        before.bin, before.total, before.count = index, group.total, group.count
        state.now.touched += 1
    return group


@compiled
def shift_totals(state: State, costs: bool) -> None:
    """Count the moved containers in their new groups: under the hard rules, or under the costs."""
    layers = state.size.layers
    for number in range(state.now.moved):
        move = state.moved[number]
        kind, changes_column = state.kinds[move.kind], in_other_column(move.old, move.new)
        old_row, new_row = (stack_of(move.old) + 1) * layers, (stack_of(move.new) + 1) * layers
        first, last = (kind.first_cost_term, kind.last_term) if costs else (kind.first_term, kind.first_cost_term)
        for index in range(first, last):
            term = state.terms[index]
            if not (term.by_tier or changes_column):
                break  # the terms by tier come first
            within = WITHIN_STACK if term.by_tier else WITHIN_LEVEL
            old_anchor, new_anchor = state.anchors[old_row + term.layer], state.anchors[new_row + term.layer]
            old = state.links[old_anchor.first_link + (move.old & within)]
            new = state.links[new_anchor.first_link + (move.new & within)]
            value = term.value + term.per_tonne * move.weight
            if term.first_bin == NONE:
                charge(state, term.rule, value * (new.factor - old.factor))
                continue
            old_bin = NONE if old.bin == NONE else old_anchor.first_bin + old.bin
            new_bin = NONE if new.bin == NONE else new_anchor.first_bin + new.bin
            if old_bin != new_bin or old.factor != new.factor:
                if old_bin != NONE:
                    group = touch(state, term.first_bin + old_bin)
                    group.total -= value * old.factor
                    group.count -= term.gate
                if new_bin != NONE:
                    group = touch(state, term.first_bin + new_bin)
                    group.total += value * new.factor
                    group.count += term.gate


@inlined
def _amount(limit: Limit, total: float, count: int) -> float:
    excess = max(total - limit.max, limit.min - total)
    amount = total if limit.is_linear else limit.scale * excess if excess > TOLERANCE else 0.0
    return amount if count > 0 else 0.0


@compiled
def settle(state: State) -> None:
    """Charge for each newly touched bin. A parent is touched after all its children, so it is settled after them."""
    now = state.now
    while now.settled < now.touched:
        before = state.touched[now.settled]
        now.settled += 1
        group = state.bins[before.bin]
        limit = state.limits[group.limit]
        if limit.last_child > limit.first_child:
            group.total = 0.0
            for index in range(limit.first_child, limit.last_child):
                child = state.bins[index]
                group.total = max(group.total, _amount(state.limits[child.limit], child.total, child.count))
        old, new = _amount(limit, before.total, before.count), _amount(limit, group.total, group.count)
        if old == new:
            continue
        if limit.parent == NONE:
            charge(state, limit.rule, new - old)
        elif not limit.in_peak:
            touch(state, limit.parent).total += new - old
        elif max(old, new) >= state.bins[limit.parent].total:
            touch(state, limit.parent)
