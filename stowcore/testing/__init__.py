"""Test a rule or a step on a small ship that is drawn as text. See docs/plugins.md."""

from stowcore.testing.drawing import box, draw
from stowcore.testing.drawn import Drawn, assert_violations

__all__ = ["Drawn", "assert_violations", "box", "draw"]
