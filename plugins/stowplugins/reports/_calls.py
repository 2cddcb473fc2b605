"""What the reports of a single call share."""

from __future__ import annotations

from pathlib import Path

from stowcore import CallPlan


def write_for(call: CallPlan, folder: Path, name: str, data: bytes) -> None:
    (folder / call.folder_name).mkdir(parents=True, exist_ok=True)
    (folder / call.folder_name / name).write_bytes(data)
