"""A linear program, built from numpy arrays and solved by HiGHS."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from stowcore import Floats, Ints


class LinearProgram:
    """Add columns, rows and their entries; then solve, change costs or bounds, and solve again from the last basis."""

    def __init__(self) -> None:
        self._columns: list[Floats] = []
        self._rows: list[Floats] = []
        self._entries: list[tuple[Ints, Ints, Floats]] = []
        self._highs: Any = None
        self.column_count = self.row_count = 0

    def columns(
        self, shape: int | tuple[int, ...], cost: ArrayLike = 0.0, low: ArrayLike = 0.0, high: ArrayLike = np.inf
    ) -> Ints:
        """Returns their indices, in that shape."""
        indices = self.column_count + np.arange(np.prod(shape, dtype=int)).reshape(shape)
        self._columns.append(
            np.array([np.broadcast_to(v, indices.shape).ravel() for v in (cost, low, high)], dtype=float)
        )
        self.column_count += indices.size
        return indices

    def rows(
        self,
        shape: int | tuple[int, ...],
        low: ArrayLike = -np.inf,
        high: ArrayLike = np.inf,
        *,
        excess_cost: ArrayLike | None = None,
    ) -> Ints:
        """With `excess_cost`, a row may pass `high` at that cost a unit."""
        indices = self.row_count + np.arange(np.prod(shape, dtype=int)).reshape(shape)
        self._rows.append(np.array([np.broadcast_to(v, indices.shape).ravel() for v in (low, high)], dtype=float))
        self.row_count += indices.size
        if excess_cost is not None:
            self.enter(indices, self.columns(indices.shape, excess_cost), -1.0)
        return indices

    def enter(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike) -> None:
        """The three broadcast together. Entries in one place add up, and those with a row of -1 are left out."""
        row, column, value = (array.ravel() for array in np.broadcast_arrays(rows, columns, values))
        wanted = (value != 0) & (row >= 0)
        self._entries.append((row[wanted], column[wanted], value[wanted].astype(float)))

    def set_costs(self, columns: Ints, costs: ArrayLike) -> None:
        self._solver().changeColsCost(columns.size, _indices(columns), _numbers(costs, columns))

    def set_bounds(self, columns: Ints, low: ArrayLike, high: ArrayLike) -> None:
        self._solver().changeColsBounds(
            columns.size, _indices(columns), _numbers(low, columns), _numbers(high, columns)
        )

    def solve(self, seconds: float | None = None, **options: str | float | bool) -> Floats | None:
        """The best values, or None if there are none or they were not found in time."""
        import highspy

        highs = self._solver()
        # HiGHS counts its time over all solves of a model.
        options["time_limit"] = np.inf if seconds is None else highs.getRunTime() + seconds
        for name, value in options.items():
            highs.setOptionValue(name, value)
        highs.run()
        return (
            np.array(highs.getSolution().col_value)
            if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
            else None
        )

    @property
    def objective(self) -> float:
        return float(self._highs.getObjectiveValue())

    def _solver(self) -> Any:
        if self._highs is None:
            import highspy

            row, column, value = (np.concatenate(parts) for parts in zip(*self._entries, strict=True))
            places, which = np.unique(column * self.row_count + row, return_inverse=True)
            model = highspy.HighsLp()
            model.num_col_, model.num_row_ = self.column_count, self.row_count
            model.col_cost_, model.col_lower_, model.col_upper_ = np.concatenate(self._columns, axis=1)
            model.row_lower_, model.row_upper_ = np.concatenate(self._rows, axis=1)
            model.a_matrix_.start_ = np.searchsorted(places // self.row_count, np.arange(self.column_count + 1))
            model.a_matrix_.index_, model.a_matrix_.value_ = places % self.row_count, np.bincount(which, value)
            self._highs = highspy.Highs()
            self._highs.silent()
            self._highs.passModel(model)
        return self._highs


def _indices(columns: Ints) -> Any:
    return columns.ravel().astype(np.int32)


def _numbers(values: ArrayLike, columns: Ints) -> Floats:
    return np.array(np.broadcast_to(values, columns.shape), dtype=float).ravel()
