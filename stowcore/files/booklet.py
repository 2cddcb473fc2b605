"""Add the tables of a stability booklet to a vessel that has only its geometry."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import attrs

from stowcore.errors import InputError, suggest
from stowcore.files.ballast import TONNES
from stowcore.files.loading import FilePath, Options
from stowcore.files.source import Source
from stowcore.files.table import Table
from stowcore.model.fittings import GmCurve
from stowcore.model.hull import Bridge, Hydrostatics, Particulars, Section, Tank
from stowcore.model.vessel import Vessel
from stowcore.tables import structure

Row = dict[str, Any]
_METRES = {"": 1.0, "m": 1.0}
_AS_GIVEN = {"": 1.0, "t": 1.0, "m": 1.0, "cm": 1.0}
# Each column's other headings, and its units; None for text.
_COLUMNS: dict[str, tuple[str, dict[str, float] | None]] = {
    "item": ("name key particular", None),
    "value": ("", _METRES),
    "displacement": ("displ disp displacementsw", TONNES),
    "draft": ("draught meandraft meandraught", _METRES),
    "lcb": ("", _METRES),
    "lcf": ("", _METRES),
    "km": ("kmt", _METRES),
    "mtc": ("mct mctc mtctm mcttm mctctm mtc1 mct1", _AS_GIVEN),
    "weight": ("tonnes mass wt", TONNES),
    "lcg": ("x", _METRES),
    "tcg": ("y", _METRES),
    "vcg": ("z kg", _METRES),
    "aft": ("from aftend", _METRES),
    "forward": ("to fwd fore forwardend", _METRES),
    **{
        f"{load}_{end}": (f"{load}{end}t {load}{end}tm", _AS_GIVEN)
        for load in ("shear", "bending")
        for end in ("min", "max")
    },
    "section": ("", _AS_GIVEN),
    "buoyancy": ("", TONNES),
    "tank": ("tankname name compartment", None),
    "free_surface": ("fsm fsmt fsmtm freesurfacet freesurfacemoment freesurfacemomentt", _AS_GIVEN),
    "twin": ("", None),
    "contents": ("", None),
    "min_gm": ("gm gmmin requiredgm", _METRES),
}
_CONVENTIONS = {
    "lcg_from": ("ap", "midships", "fp"),
    "lcg_positive": ("forward", "aft"),
    "tcg_positive": ("starboard", "port"),
}
_TABLES = ("particulars", "hydrostatics", "lightship", "buoyancy", "tanks", "min_gm")


def add_booklet(vessel: Vessel, folder: FilePath, *, options: Options | None = None) -> Vessel:
    """The vessel with what a folder of booklet tables gives: particulars, hydrostatics, lightship, tanks and limits."""
    return _Booklet(Path(folder), options or {}).added_to(vessel)


@attrs.define
class _Booklet:
    folder: Path
    options: Options
    conventions: dict[str, str] = attrs.field(factory=dict)
    lpp: float = 0.0
    problems: list[str] = attrs.field(factory=list)

    def added_to(self, vessel: Vessel) -> Vessel:
        files = [path for path in self.folder.glob("*") if path.suffix.lower() in (".csv", ".xlsx")]
        if strays := [path for path in files if path.stem.lower() not in _TABLES and path.name[0] not in ".~"]:
            raise InputError(*(f"{path}: not a booklet table; {suggest(path.stem, _TABLES)}" for path in strays))
        figures = self._particulars()
        self.lpp = figures["lpp"]
        shift = _from_midships(vessel.x_from, self.lpp)
        bridge = {"x": vessel.bridge.x + shift, "eye_z": vessel.bridge.eye_z} if vessel.bridge else {}
        figures = {key: self._x(value) if key.endswith("_x") else value for key, value in figures.items()}
        bridge |= {name: figures.pop(key) for name, key in (("x", "bridge_x"), ("eye_z", "eye_z")) if key in figures}
        readers: dict[str, Callable[[], Any]] = {
            "hull": lambda: self._built("particulars", _given(attrs.asdict(vessel.hull)) | figures, Particulars),
            "bridge": lambda: self._bridge(vessel, _given(bridge), shift),
            "hydrostatics": self._hydrostatics,
            "sections": self._sections,
            "tanks": self._tanks,
            "gm_curve": self._gm_curve,
        }
        parts = {}
        for name, read in readers.items():
            try:
                parts[name] = read() or getattr(vessel, name)
            except InputError as error:
                self.problems += error.problems
        if self.problems:
            raise InputError(*dict.fromkeys(self.problems))
        bays = tuple(attrs.evolve(bay, x=round(bay.x + shift, 4)) for bay in vessel.bays)
        try:
            return self._verified(attrs.evolve(vessel, bays=bays, x_from="midships", **parts))
        except ValueError as error:
            raise InputError(f"{self.folder}: {error}") from None

    def _verified(self, vessel: Vessel) -> Vessel:
        """The wrong origin is the likeliest slip, and would give a trim that is wrong by metres."""
        for centre in vessel.hydrostatics.lcb if vessel.hydrostatics else ():
            if abs(centre) > self.lpp / 5:
                raise ValueError(f"an LCB comes out {abs(centre):.1f} m from midships; check lcg_from and lpp")
        return vessel

    def _table(self, name: str, needed: str, optional: str = "") -> Table | None:
        paths = [path for path in sorted(self.folder.glob("*")) if path.name.lower() in (f"{name}.csv", f"{name}.xlsx")]
        if not paths:
            return None
        names = {key: _COLUMNS[key][0] for key in f"{needed} {optional}".split()}
        table = Table.read(Source.open(paths[0], self.options), names, least=1)
        table.require(*needed.split())
        table.drop_totals()
        return table

    def _rows(self, name: str, needed: str, optional: str = "") -> list[Row]:
        if (table := self._table(name, needed, optional)) is None:
            return []
        columns: dict[str, list[Any]] = {}
        for key in f"{needed} {optional}".split():
            units, column = _COLUMNS[key][1], table.column(key)
            columns[key] = table.numbers(column, units) if units else [text or None for text in table.texts(column)]
        rows = [_given(dict(zip(columns, values, strict=True))) for values in zip(*columns.values(), strict=True)]
        for (line, _), row, above in zip(table.rows, rows, [{}, *rows], strict=False):
            if "tank" in above:  # a booklet names a tank on its first row only
                row.setdefault("tank", above["tank"])
            for key in needed.split():
                if key not in row:
                    table.refuse(line, f"{key} is blank; fill it in")
        table.raise_problems()
        return rows

    def _built(self, name: str, table: Row, cls: type) -> Any:
        return structure(table, cls, f"{self.folder / name}")

    def _particulars(self) -> dict[str, float]:
        if (table := self._table("particulars", "item value")) is None:
            raise InputError(f"{self.folder}: there is no particulars.csv; add one, with the rows lpp and lcg_from")
        known = [*(field.name for field in attrs.fields(Particulars)), "bridge_x", "eye_z", *_CONVENTIONS]
        items, rows = [], []
        for row, item, text in zip(
            table.rows, *(table.texts(table.column(key)) for key in ("item", "value")), strict=True
        ):
            if (item := "_".join(item.lower().split())) not in known:
                table.refuse(row[0], f"{item!r} is not known; {suggest(item, known)}")
            elif item not in _CONVENTIONS:
                items.append(item)
                rows.append(row)
            elif text.lower() not in _CONVENTIONS[item]:
                table.refuse(row[0], f"{item} is {text!r}; write {' or '.join(_CONVENTIONS[item])}")
            self.conventions[item] = text.lower()
        table.rows = rows
        figures = _given(dict(zip(items, table.numbers(table.column("value"), _METRES), strict=True)))
        for item in ("lpp", "lcg_from"):
            if not self.conventions.get(item):
                table.refuse(0, f"{item} is missing; add a row for it")
        table.raise_problems()
        return figures

    def _x(self, given: float) -> float:
        forward = -given if self.conventions.get("lcg_positive") == "aft" else given
        return round(forward + _from_midships(self.conventions["lcg_from"], self.lpp), 4)

    def _span(self, row: Row, otherwise: list[float]) -> list[float]:
        return (
            sorted(self._x(row[end]) for end in ("aft", "forward")) if "aft" in row and "forward" in row else otherwise
        )

    def _bridge(self, vessel: Vessel, table: Row, shift: float) -> Bridge | None:
        if vessel.bridge and vessel.bridge.span:
            table["span"] = [x + shift for x in vessel.bridge.span]
        return self._built("particulars", table, Bridge) if table else None

    def _hydrostatic_rows(self) -> list[Row]:
        rows = self._rows("hydrostatics", "displacement draft lcb lcf km mtc")
        return rows[::-1] if rows and rows[0]["draft"] > rows[-1]["draft"] else rows

    def _hydrostatics(self) -> Hydrostatics | None:
        rows = [row | {"lcb": self._x(row["lcb"]), "lcf": self._x(row["lcf"])} for row in self._hydrostatic_rows()]
        return self._built("hydrostatics", _columns(rows), Hydrostatics) if rows else None

    def _gm_curve(self) -> GmCurve | None:
        rows = self._rows("min_gm", "min_gm", "draft displacement")
        table = {
            key: values for key, values in _columns(rows).items() if key != "displacement" or "draft" not in rows[0]
        }
        return self._built("min_gm", table, GmCurve) if rows else None

    def _sections(self) -> tuple[Section, ...]:
        rows = self._rows("lightship", "weight lcg vcg", "aft forward shear_min shear_max bending_min bending_max")
        buoyancy = {
            (row["section"], row["draft"]): row["buoyancy"] for row in self._rows("buoyancy", "section draft buoyancy")
        }
        drafts = [row["draft"] for row in self._hydrostatic_rows()] if buoyancy else []
        sections = []
        for number, row in enumerate(rows, 1):
            if lacking := [draft for draft in drafts if (number, draft) not in buoyancy]:
                raise InputError(
                    f"{self.folder / 'buoyancy'}: section {number} has no row at draft {lacking[0]:g}; add it"
                )
            table = {"x": self._x(row["lcg"]), "lightship": row["weight"], "lightship_z": row["vcg"]}
            if len(rows) == 1 or {"aft", "forward"} <= row.keys():
                table["span"] = self._span(row, [-0.55 * self.lpp, 0.55 * self.lpp])
            for load in ("shear", "bending"):
                if limits := [row[key] for key in (f"{load}_min", f"{load}_max") if key in row]:
                    table[load] = limits
            table["buoyancy"] = [buoyancy[number, draft] for draft in drafts]
            sections.append(self._built(f"lightship, section {number}", table, Section))
        return tuple(sorted(sections, key=lambda section: -section.x))

    def _tanks(self) -> tuple[Tank, ...]:
        fillings = defaultdict(list)
        for row in self._rows("tanks", "tank weight lcg tcg vcg free_surface", "aft forward twin contents"):
            fillings[row["tank"]].append(row)
        return tuple(self._tank(name, rows) for name, rows in fillings.items())

    def _tank(self, name: str, rows: list[Row]) -> Tank:
        stated = {key: value for row in reversed(rows) for key, value in row.items()}
        if len(rows) == 1:
            # A capacity plan gives the full tank alone: its centre holds throughout, and its free surface when slack.
            shares = ((0.01, rows[0]["free_surface"]), (0.98, rows[0]["free_surface"]), (1.0, 0.0))
            rows = [
                rows[0] | {"weight": round(share * rows[0]["weight"], 3), "free_surface": moment}
                for share, moment in shares
            ]
        if rows[0]["weight"] > 0:
            rows = [rows[0] | {"weight": 0.0, "free_surface": 0.0}, *rows]
        side = -1 if self.conventions.get("tcg_positive") == "port" else 1
        columns = _columns(rows)
        x = list(map(self._x, columns["lcg"]))
        table = {"name": name, "x": x, "y": [side * y + 0.0 for y in columns["tcg"]], "z": columns["vcg"]}
        table |= {key: columns[key] for key in ("weight", "free_surface")}
        table |= _given({"twin": stated.get("twin"), "span": self._span(stated, [x[-1] - 0.5, x[-1] + 0.5])})
        table["contents"] = stated.get("contents", "ballast").lower().replace(" ", "-")
        tank: Tank = self._built(f"tanks, {name}", table, Tank)
        return tank


def _from_midships(origin: str, lpp: float) -> float:
    return {"ap": -lpp / 2, "midships": 0.0, "fp": lpp / 2}[origin]


def _given(row: Row) -> Row:
    return {key: value for key, value in row.items() if value is not None}


def _columns(rows: list[Row]) -> dict[str, list[Any]]:
    return {key: [row[key] for row in rows if key in row] for key in (rows[0] if rows else ())}
