from example_line import CoolCargo, Trim

from stowcore.testing import box, check_step, draw

BY_THE_BOW = """
    bay 02
    02   H
    bay 06
    02   L
"""


def test_the_heavy_box_goes_aft():
    after = draw(BY_THE_BOW, H=box(30), L=box(5)).run(Trim())
    assert (after.position("H"), after.position("L")) == ("060002", "020002")


def test_it_obeys_a_rule_that_it_knows_nothing_of():
    ship = draw(BY_THE_BOW, H=box(30, extra={"commodity": "cocoa"}), L=box(5))
    assert ship.run(Trim(), [CoolCargo()]).position("H") == "020002"


def test_the_contract():
    check_step(Trim())
