"""A closed round whose stops may have two headings. It shares no code with the solvers."""

from dataclasses import dataclass, field

import numpy as np

from bench.graph import Ints, require_each_once
from bench.ruled import Ruled


@dataclass
class Headed(Ruled):
    """`costs` is between visits, of which a stop has one for each heading."""

    stop_of: Ints = field(default_factory=lambda: np.zeros(0, np.int64))  # By visit, rising.

    def route_cost(self, tour: Ints) -> int:
        """Of an order of stops, with the best headings for it."""
        require_each_once(tour, np.unique(self.stop_of))
        tour = np.roll(tour, -int(np.argmin(tour)))
        visits, *later = (np.flatnonzero(self.stop_of == stop) for stop in [*tour, 0])
        costs = np.zeros(len(visits), np.int64)
        for ahead in later:
            costs = (costs[:, None] + self.costs[np.ix_(visits, ahead)]).min(axis=0)
            visits = ahead
        return int(costs.min())

    def tour_matrix(self, toll: int) -> Ints:
        """Noon and Bean's form: a tour enters a stop at one visit, and leaves from the other."""
        visits = np.arange(len(self.stop_of))
        first, end = (
            np.searchsorted(self.stop_of, self.stop_of, side) for side in ("left", "right")
        )
        mates = first + end - 1 - visits
        matrix: Ints = self.costs[mates] + toll * (mates != visits)
        matrix[visits, mates] = matrix[visits, visits] = 0
        return matrix

    def tour_cost(self, tour: Ints) -> int:
        """Of a tour of that matrix, which serves each stop at its first visit."""
        stops = self.stop_of[tour]
        return self.route_cost(stops[np.sort(np.unique(stops, return_index=True)[1])])
