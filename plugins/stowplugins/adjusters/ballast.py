from __future__ import annotations

import attrs
import numpy as np

from stowcore import Floats, Workbench
from stowplugins.adjusters._ballast_search import BallastSearch
from stowplugins.adjusters._limits import TRIM_MARGIN_M, TRIM_WITHIN_M, Band, target_field
from stowplugins.adjusters._tanks import Tanks


@attrs.frozen
class Ballast:
    """Reach the trim with ballast: twin tanks are filled together, those with the longest lever first.

    The tanks are planned from empty at every call. If heel, GM, draft, strength or another rule about the floating
    ship is still broken, the filling is changed as far as that mends it, with as little water as will do.
    """

    target: float = target_field()
    heel_share: float = attrs.field(
        default=0.5,
        validator=[attrs.validators.gt(0), attrs.validators.le(1)],
        metadata={"help": "The part of the allowed heel beyond which twin tanks are filled unequally."},
    )

    def run(self, work: Workbench) -> None:
        if (condition := work.stowage.condition) is None or not (tanks := Tanks(work.stowage)).capacity.any():
            return
        aim = Band.of(work, "trim", condition).nearest(self.target, TRIM_MARGIN_M)
        ballast = np.zeros(len(tanks.capacity))
        for _, twins in tanks.by_lever(condition.lcf):
            if abs(tanks.afloat(ballast).trim - aim) <= TRIM_WITHIN_M:
                break
            ballast = tanks.towards(aim, ballast, ballast + twins)

        heel = Band.of(work, "heel", condition)
        upright = heel.nearest(0.0)
        least, most = (upright + self.heel_share * (limit - upright) for limit in (heel.low, heel.high))
        search = BallastSearch(work, tanks, (aim - TRIM_WITHIN_M, aim + TRIM_WITHIN_M), (least, most))
        if not any(map(work.set_ballast, search.fillings(ballast))):
            _trim_pair_by_pair(work, tanks, aim, tanks.by_lever(condition.lcf))


def _trim_pair_by_pair(work: Workbench, tanks: Tanks, aim: float, by_lever: list[tuple[float, Floats]]) -> None:
    """Some rule refused the whole, so change one pair at a time, pumping out before filling, as far as is allowed."""
    for fills in (False, True):
        for _, twins in by_lever:
            for share in (1.0, 0.5, 0.25, 0.125, 0.0625):
                now = work.stowage.tanks * tanks.is_ballast
                wanted = tanks.towards(aim, now, np.maximum(now, twins) if fills else now * (twins == 0))
                if work.set_ballast(now + share * (wanted - now)) and share == 1:
                    break
