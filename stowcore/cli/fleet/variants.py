"""Every voyage with every ruleset and every seed, each under a name of its own."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple


class Variant(NamedTuple):
    voyage: Path
    ruleset: str | None
    seed: int


def variants_of(voyages: Sequence[Path], rulesets: Sequence[str], seeds: Sequence[int]) -> dict[str, Variant]:
    """By folder name, such as `asia+paper+seed-2`. What is not asked for is left out of the name."""
    voyage_names, ruleset_names = _names([str(path) for path in voyages]), _names(rulesets)
    variants = {}
    for voyage, ruleset, seed in product(voyage_names, rulesets or (None,), seeds or (None,)):
        parts = voyage_names[voyage], ruleset and ruleset_names[ruleset], seed is not None and f"seed-{seed}"
        variants["+".join(part for part in parts if part)] = Variant(Path(voyage), ruleset, seed or 0)
    return variants


def _names(paths: Sequence[str]) -> dict[str, str]:
    """A file's stem; with its folder if two share one; and with a hash if that is not enough."""

    def candidates(text: str) -> list[str]:
        path = Path(text).absolute()
        digest = hashlib.sha256(text.encode(errors="replace")).hexdigest()[:8]
        names = path.stem[:60], f"{path.parent.name[:30]}-{path.stem[:60]}", f"{path.stem[:60]}-{digest}"
        return [re.sub(r"[^\w-]", "_", name) or "_" for name in names]

    choices = {path: candidates(path) for path in paths}
    claims = [name.casefold() for names in choices.values() for name in names]
    return {
        path: next((name for name in names if claims.count(name.casefold()) == 1), names[-1])
        for path, names in choices.items()
    }
