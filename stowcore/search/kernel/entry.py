"""The one function that Python calls, so that there is one thing to compile and one to load."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from stowcore.search.kernel.moves import anneal
from stowcore.search.kernel.requests import drop, fill_tanks, place, start
from stowcore.search.kernel.state import State
from stowcore.search.native import entry_point, opener

START, PLACE, DROP, FILL_TANKS, ANNEAL = range(5)
_open = opener(State)


@entry_point
def run(addresses: NDArray[np.uint64], operation: int) -> int:
    state = _open(addresses)
    if operation == START:
        return start(state)
    if operation == PLACE:
        return place(state)
    if operation == DROP:
        return drop(state)
    return fill_tanks(state) if operation == FILL_TANKS else anneal(state)
