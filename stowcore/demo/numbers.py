"""Container numbers for invented cargo."""

from __future__ import annotations

from string import ascii_uppercase

_LETTER_VALUES = dict(zip(ascii_uppercase, (value for value in range(10, 39) if value % 11), strict=True))


def container_number(prefix: str, serial: int) -> str:
    """With its ISO 6346 check digit."""
    body = f"{prefix}{serial:06d}"
    total = sum((_LETTER_VALUES.get(character) or int(character)) << place for place, character in enumerate(body))
    return f"{body}{total % 11 % 10}"
