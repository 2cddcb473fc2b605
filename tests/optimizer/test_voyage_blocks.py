"""The block planner, against the same pipeline without it and on voyages of every shape."""

import attrs
import pytest

from stowcore import Call, Container, Position
from stowplugins.generators._voyage_blocks.lot_search import advance
from tests.optimizer.small_voyages import faults, forties, forty, planned, positions
from tests.support.ships import box_ship

ONE_CALL_AT_A_TIME = {"voyage-blocks": {"skip": True}}
LOOP = [*forties(10, "AC"), *forties(6, "AB"), *forties(8, "BD"), *forties(6, "CA")]


def is_clean(result):
    return (faults(result), result.ashore, result.rehandles) == ([], 0, 0)


def test_it_leaves_a_hold_free_for_later_cargo_that_must_go_below():
    """Two holds and two decks of sixteen. By itself, the first call takes the holds for their low centre."""
    ship = box_ship(bays=1, rows=8, hold_tiers=4, deck_tiers=4, beam=30.0)
    cargo = [*forties(32, "AC", 5), *forties(16, "BC", 5, stow="under")]
    rules = {"low-centre": {"weight": 0.02}}
    assert is_clean(planned(ship, cargo, rules=rules))
    assert not is_clean(planned(ship, cargo, rules=rules, step=ONE_CALL_AT_A_TIME))


def test_it_leaves_a_later_call_its_cranes():
    """The first call has one crane, so it is content with one end of the ship; the second has two to keep busy."""
    ship, calls = box_ship(bays=4, rows=2, hold_tiers=0, deck_tiers=4), [Call("A", 1), Call("B", 2), Call("C", 1)]
    cargo, rules = forties(16, "AB", 2), {"trim": {"min": -2.0, "max": 2.0}}
    longest = [
        [
            planned(ship, cargo, calls=calls, rules=rules, step=step, seed=seed).calls[1].cranes.longest
            for seed in (0, 1)
        ]
        for step in ({"voyage-blocks": {"lot_teu": 2, "crane_move": 0.5}}, ONE_CALL_AT_A_TIME)
    ]
    assert longest[0] == [8, 8]
    assert max(longest[1]) > 8


def test_it_leaves_the_ship_in_trim_after_a_discharge():
    """Each port's cargo fills a bay. One forward and one aft is level on departure, but not after B."""
    ship, cargo = box_ship(bays=2, rows=4, hold_tiers=0, deck_tiers=3), [*forties(12, "AB", 30), *forties(12, "AC", 30)]
    rules = {"trim": {"min": -0.02, "max": 0.02}, "ballast-water": {"weight": 5}, "crane-split": {"severity": "off"}}
    ahead, blind = (planned(ship, cargo, rules=rules, step=step) for step in (None, ONE_CALL_AT_A_TIME))
    assert is_clean(ahead)
    assert ahead.mean_ballast_t == 0 < blind.mean_ballast_t


@pytest.mark.parametrize(
    "lacks", [{"hydrostatics": None}, {"hydrostatics": None, "sections": ()}, {"tanks": ()}, {"bridge": None}], ids=str
)
def test_a_vessel_that_lacks_data(lacks):
    assert is_clean(planned(attrs.evolve(box_ship(), **lacks), LOOP, calls="ABCD"))


def test_a_port_called_twice():
    result = planned(
        box_ship(), [*forties(8, "AB"), *forties(8, "BC"), *forties(8, "BA"), *forties(8, "CB")], calls="ABCB"
    )
    assert is_clean(result)
    assert [int(call.is_loaded.sum()) for call in result.calls] == [8, 8, 8, 8]


def test_calls_with_nothing_to_load_even_the_first():
    result = planned(box_ship(), [*forties(8, "BE"), *forties(8, "DA")], calls="ABCDE")
    assert is_clean(result)
    assert positions(result.calls[1]) == positions(result.calls[2])


@pytest.mark.parametrize(("calls_to_plan", "count"), [(1, 1), (2, 2), (9, 4)])
def test_planning_only_the_first_calls(calls_to_plan, count):
    result = planned(box_ship(), LOOP, calls="ABCD", calls_to_plan=calls_to_plan)
    assert is_clean(result)
    assert len(result.calls) == count


def test_an_arrival_stays_where_it_is_and_is_not_buried():
    arrival = [forty("X", "DB", "060102"), forty("Y", "DB", "100202"), forty("Z", "DD", "140182")]
    result = planned(box_ship(), LOOP, arrival, calls="ABCD")
    assert is_clean(result)
    assert {box.name: str(box.position) for box in arrival}.items() <= positions(result.calls[0]).items()


@pytest.mark.parametrize(("trip", "at"), [("AC", "060106"), ("AB", "100286"), ("BD", "020386"), ("CA", "140406")])
def test_a_pin_high_in_a_stack_gets_its_support(trip, at):
    result = planned(box_ship(), [*LOOP, forty("PIN", trip, at)], calls="ABCD")
    stowed = positions(result.calls["ABCD".index(trip[0])])
    assert (faults(result), result.ashore, stowed["PIN"]) == ([], 0, at)
    assert {f"{at[:4]}{int(at[4:]) - down:02d}" for down in (2, 4)} <= set(stowed.values())


def test_a_pinned_40_is_borne_by_20s_and_a_pinned_20_by_its_like():
    twenties = [Container(f"T{number}", "A", "B", "22G1", 8000) for number in range(6)]
    pins = [forty("LONG", "AB", "060106"), Container("SHORT", "A", "B", "22G1", 8000, position=Position(9, 2, 86))]
    result = planned(box_ship(), [*twenties, *pins])
    assert (faults(result), result.ashore) == ([], 0)


def test_in_house_keep_outs_and_sums_hold_with_nothing_ashore():
    rules = {
        "far-cargo-below": {"use": "keep-out", "containers": {"pod": "D"}, "slots": {"on_deck": True}},
        "few-a-bay": {"use": "sum-limit", "per": "bay", "max": 5},
    }
    result = planned(box_ship(), LOOP, calls="ABCD", rules=rules)
    assert (faults(result), result.ashore) == ([], 0)
    for call in result.calls:
        aboard = list(call.departure.containers())
        assert all(box.position.tier < 80 for box in aboard if box.pod == "D")
        assert all(sum(box.position.bay == bay for box in aboard) <= 5 for bay in (2, 6, 10, 14))


def test_a_later_calls_own_rules_and_steps():
    second = Call("B", rules={"trim": {"min": 0.2, "max": 0.3}}, step={"voyage-blocks": {"lot_teu": 40}})
    third = Call("C", step={"voyage-blocks": {"skip": True}})
    result = planned(box_ship(), LOOP, calls=["A", second, third, "D"])
    assert is_clean(result)
    assert 0.2 <= result.calls[1].departure.condition.trim <= 0.3
    assert ["voyage-blocks" in {stage.step for stage in call.stages} for call in result.calls] == [1, 1, 0, 1]


def test_prepare_compiles_the_one_signature_that_runs_use():
    """Any other would be compiled while the clock runs."""
    planned(box_ship(), LOOP, calls="ABCD")
    planned(box_ship(hydrostatics=None, plugs=False), forties(1, "AB"), calls="AB")
    assert len(advance.signatures) == 1
