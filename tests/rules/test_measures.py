"""Each form in the checker, against amounts worked by hand."""

import attrs
import numpy as np
import pytest

from stowcore import (
    Above,
    ActiveRule,
    Apart,
    Ashore,
    Ceiling,
    Constant,
    Custom,
    Distance,
    Distinct,
    Hull,
    NotChecked,
    Placement,
    Spacing,
    Stay,
    Sum,
    Supported,
    Violation,
)
from stowcore.rules.checker import judge
from stowcore.rules.rule import activate
from stowcore.testing import box, draw

SHIP = draw(
    """
    84    A    .    .
    82    B    C   d/e
    hatch 1    2    2
    02    F    G    .
    quay  H
    """,
    A=box(20, pod="P3"),
    B=box(5),
    C=box(pod="P2"),
    d=box(4),
    e=box(6, pod="P4"),
    F=box(30, pod="P2"),
    G=box(pod="P3"),
)
CARGO, SLOTS = SHIP.cargo, SHIP.ship.slots


def verdict(form, ship=SHIP, **keys):
    return judge(ship.stowage, [activate(ActiveRule("rule", (form,), **keys), ship.ship, ship.cargo)])


def found(form, ship=SHIP):
    """The amount, and the containers of each violation."""
    judged = verdict(form, ship)
    names = sorted(" ".join(sorted(ship.cargo.name[list(v.containers)])) for v in judged.violations)
    return round(judged.amounts["rule"], 4), names


def among(names, ship=SHIP):
    return np.isin(ship.cargo.name, names.split())


def test_placement():
    assert found(Placement(among("A F H"), SLOTS.on_deck)) == (1, ["A"])
    assert found(Placement(CARGO.weight_t, 2 * SLOTS.level)) == (40, ["A"])
    assert found(Placement(among("A B e"), SLOTS.on_deck, on_top=True)) == (2, ["A", "e"])
    assert found(Placement(among("A B e"), SLOTS.on_deck, on_top=False)) == (1, ["B"])


def test_ashore_and_stay():
    assert found(Ashore(CARGO.weight_t)) == (10, ["H"])
    home = np.where(among("A H"), SHIP.stowage.slot[SHIP.index("B")], np.where(among("C"), -1, SHIP.stowage.slot))
    assert found(Stay(home, CARGO.weight_t)) == (30, ["A", "H"])


def test_a_cost_is_weighted_and_a_warning_leaves_the_plan_sound():
    cost, warning, hard = (verdict(Constant(2), severity=s, weight=1.5) for s in ("cost", "warn", "hard"))
    assert (cost.cost, cost.violations) == (3, ())
    assert (warning.sound, len(warning.violations), hard.sound) == (True, 1, False)


@pytest.mark.parametrize(
    ("options", "expected"),
    [  # by row, from port: 55, 20 and 10 t
        ({"max": 18}, (37 + 2, ["A B F", "C G"])),
        ({"max": 55}, (0, [])),
        ({"max": 18, "peak": True}, (37, ["A B F"])),
        ({"min": 12}, (2, ["d e"])),
        ({"max": [60, 15, 9]}, (5 + 1, ["C G", "d e"])),
        ({"max": 55, "start": 3}, (3, ["A B F"])),
        ({"max": 18, "when": among("G H")}, (2, ["C G"])),
        ({"max": 18, "factors": SLOTS.on_deck * 1.0}, (7, ["A B"])),
        ({"max": 18, "kinds": CARGO.discharge_in - 2}, (12 + 2, ["A", "F"])),
    ],
)
def test_sum(options, expected):
    assert found(Sum(CARGO.weight_t, np.unique(SLOTS.y, return_inverse=True)[1], **options)) == expected


def test_a_slot_may_count_in_two_groups():
    groups = np.stack([np.where(SLOTS.on_deck, 0, -1), np.where(SLOTS.row == 2, 1, -1)])
    assert found(Sum(CARGO.weight_t, groups, max=40)) == (5 + 15, ["A B C d e", "A B F"])


def test_distinct():
    # On deck: P1 to P4. Below: P2 and P3.
    assert found(Distinct(CARGO.discharge_in, SLOTS.on_deck))[0] == 6
    assert found(Distinct(CARGO.discharge_in, SLOTS.on_deck, free=2)) == (2, ["A B C d e"])
    assert found(Distinct(CARGO.discharge_in, SLOTS.on_deck, free=1, cost=[10, 1]))[0] == 13


@pytest.mark.parametrize(
    ("reach", "expected"),
    [("touching", ["A B"]), ("stack", ["A B"]), ("cover", ["A F", "G e"]), ("stack-and-cover", ["A B", "G e"])],
)
def test_above_by_reach(reach, expected):
    assert found(Above(CARGO.discharge_in, CARGO.discharge_in, reach=reach)) == (len(expected), expected)


def test_above_within_a_stack():
    ship = draw("86 A  g/h \n 84 B  i/. \n 82 c/d  j/k", A=box(25), B=box(19))
    tonnes, top = ship.cargo.weight_t, ship.ship.slots.tier == 86
    assert found(Above(among("A", ship), among("d", ship)), ship) == (1, ["A d"])
    assert found(Above(among("A", ship), among("d", ship), reach="touching"), ship) == (0, [])
    assert found(Above(among("h", ship), among("i j", ship)), ship) == (0, [])
    assert found(Above(tonnes, tonnes, reach="touching"), ship)[0] == 2
    assert found(Above(tonnes, tonnes, reach="touching", add_pair=True), ship) == (1, ["A B"])
    assert found(Above(tonnes, tonnes, slots=top), ship)[0] == 1
    assert found(Above(among("g h", ship), among("j k", ship)), ship)[0] == 2
    assert found(Above(among("g h", ship), among("j k", ship), per_cell=True), ship)[0] == 1


