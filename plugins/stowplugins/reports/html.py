from __future__ import annotations

from pathlib import Path

import attrs

from stowcore import Plan


@attrs.frozen
class Html:
    """report.html: the verdict, the bay plans, stability, cranes and lists, in one file that works offline."""

    def write(self, plan: Plan, folder: Path) -> None:
        from stowplugins.reports._html.page import page

        (folder / "report.html").write_bytes(page(plan).encode("utf-8", errors="xmlcharrefreplace"))
