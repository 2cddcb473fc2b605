"""Small plans in which every container's place is given, so that what the page must show is known."""

import attrs

import stowcore
from stowcore import Bay, Call, Container, DangerousGoods, Manifest, Position, Stack, Vessel, Voyage
from tests.support.ships import box_ship

RULES = """
format = 1
[rules.slot-fit]
[rules.support]
[rules.stack-weight]
[rules.stack-height]
[rules.reefer-plugs]
[rules.gm]
[rules.shear]
[rules.bending]
[rules.visibility]
[rules.trim]
min = -5
max = 5
[rules.restow-in-bay-2]  # with no costs, any free stack would do
use = "keep-out"
containers = { container = "OVRU0000002" }
slots = { bay = { min = 5 } }
[[steps]]
use = "fill"
"""


def box(number, pol, pod, iso_type, tonnes, position=None, **others):
    return Container(number, pol, pod, iso_type, 1000 * tonnes, position=position and Position(*position), **others)


def ruleset_in(folder, text=RULES):
    (folder / "rules.toml").write_text(text)
    return folder / "rules.toml"


def troubled_voyage():
    """An overweight stack comes with the ship; Rotterdam pins a reefer off the plugs and leaves one box ashore."""
    arrival = (
        box("ARRU0000001", "USNYC", "NLRTM", "42G1", 20, (2, 1, 2)),
        box("OVRU0000002", "USNYC", "DEHAM", "42G1", 5, (2, 1, 4)),
        box("HVYU0000003", "USNYC", "BEANR", "42G1", 35, (14, 2, 82)),
        box("HVYU0000004", "USNYC", "BEANR", "42G1", 30, (14, 2, 84)),
    )
    acid = DangerousGoods("8", "1830", packing_group="II")
    offered = (
        box("TWYU0000005", "NLRTM", "BEANR", "22G1", 12, (5, 1, 82), dangerous=(acid,), operator="ONE"),
        box("TWYU0000006", "NLRTM", "BEANR", "22G1", 2, (7, 1, 82), status="empty", operator="TWO"),
        box("TOPU0000007", "NLRTM", "DEHAM", "45R1", 22, (6, 1, 84), reefer_temp_c=-18.0),
        box("BIGU0000008", "NLRTM", "DEHAM", "42P1", 100),
        box("OOGU0000009", "DEHAM", "NLRTM", "42U1", 9, (10, 2, 82), over_height_cm=40.0),
    )
    calls = (Call("NLRTM", cranes=2), Call("DEHAM", cranes=2), Call("BEANR", cranes=2))
    return Voyage(box_ship(max_weight=60.0), calls, offered, arrival)


def odd_ship(name="Odd"):
    """Geometry only: a lone 20' bay, a bay with 45' and 40'-only cells, a 20'-only hold and a stack on two covers."""

    def stacks(rows, tiers, base_z, **others):
        y = {4: -5.0, 2: -2.5, 0: 0.0, 1: 2.5, 3: 5.0}
        return tuple(Stack(row, tiers, y[row], base_z, hatch=1 if y[row] < 0 else 2, **others) for row in rows)

    spanning = Stack(0, (72, 76), 0.0, 10.0, hatch=1, second_hatch=2, tiers_45=(74, 76), plugs=(72,))
    on_deck = (*stacks((4, 2, 1, 3), (72, 76), 10.0, tiers_45=(74, 76), tiers_aft=(72, 72)), spanning)
    bays = (
        Bay(1, 30.0, 1, stacks((2, 0, 1), (72, 74), 10.0), stacks((0,), (4, 6), 4.0)),
        Bay(4, 18.0, 1, on_deck, stacks((2, 0, 1), (2, 6), 1.5, tiers_40=())),
        Bay(8, 4.0, 2, stacks((4, 2, 0, 1, 3), (72, 76), 10.0, tiers_fore=(), tiers_aft=())),
        Bay(12, -10.0, 2),
    )
    return Vessel(name, bays)


def odd_stowage():
    boxes = (
        box("LONU0000001", "SGSIN", "AUSYD", "22G1", 10, (1, 0, 72)),
        box("FTYU0000002", "SGSIN", "AUMEL", "42G1", 15, (4, 0, 72)),
        box("LNGU0000003", "SGSIN", "AUSYD", "L5G1", 18, (4, 0, 74)),
        box("AFTU0000004", "MYPKG", "AUMEL", "22T1", 24, (5, 2, 2)),
        box("", "", "", "42P1", 30, (8, 4, 72), over_port_cm=30.0, over_starboard_cm=30.0, over_fore_cm=10.0),
    )
    return Manifest(boxes, blocked=(Position(8, 2, 72),))


def marked_up_plan(markup, folder):
    """Every text that a user can supply is `markup`, with a letter to tell them apart."""
    ship = box_ship(name=f"{markup}V")
    ship = attrs.evolve(ship, tanks=(attrs.evolve(ship.tanks[0], name=f"{markup}T", twin=None),))
    goods = DangerousGoods(f"{markup}C", f"{markup}U", (f"{markup}S",), packing_group=markup, extra={markup: markup})
    ports = f"{markup}A", f"{markup}B"
    texts = {"operator": f"{markup}O", "extra": {f"{markup}K": f"{markup}E", "__proto__": "x"}, "dangerous": (goods,)}
    offered = (
        box(f"{markup}N", *ports, "42G1", 10, (2, 1, 2), reefer_temp_c=2.0, **texts),
        box(f"{markup}M", *ports, "42P1", 200),
    )
    voyage = Voyage(ship, tuple(map(Call, ports)), offered, warnings=(f"{markup}W",))
    return stowcore.plan(voyage, ruleset_in(folder))
