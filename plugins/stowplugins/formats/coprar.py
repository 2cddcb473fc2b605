from __future__ import annotations

from stowcore import Manifest, Source
from stowplugins.formats._edifact import kind_of
from stowplugins.formats._edifact_reading import OPTIONS, read_messages


class Coprar:
    """A load order. A booking with no number and a count becomes that many containers."""

    options = OPTIONS

    def recognises(self, source: Source) -> bool:
        return kind_of(source) == "COPRAR"

    def read(self, source: Source) -> Manifest:
        return read_messages(source)
