"""Changes that a refused proposal must take back."""

from __future__ import annotations

from stowcore.search.kernel.state import State
from stowcore.search.native import inlined


@inlined
def remember(state: State, index: int, value: float) -> float:
    """Put a value in the memo, and return by how much it grew."""
    old = state.memo[index]
    if value == old:
        return 0.0
    entry = state.memos[state.now.memos]
    entry.index, entry.value = index, old
    state.now.memos += 1
    state.memo[index] = value
    return value - old


@inlined
def charge(state: State, rule: int, change: float) -> None:
    if change != 0:
        account = state.rules[rule]
        account.change += change
        state.now.score += account.price * change
        if not account.is_charged:
            account.is_charged = True
            state.charged[state.now.charged] = rule
            state.now.charged += 1


@inlined
def note_move(state: State, box: int, kind: int, weight: float, old: int, new: int) -> None:
    move = state.moved[state.now.moved]
    move.box, move.kind, move.weight, move.old, move.new = box, kind, weight, old, new
    state.now.moved += 1
