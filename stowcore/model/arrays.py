"""Names for the kinds of numpy column."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, TypeVar

import attrs
import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Texts = NDArray[np.str_]
Array = TypeVar("Array", bound=NDArray[Any])


def column(values: Iterable[Any], dtype: type) -> NDArray[Any]:
    """A read-only array: columns are shared between plugins, and none may change another's view."""
    return sealed(np.array(values if isinstance(values, np.ndarray) else list(values), dtype=dtype))


def sealed(array: Array) -> Array:
    """The same array, made read-only."""
    array.flags.writeable = False
    return array


def seal_fields(instance: Any) -> None:
    """Make every array of an attrs instance read-only."""
    for field in attrs.fields(type(instance)):
        if isinstance(value := getattr(instance, field.name), np.ndarray):
            sealed(value)
