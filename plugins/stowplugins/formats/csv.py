from __future__ import annotations

import csv
from collections.abc import Mapping

from stowcore import Container, DangerousGoods, InputError, Manifest, Position, Source, Vessel
from stowplugins.formats._list_writing import as_csv, list_rows

_KNOWN = "container pol pod iso_type weight_kg status reefer_temp_c imdg_class un_number stow over_height_cm bay row tier"


class Csv:
    """A load list or a stowage as delimited text."""

    suffixes = (".csv",)

    def recognises(self, source: Source) -> bool:
        return "iso_type" in source.text.partition("\n")[0]

    def read(self, source: Source) -> Manifest:
        return Manifest(
            tuple(
                Container(
                    r["container"], r["pol"], r["pod"], r["iso_type"], float(r["weight_kg"]),
                    status="empty" if r.get("status") == "empty" else "full",
                    reefer_temp_c=float(r["reefer_temp_c"]) if r.get("reefer_temp_c") else None,
                    dangerous=(DangerousGoods(r["imdg_class"], r.get("un_number", "")),) if r.get("imdg_class") else (),
                    stow=r.get("stow", ""),
                    over_height_cm=float(r.get("over_height_cm") or 0),
                    position=Position(int(r["bay"]), int(r["row"]), int(r["tier"])) if r.get("bay") else None,
                    extra={k: v for k, v in r.items() if v and k not in _KNOWN.split()},
                    source=f"{source.name}, line {line}",
                )
                for line, r in enumerate(csv.DictReader(source.text.splitlines()), 2)
            )
        )

    def write(self, document: Vessel | Manifest, options: Mapping[str, str]) -> bytes:
        if not isinstance(document, Manifest):
            raise InputError("a list holds containers; write a vessel as .toml")
        return as_csv(list_rows(document.containers))
