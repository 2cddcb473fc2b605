"""Collects the kernel's tables, a run of rows at a time."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from stowcore.search.kernel.state import State
from stowcore.search.native import members_of


class Tables:
    def __init__(self) -> None:
        self._runs: dict[str, list[NDArray[Any]]] = {name: [] for name in members_of(State)}
        self._lengths = dict.fromkeys(self._runs, 0)
        self.sizes: dict[str, float] = {}

    def length(self, table: str) -> int:
        return self._lengths[table]

    def add(
        self, table: str, values: ArrayLike | None = None, /, *, rows: int | None = None, **fields: ArrayLike
    ) -> int:
        """Append plain values, or records by their fields with the rest zero; return the first one's index."""
        dtype = members_of(State)[table][0]
        if values is not None:
            run = np.asarray(values, dtype=dtype).ravel()
        else:
            run = np.zeros(np.broadcast_shapes(*map(np.shape, fields.values())) if rows is None else rows, dtype=dtype)
            for name, column in fields.items():
                run[name] = column
        first = self._lengths[table]
        self._runs[table].append(run.ravel())
        self._lengths[table] += run.size
        return first

    def finish(self) -> dict[str, NDArray[Any]]:
        self.add("size", rows=1, **self.sizes)
        arrays = {}
        for name, (dtype, is_table) in members_of(State).items():
            arrays[name] = np.zeros(max(self._lengths[name], 0 if is_table else 1), dtype=dtype)
            if self._runs[name]:
                # Joined as bytes: numpy would drop the records' padding, and is slow with named fields.
                arrays[name].view(np.uint8)[:] = np.concatenate([run.view(np.uint8) for run in self._runs[name]])
        return arrays


def runs_of(counts: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
    """The first and last index of consecutive runs of those lengths."""
    last = np.cumsum(counts)
    return last - counts, last
