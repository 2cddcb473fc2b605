"""What docs/changing-a-plan.md promises, through the command line."""

import json

import pytest

import stowcore
from stowcore import Position
from tests.support.ships import box_ship, boxes

HEADINGS = "container,pol,pod,iso_type,weight_kg,bay,row,tier\n"
NAMES = [box.number for box in boxes(14)]
RULES = 'extends = "safety"\n[rules.trim]\nmin = -2\nmax = 2\n[rules.heel]\nmax = 5\n[[steps]]\nuse = "fill"\n'


def row(name, kg=10_000, position=",,"):
    return f"{name},AAAAA,BBBBB,42G1,{kg},{position}\n"


@pytest.fixture
def plan(cli, tmp_path):
    """Plans those rows into the folder `out`, and returns the result and the first call's positions."""
    stowcore.write_document(box_ship(), tmp_path / "ship.toml")
    (tmp_path / "rules.toml").write_text(RULES)
    given = ["--vessel", tmp_path / "ship.toml", "--cargo", tmp_path / "list.csv", "--ruleset", tmp_path / "rules.toml"]

    def run(rows, out, *more):
        (tmp_path / "list.csv").write_text(HEADINGS + "".join(rows))
        result = cli("plan", *given, "--rotation", "AAAAA,BBBBB", "--out", tmp_path / out, *more)
        departure = stowcore.read_plan(tmp_path / out)[0].stowage.containers if result.exit_code != 2 else ()
        return result, {box.name: box.position for box in departure}

    return run


def move_by_hand(folder, name, position):
    path = folder / "01-AAAAA/stowage.csv"
    lines = path.read_text(encoding="utf-8-sig").splitlines()
    path.write_text("\n".join(f"{x.rsplit(',', 3)[0]},{position}" if x.startswith(name) else x for x in lines))


def test_a_pin_is_kept_and_the_slot_under_it_filled(plan):
    result, at = plan([row(NAMES[0], position="10,2,4"), *map(row, NAMES[1:])], "out")
    assert (result.exit_code, at[NAMES[0]]) == (0, Position(10, 2, 4))
    assert Position(10, 2, 2) in at.values()


def test_a_pin_that_breaks_a_rule_is_kept_and_the_plan_is_not_sound(plan):
    result, at = plan([row(NAMES[0], position="10,2,4")], "out")
    assert (result.exit_code, at) == (1, {NAMES[0]: Position(10, 2, 4)})


def test_added_cancelled_and_reweighed_containers_disturb_no_other(plan, cli, tmp_path):
    _, before = plan(map(row, NAMES[:12]), "before")
    kept = [name for name in NAMES[:12] if name != min(before, key=lambda name: before[name].tier)]
    result, _ = plan(
        [row(kept[0], 12_000), *map(row, kept[1:]), row(NAMES[12])], "after", "--from", tmp_path / "before"
    )
    found = json.loads(cli("diff", tmp_path / "before", tmp_path / "after", "--json").stdout)["calls"][0]["containers"]
    assert result.exit_code == 0
    assert sorted(each["change"] for each in found) == ["added", "changed", "removed"]


def test_a_hand_edit_is_kept_if_it_is_sound_and_mended_if_not(plan, tmp_path):
    rows, earlier = [row(NAMES[0])], tmp_path / "out"
    plan(rows, "out")
    move_by_hand(earlier, NAMES[0], "10,4,82")
    assert plan(rows, "out", "--from", earlier)[1] == {NAMES[0]: Position(10, 4, 82)}
    move_by_hand(earlier, NAMES[0], "10,4,86")
    result, at = plan(rows, "out", "--from", earlier)
    assert result.exit_code == 0 and at[NAMES[0]].tier in (2, 82)
    move_by_hand(earlier, NAMES[0], "10,44,82")
    result, _ = plan(rows, "out", "--from", earlier)
    assert result.exit_code == 2 and "no 40' slot 104482" in result.output


def test_an_edit_at_the_port_of_loading_holds_at_the_later_calls(tmp_path):
    (tmp_path / "rules.toml").write_text(RULES)
    voyage = stowcore.Voyage(box_ship(), tuple(map(stowcore.Call, ("AAAAA", "B", "C"))), boxes(1, "AAAAA", "C"))
    stowcore.write_plan(stowcore.plan(voyage, tmp_path / "rules.toml"), tmp_path / "out")
    move_by_hand(tmp_path / "out", NAMES[0], "10,4,82")
    again = stowcore.plan(voyage, tmp_path / "rules.toml", earlier=stowcore.read_plan(tmp_path / "out"))
    assert [call.departure.position(0) for call in again.calls[:2]] == [Position(10, 4, 82)] * 2
    assert again.rehandles == 0
