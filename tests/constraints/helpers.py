"""Shorthand for the tests of the rule library."""

import attrs

from stowcore.testing import Drawn


def figures(rule, drawn):
    """The value and the limit of each violation, to three decimals."""
    return [(round(found.value, 3), round(found.limit, 3)) for found in drawn.judge(rule).violations]


def not_checked(rule, drawn):
    return "; ".join(drawn.judge(rule).not_checked.values())


def refitted(drawn, **vessel):
    """The same stowage on a vessel that has the same slots."""
    return Drawn(attrs.evolve(drawn.stowage, ship=attrs.evolve(drawn.ship, **vessel)))


def with_hull(drawn, **particulars):
    return refitted(drawn, hull=attrs.evolve(drawn.ship.hull, **particulars))
