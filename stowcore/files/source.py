"""A file's bytes, as a format plugin receives them."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import attrs
import tomli

from stowcore.errors import InputError


@attrs.frozen(slots=False)
class Source:
    name: str
    """What messages call it."""
    data: bytes = attrs.field(repr=False)
    options: Mapping[str, str] = attrs.field(factory=dict)
    """What the user said to settle an ambiguous file."""

    @classmethod
    def open(cls, path: str | PathLike[str], options: Mapping[str, str] | None = None) -> Source:
        try:
            return cls(str(path), Path(path).read_bytes(), options or {})
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}") from None

    @cached_property
    def sha256(self) -> str:
        return hashlib.sha256(self.data).hexdigest()

    @cached_property
    def text(self) -> str:
        return self.data.decode("utf-8-sig")

    def toml(self) -> dict[str, Any]:
        try:
            return tomli.loads(self.text)
        except tomli.TOMLDecodeError as error:
            raise InputError(f"{self.name}: this is not valid TOML: {error}") from None
