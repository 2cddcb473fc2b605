"""The one table that sums up a batch, on the terminal and as batch.csv."""

from __future__ import annotations

import csv
import os
from collections.abc import Sequence
from pathlib import Path

from stowcore.cli.fleet.run import Result
from stowcore.cli.fleet.task import Failure
from stowcore.cli.terminal import figure, say, table
from stowcore.errors import InputError

_TOTALS = {
    "loaded": ("Loaded", 0),
    "ashore": ("Ashore", 0),
    "faults": ("Faults", 0),
    "rehandles": ("Rehandles", 0),
    "crane_ratio": ("Crane\nratio", 2),
    "mean_ballast_t": ("Mean\nballast t", 0),
}
_COLUMNS = ["plan", "result", "exit_code", *_TOTALS, "not_checked", "error"]


def verdict_of(result: Result) -> str:
    if isinstance(result.outcome, Failure):
        return "FAILED"
    verdict = {0: "sound", 1: "NOT SOUND", 3: "cargo ashore"}[result.exit_code]
    return f"{verdict}, partly checked" if result.outcome["not_checked"] else verdict


def worst_exit_code(results: Sequence[Result]) -> int:
    """No plan is worse than an unsound one, and that is worse than cargo ashore."""
    return max((result.exit_code for result in results), key=lambda code: 0.5 if code == 3 else code)


def show_overview(results: Sequence[Result]) -> None:
    rows = []
    for result in results:
        totals = {} if isinstance(result.outcome, Failure) else result.outcome["totals"]
        figures = (figure(totals.get(key), decimals) for key, (_, decimals) in _TOTALS.items())
        rows.append([result.name, verdict_of(result), *figures])
    table(["Plan", "Result", *(heading for heading, _ in _TOTALS.values())], rows, words=(0, 1))
    for result in results:
        if isinstance(result.outcome, Failure):
            say(f"\n{result.name} failed: {result.outcome.message}", colour="red")


def verify_overview(path: Path) -> None:
    if path.exists() and not path.read_bytes().removeprefix(b"\xef\xbb\xbf").startswith(b"plan,result,"):
        raise InputError(f"{path}: this is not from an earlier batch, and would be overwritten; move it")


def write_overview(results: Sequence[Result], path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with draft.open("w", encoding="utf-8", errors="replace", newline="") as file:
            writer = csv.DictWriter(file, _COLUMNS, extrasaction="ignore")
            writer.writeheader()
            writer.writerows(map(_row, results))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _row(result: Result) -> dict[str, object]:
    row = {"plan": _inert(result.name), "result": verdict_of(result), "exit_code": result.exit_code}
    if isinstance(result.outcome, Failure):
        return row | {"error": _inert(result.outcome.message)}
    return {**row, **result.outcome["totals"], "not_checked": _inert(" ".join(result.outcome["not_checked"]))}


def _inert(text: str) -> str:
    """A spreadsheet must not take it for a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@", "\t", "\r")) else text
