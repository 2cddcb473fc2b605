"""The demonstration ship and her cargo, made from nothing but a few dimensions."""

from stowcore.demo.cargo import demo_voyage
from stowcore.demo.ship import demo_vessel

__all__ = ["demo_vessel", "demo_voyage"]
