"""The ship afloat with this cargo and any filling of its tanks."""

from __future__ import annotations

import numpy as np

from stowcore import Condition, Floats, Stowage, Weights

TRIM_ACCURACY_M = 1e-4


class Tanks:
    def __init__(self, stowage: Stowage) -> None:
        self.ship = ship = stowage.ship
        self.is_ballast = np.array([tank.contents == "ballast" for tank in ship.tanks], dtype=bool)
        self.capacity: Floats = np.array([tank.capacity for tank in ship.tanks]) * self.is_ballast
        self._unballasted = Weights.of_ship(ship, stowage.tanks * ~self.is_ballast) + stowage.cargo_weights
        self._in_tank: dict[tuple[int, float], Weights] = {}

    def afloat(self, ballast: Floats) -> Condition:
        """Centres and free surface come from the tank tables at that filling."""
        weights = self._unballasted
        for key in enumerate(ballast.tolist()):
            if key[1]:
                if key not in self._in_tank:
                    self._in_tank[key] = Weights.in_tank(self.ship, self.ship.tanks[key[0]], key[1])
                weights += self._in_tank[key]
        return Condition(self.ship, weights)

    def twins(self) -> list[Floats]:
        """Each pair of twins, and each tank on the centre line, as the most it can hold without heeling the ship."""
        tanks, fillings = self.ship.tanks, []
        number = {tank.name: index for index, tank in enumerate(tanks)}
        twin = {number[tank.name]: number[tank.twin] for tank in tanks if tank.twin}
        twin = {other: index for index, other in twin.items()} | twin
        for index in np.flatnonzero(self.capacity).tolist():
            other, filling = twin.get(index, index), np.zeros(len(tanks))
            if other == index or not self.is_ballast[other]:
                filling[index] = self.capacity[index] * (abs(tanks[index].y[-1]) < 0.5)
            elif index < other:
                pair = [index, other]
                heeling = self.capacity[pair] * np.maximum([abs(tanks[each].y[-1]) for each in pair], 1e-6)
                filling[pair] = self.capacity[pair] * heeling.min() / heeling
            if filling.any():
                fillings.append(filling)
        return fillings

    def by_lever(self, lcf: float) -> list[tuple[float, Floats]]:
        """The twins with their distance ahead of the centre of flotation, the longest first."""
        x = np.array([tank.x[-1] for tank in self.ship.tanks])
        levers = [(float(filling @ x / filling.sum()) - lcf, filling) for filling in self.twins()]
        return sorted(levers, key=lambda pair: -abs(pair[0]))

    def towards(self, aim: float, start: Floats, end: Floats) -> Floats:
        """The filling between those two that gives the trim `aim`, or else the one of them that comes nearer."""
        (low, low_error), (high, high_error) = ((at, self.afloat(f).trim - aim) for at, f in ((0.0, start), (1.0, end)))
        if low_error * high_error >= 0:
            return end if abs(high_error) < abs(low_error) else start
        share = 0.0
        for _ in range(30):  # the centres and the hydrostatics move as the tanks fill
            share = low + (high - low) * low_error / (low_error - high_error)
            if abs(error := self.afloat(start + share * (end - start)).trim - aim) < TRIM_ACCURACY_M:
                break
            if error * low_error > 0:
                low, low_error = share, error
            else:
                high, high_error = share, error
        return start + share * (end - start)
