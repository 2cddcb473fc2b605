"""Test a rule or a step on a small ship that is drawn as text. See docs/plugins.md."""

from stowcore.testing.contracts import check_rule, check_step
from stowcore.testing.drawing import box, draw
from stowcore.testing.drawn import Drawn, assert_violations

__all__ = ["Drawn", "assert_violations", "box", "check_rule", "check_step", "draw"]
