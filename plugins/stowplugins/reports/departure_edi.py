from __future__ import annotations

from pathlib import Path

from stowcore import Plan
from stowplugins.formats._edifact_writing import baplie, baplie_writer
from stowplugins.reports._calls import departure_of, options_of, write_for


class DepartureEdi:
    """Each call's departure.edi: a BAPLIE 2.2 of everything aboard, or 3.1 with the option baplie=3.1."""

    def write(self, plan: Plan, folder: Path) -> None:
        writer = baplie_writer(options := options_of(plan))
        for call in plan.calls:
            write_for(call, folder, "departure.edi", baplie(departure_of(plan, call), options, writer))
