"""A plugin that misbehaves is named, with exit 4 and no plan; and no data file runs code."""

import pytest

from stowcore import write_document
from stowcore.testing import draw

HEAD = """
import sys
import numpy as np
from stowcore import *
NAN = float("nan")
"""
HOOKS = {
    "rule": ("constraints", "describe(self, ship, cargo)", "[rules.culprit]\n[rules.stack-weight]"),
    "step": ("steps", "run(self, work)", '[rules.stack-weight]\n[[steps]]\nuse = "culprit"'),
    "report": ("reports", "write(self, plan, folder)", "[rules.stack-weight]"),
    "format": ("formats", "recognises(self, source): return 'HEAVY' in source.text\n    def read(self, source)", ""),
}


@pytest.fixture
def plan_with(cli, tmp_path, monkeypatch):
    """Plan a ship on which a pinned container overloads its stack, so that the honest exit code is 1."""
    monkeypatch.chdir(tmp_path)
    write_document(draw("84 . . \n 82 . .", stack={"max_weight_40": 20}).ship, "ship.toml")
    header = "container,pol,pod,iso_type,weight_kg,bay,row,tier,note\n"
    (tmp_path / "cargo.csv").write_text(header + "HEAVY,A,B,42G1,30000,2,1,82,x\nLIGHT,A,B,42G1,5000,,,,y\n")

    def run(ruleset, source=None):
        (tmp_path / "rules.toml").write_text(ruleset)
        (tmp_path / "mine.py").write_text(HEAD + (source or ""))
        plugin = ["--plugin", "mine.py", "--option", "from=culprit"] if source else []
        return cli("plan", "--vessel=ship.toml", "--cargo=cargo.csv", "--ruleset=rules.toml", "--out=out", *plugin)

    return run


def plugin(kind, body, name="culprit"):
    hook, method, ruleset = HOOKS[kind]
    register = f"@hookimpl\ndef register_{hook}():\n    return {{{name!r}: Culprit}}\n"
    return ruleset, f"class Culprit:\n    def {method}:\n        {body}\n{register}"


def assert_blamed(result, name, folder):
    assert result.exit_code == 4, result.output
    assert name in result.output and "Traceback" not in result.output
    assert not (folder / "out").exists()


@pytest.mark.parametrize(("kind", "body"), [("rule", "return ()"), ("step", "pass"), ("report", "pass")])
def test_with_a_harmless_plugin_the_fault_is_found(plan_with, kind, body):
    assert plan_with(*plugin(kind, body)).exit_code == 1


@pytest.mark.parametrize("kind", HOOKS)
@pytest.mark.parametrize("body", ["1 / 0", "sys.exit(0)", "raise StopIteration"])
def test_one_that_raises(plan_with, tmp_path, kind, body):
    assert_blamed(plan_with(*plugin(kind, body)), "culprit", tmp_path)


@pytest.mark.parametrize(
    ("kind", "body"),
    [
        ("rule", "return None"),
        ("rule", "yield True"),
        ("rule", "yield Violation('not a form')"),
        ("rule", "yield KeepOut([True], ship.slots.on_deck)"),
        ("rule", "yield KeepOut(ship.slots.on_deck, cargo.is_long)"),
        ("rule", "yield KeepOut(cargo.is_long, ship.slots.on_deck, '{no_such_word}')"),
        ("rule", "yield Placement(cargo.weight_t * np.inf, ship.slots.level)"),
        ("rule", "yield Sum(cargo.weight_t, ship.slots.x, max=1)"),
        ("rule", "yield Sum(cargo.weight_t, ship.slots.stack, max=NAN)"),
        ("rule", "yield Sum(cargo.weight_t, ship.slots.stack, max=1, start=np.inf)"),
        ("rule", "yield Sum(cargo.weight_t, ship.slots.cell, max=[1, 2])"),
        ("rule", "yield Stay(np.full(len(cargo), len(ship.slots)))"),
        ("rule", "yield Constant(NAN)"),
        ("rule", "yield Supported(NAN)"),
        ("rule", "yield Distinct(cargo.teu, ship.slots.stack, free=NAN)"),
        ("rule", "yield Hull('draft_at', at_x=NAN, max=1)"),
        ("rule", "yield Apart(0 * cargo.teu, {(0, 0): Distance(3, 3)})"),
        ("rule", "yield Apart(0 * cargo.teu, {('a', 'b'): Spacing(Distance())})"),
        ("rule", "yield Apart(0 * cargo.teu, {(0, 0): Spacing(3.0)})"),
        ("rule", "yield Apart(0 * cargo.teu, {(0, 0): Spacing(Distance(or_tiers=NAN))})"),
        ("rule", "yield Custom(lambda stowage, boxes: 1 / 0)"),
        ("rule", "yield Custom(lambda stowage, boxes: False)"),
        ("rule", "yield Custom(lambda stowage, boxes: ['too heavy'])"),
        ("rule", "yield Custom(lambda stowage, boxes: [Violation('who?', [99])])"),
        ("rule", "yield Custom(lambda stowage, boxes: [Violation('how much?', boxes, NAN, 1)])"),
        ("rule", "yield Custom(lambda stowage, boxes: [Violation(boxes)])"),
        ("rule", "yield Custom(lambda stowage, boxes: [Violation('where?', slots=[999])])"),
        ("step", "work.move(99, [0])"),
        ("step", "work.place(1, 999)"),
        ("step", "work.set_ballast([NAN] * 4)"),
        ("step", "yield work.move(1, [0])"),
        ("format", "return []"),
        ("format", "return Manifest(('HEAVY',))"),
    ],
)
def test_one_that_returns_the_wrong_thing(plan_with, tmp_path, kind, body):
    assert_blamed(plan_with(*plugin(kind, body)), "culprit", tmp_path)


