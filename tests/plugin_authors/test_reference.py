import attrs
import pytest

from stowcore.reference import help_text
from stowcore.registry import Offer
from tests.regenerate import ROOT, generated


@pytest.mark.parametrize(("name", "text"), generated().items(), ids=lambda value: value[:30].partition("\n")[0])
def test_what_is_generated_is_current(name, text):
    if (ROOT / name).read_text(encoding="utf-8") != text:
        pytest.fail(f"{name} is out of date; run `python -m tests.regenerate`")


def test_help_gives_each_default_as_a_ruleset_would_write_it():
    @attrs.frozen
    class Rule:
        """First line.

        More.
        """

        bay: int = attrs.field(metadata={"help": "Which."})
        ports: tuple[str, ...] = ("A", 'B"')
        strict: bool = False
        limit: float | None = None
        table: dict[str, int] = attrs.field(factory=dict)

    assert help_text(Offer("mine", "constraint", Rule, "acme")).splitlines() == [
        *("mine (constraint, from acme)", "", "First line.", "", "More.", "", "Parameters:"),
        *("  bay (required)", "      Which.", '  ports = ["A", "B\\""]', "  strict = false"),
        *("  limit (unset)", "  table = {}"),
    ]
