import json

import attrs

import stowcore
from stowcore import DangerousGoods, Manifest, Position
from stowcore.changes.differences import differences
from tests.report.plans import box


def brief(before, after):
    return [attrs.astuple(each) for each in differences(before, after)]


def test_each_kind_of_difference():
    kept, gone, moved, reweighed = (box(name, "A", "B", "42G1", 10, (2, row, 2)) for row, name in enumerate("KGMW"))
    after = [
        attrs.evolve(reweighed, weight_kg=12_000, dangerous=(DangerousGoods("3", "1263"),)),
        attrs.evolve(moved, position=Position(6, 0, 2)),
        box("N", "A", "B", "42G1", 10, (2, 1, 2)),
        attrs.evolve(kept, weight_kg=10_000.2, extra={"booking": "only here"}),
    ]
    assert brief([kept, gone, moved, reweighed], after) == [
        ("G", "removed", "020102", None, ()),
        ("N", "added", None, "020102", ()),
        ("W", "changed", "020302", "020302", (("weight_kg", 10_000, 12_000), ("dangerous", "", "class 3 UN 1263"))),
        ("M", "moved", "020202", "060002", ()),
    ]


def test_like_bookings_are_interchangeable_whatever_their_placeholders():
    def booking(placeholder, row, tonnes=10):
        return box("", "A", "B", "42G1", tonnes, (2, row, 2), placeholder=placeholder)

    before = [booking("TBN1", 1), booking("TBN2", 2), booking("TBN3", 3, tonnes=20)]
    assert brief(before, [booking("TBN2", 1), booking("TBN3", 2), booking("TBN1", 3, tonnes=20)]) == []
    assert [each[1:4] for each in brief(before, [booking("", 2), booking("", 4), booking("", 3, tonnes=21)])] == [
        ("changed", "020302", "020302"),
        ("moved", "020102", "020402"),
    ]


def test_a_number_listed_twice_is_not_lost():
    twice = [box("T", "A", "B", "22G1", 10, (1, row, 2)) for row in (1, 2)]
    assert brief(twice, twice[1:]) == [("T", "removed", "010102", None, ())]


def test_two_plans_list_a_move_once_and_count_it_afterwards(cli, original, copy, edit):
    assert cli("diff", original, copy).stdout == "No difference.\n"
    edit("01-NLRTM/stowage.csv", "14,2,84", "14,4,82")
    edit("02-DEHAM/stowage.csv", "14,2,84", "14,4,82")
    edit("02-DEHAM/ballast.csv", "AP,0", "AP,50")
    result = cli("diff", original, copy)
    lines = [" ".join(line.split()) for line in result.stdout.splitlines()]
    assert result.exit_code == 0
    assert lines.count("moved HVYU0000004 140284 140482") == 1
    assert {"2 DEHAM: 1 tank, 1 carried on from the call before", "AP 0.0 50.0", "3 BEANR: no difference"} <= set(lines)
    (call,) = json.loads(cli("diff", original, copy, "--call", "deham", "--json").stdout)["calls"]
    assert call == {
        "number": 2,
        "port": "DEHAM",
        "only_in": None,
        "containers": [
            {
                "container": "HVYU0000004",
                "change": "moved",
                "before": "140284",
                "after": "140482",
                "fields": {},
                "carried": False,
            }
        ],
        "tanks": [{"tank": "AP", "before": 0.0, "after": 50.0}],
    }


def test_a_dropped_call_puts_no_other_out_of_step(cli, original, copy):
    summary = json.loads((copy / "summary.json").read_text())
    del summary["calls"][1]
    (copy / "summary.json").write_text(json.dumps(summary))
    result = json.loads(cli("diff", original, copy, "--json").stdout)
    assert not result["same"]
    assert [(call["port"], call["only_in"], call["containers"]) for call in result["calls"]] == [
        ("NLRTM", None, []),
        ("DEHAM", "before", []),
        ("BEANR", None, []),
    ]


def test_two_baplies(cli, tmp_path):
    first = box("TSTU0000010", "SGSIN", "NLRTM", "42G1", 10, (2, 1, 2), operator="[red]")
    second = attrs.evolve(first, pod="DEHAM", operator="ONE")
    for name, container in (("a.edi", first), ("b.edi", second)):
        stowcore.write_document(Manifest((container,), port="SGSIN"), tmp_path / name)
    assert "pod NLRTM -> DEHAM" in cli("diff", tmp_path / "a.edi", tmp_path / "b.edi").stdout


def test_a_plan_is_compared_with_a_file_at_one_call(cli, original):
    message = original / "02-DEHAM/departure.edi"
    refused = cli("diff", original, message)
    assert refused.exit_code == 2 and "--call, from 1 (NLRTM), 2 (DEHAM), 3 (BEANR)" in refused.output
    assert cli("diff", original, message, "--call", 2).stdout == "No difference.\n"
    assert cli("diff", original / "02-DEHAM", message).stdout == "No difference.\n"
    assert "has no call '4'" in cli("diff", original, original, "--call", 4).output
