"""Sum, Distinct and Placement forms as bins, with the links from slots and the terms from containers."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from stowcore.model.arrays import Floats, Ints
from stowcore.model.vessel import Vessel
from stowcore.rules.forms import Distinct, Placement, Sum
from stowcore.search.kernel.state import INF, NONE
from stowcore.search.tabling import Tables, runs_of


class SumTables:
    def __init__(self, tables: Tables, ship: Vessel, box_count: int) -> None:
        self._tables, self._box_count = tables, box_count
        self._column = ship.slots.stack * 3 + ship.slots.part
        self._column_count = 3 * len(ship.stacks)
        self._terms: list[tuple[NDArray[Any], ...]] = []

    def add(self, form: Sum | Distinct | Placement, rule: int) -> None:
        if isinstance(form, Placement):
            first = self._tables.add("bins", rows=1, rule=rule, parent=NONE, count=1, is_linear=True)
            self._count(np.where(form.slots != 0, 0, NONE), form.slots, form.containers, 0, first)
        elif isinstance(form, Distinct):
            self._add_distinct(form, rule)
        else:
            self._add_sum(form, rule)

    def _add_distinct(self, form: Distinct, rule: int) -> None:
        """A bin for each kind and group, which is worth something as soon as it holds a container."""
        kinds, groups = form.shape
        first, worth, parent = self._tables.length("bins"), form.cost, np.full(groups, NONE)
        if form.free:
            worth, parent = 1.0, first + kinds * groups + np.arange(groups)
        self._tables.add("bins", rule=rule, total=worth, parent=np.tile(parent, (kinds, 1)), is_linear=True)
        if form.free:
            self._tables.add(
                "bins", rows=groups, rule=rule, parent=NONE, count=1, min=-INF, max=form.free, scale=form.cost
            )
        for row in np.atleast_2d(form.groups):
            self._count(row, 0.0, 0.0, form.kinds >= 0, first + form.kinds * groups)

    def _add_sum(self, form: Sum, rule: int) -> None:
        kinds, groups = form.shape
        first = self._tables.length("bins")
        parent = first + kinds * groups + np.arange(kinds) if form.peak else np.full(kinds, NONE)
        parents = np.broadcast_to(parent[:, None], form.shape)
        bounds = {"total": form.start, "min": form.min, "max": form.max}
        self._tables.add("bins", rule=rule, parent=parents, count=form.when is None, scale=1.0, **bounds)
        if form.peak:
            children = first + groups * np.arange(kinds)
            span = {"first_child": children, "last_child": children + groups}
            self._tables.add("bins", rule=rule, parent=NONE, count=1, is_linear=True, **span)
        kind = np.zeros(self._box_count, dtype=int) if form.kinds is None else form.kinds
        gate = (kind >= 0) & (False if form.when is None else form.when)
        rows = np.atleast_2d(form.groups)
        values = np.broadcast_to(form.values, (len(rows), self._box_count))
        for row, factors, row_values in zip(rows, np.broadcast_to(form.factors, rows.shape), values, strict=True):
            self._count(row, factors, row_values * (kind >= 0), gate, first + kind * groups)

    def _count(self, groups: Ints, factors: Floats | float, values: Floats | float, gate: Any, first_bin: Any) -> None:
        """One row of a form. Where it is the same for all tiers, it is linked by column, which is far cheaper."""
        values, gate, first_bin = np.broadcast_arrays(values, gate, first_bin, np.zeros(self._box_count))[:3]
        boxes = np.flatnonzero((values != 0) | (gate != 0))
        if not len(boxes) or not (groups >= 0).any():
            return
        groups = np.maximum(groups, NONE)
        factors = np.where(groups >= 0, factors, 0.0)
        column_groups, column_factors = np.full(self._column_count, NONE), np.zeros(self._column_count)
        column_groups[self._column], column_factors[self._column] = groups, factors
        by_column = (column_groups[self._column] == groups).all() and (column_factors[self._column] == factors).all()
        first_link = self._tables.add("links", rows=1, bin=NONE)
        self._tables.add(
            "links", bin=column_groups if by_column else groups, factor=column_factors if by_column else factors
        )
        constant = (np.full(len(boxes), value) for value in (by_column, first_link))
        self._terms.append((boxes, *constant, first_bin[boxes], values[boxes], gate[boxes]))

    def finish(self) -> dict[str, Ints]:
        """Write the terms, and return the fields by which each container finds its own."""
        columns = zip(*self._terms, strict=True) if self._terms else [[np.zeros(0, dtype=int)]] * 6
        box, by_column, first_link, first_bin, value, gate = (np.concatenate(parts) for parts in columns)
        order = np.argsort(2 * box + by_column, kind="stable")
        self._tables.add(
            "terms", value=value[order], first_link=first_link[order], first_bin=first_bin[order], gate=gate[order]
        )
        first, last = runs_of(np.bincount(box, minlength=self._box_count))
        tiered = np.bincount(box[by_column == 0], minlength=self._box_count)
        return {"first_term": first, "last_tiered_term": first + tiered, "last_term": last}
