"""The street networks that a server has loaded."""

from dataclasses import dataclass
from datetime import datetime, timezone

from arctour.v1 import networks_pb2 as pb


@dataclass(frozen=True)
class Network:
    name: str  # What `network=` takes.
    profile: str | None  # For a map, "car", "bicycle" or "foot".
    shortest: bool  # For a map, whether costs are metres and not seconds.
    node_count: int
    arc_count: int
    bounds: tuple[float, float, float, float] | None  # West, south, east and north, in degrees.
    attribution: str  # Whom a map of it must credit, if anyone.
    loaded: datetime


def read_networks(response: pb.ListNetworksResponse) -> list[Network]:
    return [
        Network(
            name=network.name,
            profile=network.profile or None,
            shortest=network.shortest,
            node_count=network.node_count,
            arc_count=network.arc_count,
            bounds=(box.west, box.south, box.east, box.north)
            if network.HasField("bounds")
            else None,
            attribution=network.attribution,
            loaded=network.load_time.ToDatetime(timezone.utc),
        )
        for network, box in ((network, network.bounds) for network in response.networks)
    ]
