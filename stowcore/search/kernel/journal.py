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
    state.rules[rule].change += change
