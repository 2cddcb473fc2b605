import pytest
from example_line import CoolCargo, NoTowers, PriorityOnTop

from stowcore.testing import assert_violations, box, check_rule, draw

COCOA, URGENT = box(extra={"commodity": "Cocoa"}), box(extra={"priority": "yes"})


def test_cocoa_goes_in_a_hold_away_from_the_bridge():
    drawing = """
        bay 02
        82   A   .
        02   B   .
        bay 06
        82   .   D
        02   C   D
    """  # the bridge is 28 m from bay 2, and 14 m from bay 6
    assert_violations(CoolCargo(), draw(drawing, A=COCOA, B=COCOA, C=COCOA), "A", "C")


def test_with_no_bridge_the_distance_is_not_checked():
    assert draw("02 A", A=COCOA, vessel={"bridge": None}).judge(CoolCargo()).not_checked


def test_a_tower_is_measured_from_its_higher_neighbour():
    drawing = """
        86   A   .   .   B
        84   X   .   .   X
        82   X   .   X   X
    """
    assert_violations(NoTowers(most_tiers=2), draw(drawing), "A")
    assert_violations(NoTowers(most_tiers=3), draw(drawing))


def test_priority_cargo_costs_what_buries_it():
    drawing = """
        86   A   .
        84   A   U
        82   U   A
        02   .   U
    """
    assert draw(drawing, U=URGENT).amount(PriorityOnTop()) == 2 + 3


@pytest.mark.parametrize("rule", [CoolCargo(), NoTowers(most_tiers=1), PriorityOnTop()])
def test_the_contract(rule):
    check_rule(rule)
