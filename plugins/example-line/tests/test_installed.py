"""With the package installed, everything is found by its entry point."""

from pathlib import Path

from stowcore import Call, Voyage, plan, read_manifest
from stowcore.testing import draw

BAYS = "\n".join(f"bay {number} \n 84 . . \n 82 . . \n 04 . . \n 02 . ." for number in (2, 6, 10, 14))


def test_a_booking_list_is_planned_under_the_lines_ruleset(tmp_path):
    lines = [f"EXLU{n:07d} GHTEM NLRTM 42G1 {10 + n} {'cocoa' * (n < 4)}" for n in range(12)]
    (tmp_path / "list.txt").write_text("\n".join(["#EXAMPLE-LINE BOOKINGS", *lines]))
    voyage = Voyage(draw(BAYS).ship, (Call("GHTEM"), Call("NLRTM")), read_manifest(tmp_path / "list.txt").containers)
    result = plan(voyage, Path(__file__).parents[1] / "ruleset.toml")
    cocoa = [box.position for box in result.calls[0].departure.containers() if box.extra]
    assert (result.exit_code, len(cocoa)) == (0, 4)
    assert all(position.tier < 80 and position.bay < 14 for position in cocoa)
    assert [step.use for step in result.ruleset.steps if step.name == "trim"] == ["example-trim"]
