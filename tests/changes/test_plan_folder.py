import pytest

import stowcore
from stowcore import InputError, Position, read_plan


def places(departure):
    return {box.name: box.position for box in departure.stowage.containers}


def problems(folder):
    with pytest.raises(InputError) as raised:
        read_plan(folder)
    return raised.value.problems


def test_each_call_comes_back_with_its_stowage_and_tanks(copy, edit):
    edit("03-BEANR/ballast.csv", "FP,0", "FP,12")
    plan = read_plan(copy)
    assert [departure.port for departure in plan] == ["NLRTM", "DEHAM", "BEANR"]
    assert places(plan[2]) == {"OOGU0000009": Position(10, 2, 82)}
    assert plan[2].tanks == {"FP": 12.0, "FS": 0.0, "AP": 0.0, "AS": 0.0}


def test_a_stowage_saved_by_a_spreadsheet_reads_the_same(original, copy):
    path = copy / "01-NLRTM/stowage.csv"
    text = path.read_text(encoding="utf-8-sig").replace(",", ";").replace("-18.0", "-18,0")
    path.write_bytes((text + ";;;;\n").replace("\n", "\r\n").encode("utf-16"))
    workbook = copy / "02-DEHAM/stowage.xlsx"
    stowcore.write_document(stowcore.read_manifest(workbook.with_suffix(".csv")), workbook)
    assert "both stowage.csv and stowage.xlsx" in problems(copy)[0]
    workbook.with_suffix(".csv").unlink()
    assert [each.stowage.containers for each in read_plan(copy)] == [
        each.stowage.containers for each in read_plan(original)
    ]


def test_a_cleared_position_is_kept_as_none(copy, edit):
    edit("03-BEANR/stowage.csv", "10,2,82", ",,")
    assert places(read_plan(copy)[2]) == {"OOGU0000009": None}


def test_the_slips_of_all_calls_are_reported_at_once(copy, edit):
    edit("01-NLRTM/stowage.csv", "14,2,84", "14,2,82")
    edit("02-DEHAM/stowage.csv", "HVYU0000004", "HVYU0000003")
    (copy / "03-BEANR/stowage.csv").unlink()
    slot, number, missing = problems(copy)
    assert "01-NLRTM" in slot and "HVYU0000004 is in slot 140282, and so is HVYU0000003" in slot
    assert "02-DEHAM" in number and "HVYU0000003" in number
    assert "03-BEANR" in missing and "no such file" in missing


@pytest.mark.parametrize(
    ("summary", "words"),
    [
        ('{"format": 2}', "upgrade stowcore"),
        ('{"format": true}', "its format is True"),
        ("[]", "its format is None"),
        ('{"format": 1, "calls": [', "not valid JSON"),
        ('{"format": 1, "calls": []}', "port and folder"),
        ('{"format": 1, "calls": [{"port": "A", "folder": "../elsewhere"}]}', "port and folder"),
    ],
)
def test_a_summary_that_cannot_be_trusted_is_refused(copy, summary, words):
    (copy / "summary.json").write_text(summary)
    (problem,) = problems(copy)
    assert "summary.json" in problem and words in problem


def test_the_wrong_folder_is_told_from_the_right_one(original):
    assert "name the folder above it" in problems(original / "01-NLRTM")[0]
    assert "not a plan folder" in problems(original.parent)[0]
    assert "no such folder" in problems(original / "nowhere")[0]
