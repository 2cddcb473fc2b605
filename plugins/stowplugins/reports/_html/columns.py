"""Columns of values, made small and fit for JSON."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from math import isfinite
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Data = dict[str, Any]


def number(value: float | None, digits: int) -> float | None:
    """None stands for whatever is missing or unbounded."""
    return round(float(value), digits) if value is not None and isfinite(value) else None


def numbers(values: ArrayLike, digits: int) -> list[float | None]:
    rounded = np.round(np.asarray(values, dtype=float), digits)
    listed: list[float | None] = np.where(np.isfinite(rounded), rounded, np.array(None)).tolist()
    return listed


def whole(values: ArrayLike) -> list[int]:
    listed: list[int] = np.asarray(values, dtype=int).tolist()
    return listed


def coded(values: Iterable[Hashable]) -> Data:
    """Each different value once, and an index into them for each row."""
    seen: dict[Hashable, int] = {}
    index = [seen.setdefault(value, len(seen)) for value in values]
    return {"values": list(seen), "index": index}
