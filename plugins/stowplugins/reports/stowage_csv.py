from __future__ import annotations

from pathlib import Path

from stowcore import Plan
from stowplugins.formats._list_writing import as_csv, list_rows
from stowplugins.reports._calls import aboard, write_for


class StowageCsv:
    """Each call's stowage.csv: everything aboard on departure, with bay, row and tier."""

    def write(self, plan: Plan, folder: Path) -> None:
        for call in plan.calls:
            write_for(call, folder, "stowage.csv", as_csv(list_rows(aboard(call))))
