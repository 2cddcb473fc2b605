"""Read what each tank holds."""

from __future__ import annotations

import csv

from stowcore.files.loading import FilePath, Options
from stowcore.files.source import Source
from stowcore.registry import Plugins


def read_ballast(path: FilePath, *, plugins: Plugins | None = None, options: Options | None = None) -> dict[str, float]:
    """Tonnes by tank name, from a table with the columns `tank` and `tonnes`."""
    return {row["tank"]: float(row["tonnes"]) for row in csv.DictReader(Source.open(path, options).text.splitlines())}
