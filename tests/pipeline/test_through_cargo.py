"""Pins, lifted cargo, inherited faults and a port that is called twice, on ships small enough to work by hand."""

import attrs
import numpy as np
import pytest

from stowcore import Call, Container, Plugins, Position, Ruleset, Voyage, hookimpl, plan
from stowcore.ruleset import Entry
from stowcore.testing import draw

COLUMN = "86 . \n 84 . \n 82 ."


class FirstFit:
    def run(self, work):
        for box in np.flatnonzero(~work.stowage.is_aboard):
            work.move(box, np.arange(len(work.ship.stacks)))


class Steps:
    @hookimpl
    def register_steps(self):
        return {"first-fit": FirstFit}


def forty(name, trip, tier=None, row=0, tonnes=10):
    return Container(name, *trip, "42G1", 1000 * tonnes, position=tier and Position(2, row, tier))


def planned(drawing, offered=(), arrival=(), ports="ABC", **settings):
    ship = draw(drawing, stack={"max_weight_40": 50}).ship
    voyage = Voyage(ship, tuple(map(Call, ports)), tuple(offered), tuple(arrival))
    rules, steps = (Entry("support"), Entry("stack-weight")), (Entry("first-fit", {"use": "first-fit"}),)
    ruleset = attrs.evolve(Ruleset("by hand", rules, steps), settings=Entry("settings", settings))
    return plan(voyage, ruleset, plugins=Plugins.load(Steps()))


def tiers(call):
    return {box.number: box.position.tier for box in call.departure.containers()}


def test_what_stands_on_a_discharge_is_lifted_put_back_and_counted():
    result = planned(COLUMN, arrival=[forty("OFF", "CA", 82), forty("ON", "CC", 84)])
    assert tiers(result.calls[0]) == {"ON": 82}
    assert (result.rehandles, result.calls[0].moves, result.sound) == (1, 3, True)


def test_what_stands_on_an_opened_cover_is_counted_though_it_goes_back_to_its_slot():
    result = planned("82 . \n 02 .", [forty("NEW", "AB", 2)], [forty("ON", "CB", 82)])
    assert (tiers(result.calls[0]), result.rehandles) == ({"NEW": 2, "ON": 82}, 1)


def test_lifted_cargo_has_the_last_slot_before_new_cargo():
    result = planned(
        "84 . \n 82 .", [forty("N1", "AB"), forty("N2", "AB")], [forty("OFF", "CA", 82), forty("ON", "CB", 84)]
    )
    assert set(tiers(result.calls[0])) == {"ON", "N1"}
    assert (result.ashore, result.exit_code) == (1, 3)


def test_a_pin_is_kept_and_the_gap_under_it_filled():
    result = planned(COLUMN, [forty("PIN", "AB", 84), forty("N1", "AB"), forty("N2", "AB")])
    assert tiers(result.calls[0]) == {"N1": 82, "PIN": 84, "N2": 86}
    assert result.exit_code == 0


def test_a_pin_that_hangs_in_the_air_is_a_fault():
    assert planned(COLUMN, [forty("PIN", "AB", 84)]).exit_code == 1


def test_a_later_pin_keeps_its_slot_free():
    result = planned("82 . .", [forty("EARLY", "AC"), forty("PIN", "BC", 82, row=2)])
    assert (result.rehandles, result.exit_code) == (0, 0)


def test_through_cargo_makes_way_for_a_pin():
    result = planned(COLUMN, [forty("PIN", "AC", 82)], [forty("OLD", "CB", 82)])
    assert (tiers(result.calls[0]), result.rehandles) == ({"PIN": 82, "OLD": 84}, 1)


def test_through_cargo_with_nowhere_to_go_back_to_is_a_fault():
    result = planned("82 .", [forty("PIN", "AC", 82)], [forty("OLD", "CB", 82)])
    assert result.exit_code == 1
    assert "OLD" in result.calls[0].verdict.faults[0].message


OVERWEIGHT = (forty("H1", "CB", 82, tonnes=30), forty("H2", "CB", 84, tonnes=30))


@pytest.mark.parametrize(("inherited", "exit_code"), [("hard", 1), ("warn", 3)])
def test_an_inherited_fault_is_reported_and_made_no_worse(inherited, exit_code):
    result = planned(COLUMN, [forty("NEW", "AB")], OVERWEIGHT, inherited=inherited)
    assert [(v.rule, v.inherited) for v in result.calls[0].verdict.violations] == [("stack-weight", True)]
    assert (result.ashore, result.exit_code) == (1, exit_code)
    assert result.calls[1].verdict.violations == ()


def test_a_fault_that_a_pin_worsens_is_no_longer_inherited():
    result = planned(COLUMN, [forty("PIN", "AB", 86)], OVERWEIGHT, inherited="warn")
    assert [v.inherited for v in result.calls[0].verdict.faults] == [False]


def test_a_port_called_twice_loads_each_container_for_its_shortest_trip():
    offered = [forty("TO_C", "BC"), forty("TO_D", "BD"), forty("TO_A", "BA"), forty("A_B", "AB"), forty("C_B", "CB")]
    result = planned("82 . . . .", offered, ports="ABCBD")
    assert [set(tiers(call)) for call in result.calls] == [{"A_B"}, {"TO_C"}, {"C_B"}, {"TO_D", "TO_A"}, {"TO_A"}]
