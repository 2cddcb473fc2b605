"""Names for the kinds of numpy column."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Texts = NDArray[np.str_]


def column(values: Iterable[Any], dtype: type) -> NDArray[Any]:
    """A read-only array: columns are shared between plugins, and none may change another's view."""
    array: NDArray[Any] = np.array(values if isinstance(values, np.ndarray) else list(values), dtype=dtype)
    array.flags.writeable = False
    return array