@pytest.mark.parametrize(
    ("kind", "body"),
    [
        ("rule", "cargo.weight_t[:] = 0; return ()"),
        ("rule", "cargo.discharge_in[:] = 1; return ()"),
        ("rule", "cargo.arrival_slot[:] = -1; return ()"),
        ("rule", "cargo.is_lifted[:] = True; return ()"),
        ("rule", "cargo.arrival_tanks[:] = 0; return ()"),
        ("rule", "cargo.voyage_index[:] = 0; return ()"),
        ("rule", "ship.stacks.max_weight_40[:] = 999; return ()"),
        ("rule", "ship.name = 'Other'; return ()"),
        ("rule", "yield Custom(lambda stowage, boxes: stowage.is_aboard.fill(False) or ())"),
        ("rule", "yield Custom(lambda stowage, boxes: stowage.floor_z.fill(0) or ())"),
        ("rule", "yield Custom(lambda stowage, boxes: stowage.top_z.fill(0) or ())"),
        ("rule", "yield Custom(lambda stowage, boxes: stowage.stack.fill(0) or ())"),
        ("rule", "yield Custom(lambda stowage, boxes: stowage.below.fill(-1) or ())"),
        ("rule", "yield Custom(lambda stowage, boxes: stowage.is_on_top.fill(True) or ())"),
        ("rule", "yield Custom(lambda stowage, boxes: stowage.condition.shear.fill(0) or ())"),
        ("rule", "yield Custom(lambda stowage, boxes: stowage.cargo_weights.section_tonnes.fill(0) or ())"),
        ("step", "work.stowage.slot[:] = -1"),
        ("step", "work.movable[:] = True"),
        ("step", "work.rules[-1].forms[0].max[...] = 999"),
        ("step", "work.rules[-1].forms[0].groups[...] = -1"),
        ("step", "work.rules[-1].forms[0].when[...] = False"),
        ("report", "plan.calls[0].departure.is_aboard[:] = False"),
        ("report", "plan.calls[0].ashore.clear()"),
        ("report", "plan.calls[0].verdict.not_checked.clear()"),
    ],
)
def test_one_that_writes_to_what_it_is_given(plan_with, tmp_path, kind, body):
    assert_blamed(plan_with(*plugin(kind, body)), "culprit", tmp_path)


def test_a_rule_cannot_change_its_forms_after_giving_them(plan_with):
    body = "mask = cargo.is_long.copy(); yield KeepOut(mask, ship.slots.on_deck); mask[:] = False"
    assert plan_with("[rules.culprit]", plugin("rule", body)[1]).exit_code == 1


def test_a_custom_rule_cannot_soften_or_disown_its_violation(plan_with):
    body = "yield Custom(lambda _, boxes: [Violation('no', boxes, severity='warn', rule='other', inherited=True)])"
    result = plan_with('inherited = "warn"\n[rules.culprit]', plugin("rule", body)[1])
    assert result.exit_code == 1
    assert "culprit" in result.output and "inherited" not in result.output.lower()


@pytest.mark.parametrize(("kind", "name"), [("rule", "stack-weight"), ("step", "block"), ("report", "summary")])
def test_one_that_takes_anothers_name(plan_with, tmp_path, kind, name):
    result = plan_with("", plugin(kind, "return ()", name)[1])
    assert_blamed(result, "mine.py", tmp_path)
    assert "stowplugins" in result.output and name in result.output


@pytest.mark.parametrize(
    "source",
    [
        "def broken(:",
        "import no_such_module",
        "def register_constraints(): return {}",
        "@hookimpl\ndef register_rules(): return {}",
        "@hookimpl\ndef register_constraints(): return [int]",
        "@hookimpl\ndef register_constraints(): return {'a': int}",
        "@hookimpl\ndef register_constraints(): sys.exit(0)",
    ],
)
def test_one_that_cannot_be_loaded(plan_with, tmp_path, source):
    assert_blamed(plan_with("", source), "mine.py", tmp_path)


CODE = "__import__('pathlib').Path('ran').touch()"


@pytest.mark.parametrize("in_vessel", [False, True])
@pytest.mark.parametrize(
    "table",
    [
        '[rules.x]\nuse = "trap"',
        '[rules.x]\nuse = "trap.py"',
        '[rules.x]\nuse = "trap:Rule"',
        '[rules.trim]\nplugin = "trap.py"',
        f'[rules.trim]\nmax = "{CODE}"',
        f'[rules.x]\nuse = "keep-out"\ncontainers = "{CODE}"',
        f'[rules.x]\nuse = "keep-out"\ncontainers = {{ weight_t = {{ min = "{CODE}" }} }}',
        '[step.block]\nuse = "trap.py"',
        '[plugins]\nload = "trap.py"',
    ],
)
def test_a_ruleset_or_a_vessel_never_runs_code(plan_with, tmp_path, monkeypatch, table, in_vessel):
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "trap.py").write_text(CODE)
    with (tmp_path / "ship.toml").open("a") as vessel:
        vessel.write(f"\n{table}\n" * in_vessel)
    assert plan_with('extends = "paper"\n' + table * (not in_vessel)).exit_code == 2
    assert not (tmp_path / "ran").exists()


def test_a_ruleset_that_extends_a_python_file_reads_it_as_toml(plan_with, tmp_path):
    (tmp_path / "trap.py").write_text(CODE)
    assert plan_with('extends = "trap.py"').exit_code == 2
    assert not (tmp_path / "ran").exists()