def test_a_stack_on_two_covers_closes_both_holds():
    drawing = "82 A . \n hatch 1 2 \n 02 . B"
    for keys, expected in (({}, 0), ({"second_hatch": 2}, 1)):
        ship = draw(drawing, stack=keys)
        assert found(Above(among("A", ship), among("B", ship), reach="cover"), ship)[0] == expected


def test_supported():
    ship = draw("84 A B C d/. \n 82 e/f g/. h/i ./j", i=box(iso_type="25G1"))
    assert found(Supported(), ship) == (3, ["B", "C", "d"])
    assert found(Supported(level_within_m=0.31), ship) == (2, ["B", "d"])


def test_ceiling_counts_each_stack_by_its_worst():
    ship = draw("84 A . \n 82 B C", C=box(over_height_cm=50))  # the deck is at 12 m
    everywhere = np.ones(len(ship.ship.slots))
    assert found(Ceiling(14 * everywhere), ship) == (round(3.182 + 1.091, 4), ["A", "B", "C"])
    draft = 3 + 30 / (1.025 * 70 * 16)
    assert found(Ceiling(14 * everywhere, rise=0.5), ship) == (round(3.182 - draft / 2, 4), ["A"])


# From A, the gaps are: B 0.062 m and C 2.562 m across; D 1.808 m along; E 15.808 m along, past a bulkhead.
SPREAD = draw(
    "bay 02 \n 86 H . . \n 84 . . . \n 82 A B C \n 02 F . . \n bay 06 \n 82 D . . \n bay 10 hold 2 \n 82 E . ."
)


@pytest.mark.parametrize(
    ("distance", "too_near"),
    [
        (Distance(), "BCDEH"),
        (Distance(along_m=1.8, across_m=2.5), "BH"),
        (Distance(along_m=1.9, across_m=2.6), "BCDH"),
        (Distance(or_bulkheads=1), "BCDH"),
        (Distance(along_m=1, and_bulkheads=1), "BCDH"),
        (Distance(along_m=1, and_bulkheads=1, clear_of_bulkhead_m=3), "BCDEH"),
        (Distance(or_tiers=2), "BCDE"),
        (Distance(side="above"), "H"),
        (Distance(side="starboard"), "BC"),
        (Distance(side="astern"), "DE"),
        (Distance(side="port"), ""),
        (Distance(side="ahead"), ""),
    ],
)
def test_apart(distance, too_near):
    form = Apart(~among("A", SPREAD), {(0, 1): Spacing(on_deck=distance)})
    assert found(form, SPREAD) == (len(too_near), [f"A {name}" for name in too_near])


def test_apart_across_the_deck_and_within_one_kind():
    kinds = among("A B F", SPREAD) - 1
    assert found(Apart(kinds, {(0, 0): Spacing(across_deck=Distance(across_m=0))}), SPREAD) == (1, ["A F"])
    assert found(Apart(kinds, {(0, 0): Spacing(on_deck=Distance())}), SPREAD) == (1, ["A B"])


def test_hull():
    ship = draw("bay 02 \n 82 . A \n bay 06 \n 82 . .", A=box(30))  # at x = 7, y = 1.25, on an 84 x 16 m box
    light, trim = 1.025 * 84 * 16 * 3, -30 * 7 / (1.025 * 16 * 84**2 / 12)
    assert found(Hull("trim", min=0), ship) == (round(-trim, 4), [""])
    assert found(Hull("trim", min=-0.1, max=0), ship) == (0, [])
    assert found(Hull("tcg", max=0), ship)[0] == round(37.5 / (light + 30), 4)
    assert found(Hull("draft_at", at_x=42, max=3), ship)[0] == round(90 / light - trim / 2, 4)
    assert found(Hull("moment_x", max=[0, 100], by_displacement=[light, light + 60]), ship)[0] == 210 - 50
    # Six sections bear 5 t each, so the shear from the bow is -5, -10, 15, 10, 5, 0: 25% beyond 12 t.
    assert found(Hull("even_keel_shear", min=-12, max=12), ship) == (25, [""])


@pytest.mark.parametrize(
    ("scope", "expected"), [("stack", ["A H"]), ("bay", ["A B C F H"]), ("ship", ["A B C D E F H"])]
)
def test_custom(scope, expected):
    def lonely(stowage, boxes):
        if len(boxes) > 1:
            yield Violation("crowded", boxes, len(boxes), 1)

    assert found(Custom(lonely, scope), SPREAD) == (len(expected[0].split()) - 1, expected)


def test_what_lacks_its_data_is_not_checked():
    assert verdict(NotChecked("no table")).not_checked == {"rule": "no table"}
    assert "hydrostatics" in verdict(Hull("gm", min=1), draw("82 A", vessel={"hydrostatics": None})).not_checked["rule"]


def test_no_ruleset_is_needed_to_see_the_impossible():
    ship = draw("82 A B C", C=box(through=True))
    a, b, c = (ship.index(name) for name in "ABC")
    slot = ship.stowage.slot.copy()
    slot[b], slot[c] = slot[a], -1
    faults = judge(attrs.evolve(ship.stowage, slot=slot, tanks=[101, 0, 0, 0]), []).faults
    assert [fault.rule for fault in faults] == ["integrity"] * 3
    assert not judge(draw("82 A", A=box(9000)).stowage, []).sound
