"""Planning from an earlier plan, written here by hand, with the class ruleset's costs."""

import pytest

from stowcore import Departure, InputError, Manifest, plan, read_plan, write_plan
from tests.optimizer.small_voyages import faults, forty, left_ashore, positions, voyage_of
from tests.support.ships import box_ship

EARLIER = {"LOW": "060102", "MID": "060104", "TOP": "060106", "AFT": "100202", "AFT2": "100204", "DECK": "140282"}


def replanned(cargo=None, edits=None, warnings=(), **others):
    """`cargo` gives the tonnes of what has changed or is new, and None for what is cancelled."""
    stood = tuple(forty(name, "AC", at) for name, at in (EARLIER | (edits or {})).items())
    earlier = [Departure(port, Manifest(stood if port != "C" else (), warnings=warnings)) for port in "ABC"]
    tonnes = dict.fromkeys(EARLIER, 10) | (cargo or {})
    offered = [forty(name, "AC", tonnes=weight) for name, weight in tonnes.items() if weight]
    result = plan(voyage_of(box_ship(), offered, **others), earlier=earlier)
    assert (faults(result), result.rehandles) == ([], 0)
    assert positions(result.calls[1]) == positions(result.calls[0])
    return result


def changes(result):
    return {name: at for name, at in positions(result.calls[0]).items() if EARLIER.get(name) != at}


def test_with_no_change_nothing_moves():
    assert positions(replanned().calls[0]) == EARLIER


def test_a_cancelled_containers_gap_takes_the_top_of_its_stack():
    assert changes(replanned({"LOW": None})) == {"TOP": "060102"}


def test_an_added_container_fills_the_gap_so_that_nothing_else_moves():
    assert changes(replanned({"LOW": None, "NEW": 10})) == {"NEW": "060102"}


def test_an_added_container_disturbs_no_other():
    assert list(changes(replanned({"NEW": 25}))) == ["NEW"]


def test_a_reweighed_container_stays_unless_its_stack_is_then_too_heavy():
    assert changes(replanned({"MID": 100})) == {}
    result = replanned({"MID": 105})
    assert (list(changes(result)), result.ashore) == (["TOP"], 0)


def test_one_that_has_become_too_heavy_for_any_stack_is_the_only_one_ashore():
    assert left_ashore(replanned({"LOW": 125})) == ["LOW"]


def test_a_hand_edit_is_kept_and_one_that_hangs_in_the_air_is_mended():
    assert changes(replanned(edits={"TOP": "020382"})) == {"TOP": "020382"}
    result = replanned(edits={"TOP": "020386"})
    assert (result.ashore, len(changes(result)) <= 1) == (0, True)


@pytest.mark.parametrize(("at", "words"), [("060102", "also taken by LOW"), ("060108", "no 40' slot 060108")])
def test_an_impossible_edit_is_refused(at, words):
    with pytest.raises(InputError, match=words):
        replanned(edits={"TOP": at})


def test_what_was_noticed_in_reading_the_earlier_plan_is_said_once():
    result = replanned(warnings=("stowage.csv: read as cp1252",))
    assert result.warnings.count("stowage.csv: read as cp1252") == 1


def restowing_at_b(restowed):
    """TOP, over LOW at A, stands beside it from B on."""
    at_a, at_b = {"LOW": "060102", "TOP": "060104"}, {"LOW": "060102", "TOP": "060202"}
    stood = [Manifest(tuple(forty(name, "AC", at) for name, at in slots.items())) for slots in (at_a, at_b, {})]
    earlier = [Departure("A", stood[0]), Departure("B", stood[1], restowed=restowed), Departure("C", stood[2])]
    voyage = voyage_of(box_ship(), [forty(name, "AC", tonnes=10) for name in at_a])
    return voyage, plan(voyage, earlier=earlier)


def test_an_earlier_restow_is_made_again_and_survives_the_plans_files(tmp_path):
    voyage, result = restowing_at_b(frozenset({"TOP"}))
    assert (positions(result.calls[1])["TOP"], result.rehandles) == ("060202", 1)
    write_plan(result, tmp_path / "plan")
    again = plan(voyage, earlier=read_plan(tmp_path / "plan"))
    assert [positions(call) for call in again.calls] == [positions(call) for call in result.calls]


def test_a_slot_edited_only_at_the_loading_call_is_no_restow():
    _, result = restowing_at_b(frozenset())
    assert (positions(result.calls[1])["TOP"], result.rehandles) == ("060104", 0)


def test_ballast_that_the_earlier_plan_pumped_out_is_pumped_out_again():
    water = dict.fromkeys(("FP", "FS", "AP", "AS"), 200.0)
    earlier = [Departure("A", Manifest(()), water), Departure("B", Manifest(())), Departure("C", Manifest(()))]
    result = plan(voyage_of(box_ship(), []), earlier=earlier)
    assert [call.departure.ballast_t for call in result.calls] == [800, 0, 0]
