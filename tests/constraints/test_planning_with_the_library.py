"""The library's rules, all at once and each one binding, under both kinds of planner."""

import attrs
import pytest

from stowcore import (
    Call,
    Cover,
    DangerousGoods,
    DangerousZone,
    LashingGear,
    Manifest,
    ReeferGroup,
    Ruleset,
    Voyage,
    check,
    plan,
)
from tests.support.ships import box_ship, boxes

BINDING = {"lashing", "cover-load", "reefer-power", "hazardous-zones", "out-of-gauge"}


def fitted(vessel):
    return attrs.evolve(
        vessel,
        hull=attrs.evolve(vessel.hull, depth=11.0, block_coefficient=0.9),
        bays=tuple(attrs.evolve(bay, covers=(Cover(1, 170), Cover(2, 170))) for bay in vessel.bays),
        lashing=LashingGear(design_gm=14.0),
        reefer_groups=tuple(ReeferGroup(str(bay.number), (bay.number,), max_kw=34) for bay in vessel.bays),
        dangerous_zones=(DangerousZone(True, ("3", "5.1"), holds=(1,)),),
    )


@pytest.mark.parametrize("name", ["paper", "feeder"])
def test_plans_keep_the_vessels_own_limits(name):
    bare = box_ship(rows=6, deck_tiers=4, beam=24.0)
    cargo = (
        *boxes(24, tonnes=24, stow="deck"),
        *boxes(11, iso_type="42R1", reefer_temp_c=2.0, first=100),
        *boxes(3, dangerous=(DangerousGoods("3"),), first=200),
        *boxes(2, iso_type="42P1", over_port_cm=30.0, over_starboard_cm=30.0, first=300),
        *boxes(40, iso_type="22G1", first=400),
    )
    ruleset = Ruleset.load(name).layered("test", step={} if name == "paper" else {"optimize": {"effort": 100}})

    def planned(vessel, chosen):
        return plan(Voyage(vessel, (Call("A", cranes=1), Call("B")), cargo, calls_to_plan=1), chosen)

    careless = planned(bare, ruleset.layered("test", {"out-of-gauge": {"severity": "off"}}))
    faults = check(fitted(bare), Manifest(careless.calls[0].departure.containers())).calls[0].verdict.faults
    assert len({fault.rule for fault in faults} & BINDING) >= 3
    careful = planned(fitted(bare), ruleset)
    assert careful.calls[0].verdict.faults == ()
    assert not BINDING & careful.not_checked.keys()
    assert careful.ashore < len(cargo) / 4  # an empty ship would keep every limit too
