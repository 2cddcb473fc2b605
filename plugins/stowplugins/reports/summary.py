from __future__ import annotations

import json
from pathlib import Path

import attrs

from stowcore import Plan, summarise


@attrs.frozen
class Summary:
    """summary.json: the verdict and the figures of each call, what each step changed, and how the plan was made.

    It also lists the plan's files, so that the next plan in this folder replaces those and no others.
    """

    def write(self, plan: Plan, folder: Path) -> None:
        files = sorted(path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file())
        text = json.dumps(summarise(plan) | {"files": files}, indent=2)
        (folder / "summary.json").write_text(text + "\n", encoding="utf-8", newline="\n")
