import json

import pytest

from tests.compatibility.surface import SNAPSHOT, breaches, signature, surface


def test_nothing_public_is_removed_or_changed():
    assert list(breaches(json.loads(SNAPSHOT.read_text()), surface())) == []


def test_every_kind_of_promise_is_pinned():
    assert json.loads(SNAPSHOT.read_text()).keys() >= {
        *("stowcore.plan", "stowcore.testing.draw", "Slots.tier", "Workbench.rng", "Stowage.condition"),
        *("hook register_steps", "command plan --from", "constraint trim", "step fill", "ruleset safety"),
    }


def breaches_of(later):
    return list(breaches({"f": signature(lambda a, b=1, *, c=2: None)}, {"f": signature(later), "added": None}))


@pytest.mark.parametrize(
    "later",
    [lambda a, b=1, d=3, *, e=4, c=2: None, lambda a=0, b=1, c=2: None, lambda a, b=1, *, c=2, **more: None],
)
def test_an_addition_passes(later):
    assert breaches_of(later) == []


@pytest.mark.parametrize(
    ("later", "said"),
    [
        (lambda a, b=1: None, "c is gone"),
        (lambda a, d=3, b=1, *, c=2: None, "the order"),
        (lambda a, *, b=1, c=2: None, "the order"),
        (lambda a, b, *, c=2: None, "the default of b was 1 and is gone"),
        (lambda a, b=1, *, c=3: None, "the default of c was 2 and is 3"),
        (lambda a, b=1, *, c=2, d: None, "d is new and required"),
    ],
)
def test_an_incompatible_signature_fails(later, said):
    (breach,) = breaches_of(later)
    assert said in breach


def test_a_removal_or_a_change_of_kind_fails():
    assert len(list(breaches({"name": None, "field": None, "ASHORE": -1}, {"field": [], "ASHORE": 0}))) == 3
