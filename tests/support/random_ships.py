"""Small, awkward ships and cargo, made from a seed."""

import attrs
import numpy as np

from stowcore import ASHORE, FULL, Bay, Call, CallCargo, Container, Stack, Stowage
from stowcore.testing.hull import on_box_hull

TYPES = ("22G1", "22G1", "22G1", "25G1", "22R1", "42G1", "42G1", "45G1", "45R1", "L5G1")


def pick(rng, *choices):
    return choices[rng.integers(len(choices))]


def _stack(rng, row, y, first_tier, base_z):
    lowest = first_tier + 2 * int(rng.random() < 0.2)
    highest = lowest + 2 * int(rng.integers(4))
    upper = (min(lowest + 2, highest), highest)
    shape = pick(
        rng,
        *[{}] * 6,
        {"tiers_40": ()},
        {"tiers_fore": (), "tiers_aft": ()},
        {"tiers_fore": upper, "tiers_40": upper},
        {"tiers_aft": (), "tiers_40": ()},
        {"tiers_aft": (lowest, lowest), "tiers_fore": (lowest, lowest)},
        {"tiers_45": upper},
    )
    limits = {"max_height": rng.uniform(5, 12), "max_weight_20": rng.uniform(30, 90), "max_weight_40": 80.0}
    return Stack(
        row,
        (lowest, highest),
        y,
        base_z,
        hatch=1 + (y > 0),
        second_hatch=2 if y == 0 and rng.random() < 0.7 else None,
        plugs=(lowest,) * int(rng.integers(3)),
        **shape,
        **(limits if rng.random() < 0.9 else {}),
    )


def _bay(rng, number, x, hold):
    rows = pick(rng, [(0, 0.0)], [(2, -1.25), (1, 1.25)], [(2, -2.5), (0, 0.0), (1, 2.5)])
    on_deck = tuple(_stack(rng, row, y, 82, 13.0) for row, y in rows)
    below_deck = tuple(_stack(rng, row, y, 2, 1.0) for row, y in rows if rng.random() < 0.8)
    return Bay(number, x, hold, on_deck, below_deck)


def _uneven(rng, ship):
    """No symmetry is left to hide a wrong sign."""
    rows = len(ship.hydrostatics.draft)
    table = attrs.evolve(ship.hydrostatics, lcb=tuple(rng.uniform(-1, 1, rows)), lcf=tuple(rng.uniform(-3, 3, rows)))
    shapes = rng.uniform(0.6, 1.4, (rows, len(ship.sections))).cumsum(axis=0)
    buoyancy = shapes / shapes.sum(axis=1, keepdims=True) * np.array(table.displacement)[:, None]
    sections = tuple(attrs.evolve(s, buoyancy=tuple(b)) for s, b in zip(ship.sections, buoyancy.T, strict=True))
    tanks = tuple(
        attrs.evolve(
            tank,
            span=(tank.span[0] - 9 * (tank.x[0] > 0), tank.span[1]),
            weight=(0.0, 40.0, pick(rng, 100.0, 87.25)),
            **{axis: tuple(getattr(tank, axis)[1] + rng.uniform(-1, 1, 3)) for axis in "xyz"},
            free_surface=(0.0, 150.0, 0.0),
            contents="fuel" if tank.name == "AS" else "ballast",
        )
        for tank in ship.tanks
    )
    return attrs.evolve(ship, hydrostatics=table, sections=sections, tanks=tanks)


def random_ship(rng):
    """With uneven ends, slots for one length only, unpaired bays and stacks on two covers; some cannot float."""
    count = int(rng.integers(1, 5))
    holds = 1 + np.cumsum(rng.random(count) < 0.5)
    bays = [
        _bay(rng, 4 * n + 2 - (rng.random() < 0.15), 7.0 * (count - 1 - 2 * n), int(holds[n])) for n in range(count)
    ]
    bays[0] = attrs.evolve(bays[0], on_deck=(*bays[0].on_deck, Stack(3, (82, 86), 5.0, 13.0, hatch=2)))
    ship = _uneven(rng, on_box_hull(bays))
    no_buoyancy = tuple(attrs.evolve(section, buoyancy=()) for section in ship.sections)
    lacks = [{"hydrostatics": None}, {"hydrostatics": None, "sections": ()}, {"tanks": ()}, {"sections": no_buoyancy}]
    return attrs.evolve(ship, **pick(rng, *[{}] * 8, *lacks))


def random_container(rng, number, pol="HERE", pod="THERE"):
    iso_type = pick(rng, *TYPES)
    return Container(
        number,
        pol,
        pod,
        iso_type,
        100.0 * int(rng.integers(20, 300)),
        reefer_temp_c=-18.0 if "R" in iso_type else None,
        over_height_cm=40.0 * (rng.random() < 0.1),
    )


def random_slots(rng, ship, is_long, hanging=0.1):
    """Most containers get a slot, mostly the lowest free one; no two overlap."""
    slots, slot = ship.slots, np.full(len(is_long), ASHORE)
    for box in np.flatnonzero(rng.random(len(is_long)) < 0.75):
        is_free = ~slots.sharing_space(slot[slot >= 0]) & ((slots.part == FULL) == is_long[box])
        if len(free := np.flatnonzero(is_free)):
            slot[box] = rng.choice(free)
            if rng.random() >= hanging:
                slot[box] = free[slots.stack[free] == slots.stack[slot[box]]][0]
    return slot


def random_stowage(rng):
    ship = random_ship(rng)
    count = int(rng.integers(1, 2 + ship.stacks.levels.sum()))
    boxes = [random_container(rng, f"C{number}") for number in range(count)]
    slot = random_slots(rng, ship, np.array([box.size.length_ft > 20 for box in boxes]))
    tanks = np.array([pick(rng, 0.0, 25.0, tank.capacity) for tank in ship.tanks])
    is_through = (slot >= 0) & (rng.random(count) < pick(rng, 0.0, 0.3))
    cargo = CallCargo(
        boxes,
        call=Call("HERE"),
        discharge_in=rng.integers(1, 4, count),
        arrival_slot=np.where(is_through, slot, ASHORE),
        is_lifted=is_through & (rng.random(count) < 0.2),
        arrival_tanks=tanks,
    )
    return Stowage(ship, cargo, slot, tanks)
