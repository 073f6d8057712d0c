"""The cheapest route for one vehicle, through a graph or along the streets of a map.

solution = arctour.solve([("a", "b", 1.5), ("b", "c", 2), ("c", "a", 4)], time_limit=1)
print(solution.tour, solution.cost)

`arctour.Client("HOST:PORT")` does the same on a server of your own.
"""

from arctour.async_client import AsyncClient
from arctour.channel import ClientOptions
from arctour.client import Client
from arctour.errors import (
    AccessDeniedError,
    ArctourError,
    InvalidRequestError,
    LimitError,
    NotFoundError,
    ServerTooOldError,
    UnavailableError,
)
from arctour.graph import Graph
from arctour.job import Job
from arctour.local import local_server
from arctour.networks import Network
from arctour.notes import AssumptionWarning
from arctour.places import Place
from arctour.plot import plot_convergence
from arctour.private import solve
from arctour.request import SolveOptions
from arctour.rule_rows import Rule
from arctour.solution import Obstacle, Sample, Solution
from arctour.stream import AsyncStream, Stream
from arctour.trip import Leg, Waypoint

__all__ = [
    "AccessDeniedError",
    "ArctourError",
    "AssumptionWarning",
    "AsyncClient",
    "AsyncStream",
    "Client",
    "ClientOptions",
    "Graph",
    "InvalidRequestError",
    "Job",
    "Leg",
    "LimitError",
    "Network",
    "NotFoundError",
    "Obstacle",
    "Place",
    "Rule",
    "Sample",
    "ServerTooOldError",
    "Solution",
    "SolveOptions",
    "Stream",
    "UnavailableError",
    "Waypoint",
    "local_server",
    "plot_convergence",
    "solve",
]
