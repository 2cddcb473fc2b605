"""The floating ship and the forms about it, as the kernel's tables."""

from __future__ import annotations

import numpy as np

from stowcore.model.arrays import Floats
from stowcore.model.vessel import Vessel
from stowcore.physics.weights import Weights, tank_shares
from stowcore.rules.forms import Ceiling
from stowcore.rules.hull import SECTION_FIGURES, UNITS, Hull, per_cent_of
from stowcore.search.kernel.state import INF, NONE
from stowcore.search.tabling import Tables


def add_ship(tables: Tables, ship: Vessel, tanks: Floats) -> None:
    """The lightship, with the tanks about to be filled."""
    names = [tank.name for tank in ship.tanks]
    for tank, tonnes in zip(ship.tanks, tanks, strict=True):
        first = tables.add(
            "tank_rows", tonnes=tank.weight, x=tank.x, y=tank.y, z=tank.z, free_surface=tank.free_surface
        )
        tables.add(
            "tanks",
            next_tonnes=tonnes,
            capacity=tank.capacity,
            first_row=first,
            last_row=first + len(tank.weight),
            twin=NONE if tank.twin is None else names.index(tank.twin),
            is_ballast=tank.contents == "ballast",
        )
    tables.sizes["tanks"] = len(names)
    if ship.lacks_for_stability or not ship.hydrostatics or not ship.hull.lpp:
        return
    light = Weights.of_lightship(ship)
    tables.add("afloat", tonnes=light.tonnes, moment_x=light.moment_x, moment_z=light.moment_z)
    columns = ("displacement", "draft", "lcb", "lcf", "km", "mtc")
    tables.add("hydro", **{name: getattr(ship.hydrostatics, name) for name in columns})
    tables.add("sections", x=[section.x for section in ship.sections], tonnes=light.section_tonnes)
    tables.add("tank_shares", [tank_shares(ship, tank) for tank in ship.tanks])
    tables.add("girder", np.zeros(len(SECTION_FIGURES) * len(ship.sections)))
    if not ship.lacks_for_strength:
        tables.add("buoyancy", np.array([section.buoyancy for section in ship.sections]).T)
    tables.sizes.update(lpp=ship.hull.lpp, hydro_rows=len(ship.hydrostatics.draft), sections=len(ship.sections))


def add_hull(tables: Tables, ship: Vessel, form: Hull, rule: int) -> None:
    if form.by_section:
        low, high = (np.broadcast_to(bound, len(ship.sections)) for bound in (form.min, form.max))
        first = tables.add("bounds", min=low, max=high, per_min=per_cent_of(low), per_max=per_cent_of(high))
        tables.sizes["needs_girder"] = True
    else:
        displacement = form.by_displacement if len(form.by_displacement) else 0.0
        first = tables.add("bounds", displacement=displacement, min=form.min, max=form.max)
    figure = list(UNITS).index(form.figure)
    tables.add(
        "hull_forms", rule=rule, figure=figure, at_x=form.at_x, first_bound=first, last_bound=tables.length("bounds")
    )


def by_column(ship: Vessel, values: Floats | float, elsewhere: float) -> Floats:
    columns = np.full(3 * len(ship.stacks), elsewhere)
    columns[ship.slots.stack * 3 + ship.slots.part] = values
    return columns


def add_roof_columns(tables: Tables, ship: Vessel, form: Ceiling) -> int:
    rise, at_x = by_column(ship, form.rise, 0.0), by_column(ship, form.at_x, 0.0)
    return tables.add("roofs", max_z=by_column(ship, form.max_z, INF), rise=rise, at_x=at_x)


def add_roof(tables: Tables, ship: Vessel, form: Ceiling, rule: int) -> None:
    tables.add(
        "roof_forms",
        rule=rule,
        first_roof=add_roof_columns(tables, ship, form),
        steepest_rise=np.abs(form.rise).max(),
        steepest_lever=np.abs(form.rise * form.at_x).max(),
        watched_draft=INF,
    )
    tables.add("watch_list", np.zeros(len(ship.stacks)))
    tables.add("is_watched", np.zeros(len(ship.stacks)))
